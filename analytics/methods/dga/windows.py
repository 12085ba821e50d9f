"""The latest few values of every unit and gas, as one array, so that no loop runs over units."""

from dataclasses import dataclass

import numpy as np

from analytics.methods.arrays import Flags, Floats, Integers
from analytics.methods.times import DAYS_A_YEAR


@dataclass(frozen=True)
class Window:
    """Arrays of units × gases × depth. The latest value is last; unused places are NaN."""

    day: Floats
    value: Floats

    @property
    def age(self) -> Floats:
        """Days before the gas's latest value."""
        return self.day[..., -1:] - self.day

    @property
    def count(self) -> Integers:
        return np.asarray((~np.isnan(self.value)).sum(axis=-1))

    def last(self, count: int) -> Flags:
        """A mask of the last `count` places."""
        return np.arange(self.day.shape[-1], 0, -1) <= count

    def where(self, keep: Flags) -> "Window":
        return Window(np.where(keep, self.day, np.nan), np.where(keep, self.value, np.nan))

    def without(self, drop: Flags) -> "Window":
        """The window with some values taken out and the gaps closed."""
        drop = drop & ~np.isnan(self.value)
        touched = drop.any(axis=-1)
        rest = Window(self.day[touched], self.value[touched]).where(~drop[touched])
        order = np.argsort(~np.isnan(rest.value), axis=-1, kind="stable")
        day, value = self.day.copy(), self.value.copy()
        day[touched] = np.take_along_axis(rest.day, order, axis=-1)
        value[touched] = np.take_along_axis(rest.value, order, axis=-1)
        return Window(day, value)

    def place_before(self, days: float) -> Integers:
        """The place of the latest value at least `days` older than the last; else the oldest."""
        depth = self.day.shape[-1]
        place = depth - 1 - (self.age < days).sum(axis=-1)
        return np.asarray(np.clip(np.maximum(place, depth - self.count), 0, depth - 2))

    def at(self, place: Integers) -> tuple[Floats, Floats]:
        """Day and value at one place for each unit and gas."""
        day, value = (np.take_along_axis(a, place[..., None], -1) for a in (self.day, self.value))
        return day[..., 0], value[..., 0]


@dataclass(frozen=True)
class Fit:
    """A least-squares line for each unit and gas. NaN with fewer than two dates."""

    rate: Floats
    """ppm a year."""
    span: Floats
    """Days."""
    count: Integers
    base: Floats
    """The mean of the values before the latest."""

    @property
    def gain(self) -> Floats:
        """What the line adds over its span, ppm."""
        return self.rate * self.span / DAYS_A_YEAR


def window_of(unit: Integers, day: Floats, values: Floats, units: int, depth: int) -> Window:
    """Gather rows × gases, sorted by unit and day, into a window. Each gas skips its own gaps."""
    shape = (units, values.shape[1], depth)
    days, kept = np.full(shape, np.nan), np.full(shape, np.nan)
    for gas in range(values.shape[1]):
        rows = np.flatnonzero(~np.isnan(values[:, gas]))
        ends = np.cumsum(np.bincount(unit[rows], minlength=units))
        place = depth - (ends[unit[rows]] - np.arange(len(rows)))
        rows, place = rows[place >= 0], place[place >= 0]
        days[unit[rows], gas, place] = day[rows]
        kept[unit[rows], gas, place] = values[rows, gas]
    return Window(days, kept)


def least_squares(window: Window, keep: Flags) -> Fit:
    """Fit the places that `keep` marks, which must include the last."""
    keep = keep & ~np.isnan(window.value)
    count = keep.sum(axis=-1)
    age, value = np.where(keep, window.age, 0.0), np.where(keep, window.value, 0.0)
    sum_age, sum_value = age.sum(axis=-1), value.sum(axis=-1)
    with np.errstate(invalid="ignore", divide="ignore"):
        slope = (sum_age * sum_value - count * np.einsum("...k,...k", age, value)) / (
            count * np.einsum("...k,...k", age, age) - sum_age**2
        )
        base = (sum_value - value[..., -1]) / (count - 1)
    # Binary noise must not make a flat history "any positive rate".
    return Fit(np.round(slope * DAYS_A_YEAR, 9), age.max(axis=-1), count, base)


def median(values: Floats) -> Floats:
    """Median over the last axis, skipping NaN; many times faster than numpy's on short rows."""
    ordered = np.sort(values, axis=-1)
    count = (~np.isnan(values)).sum(axis=-1, keepdims=True)
    low, high = (np.take_along_axis(ordered, place, -1) for place in ((count - 1) // 2, count // 2))
    return np.asarray((low + high)[..., 0] / 2)
