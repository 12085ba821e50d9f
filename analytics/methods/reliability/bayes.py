"""An expert's view of life updated by failures, and the update of the shape from TDCG."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from analytics.errors import CannotFitError
from analytics.methods.arrays import Floats
from analytics.methods.checks import possible
from analytics.methods.reliability.lifetimes import Lifetimes
from analytics.methods.reliability.weibull import cumulative_hazard, failure_chance, log_likelihood

SPAN_SHARES = (0.05, 0.95)
BAND = (0.05, 0.95)
_GRID = 121


@dataclass(frozen=True)
class Prior:
    """An expert's word that nine units in ten fail between `low` and `high` years of age.

    The span fixes one Weibull curve, whose `shape` and `scale` (years) are properties.

    Attributes
    ----------
    low, high : float
        Ages by which 5 % and 95 % have failed, years.
    doubt : float, optional
        Standard deviation of ln median life. That of ln shape is 1.5 times it, since a spread is
        harder to judge than a middle.

    References
    ----------
    The form is ours; the approach is that of the KTH thesis on transformer lifetime and dissolved
    gas analysis, chapter 5.
    """

    low: float
    high: float
    doubt: float = 0.25

    def __post_init__(self) -> None:
        if not 0 < self.low * 1.1 <= self.high:
            raise CannotFitError("The longest life must be at least a tenth above the shortest.")

    @property
    def shape(self) -> float:
        early, late = -np.log1p(np.negative(SPAN_SHARES))
        return float(np.log(late / early) / np.log(self.high / self.low))

    @property
    def scale(self) -> float:
        return float(self.low / (-np.log1p(-SPAN_SHARES[0])) ** (1 / self.shape))

    def log_density(self, shape: Floats, scale: Floats) -> Floats:
        """The logarithm of the prior density over ln shape and ln scale.

        Parameters
        ----------
        shape : ndarray
            Weibull shape.
        scale : ndarray
            Weibull scale, years.

        Returns
        -------
        ndarray
            Up to a constant.
        """
        median_ratio = np.log(scale / self.scale) + np.log(np.log(2)) * (1 / shape - 1 / self.shape)
        shape_ratio = np.log(shape / self.shape) / 1.5
        return np.asarray(-(median_ratio**2 + shape_ratio**2) / (2 * self.doubt**2), dtype=float)


@dataclass(frozen=True)
class LifeDraws:
    """Equally likely Weibull curves: a prior or a posterior.

    Attributes
    ----------
    shape : ndarray
        Weibull shape of each curve.
    scale : ndarray
        Weibull scale of each curve, years.

    References
    ----------
    KTH thesis on transformer lifetime and dissolved gas analysis, equation 5.
    """

    shape: Floats
    scale: Floats

    def survival(self, ages: Floats) -> tuple[Floats, Floats, Floats]:
        """The share of units that survive to each age.

        Parameters
        ----------
        ages : ndarray
            Years.

        Returns
        -------
        mean, low, high : ndarray
            The mean over the curves and its 90 % credible band, 0 to 1.
        """
        return _summary(np.exp(-cumulative_hazard(ages[:, None], self.shape, self.scale)))

    def failure_chance(self, ages: Floats, years: float) -> tuple[Floats, Floats, Floats]:
        """The chance of failing within `years` from each age.

        Parameters
        ----------
        ages : ndarray
            Ages reached, years.
        years : float
            The time ahead, years.

        Returns
        -------
        mean, low, high : ndarray
            The mean over the curves and its 90 % credible band, 0 to 1.
        """
        distinct, where = np.unique(ages, return_inverse=True)
        mean, low, high = _summary(failure_chance(distinct[:, None], years, self.shape, self.scale))
        return mean[where], low[where], high[where]


def posterior(prior: Prior, lives: Lifetimes, draws: int = 1000, seed: int = 0) -> LifeDraws:
    """Bayes' rule, on a grid that closes in on the posterior's mass.

    With no lifetimes this is the prior. It needs no failure: years survived are evidence too.

    Parameters
    ----------
    prior : Prior
        The expert's view.
    lives : Lifetimes
        The fleet's record, in years.
    draws : int, optional
        Number of curves to give.
    seed : int, optional
        Of the draws.

    Returns
    -------
    LifeDraws
        Equally likely Weibull curves.

    References
    ----------
    KTH thesis on transformer lifetime and dissolved gas analysis, equation 5.
    """
    shapes = np.log(prior.shape) + np.linspace(-4, 4, _GRID)
    scales = np.log(prior.scale) + np.linspace(-5, 5, _GRID)
    for _ in range(3):
        weight = _weights(prior, lives, shapes, scales)
        shapes, scales = _close_in(shapes, weight.max(1)), _close_in(scales, weight.max(0))
    weight = _weights(prior, lives, shapes, scales)
    rng = np.random.default_rng(seed)
    # Evenly spaced quantiles of the cells give far less noise than independent draws.
    total = np.cumsum(weight)
    cells = np.searchsorted(total, (np.arange(draws) + rng.random(draws)) / draws * total[-1])
    row, column = np.divmod(cells, _GRID)
    within = rng.uniform(-0.5, 0.5, (2, draws))
    return LifeDraws(
        np.exp(shapes[row] + within[0] * (shapes[1] - shapes[0])),
        np.exp(scales[column] + within[1] * (scales[1] - scales[0])),
    )


def shape_given_gas(
    tdcg: ArrayLike, mean: float, variance: float, *, omega: float, k: float, sigma: float
) -> tuple[Floats, float]:
    """Update the Weibull shape β from a TDCG reading.

    The model is β ~ N(mean, variance) and TDCG ~ N(ωβ + k, ω²σ²).

    Parameters
    ----------
    tdcg : array_like
        Total dissolved combustible gas, ppm.
    mean, variance : float
        Of β before the reading.
    omega : float
        ω, the TDCG that one unit of β adds, ppm.
    k : float
        The TDCG at β = 0, ppm.
    sigma : float
        σ, the scatter of a reading, in units of β.

    Returns
    -------
    mean : ndarray
        Of β after each reading.
    variance : float
        Of β after a reading.

    References
    ----------
    KTH thesis on transformer lifetime and dissolved gas analysis, equations 8 and 9.
    """
    implied = (possible("tdcg", tdcg) - k) / omega
    trust = variance / (variance + sigma**2)
    return trust * implied + (1 - trust) * mean, trust * sigma**2


def _weights(prior: Prior, lives: Lifetimes, log_shapes: Floats, log_scales: Floats) -> Floats:
    shapes, scales = np.exp(log_shapes), np.exp(log_scales)
    log = prior.log_density(shapes[:, None], scales) + log_likelihood(lives, shapes, scales)
    return np.asarray(np.exp(log - log.max()), dtype=float)


def _close_in(axis: Floats, weight: Floats) -> Floats:
    held = axis[weight > 1e-7]
    margin = 2 * (axis[1] - axis[0])
    return np.linspace(held[0] - margin, held[-1] + margin, _GRID)


def _summary(values: Floats) -> tuple[Floats, Floats, Floats]:
    # A full sort is several times quicker than the partitions of `np.quantile`.
    places = np.rint(np.multiply(BAND, values.shape[1] - 1)).astype(int)
    low, high = np.sort(values, axis=1).T[places]
    return values.mean(axis=1), low, high
