"""Dates as numbers, and the length of a year."""

from typing import Any

import numpy as np
import pandas as pd

from analytics.methods.arrays import Floats

DAYS_A_YEAR = 365.25
YEAR = pd.Timedelta(days=DAYS_A_YEAR)
_DAY = np.timedelta64(1, "D")


def to_days(dates: Any) -> Floats:
    """Days since 1970."""
    return np.asarray((np.asarray(dates, dtype="datetime64[us]") - np.datetime64(0, "us")) / _DAY)


def to_dates(days: Floats) -> pd.DatetimeIndex:
    return pd.DatetimeIndex(np.round(days * 86_400).astype("datetime64[s]")).as_unit("us")
