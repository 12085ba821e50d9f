"""The Key Gas method after IEEE C57.104-2008: which typical pattern a sample resembles."""

import numpy as np

from analytics.methods.arrays import Floats, Labels
from analytics.methods.dga.gases import (
    COMBUSTIBLE_GASES,
    FAULT_GASES,
    Gases,
    checked,
    column,
    matrix,
)

# Per cent of combustible gas, in the order of COMBUSTIBLE_GASES.
KEY_GAS_PATTERNS = {
    "T": ("Overheated oil", (2, 16, 19, 63, 0, 0)),
    "C": ("Overheated cellulose", (0, 0, 0, 0, 0, 92)),
    "PD": ("Partial discharge", (85, 13, 1, 1, 0, 0)),
    "D": ("Arcing", (60, 5, 2, 3, 30, 0)),
}
# Ours: the least overlap with a pattern that counts as a likeness.
_LEAST_LIKENESS = 0.75
# Ours: CO up to the top of Condition 1, ppm, is left out, or most units would show hot paper.
ORDINARY_CO = 350


def combustible_shares(gases: Gases) -> Floats:
    """Per cent of each combustible gas. CO may be missing; the five fault gases may not."""
    values = matrix(gases, COMBUSTIBLE_GASES)
    whole = matrix(gases, FAULT_GASES).sum(axis=1) + np.nan_to_num(values[:, -1])
    with np.errstate(invalid="ignore"):
        return np.asarray(100 * values / whole[:, None])


def key_gas(gases: Gases) -> Labels:
    """The Key Gas method: the typical pattern that each sample is most like.

    Likeness is the Bhattacharyya coefficient of the two compositions. The largest gas would not
    do: hydrogen is the largest in the arcing pattern too.

    Parameters
    ----------
    gases : DataFrame or dict
        `h2`, `ch4`, `c2h6`, `c2h4`, `c2h2` and `co`, ppm. CO counts only above 350 ppm.

    Returns
    -------
    ndarray of str
        T (oil overheated), C (cellulose), PD or D (arcing); None where the sample is like none or
        lacks a fault gas.

    References
    ----------
    The patterns are after IEEE C57.104-2008; the measure of likeness is ours.
    """
    gases = checked(gases, COMBUSTIBLE_GASES)
    patterns = np.array([shares for _, shares in KEY_GAS_PATTERNS.values()], dtype=float)
    patterns /= patterns.sum(axis=1, keepdims=True)
    co = column(gases, "co")
    telling = {gas: column(gases, gas) for gas in FAULT_GASES}
    shares = combustible_shares(telling | {"co": np.where(co > ORDINARY_CO, co, 0)})
    likeness = np.sqrt(np.nan_to_num(shares) / 100) @ np.sqrt(patterns).T
    nearest = np.where(likeness.max(axis=1) >= _LEAST_LIKENESS, likeness.argmax(axis=1), -1)
    return np.array([*KEY_GAS_PATTERNS, None], dtype=object)[nearest]
