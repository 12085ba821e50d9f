"""True gas levels of the simulated units through time, before any measuring noise.

Time is `ago`, in days before today. Healthy levels sit below the 90th percentiles of
IEEE C57.104-2019 and creep up with age; each story adds its own gas on top.
"""

from typing import cast

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from analytics.records.demo.register import STORIES

Days = NDArray[np.float64]

YEAR = 365.25
DEGASSED_DAYS_AGO = 330.0

_SEALED = {"h2": 16, "ch4": 14, "c2h6": 10, "c2h4": 4, "co": 250, "co2": 2100, "o2": 3500}
_BREATHING = {"h2": 11, "ch4": 5, "c2h6": 3.5, "c2h4": 7, "co": 220, "co2": 2100, "o2": 22000}
_OLDEST_SEALED = 30

PAST_FAULTS = {
    "Eastfield T3": (12.5, 8.2, 260),
    "Northgate T7": (10.5, 6.3, 340),
    "Millbrook T5": (9.0, 5.2, 220),
    "Quarry T4": (12.0, 6.5, 300),
    "Westmoor T6": (11.0, 5.5, 240),
    "Millbrook T2": (8.9, 7.4, 150),
}
"""Hot spots long since repaired, which give the fleet a track record: the years before today of
the onset and of the repair with its degassing, and the ethylene in ppm by then."""


def healthy_levels(rng: np.random.Generator, age: float) -> pd.Series:
    """One unit's levels in ppm at 25 years of age. Older designs breathe air."""
    typical = pd.Series(_SEALED if age <= _OLDEST_SEALED else _BREATHING, dtype=float)
    spread = np.where(typical.index.isin(["co", "co2", "o2"]), 0.15, 0.4)
    levels: pd.Series = typical * np.exp(spread * rng.standard_normal(len(typical)).clip(-1.8, 1.8))
    rest = pd.Series({"c2h2": 0.0, "n2": rng.uniform(56_000, 68_000)})
    return cast("pd.Series", pd.concat([levels, rest]))


def gas_levels(unit: str, healthy: pd.Series, age: float, ago: Days) -> pd.DataFrame:
    """The unit's levels in ppm, a row for each of `ago`."""
    growth = 0.35 + 0.65 * np.sqrt((age - ago / YEAR).clip(0) / 25)
    levels = {
        str(gas): level * (np.ones_like(ago) if gas in ("o2", "n2") else growth)
        for gas, level in healthy.items()
    }
    if unit == STORIES["acetylene setting in"]:
        arc = np.interp(-ago, [-120, -32, -1], [0, 2, 14])
        _add(levels, arc, h2=5.5, ch4=1.2, c2h6=0.2, c2h4=1.15, c2h2=1)
    elif unit == STORIES["hot joint"]:
        heat = (1 - ago / 420).clip(0) ** 1.6
        _add(levels, heat, h2=48, ch4=92, c2h6=27, c2h4=158, c2h2=0.6)
    elif unit == STORIES["high but stable gases"]:
        # An overload eight years ago left gas that has stood still since.
        _add(levels, (ago < 8 * YEAR).astype(float), ch4=38, c2h6=52)
    elif unit == STORIES["ester-filled"]:
        _add(levels, np.ones_like(ago), c2h6=260)  # A sound natural ester makes ethane.
    elif unit == STORIES["degassing"]:
        _degas(levels, ago)
    elif unit in PAST_FAULTS:
        onset, repair, most = PAST_FAULTS[unit]
        ethylene = np.interp(-ago / YEAR, [-onset, -repair], [0, most], right=0)
        _add(levels, ethylene, h2=0.3, ch4=0.7, c2h6=0.2, c2h4=1)
    return pd.DataFrame(levels)


def _add(levels: dict[str, Days], amount: Days, **ppm: float) -> None:
    for gas, level in ppm.items():
        levels[gas] = levels[gas] + level * amount


def _degas(levels: dict[str, Days], ago: Days) -> None:
    """A core earth fault gasses until its repair; then the paper gives a little gas back."""
    fault = np.interp(-ago, [-1100, -DEGASSED_DAYS_AGO], [0, 1])
    _add(levels, fault, h2=70, ch4=150, c2h6=55, c2h4=105)
    since = (DEGASSED_DAYS_AGO - ago).clip(0)
    left = np.where(since > 0, 0.015 + 0.065 * (1 - np.exp(-since / 35)), 1.0)
    for gas in levels.keys() - {"o2", "n2"}:
        levels[gas] = levels[gas] * left
