"""From samples taken on different days to each unit's state on each day, and the fleet's by age.

Samples here are sorted by unit, then date; `unit` holds a number for each row's unit.
"""

import numpy as np
from numpy.typing import NDArray

from analytics.methods.arrays import Flags, Floats, Integers
from analytics.methods.health.markov_fit import AgeMeans
from analytics.methods.times import DAYS_A_YEAR


def latest_row(unit: Integers, present: Flags) -> Integers:
    """For each row, the latest row of the same unit so far where `present` holds, or -1."""
    row = np.maximum.accumulate(np.where(present, np.arange(len(unit)), -1))
    return np.where((row >= 0) & (unit[row] == unit), row, -1)


def in_force(unit: Integers, dates: NDArray[np.datetime64], values: Floats, years: float) -> Floats:
    """At each sample, a test's latest value if it is no more than `years` old, else NaN."""
    row = latest_row(unit, ~np.isnan(values))
    days = (dates - dates[row]) / np.timedelta64(1, "D")
    # A day's grace, so that a leap year still counts as one year.
    return np.where((row >= 0) & (days <= years * DAYS_A_YEAR + 1), values[row], np.nan)


def mean_by_age(unit: Integers, age: Integers, hi: Floats) -> AgeMeans:
    """The mean index at each age from 1. A unit counts once an age, however often it is sampled.

    Parameters
    ----------
    unit : ndarray of int
        A number for each sample's unit.
    age : ndarray of int
        At each sample, whole years.
    hi : ndarray
        Health index of each sample, %.

    Returns
    -------
    AgeMeans
        The means, and the units that they share.

    References
    ----------
    After Yahaya et al., Energies 10(11):1824, 2017; counting a unit once is ours.
    """
    counted = age >= 1
    ages, column = np.unique(age[counted], return_inverse=True)
    units, row = np.unique(unit[counted], return_inverse=True)
    cell, shape = row * len(ages) + column, (len(units), len(ages))
    samples = np.bincount(cell, minlength=shape[0] * shape[1]).reshape(shape)
    totals = np.bincount(cell, hi[counted], minlength=samples.size).reshape(shape)
    seen = (samples > 0).astype(float)
    count = seen.sum(axis=0)
    means = (totals / np.maximum(samples, 1)).sum(axis=0) / count
    return AgeMeans(ages, means, count, seen.T @ seen)
