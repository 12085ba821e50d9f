"""The older guides: the four conditions of IEEE C57.104-2008, and Table 7 of Liu et al. (2017)."""

from collections.abc import Sequence

import numpy as np

from analytics.methods.arrays import Floats, Labels
from analytics.methods.checks import possible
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
    """Condition 1 to 4 of one gas, or of TDCG.

    Parameters
    ----------
    level : ndarray
        ppm.
    tops : sequence or ndarray
        The inclusive tops of the first three conditions, ppm; a row of `CONDITIONS_2008`.

    Returns
    -------
    ndarray
        1 to 4; NaN where not measured.

    References
    ----------
    After IEEE C57.104-2008, Table 1.

    Examples
    --------
    >>> condition(np.array([100, 100.5, 1801]), tops=(100, 700, 1800)).tolist()
    [1.0, 2.0, 4.0]
    """
    passed = (np.round(possible("level", level), 9)[..., None] > np.asarray(tops)).sum(axis=-1)
    return np.where(np.isnan(level), np.nan, 1.0 + passed)


def sampling(tdcg_condition: Floats, rate: Floats) -> tuple[Floats, Labels]:
    """When to sample next, and what to do meanwhile.

    Parameters
    ----------
    tdcg_condition : ndarray
        1 to 4; unknown counts as 1.
    rate : ndarray
        Of TDCG, ppm/day; unknown counts as slow.

    Returns
    -------
    days : ndarray
        To the next sample.
    procedure : ndarray of str
        In words.

    References
    ----------
    After IEEE C57.104-2008, Table 3.
    """
    row = np.nan_to_num(tdcg_condition, nan=1).astype(int) - 1
    pace = (rate >= 10).astype(int) + (rate > 30)
    return _INTERVALS[row, pace], np.array(PROCEDURES, dtype=object)[_PROCEDURES[row, pace]]


def liu_guide(
    h2: Floats, c2h2: Floats, hydrocarbons: Floats, rate: Floats, oil_m3: float
) -> Labels:
    """Grade the gases as normal, slight or serious.

    Slight: total hydrocarbons or hydrogen over 150 ppm, or acetylene over 5. Serious: that, and
    hydrocarbons growing by over 10 % a month or 10 mL a day. The table does not say that growth
    counts only above those levels, but the paper's Table 8 needs it.

    Parameters
    ----------
    h2, c2h2, hydrocarbons : ndarray
        ppm.
    rate : ndarray
        Of the hydrocarbons, ppm/day.
    oil_m3 : float
        Volume of the oil, m³.

    Returns
    -------
    ndarray of str
        "normal", "slight" or "serious"; None where nothing was measured.

    References
    ----------
    Liu et al., Energies 10(5):704, 2017, Table 7.
    """
    h2, c2h2 = possible("h2", h2), possible("c2h2", c2h2)
    hydrocarbons = possible("hydrocarbons", hydrocarbons)
    slight = (hydrocarbons > 150) | (h2 > 150) | (c2h2 > 5)
    monthly = 30 * rate
    fast = (monthly > 0.1 * np.maximum(hydrocarbons - monthly, 0)) | (rate * oil_m3 > 10)
    measured = ~np.isnan(hydrocarbons) | ~np.isnan(h2)
    return first_match({"serious": slight & fast, "slight": slight, "normal": measured})
