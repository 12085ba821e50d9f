"""A test that most of a fleet fails at one time tells of the test, and singles out no unit."""

import numpy as np
from numpy.typing import NDArray

from analytics.methods.arrays import Flags, Integers

FEWEST_RESULTS = 30
_WITHIN = np.timedelta64(365, "D")

Dates = NDArray[np.datetime64]


def commonly_failed(unit: Integers, date: Dates, failed: Flags, at: Dates, known: Dates) -> Flags:
    """Whether over half of a fleet's results, 30 or more, failed within a year of each of `at`.

    Only a unit's first result of each calendar year counts, so that resamples of a few bad units
    cannot make a majority. The results come by unit and date, and none after `known` is used.
    """
    year = date.astype("datetime64[Y]").astype(int)
    first = (np.diff(unit, prepend=-1) != 0) | (np.diff(year, prepend=0) != 0)
    order = np.argsort(date[first])
    dates, failures = date[first][order], np.append(0, failed[first][order].cumsum())
    start = dates.searchsorted(at - _WITHIN)
    end = np.maximum(start, dates.searchsorted(np.minimum(at + _WITHIN, known), side="right"))
    count = end - start
    return np.asarray((count >= FEWEST_RESULTS) & (2 * (failures[end] - failures[start]) > count))
