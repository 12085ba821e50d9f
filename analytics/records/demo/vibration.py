"""Simulated vibration surveys of the larger units."""

import numpy as np
import pandas as pd

from analytics.records.demo.register import STORIES

_SURVEYS = 7
_SMALLEST_SURVEYED_MVA = 100
_LOOSENING_RMS = np.array([5.2, 5.9, 7.1, 8.6, 10.4, 12.6, 15.4])


def surveys(rng: np.random.Generator, units: pd.DataFrame, today: pd.Timestamp) -> pd.DataFrame:
    """Yearly RMS and RMSD in mm/s. The two rise together, as they do on real tanks."""
    parts = []
    surveyed = units[(units["mva"] >= _SMALLEST_SURVEYED_MVA) & (units["status"] != "retired")]
    for unit, age in surveyed["age"].items():
        ago = rng.integers(15, 200) + 365 * np.arange(min(_SURVEYS, int(age)))[::-1]
        usual = 1.2 + 3.4 * rng.weibull(2.4)
        rms = usual * np.exp(0.12 * rng.standard_normal(len(ago)))
        if unit == STORIES["loosening clamps"]:
            rms = _LOOSENING_RMS
        unevenness = 0.1 * rng.standard_normal() + 0.12 * rng.standard_normal(len(ago))
        rmsd = 0.72 * rms**1.27 * np.exp(unevenness)
        dates = today.normalize() - pd.to_timedelta(ago, "D")
        parts.append(pd.DataFrame({"transformer": unit, "date": dates, "rms": rms, "rmsd": rmsd}))
    return pd.concat(parts, ignore_index=True).round({"rms": 2, "rmsd": 2})
