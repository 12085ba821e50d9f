"""The gas-rate hazard of the KTH thesis, chapter 8: λ(t) = α·exp(θt), with θ set by TDCG's rise.

The thesis calls its constants arbitrary and gives time no unit, so this is a what-if.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from analytics.errors import CannotFitError
from analytics.methods.arrays import Floats
from analytics.methods.reliability.lifetimes import Lifetimes

THESIS_ALPHA = 0.2
THESIS_M = -1 / 6
THESIS_K = 1 / 30
FEWEST_FAILURES = 5
_MAX_EXPONENT = 600.0  # exp overflows near 710; survival is 0 long before


def acceleration(gas_rate: ArrayLike, m: float = THESIS_M, k: float = THESIS_K) -> Floats:
    """θ = max(0, m + kG): how fast the hazard grows at a given rate of gassing.

    Parameters
    ----------
    gas_rate : array_like
        G, the rate of TDCG, ppm/day; negative where it falls.
    m : float, optional
        Per unit of time. The default is the thesis's.
    k : float, optional
        Per unit of time and per ppm/day. The default is the thesis's.

    Returns
    -------
    ndarray
        θ, per unit of time.

    References
    ----------
    KTH thesis on transformer lifetime and dissolved gas analysis, equation 16.
    """
    return np.asarray(np.maximum(0.0, m + np.multiply(k, gas_rate)), dtype=float)


def hazard(time: ArrayLike, alpha: float, theta: ArrayLike) -> Floats:
    """λ(t) = α·exp(θt).

    Parameters
    ----------
    time : array_like
        t, in any unit.
    alpha : float
        α, the hazard at t = 0, per unit of time.
    theta : array_like
        θ, per unit of time.

    Returns
    -------
    ndarray
        Failures per unit of time.

    References
    ----------
    KTH thesis on transformer lifetime and dissolved gas analysis, equation 15.
    """
    return np.asarray(alpha * np.exp(np.minimum(np.multiply(theta, time), _MAX_EXPONENT)), float)


def reliability(time: ArrayLike, alpha: float, theta: ArrayLike) -> Floats:
    """R(t) = exp(α/θ·(1 − exp(θt))), which is exp(−αt) at θ = 0.

    Parameters
    ----------
    time : array_like
        t, in any unit.
    alpha : float
        α, the hazard at t = 0, per unit of time.
    theta : array_like
        θ, per unit of time; 0 or more.

    Returns
    -------
    ndarray
        The chance of surviving to `time`, 0 to 1.

    References
    ----------
    KTH thesis on transformer lifetime and dissolved gas analysis, equation 22.

    Examples
    --------
    >>> reliability([1, 5], alpha=0.2, theta=0.33).round(4).tolist()
    [0.789, 0.0781]
    """
    return np.asarray(np.exp(-alpha * _growth(time, theta)))


@dataclass(frozen=True)
class ObservedHazard:
    """Failures over time at risk, in the intervals that had a failure.

    Attributes
    ----------
    time : ndarray
        Middle of each interval, years.
    rate : ndarray
        Failures per unit-year.
    failures : ndarray
        Number of failures.

    References
    ----------
    KTH thesis on transformer lifetime and dissolved gas analysis, equation 23.
    """

    time: Floats
    rate: Floats
    failures: Floats


def observed_hazard(lives: Lifetimes, intervals: int = 10) -> ObservedHazard:
    """The points of the plot of log λ against time.

    Parameters
    ----------
    lives : Lifetimes
        The record, in years.
    intervals : int, optional
        Number of equal intervals into which the ages watched are cut.

    Returns
    -------
    ObservedHazard
        A point for each interval that had a failure.

    References
    ----------
    KTH thesis on transformer lifetime and dissolved gas analysis, equation 23.
    """
    edges = np.linspace(lives.entry.min(), lives.time.max(), intervals + 1)
    starts, ends = edges[:-1, None], edges[1:, None]
    at_risk = (np.clip(lives.time, starts, ends) - np.clip(lives.entry, starts, ends)).sum(axis=1)
    failures = np.histogram(lives.time[lives.failed], edges)[0].astype(float)
    seen = (failures > 0) & (at_risk > 0)
    middles = (edges[:-1] + edges[1:]) / 2
    return ObservedHazard(middles[seen], failures[seen] / at_risk[seen], failures[seen])


def calibrate(lives: Lifetimes, excess: ArrayLike = 1.0) -> tuple[float, float]:
    """Fit log λ = log α + θt, with θ = slope × `excess`.

    The line is fitted by maximum likelihood, not by least squares on intervals, because an interval
    with no failure has no logarithm.

    Parameters
    ----------
    lives : Lifetimes
        The record, in years.
    excess : array_like, optional
        Each unit's gas rate above the threshold, ppm/day, which makes the slope k. With the default
        the slope is θ itself.

    Returns
    -------
    alpha, slope : float
        α in failures a year, and the slope per year and per unit of `excess`.

    Raises
    ------
    CannotFitError
        With fewer than five failures among the units with an excess.

    References
    ----------
    KTH thesis on transformer lifetime and dissolved gas analysis, equation 23.
    """
    from scipy.optimize import minimize_scalar

    drive = np.broadcast_to(np.asarray(excess, dtype=float), lives.time.shape)
    failures = int((lives.failed & (drive > 0)).sum())
    if failures < FEWEST_FAILURES or lives.exposure <= 0:
        raise CannotFitError(
            f"It takes {FEWEST_FAILURES} such failures to calibrate, and there "
            f"{'is' if failures == 1 else 'are'} {failures or 'none'}."
        )
    at_failure = float((drive * lives.time)[lives.failed].sum())

    def exposure(slope: float) -> float:
        theta = slope * drive
        return float((_growth(lives.time, theta) - _growth(lives.entry, theta)).sum())

    best = minimize_scalar(
        lambda slope: lives.failures * np.log(exposure(slope)) - slope * at_failure,
        bounds=(0, 50 / float((drive * lives.time).max())),
        method="bounded",
        options={"xatol": 1e-10},
    )
    return lives.failures / exposure(best.x), float(best.x)


def _growth(time: ArrayLike, theta: ArrayLike) -> Floats:
    """∫ exp(θs) ds from 0 to t."""
    exponent = np.clip(np.multiply(theta, time), 1e-300, _MAX_EXPONENT)
    return np.asarray(np.multiply(time, np.expm1(exponent) / exponent), dtype=float)
