"""A gas history split into series. A degassing or oil change starts a new one."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from analytics.frames import places_in
from analytics.methods.arrays import Flags, Floats, Integers
from analytics.methods.dga.gases import STATUS_GASES, matrix, ratio
from analytics.methods.dga.limits import OXYGEN_RATIO, TWO_YEARS, Rules
from analytics.methods.dga.windows import Window, window_of
from analytics.methods.times import DAYS_A_YEAR, to_days

# Ours. A degassing shows as at least three gases of 10 ppm or more, each down by 40 % or more.
_TELLING_PPM, _TELLING_GASES, _LEFT_AFTER_FALL = 10, 3, 0.6
# Degassing on line takes days, and its record is often a little off.
_MONITOR_FALL_DAYS = 7
_RECORD_SLACK_DAYS = 14
_DAYS_PER_UNIT = 400_000


@dataclass(frozen=True)
class History:
    """The rows of many units, sorted by unit and day. `unit` indexes `units`."""

    units: pd.Index
    unit: Integers
    day: Floats
    values: Floats
    """Rows × STATUS_GASES."""
    oxygen: Floats
    """O₂/N₂."""
    readings: Floats
    """How many readings each row stands for."""
    recorded: Flags
    """The first row after a recorded degassing or oil change."""
    fell: Flags
    """All gases fell together here."""
    unrecorded: Flags
    """They fell, and no record explains it."""

    @cached_property
    def last(self) -> Integers:
        """Each unit's last row."""
        return np.cumsum(np.bincount(self.unit, minlength=len(self.units))) - 1

    @cached_property
    def start(self) -> Integers:
        """The first row of each unit's present series.

        A fall at the very last row starts nothing yet: the unit would lose its history, and
        less gas could then give a worse verdict than more.
        """
        begins = self.recorded | self.fell
        begins[self.last] = self.recorded[self.last]
        begins |= np.diff(self.unit, prepend=-1) != 0
        return np.maximum.accumulate(np.where(begins, np.arange(len(begins)), 0))[self.last]

    def window(self, rows: Flags, depth: int) -> Window:
        return window_of(self.unit[rows], self.day[rows], self.values[rows], len(self.units), depth)

    @property
    def present(self) -> Flags:
        """The rows of the present series."""
        return np.arange(len(self.unit)) >= self.start[self.unit]

    def step_rates(self) -> Floats:
        """Rows × gases: ppm a year since the row before; NaN across a degassing or within a day."""
        days = self.day - _shifted(self.unit, self.day[:, None], 1)[:, 0]
        days[self.recorded | self.fell | (days < 1)] = np.nan
        return np.asarray(
            (self.values - _shifted(self.unit, self.values, 1)) * DAYS_A_YEAR / days[:, None]
        )

    def low_oxygen(self) -> Flags:
        """Whether the O₂/N₂ ≤ 0.2 limits apply: the ratio is known and has not flipped of late."""
        last = self.last[self.unit]
        recent = (last - np.arange(len(last)) < 6) & (self.day[last] - self.day <= TWO_YEARS)
        high = recent & self.present & (self.oxygen > OXYGEN_RATIO)
        flipped = np.bincount(self.unit[high], minlength=len(self.units)) > 0
        return (self.oxygen[self.last] <= OXYGEN_RATIO) & ~flipped


@dataclass(frozen=True)
class Rebound:
    """How much gas may come back from the paper after a degassing, and until which day."""

    ceiling: Floats
    """Units × gases, ppm; NaN where there was no degassing or no sample before it."""
    until: Floats

    def covers(self, window: Window) -> Flags:
        return (window.day <= self.until[:, None, None]) & (window.value <= self.ceiling[..., None])

    def lifted(self, day: Floats, value: Floats) -> Floats:
        """A value to measure a rise from: during the rebound only gas above the ceiling is new."""
        return np.where((day <= self.until[:, None]) & (value < self.ceiling), self.ceiling, value)


def rebound_of(history: History, before: Window, rules: Rules) -> Rebound:
    """`before` holds the last few values ahead of the present series."""
    ceiling = np.fmax.reduce(before.value, axis=-1) * rules.rebound_percent / 100
    return Rebound(ceiling, history.day[history.start] + rules.rebound_days)


def history_of(
    samples: pd.DataFrame, resets: pd.DataFrame | None = None, *, monitor: bool = False
) -> History:
    """Build it from rows of transformer, date and gases, and the dates of recorded degassings.

    Rows with no gas are left out. Rows of one unit and moment are joined, each gas at its highest.
    """
    values = matrix(samples, STATUS_GASES)
    rows = np.flatnonzero(~np.isnan(values).all(axis=1))
    unit, units = pd.factorize(samples["transformer"].iloc[rows], sort=True)
    day = to_days(samples["date"])[rows]
    order = np.lexsort((day, unit))
    rows, unit, day = rows[order], unit[order], day[order]
    first = np.flatnonzero((np.diff(unit, prepend=-1) != 0) | (np.diff(day, prepend=np.nan) != 0))
    unit, day = unit[first], day[first]
    values = np.fmax.reduceat(values[rows], first)
    oxygen = np.fmax.reduceat(ratio(samples, "o2", "n2")[rows], first)
    readings = samples["readings"].to_numpy(float) if monitor else np.ones(len(samples))
    fell = _monitor_falls(unit, values) if monitor else _fell(_shifted(unit, values, 1), values)
    recorded, explained = _recorded(units, unit, day, resets)
    unrecorded = fell & ~explained
    if monitor:  # One degassing may show on several days.
        unrecorded &= ~np.any([np.roll(fell, rows + 1) for rows in range(_MONITOR_FALL_DAYS)], 0)
    return History(
        units, unit, day, values, oxygen, readings[rows][first], recorded, fell, unrecorded
    )


def _shifted(unit: Integers, values: Floats, rows: int) -> Floats:
    """The values so many rows earlier; NaN where that leaves the unit."""
    source = np.arange(len(unit)) - rows
    inside = (source >= 0) & (source < len(unit)) & (np.roll(unit, rows) == unit)
    return np.where(inside[:, None], np.roll(values, rows, axis=0), np.nan)


def _fell(before: Floats, after: Floats) -> Flags:
    telling = (before >= _TELLING_PPM) & ~np.isnan(after)
    kept = telling & (after > _LEFT_AFTER_FALL * before)
    rose = after > before + 1
    return np.asarray((telling.sum(axis=1) >= _TELLING_GASES) & ~(kept | rose).any(axis=1))


def _monitor_falls(unit: Integers, values: Floats) -> Flags:
    """Falls over a day or a week that last: one day of low readings is the instrument's."""
    yesterday, tomorrow = _shifted(unit, values, 1), _shifted(unit, values, -1)
    lasting = np.fmax(values, tomorrow)
    falling = np.nansum(values, axis=1) < 0.95 * np.nansum(yesterday, axis=1)
    slow = _fell(_shifted(unit, values, _MONITOR_FALL_DAYS), lasting) & falling
    settled = ~np.isnan(_shifted(unit, values, -2)).all(axis=1)
    return np.asarray((_fell(yesterday, lasting) | slow) & settled)


def _recorded(
    units: pd.Index, unit: Integers, day: Floats, resets: pd.DataFrame | None
) -> tuple[Flags, Flags]:
    """The first row after each event, and the rows whose fall an event would explain."""
    if resets is None or resets.empty:
        return np.zeros(len(unit), dtype=bool), np.zeros(len(unit), dtype=bool)
    owner, when = places_in(units, resets["transformer"]), to_days(resets["date"])
    # A sample on the day of an event with no time counts as before it; if not, its fall shows.
    when = np.where(when % 1 == 0, when + 0.999, when)
    events = np.sort((owner * _DAYS_PER_UNIT + when)[owner >= 0])
    now = unit * _DAYS_PER_UNIT + day
    previous = np.where(np.diff(unit, prepend=-1) == 0, np.roll(now, 1), now)

    def between(slack: float) -> Flags:
        return np.searchsorted(events, now + slack) > np.searchsorted(events, previous - slack)

    return between(0), between(_RECORD_SLACK_DAYS)
