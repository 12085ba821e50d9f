"""The paper's degree of polymerisation (DP), estimated from 2-furaldehyde (2-FAL) in the oil."""

from collections.abc import Callable, Mapping

import numpy as np
from numpy.typing import ArrayLike

from analytics.methods.arrays import Floats
from analytics.methods.checks import possible

NEW_PAPER_DP = 1100.0
# The log formulas reach zero near 32 ppm; no paper does. This floor is ours.
LOWEST_DP = 100.0


def dp_chendong(furan_ppb: ArrayLike) -> Floats:
    """DP = (1.51 − log₁₀ F) / 0.0035, with F in ppm.

    Parameters
    ----------
    furan_ppb : array_like
        2-FAL in the oil, ppb.

    Returns
    -------
    ndarray
        Degree of polymerisation, kept within 100 to 1100.

    References
    ----------
    Chendong's formula.

    Examples
    --------
    >>> dp_chendong([100, 1000, 5000]).round().tolist()
    [717.0, 431.0, 232.0]
    """
    with np.errstate(divide="ignore"):
        return _bounded((1.51 - np.log10(_ppm(furan_ppb))) / 0.0035)


def dp_de_pablo(furan_ppb: ArrayLike) -> Floats:
    """DP = 7100 / (8.88 + F), with F in ppm.

    Parameters
    ----------
    furan_ppb : array_like
        2-FAL in the oil, ppb.

    Returns
    -------
    ndarray
        Degree of polymerisation, at least 100.

    References
    ----------
    De Pablo's formula.
    """
    return _bounded(7100 / (8.88 + _ppm(furan_ppb)))


def dp_pahlavanpour(furan_ppb: ArrayLike) -> Floats:
    """DP = 800 / (0.186 F + 1), with F in ppm.

    Parameters
    ----------
    furan_ppb : array_like
        2-FAL in the oil, ppb.

    Returns
    -------
    ndarray
        Degree of polymerisation, at least 100.

    References
    ----------
    Pahlavanpour's formula.
    """
    return _bounded(800 / (0.186 * _ppm(furan_ppb) + 1))


def dp_stebbins(furan_ppb: ArrayLike) -> Floats:
    """DP = (4.51 − log₁₀(0.88 F)) / 0.0035, with F in ppb.

    Parameters
    ----------
    furan_ppb : array_like
        2-FAL in the oil, ppb.

    Returns
    -------
    ndarray
        Degree of polymerisation, kept within 100 to 1100.

    References
    ----------
    Stebbins's formula; its form is disputed.
    """
    return dp_chendong(0.88 * possible("furan_ppb", furan_ppb))


DP_FORMULAS: Mapping[str, Callable[[ArrayLike], Floats]] = {
    "Chendong": dp_chendong,
    "De Pablo": dp_de_pablo,
    "Pahlavanpour": dp_pahlavanpour,
    "Stebbins": dp_stebbins,
}
"""The four formulas by name."""


def dp_from_furan(furan_ppb: ArrayLike, formula: str = "Chendong") -> tuple[Floats, Floats, Floats]:
    """DP by one formula, and the range of all four.

    Parameters
    ----------
    furan_ppb : array_like
        2-FAL in the oil, ppb.
    formula : str, optional
        "Chendong", "De Pablo", "Pahlavanpour" or "Stebbins".

    Returns
    -------
    dp, low, high : ndarray
        Degree of polymerisation by that formula, and the lowest and highest by any.

    References
    ----------
    The formulas of Chendong, De Pablo, Pahlavanpour and Stebbins.
    """
    estimates = {name: estimate(furan_ppb) for name, estimate in DP_FORMULAS.items()}
    spread = np.array(list(estimates.values()))
    return estimates[formula], spread.min(axis=0), spread.max(axis=0)


def _ppm(furan_ppb: ArrayLike) -> Floats:
    return possible("furan_ppb", furan_ppb) / 1000


def _bounded(dp: Floats) -> Floats:
    return np.clip(dp, LOWEST_DP, NEW_PAPER_DP)
