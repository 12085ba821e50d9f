"""The older guides: the four conditions of IEEE C57.104-2008, and Table 7 of Liu et al. (2017)."""

from collections.abc import Sequence

import numpy as np

from analytics.methods.arrays import Floats, Labels
from analytics.methods.dga.gases import first_match

# Days between samples and the procedure, by condition and TDCG rate (< 10, 10–30, > 30 ppm a day).
_INTERVALS = np.array([(365, 91, 30), (91, 30, 30), (30, 7, 7), (7, 1, 1)], dtype=float)
_PROCEDURES = np.array([(0, 0, 1), (1, 1, 1), (2, 2, 2), (2, 3, 3)])
INTERVAL_WORDS = {365: "yearly", 91: "quarterly", 30: "monthly", 7: "weekly", 1: "daily"}
PROCEDURES = (
    "Run normally",
    "Take care; review each gas and see whether gassing follows the load",
    "Take great care; review each gas, plan an outage and tell the maker",
    "Consider taking the unit out of service; tell the maker",
)


def condition(level: Floats, tops: Sequence[float] | Floats) -> Floats:
    """Condition 1 to 4, given the inclusive tops of the first three; NaN where not measured."""
    passed = (np.round(level, 9)[..., None] > np.asarray(tops)).sum(axis=-1)
    return np.where(np.isnan(level), np.nan, 1.0 + passed)


def sampling(tdcg_condition: Floats, rate: Floats) -> tuple[Floats, Labels]:
    """Days to the next sample and the procedure. `rate` is ppm a day; unknown counts as slow."""
    row = np.nan_to_num(tdcg_condition, nan=1).astype(int) - 1
    pace = (rate >= 10).astype(int) + (rate > 30)
    return _INTERVALS[row, pace], np.array(PROCEDURES, dtype=object)[_PROCEDURES[row, pace]]


def liu_guide(
    h2: Floats, c2h2: Floats, hydrocarbons: Floats, rate: Floats, oil_m3: float
) -> Labels:
    """ "normal", "slight" or "serious", after Table 7 of Liu et al., Energies 10(5):704.

    Slight: total hydrocarbons or hydrogen over 150 ppm, or acetylene over 5. Serious: that, and
    hydrocarbons growing (`rate`, ppm a day) by over 10 % a month or 10 mL a day. The table does
    not say that growth counts only above those levels, but the paper's Table 8 needs it.
    """
    slight = (hydrocarbons > 150) | (h2 > 150) | (c2h2 > 5)
    monthly = 30 * rate
    fast = (monthly > 0.1 * np.maximum(hydrocarbons - monthly, 0)) | (rate * oil_m3 > 10)
    measured = ~np.isnan(hydrocarbons) | ~np.isnan(h2)
    return first_match({"serious": slight & fast, "slight": slight, "normal": measured})
