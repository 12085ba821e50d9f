"""From gas histories to status, urgency and fault, for all units at once."""

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
import pandas as pd

from analytics.methods.arrays import Flags, Floats, Labels
from analytics.methods.dga import non_mineral
from analytics.methods.dga.amounts import Amounts, amounts, intensity
from analytics.methods.dga.changes import Changes, lab_changes
from analytics.methods.dga.conditions import condition, liu_guide
from analytics.methods.dga.course import ONE_SAMPLE_DAYS, Course, course_of
from analytics.methods.dga.diagnosis import justifying, name_fault
from analytics.methods.dga.gases import COMBUSTIBLE_GASES, FAULT_GASES, total
from analytics.methods.dga.limits import Limits, Rules, applicable_limits
from analytics.methods.dga.monitor import monitor_changes
from analytics.methods.dga.own_limits import bounds
from analytics.methods.dga.series import History, history_of
from analytics.methods.dga.status import Exceeded, exceeded
from analytics.methods.dga.triangles import TRIANGLES
from analytics.methods.dga.urgency import ACT_NOW, NORMAL, WATCH, Urgency, urgency

_FIVE, _COMBUSTIBLE = slice(len(FAULT_GASES)), slice(len(COMBUSTIBLE_GASES))
_HYDROCARBONS = slice(1, len(FAULT_GASES))


@dataclass(frozen=True)
class Appraisal:
    """Every array has one row for each of `history.units`."""

    history: History
    monitor: bool
    limits: Limits
    changes: Changes
    over: Exceeded
    urgency: Urgency
    sample: Floats
    """The five fault gases as they were diagnosed."""
    justified: Flags
    """Which of them called for a diagnosis."""
    faults: pd.DataFrame
    tdcg_condition: Floats
    course: Course | None = None
    amounts: Amounts | None = None
    """Which of the rules on amounts each gas meets; None where the status decides."""
    fluid: Labels = field(kw_only=True)
    """Its name where it has limits of its own, else "". Such a unit has no status or condition."""

    @cached_property
    def day(self) -> Floats:
        """Of each unit's latest sample."""
        return self.history.day[self.history.last]

    @property
    def tdcg(self) -> Floats:
        return total(self.changes.level[:, _COMBUSTIBLE])

    @property
    def score(self) -> Floats:
        """What orders the units of one verdict, kJ/kL; NaN where the status decides."""
        if self.course is None or self.amounts is None:
            return np.full(len(self.day), np.nan)
        return intensity(self.changes, self.course, ~non_mineral.usual_gases(self.fluid))

    @property
    def only_rebound(self) -> Flags:
        """All that is abnormal is gas that comes back from the paper after a degassing."""
        abnormal = self.urgency.by_gas > NORMAL
        returned = self.changes.rebound | (self.amounts is not None and self.amounts.returned)
        return np.asarray((self.urgency.level == WATCH) & (returned | ~abnormal).all(axis=1))

    def daily_rate(self, gases: slice = _COMBUSTIBLE) -> Floats:
        """How fast the sum of some gases (by default TDCG) rose of late, ppm a day."""
        changes = self.changes
        days = np.maximum(changes.day - changes.reference_day, 1)
        rates = np.where(changes.reference_day >= self.series_day[:, None], changes.rise, np.nan)
        return total((rates / days)[:, gases])

    def guide(self, oil_m3: float) -> Labels:
        """Normal, slight or serious by the guide of Liu et al."""
        level = self.changes.level
        h2, c2h2 = (level[:, FAULT_GASES.index(gas)] for gas in ("h2", "c2h2"))
        hydrocarbons = total(level[:, _HYDROCARBONS])
        guide = liu_guide(h2, c2h2, hydrocarbons, self.daily_rate(_HYDROCARBONS), oil_m3)
        return np.where(self.fluid == "", guide, np.full(len(guide), None))

    @property
    def doubtful_recovery(self) -> Flags:
        """Abnormal gas fell at the latest sample, unexplained: it may be another unit's sample."""
        last = self.history.last
        was_high = (self.history.values[last - 1] > self.limits.typical).any(axis=1)
        return np.asarray(self.history.unrecorded[last] & was_high)

    @property
    def series_day(self) -> Floats:
        """When each unit's present series began."""
        return self.history.day[self.history.start]


def appraise(
    samples: pd.DataFrame,
    resets: pd.DataFrame | None = None,
    ages: pd.Series | None = None,
    rules: Rules | None = None,
    *,
    monitor: bool = False,
    fluids: pd.Series | None = None,
) -> Appraisal:
    """Judge main-tank histories: rows of transformer, date and gases, without drop-outs.

    `resets` has the transformer and date of degassings and oil changes, and `ages` (years) and
    `fluids` are by transformer. A monitor's rows are daily medians, with the number of `readings`
    behind each.
    """
    rules = rules or Rules()
    history = history_of(samples, resets, monitor=monitor)
    age = (pd.Series(dtype=float) if ages is None else ages).reindex(history.units).to_numpy(float)
    fluid = non_mineral.non_mineral(
        (pd.Series() if fluids is None else fluids).reindex(history.units)
    )
    own = (fluid != "")[:, None]
    limits = applicable_limits(history.low_oxygen(), age, rules)
    limits = non_mineral.fluid_limits(limits, fluid, rules)
    changes = (monitor_changes if monitor else lab_changes)(history, limits, rules)
    over = exceeded(changes, limits)
    urgent = urgency(changes, over, limits, rules)
    course = course_of(history, changes, rules, monitor=monitor)
    called_for = justifying(over) | (changes.sudden | urgent.arcing)[:, _FIVE]
    met = None
    if not rules.by_status:
        least, most = bounds(changes, over, limits, urgent, age, rules)
        met = amounts(history, changes, course, limits, urgent, rules, counted=most == ACT_NOW)
        urgent = replace(urgent, by_gas=np.clip(met.by_gas, least, np.maximum(least, most)))
        urgent = replace(urgent, arcing=met.arcing | (urgent.arcing & (least == ACT_NOW)))
        five = urgent.by_gas[:, _FIVE]
        called_for = (called_for & (five > NORMAL).any(axis=1, keepdims=True)) | (five > WATCH)

    urgent = non_mineral.fluid_urgency(urgent, changes, limits, fluid, course.stale)
    abnormal = urgent.by_gas > NORMAL
    changes = replace(changes, sudden=changes.sudden & (abnormal | ~own))
    called_for = np.where(own, non_mineral.naming_gases(abnormal & ~urgent.unconfirmed), called_for)

    levels = _one_sample(changes)
    justified = called_for & ~changes.rebound[:, _FIVE] & ~np.isnan(levels)
    faults = name_fault(levels, justified & ~own)
    faults = non_mineral.with_fluid_faults(faults, levels, justified, fluid)
    tdcg = condition(total(changes.level[:, _COMBUSTIBLE]), rules.conditions["tdcg"])
    return Appraisal(
        history,
        monitor,
        limits,
        changes,
        non_mineral.without_status(over, fluid),
        urgent,
        levels,
        justified,
        faults,
        np.where(fluid == "", tdcg, np.nan),
        course,
        met,
        fluid=fluid,
    )


def _one_sample(changes: Changes) -> Floats:
    """The five gases' levels, as far as they date from the latest sample with a Duval gas."""
    day = changes.day[:, _FIVE]
    anchor = np.fmax.reduce(day[:, np.isin(FAULT_GASES, TRIANGLES[1].gases)], axis=1, keepdims=True)
    return np.where(abs(day - anchor) <= ONE_SAMPLE_DAYS, changes.level[:, _FIVE], np.nan)
