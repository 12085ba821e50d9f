"""Urgency by how much gas there is and how much of it is new. These rules are ours.

The IEEE status marks what is unusual, which on a real fleet is a third of the units. These rules
ask for amounts that a fault makes and laboratory scatter does not.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from analytics.methods.arrays import Flags, Floats, Integers
from analytics.methods.dga.changes import Changes
from analytics.methods.dga.course import Course, acetylene_from_nothing, lasting
from analytics.methods.dga.gases import ENERGY, FAULT_GASES, STATUS_GASES
from analytics.methods.dga.limits import AMOUNTS, Limits, Rules, Table, as_array
from analytics.methods.dga.series import History
from analytics.methods.dga.urgency import ACT_NOW, ACUTE, INVESTIGATE, NORMAL, WATCH, Urgency

_GAS = np.array(STATUS_GASES)
_FAULT_GAS, _HYDROGEN, _ACETYLENE = np.isin(_GAS, FAULT_GASES), _GAS == "h2", _GAS == "c2h2"
_ENERGY = np.array([ENERGY.get(gas, 0) for gas in STATUS_GASES])
# Hydrogen counts half in the sum of the fault gases: it scatters most, and has harmless sources.
_IN_SUM = np.where(_HYDROGEN, 0.5, _FAULT_GAS)

# Two results that are each within 15 % differ by up to about a fifth.
SCATTER = 0.2
_CLEAR_RISE = 0.5
_SURGE_PPM, _SURGE_TIMES = 45, 3
_WATCH_ACETYLENE, _WATCH_ENERGY = 2, 0.4
# A level that has been reached holds until the gas is under this share of it.
_INVESTIGATE_HOLDS, _WATCH_HOLDS = 2 / 3, 0.5


@dataclass(frozen=True)
class Amounts:
    """Which rule each gas meets: units × gases."""

    by_gas: Integers
    """NORMAL to ACT_NOW."""
    arcing: Flags
    much: Flags
    """At its level for Investigate, or lately so and not yet well under it."""
    risen: Flags
    """Clearly above what is usual for the unit."""
    surged: Flags
    """It leads a tripling of the fault gases together."""
    episode: Flags
    """It was at its level for Investigate within three years, and is not at present."""
    energy: Flags
    """It leads hydrocarbons whose energy intensity calls for Watch."""
    returned: Flags
    """It is no more than the paper gives back after a degassing, however long that took."""
    held: Flags
    """It is on Watch only for what it has been."""


def intensity(changes: Changes, course: Course, counted: Flags | bool = True) -> Floats:
    """Energy intensity, kJ/kL, with each gas at its latest or its usual level if that is more."""
    ppm = np.nan_to_num(np.fmax(changes.level, course.usual)) * counted
    # A value that later samples did not repeat must not put a unit before those that show gas.
    return np.asarray(np.where(course.stale, np.minimum(ppm, _table(AMOUNTS)[0]), ppm) @ _ENERGY)


def amounts(
    history: History,
    changes: Changes,
    course: Course,
    limits: Limits,
    by_status: Urgency,
    rules: Rules,
    counted: Flags,
) -> Amounts:
    """More gas in the latest sample never lowers the result. Sums take only `counted` gases."""
    level = changes.level
    from_nothing = acetylene_from_nothing(course)
    usual = np.where(from_nothing, 0, course.usual)
    rise = np.round(level - usual, 9)
    step = np.where(from_nothing, level, changes.rise)
    most, least_rise = _table(rules.amounts)

    much = (level >= most) | ((course.peak >= most) & (level >= _INVESTIGATE_HOLDS * most))
    risen = (rise > least_rise) & (rise >= _CLEAR_RISE * usual)
    surged = _surged(
        np.where(course.stale, np.nan, level) * counted, course.highest * counted, ~changes.rebound
    )
    # What a degassing has left behind is known gas, though its series is new.
    no_history = changes.no_history & ~(level <= (1 + SCATTER) * course.before_degassing)
    unknown = no_history & (level > limits.high) & _FAULT_GAS
    unknown &= ~_HYDROGEN | (level > least_rise)

    stepped = _ACETYLENE & (level > rules.acetylene_level) & (step >= rules.acetylene_rise)
    stepped &= changes.sudden | (step > SCATTER * (level - step))
    # A return from one low sample is no firm evidence: the gas must also be above its past.
    lately = np.fmin(usual, course.since_fall)
    gain = np.round(level - lately, 9)
    clear = changes.sudden | (gain > SCATTER * lately)
    arcing = stepped & clear & (changes.sudden | (gain >= rules.acetylene_rise))
    active = no_history | changes.sudden | (by_status.jumped & clear)
    acute = (ACUTE & by_status.condition_4 & active) | arcing

    strong = much | risen | surged | unknown | stepped | changes.sudden | by_status.unconfirmed
    episode = (course.peak >= most) & ~much
    raised, energy = _raised(history, course, limits, counted)
    untypical = no_history & (_ENERGY > 0) & (level > limits.typical)
    raised = raised | episode | energy | untypical
    by_gas = np.select([acute, strong, raised], [ACT_NOW, INVESTIGATE, WATCH], NORMAL)

    # A value that later samples did not repeat is a question for the laboratory.
    worth_asking = (level >= most) | (acute & (course.missed < 3))
    ceiling = np.select(
        [changes.rebound, course.stale & worth_asking, course.stale],
        [WATCH, INVESTIGATE, WATCH],
        ACT_NOW,
    )
    by_gas = np.minimum(by_gas, ceiling)
    now = np.nan_to_num(level) @ _ENERGY >= _WATCH_ENERGY
    held = (
        (by_gas == WATCH) & ~_over_watch(level, limits.high) & ~(energy & now[:, None]) & ~untypical
    )
    returned = level <= course.before_degassing * rules.rebound_percent / 100
    return Amounts(
        by_gas, arcing & (by_gas == ACT_NOW), much, risen, surged, episode, energy, returned, held
    )


def _table(amounts: Table) -> Floats:
    """The levels and the rises, by STATUS_GASES. No amount of a carbon oxide is enough."""
    return as_array({"co": (np.inf,) * 2, "co2": (np.inf,) * 2, **amounts}).T


def _raised(
    history: History, course: Course, limits: Limits, counted: Flags
) -> tuple[Flags, Flags]:
    """Which gases are over their limit for Watch, and which lead an energy intensity that is."""
    values = pd.DataFrame(history.values).groupby(history.unit).ffill().to_numpy(float)
    high = limits.high[history.unit]
    under = ~_over_watch(values / np.where(_FAULT_GAS, _WATCH_HOLDS, 1), high)
    raised = lasting(history, course, _over_watch(history.values, high), under)
    shares = np.nan_to_num(values) * _ENERGY * counted[history.unit]
    energy = shares.sum(axis=1, keepdims=True)
    holds = lasting(history, course, energy >= _WATCH_ENERGY, energy < _WATCH_HOLDS * _WATCH_ENERGY)
    leading = np.fmax(shares[history.last], np.nan_to_num(course.peak) * _ENERGY * counted)
    return raised, _leading(leading, holds[:, 0])


def _over_watch(ppm: Floats, high: Floats) -> Flags:
    return np.where(_ACETYLENE, ppm >= _WATCH_ACETYLENE, ppm > high)


def _surged(level: Floats, highest: Floats, fresh: Flags) -> Flags:
    """Only gases with a past count: one that is first reported has not been shown to rise."""
    compared = ~np.isnan(level + highest)
    now, before = (np.where(compared, values, 0) * _IN_SUM for values in (level, highest))
    total, earlier = now.sum(axis=1), before.sum(axis=1)
    holds = (total - earlier >= _SURGE_PPM) & (total >= _SURGE_TIMES * earlier)
    return _leading(np.where(fresh & compared & _FAULT_GAS, now - before, -np.inf), holds)


def _leading(shares: Floats, holds: Flags) -> Flags:
    """Puts what holds for a unit down to the gas with the largest share in it."""
    return np.asarray(holds[:, None] & (np.arange(len(_GAS)) == shares.argmax(axis=1)[:, None]))
