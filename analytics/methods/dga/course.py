"""Each gas's latest value beside its own past: what is usual for the unit, and its peak."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from analytics.methods.arrays import Flags, Floats, Integers
from analytics.methods.dga.changes import Changes
from analytics.methods.dga.gases import STATUS_GASES
from analytics.methods.dga.limits import Rules
from analytics.methods.dga.series import History

# Ours: long enough to hold three yearly samples, so that one odd sample is outvoted.
MEMORY_DAYS = 1096
ONE_SAMPLE_DAYS = 31
"""Ours: gases measured further apart than this are not read as one sample."""


@dataclass(frozen=True)
class Course:
    """Arrays of units × STATUS_GASES, in ppm and days since 1970. NaN where there is no past."""

    usual: Floats
    """The median of the three years before the latest value, without its last month."""
    since_fall: Floats
    """The same median since all gases fell together, once two samples bear that fall out."""
    highest: Floats
    """The most in that time, also before a degassing: gas above it is new to the unit."""
    before_degassing: Floats
    """The most in those years before the last degassing."""
    peak: Floats
    peak_day: Floats
    """The highest earlier value of three years that no degassing has taken away."""
    missed: Integers
    """How many analyses (of two gases or more) came after the latest value."""
    stale: Flags
    """One of them came over a month after it."""
    first_reported: Flags
    """Earlier analyses all left the gas blank."""
    remaining: Flags
    """By row of the history: no degassing has come since."""


def course_of(history: History, changes: Changes, rules: Rules, *, monitor: bool) -> Course:
    """Where nothing lies within three years, the value before the latest stands for the past."""
    unit, day, values = history.unit, history.day[:, None], history.values
    age, known = changes.day[unit] - day, ~np.isnan(values)
    remembered = known & (age > 0) & (age <= MEMORY_DAYS)
    settled = remembered & (age >= rules.rise_days)
    since = _since_degassing(history, monitor)[:, None]
    firsts = np.flatnonzero(np.diff(unit, prepend=-1))

    def by_unit(rows: Flags, how: str, of: Floats = values) -> Floats:
        rows = np.broadcast_to(rows, values.shape)
        if how == "count":
            return np.add.reduceat(rows & ~np.isnan(of), firsts, dtype=float)
        some = np.flatnonzero(rows.any(axis=1))
        found = pd.DataFrame(np.where(rows[some], of[some], np.nan)).groupby(unit[some]).agg(how)
        return np.array(found.reindex(range(len(firsts))), dtype=float).reshape(changes.level.shape)

    usual = by_unit(settled & since, "median")
    usual = np.where(np.isnan(usual), changes.reference, usual)
    # What comes back from the paper is no rise, so the gas is usual up to that ceiling.
    before_degassing = by_unit(remembered & ~since, "max")
    ceiling = before_degassing * rules.rebound_percent / 100
    rebounding = day <= history.day[history.start[unit], None] + rules.rebound_days
    lifted = by_unit(settled & since, "median", np.fmax(values, ceiling[unit] * rebounding))
    usual = np.fmax(usual, np.minimum(np.where(np.isnan(lifted), ceiling, lifted), changes.level))

    peak = by_unit(remembered & since, "max")
    after = settled & history.present[:, None]
    analysis = known.sum(axis=1, keepdims=True) > 1
    alone = by_unit(known & (age > 0), "count") == 0
    return Course(
        usual=usual,
        since_fall=np.where(by_unit(after, "count") > 1, by_unit(after, "median"), np.nan),
        highest=np.fmax(by_unit(settled, "max"), usual),
        before_degassing=before_degassing,
        peak=peak,
        peak_day=by_unit(remembered & since & (values == peak[unit]), "max", day),
        missed=by_unit(analysis & (age < 0), "count", day).astype(int),
        stale=by_unit(analysis & (age < -ONE_SAMPLE_DAYS), "count", day) > 0,
        first_reported=alone & (by_unit(analysis & (age > ONE_SAMPLE_DAYS), "count", day) > 0),
        remaining=since[:, 0],
    )


def _since_degassing(history: History, monitor: bool) -> Flags:
    """The rows after the last degassing.

    Lab samples also lose gas on their way to the laboratory, so a fall with no event on record
    wipes out no past. A monitor's fall does.
    """
    rows = np.arange(len(history.unit))
    begins = history.recorded | (history.fell & monitor) | (np.diff(history.unit, prepend=-1) != 0)
    start = np.maximum.accumulate(np.where(begins, rows, 0))[history.last]
    return np.asarray(rows >= start[history.unit])


def lasting(history: History, course: Course, over: Flags, under: Flags) -> Flags:
    """By unit and column: a row was `over`, and no three in a row since have been `under`."""
    ended = under & np.roll(under, 1, axis=0) & np.roll(under, 2, axis=0)
    rows = np.where(course.remaining, np.arange(len(over)), -1)[:, None]
    began, stopped = (
        np.maximum.accumulate(np.where(marks, rows, -1), axis=0)[history.last]
        for marks in (over, ended)
    )
    first = history.last - np.bincount(history.unit, minlength=len(history.units)) + 1
    return np.asarray((began >= first[:, None]) & (began > stopped))


def acetylene_from_nothing(course: Course) -> Flags:
    """Acetylene that earlier samples left blank is taken as new: few laboratories omit it."""
    return np.asarray(course.first_reported & (np.array(STATUS_GASES) == "c2h2"))
