"""The paper's degree of polymerisation (DP), estimated from 2-furaldehyde (2-FAL) in the oil."""

from collections.abc import Callable, Mapping

import numpy as np
from numpy.typing import ArrayLike

from analytics.methods.arrays import Floats

NEW_PAPER_DP = 1100.0
# The log formulas reach zero near 32 ppm; no paper does. This floor is ours.
LOWEST_DP = 100.0


def dp_chendong(furan_ppb: ArrayLike) -> Floats:
    """DP = (1.51 − log₁₀ F) / 0.0035, with F in ppm (Chendong)."""
    with np.errstate(divide="ignore"):
        return _bounded((1.51 - np.log10(_ppm(furan_ppb))) / 0.0035)


def dp_de_pablo(furan_ppb: ArrayLike) -> Floats:
    """DP = 7100 / (8.88 + F), with F in ppm (De Pablo)."""
    return _bounded(7100 / (8.88 + _ppm(furan_ppb)))


def dp_pahlavanpour(furan_ppb: ArrayLike) -> Floats:
    """DP = 800 / (0.186 F + 1), with F in ppm (Pahlavanpour)."""
    return _bounded(800 / (0.186 * _ppm(furan_ppb) + 1))


def dp_stebbins(furan_ppb: ArrayLike) -> Floats:
    """DP = (4.51 − log₁₀(0.88 F)) / 0.0035, with F in ppb (Stebbins; its form is disputed)."""
    return dp_chendong(0.88 * np.asarray(furan_ppb, dtype=float))


DP_FORMULAS: Mapping[str, Callable[[ArrayLike], Floats]] = {
    "Chendong": dp_chendong,
    "De Pablo": dp_de_pablo,
    "Pahlavanpour": dp_pahlavanpour,
    "Stebbins": dp_stebbins,
}


def dp_from_furan(furan_ppb: ArrayLike, formula: str = "Chendong") -> tuple[Floats, Floats, Floats]:
    """DP by one formula, then the lowest and highest DP that any of the four gives."""
    estimates = {name: estimate(furan_ppb) for name, estimate in DP_FORMULAS.items()}
    spread = np.array(list(estimates.values()))
    return estimates[formula], spread.min(axis=0), spread.max(axis=0)


def _ppm(furan_ppb: ArrayLike) -> Floats:
    ppb: Floats = np.asarray(furan_ppb, dtype=float)
    return ppb / 1000


def _bounded(dp: Floats) -> Floats:
    return np.clip(dp, LOWEST_DP, NEW_PAPER_DP)
