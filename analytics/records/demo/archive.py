"""The simulated utility's archive: past lifetimes, and faults that were opened up and named."""

import numpy as np
import pandas as pd

from analytics.records.tables import FAULT_GASES

_LIFE_SHAPE = 3.6
_LIFE_SCALE_YEARS = 72
_YEARS_OBSERVED = 30
_UNITS_EVER = 420

_CASES_OF_EACH_FAULT = 35
# Our own typical ppm for each fault, in the order of FAULT_GASES.
_PATTERNS = {
    "PD": (1500, 90, 20, 1, 0.1),
    "D1": (240, 40, 10, 32, 160),
    "D2": (450, 140, 25, 230, 270),
    "T1": (60, 160, 150, 22, 0.1),
    "T2": (90, 300, 110, 190, 0.6),
    "T3": (180, 420, 130, 900, 14),
}


def lifetimes(rng: np.random.Generator) -> pd.DataFrame:
    """Weibull lives, censored today. Units that failed before the records began are unknown."""
    age_today = rng.uniform(2, 75, _UNITS_EVER)
    life = _LIFE_SCALE_YEARS * rng.weibull(_LIFE_SHAPE, _UNITS_EVER)
    rows = pd.DataFrame(
        {
            "time": np.minimum(life, age_today).round(1),
            "event": life < age_today,
            "entry": (age_today - _YEARS_OBSERVED).clip(0).round(1),
        }
    )
    return rows[rows["time"] > rows["entry"]].reset_index(drop=True)


def fault_cases(rng: np.random.Generator) -> pd.DataFrame:
    """Each case is its fault's pattern, scaled as a whole and scattered gas by gas."""
    patterns = np.repeat(list(_PATTERNS.values()), _CASES_OF_EACH_FAULT, axis=0)
    size = rng.lognormal(0, 0.9, (len(patterns), 1))
    gases = patterns * size * rng.lognormal(0, 0.5, patterns.shape)
    rows = pd.DataFrame(gases.round(1), columns=list(FAULT_GASES))
    return rows.assign(fault=np.repeat(list(_PATTERNS), _CASES_OF_EACH_FAULT))
