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
    """θ = max(0, m + kG) for a TDCG rate G in ppm/day (equation 16)."""
    return np.asarray(np.maximum(0.0, m + np.multiply(k, gas_rate)), dtype=float)


def hazard(time: ArrayLike, alpha: float, theta: ArrayLike) -> Floats:
    """λ(t) = α·exp(θt) (equation 15)."""
    return np.asarray(alpha * np.exp(np.minimum(np.multiply(theta, time), _MAX_EXPONENT)), float)


def reliability(time: ArrayLike, alpha: float, theta: ArrayLike) -> Floats:
    """R(t) = exp(α/θ·(1 − exp(θt))) (equation 22), which is exp(−αt) at θ = 0."""
    return np.asarray(np.exp(-alpha * _growth(time, theta)))


@dataclass(frozen=True)
class ObservedHazard:
    """Failures over time at risk, in the intervals that had a failure."""

    time: Floats
    rate: Floats
    failures: Floats


def observed_hazard(lives: Lifetimes, intervals: int = 10) -> ObservedHazard:
    """The points of equation 23's plot of log λ against time."""
    edges = np.linspace(lives.entry.min(), lives.time.max(), intervals + 1)
    starts, ends = edges[:-1, None], edges[1:, None]
    at_risk = (np.clip(lives.time, starts, ends) - np.clip(lives.entry, starts, ends)).sum(axis=1)
    failures = np.histogram(lives.time[lives.failed], edges)[0].astype(float)
    seen = (failures > 0) & (at_risk > 0)
    middles = (edges[:-1] + edges[1:]) / 2
    return ObservedHazard(middles[seen], failures[seen] / at_risk[seen], failures[seen])


def calibrate(lives: Lifetimes, excess: ArrayLike = 1.0) -> tuple[float, float]:
    """Fit equation 23, log λ = log α + θt with θ = slope × `excess`; give α and the slope.

    With the default the slope is θ itself. With each unit's gas rate above the threshold as
    `excess`, it is k. The line is fitted by maximum likelihood, not by least squares on
    intervals, because an interval with no failure has no logarithm.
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
