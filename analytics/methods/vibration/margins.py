"""Distributions of one vibration metric, with location 0, fitted by maximum likelihood.

Fits run along the last axis, so one call fits every set of a bootstrap.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Literal

import numpy as np
import scipy
from numpy.typing import ArrayLike

from analytics.methods.arrays import Floats
from analytics.methods.checks import possible

MarginName = Literal["weibull", "gamma", "lognormal"]

_NEWTON_STEPS = 50
_TOLERANCE = 1e-9


class MarginFamily(ABC):
    """A family with a shape and a scale. `z` is the metric divided by the scale."""

    label: str

    @abstractmethod
    def cdf(self, z: Floats, shape: Floats | float) -> Floats: ...

    @abstractmethod
    def log_density(self, z: Floats, shape: float) -> Floats: ...

    @abstractmethod
    def quantile(self, p: Floats, shape: float) -> Floats: ...

    @abstractmethod
    def fit(self, x: Floats) -> tuple[Floats, Floats]:
        """Shape and scale for each row of `x`, with the last axis kept at length 1."""


class _Weibull(MarginFamily):
    label = "Weibull"

    def cdf(self, z: Floats, shape: Floats | float) -> Floats:
        return np.asarray(-np.expm1(-(z**shape)))

    def log_density(self, z: Floats, shape: float) -> Floats:
        return np.asarray(np.log(shape) + (shape - 1) * np.log(z) - z**shape)

    def quantile(self, p: Floats, shape: float) -> Floats:
        return np.asarray((-np.log1p(-p)) ** (1 / shape))

    def fit(self, x: Floats) -> tuple[Floats, Floats]:
        largest = x.max(axis=-1, keepdims=True)
        logs = np.log(x / largest)  # never positive, so no power of it overflows
        mean_log = _mean(logs)
        shape = np.pi / np.sqrt(6) / logs.std(axis=-1, keepdims=True)
        for _ in range(_NEWTON_STEPS):
            weights = np.exp(shape * logs)
            total = _mean(weights)
            first = _mean(weights * logs) / total
            variance = _mean(weights * logs**2) / total - first**2
            step = (first - mean_log - 1 / shape) / (variance + 1 / shape**2)
            shape = np.maximum(shape - step, shape / 2)
            if np.all(np.abs(step) < _TOLERANCE * shape):
                break
        return shape, largest * _mean(np.exp(shape * logs)) ** (1 / shape)


class _Gamma(MarginFamily):
    label = "Gamma"

    def cdf(self, z: Floats, shape: Floats | float) -> Floats:
        return np.asarray(scipy.special.gammainc(shape, z))

    def log_density(self, z: Floats, shape: float) -> Floats:
        return np.asarray((shape - 1) * np.log(z) - z - scipy.special.gammaln(shape))

    def quantile(self, p: Floats, shape: float) -> Floats:
        return np.asarray(scipy.special.gammaincinv(shape, p))

    def fit(self, x: Floats) -> tuple[Floats, Floats]:
        mean = _mean(x)
        gap = np.log(mean) - _mean(np.log(x))
        shape = (3 - gap + np.sqrt((gap - 3) ** 2 + 24 * gap)) / (12 * gap)  # within 1.5 %
        for _ in range(_NEWTON_STEPS):
            slope = 1 / shape - scipy.special.polygamma(1, shape)
            step = (np.log(shape) - scipy.special.digamma(shape) - gap) / slope
            shape = shape - step
            if np.all(np.abs(step) < _TOLERANCE * shape):
                break
        return shape, mean / shape


class _Lognormal(MarginFamily):
    """The shape is the standard deviation of ln x and the scale is the median."""

    label = "Lognormal"

    def cdf(self, z: Floats, shape: Floats | float) -> Floats:
        with np.errstate(divide="ignore"):
            return np.asarray(scipy.special.ndtr(np.log(z) / shape))

    def log_density(self, z: Floats, shape: float) -> Floats:
        return np.asarray(-0.5 * (np.log(z) / shape) ** 2 - np.log(z * shape * np.sqrt(2 * np.pi)))

    def quantile(self, p: Floats, shape: float) -> Floats:
        return np.asarray(np.exp(shape * scipy.special.ndtri(p)))

    def fit(self, x: Floats) -> tuple[Floats, Floats]:
        logs = np.log(x)
        return logs.std(axis=-1, keepdims=True), np.exp(_mean(logs))


MARGINS: dict[MarginName, MarginFamily] = {
    "weibull": _Weibull(),
    "gamma": _Gamma(),
    "lognormal": _Lognormal(),
}


@dataclass(frozen=True)
class Margin:
    """The distribution of one metric, with location 0.

    Attributes
    ----------
    family : MarginName
        "weibull", "gamma" or "lognormal".
    shape : float
        For the lognormal, the standard deviation of ln x.
    scale : float
        mm/s. For the lognormal, the median.

    References
    ----------
    Hu, Wang, Youn, Lee and Yoon, statistical health grade system, section 3.2.3.
    """

    family: MarginName
    shape: float
    scale: float

    @property
    def label(self) -> str:
        return MARGINS[self.family].label

    def cdf(self, x: ArrayLike) -> Floats:
        """The distribution function F.

        Parameters
        ----------
        x : array_like
            The metric, mm/s.

        Returns
        -------
        ndarray
            0 to 1.
        """
        return MARGINS[self.family].cdf(np.asarray(x, float) / self.scale, self.shape)

    def log_density(self, x: ArrayLike) -> Floats:
        """The natural logarithm of `density`.

        Parameters
        ----------
        x : array_like
            The metric, mm/s.

        Returns
        -------
        ndarray
            ln of a density per mm/s.
        """
        z = np.asarray(x, float) / self.scale
        return np.asarray(MARGINS[self.family].log_density(z, self.shape) - np.log(self.scale))

    def density(self, x: ArrayLike) -> Floats:
        """The probability density.

        Parameters
        ----------
        x : array_like
            The metric, mm/s.

        Returns
        -------
        ndarray
            Per mm/s.
        """
        return np.exp(self.log_density(x))

    def quantile(self, p: ArrayLike) -> Floats:
        """The inverse of `cdf`.

        Parameters
        ----------
        p : array_like
            0 to 1.

        Returns
        -------
        ndarray
            mm/s.
        """
        return self.scale * MARGINS[self.family].quantile(np.asarray(p, float), self.shape)


@dataclass(frozen=True)
class MarginFit:
    """A fitted margin, and how well it fits.

    Attributes
    ----------
    margin : Margin
        The distribution.
    log_likelihood : float
        At the estimates.
    distance : float
        The mean gap between the empirical and the fitted CDF, 0 to 1.

    References
    ----------
    Hu, Wang, Youn, Lee and Yoon, statistical health grade system, section 3.2.3.
    """

    margin: Margin
    log_likelihood: float
    distance: float


def fit_margin(family: MarginName, x: Floats) -> MarginFit:
    """Fit one family by maximum likelihood.

    Parameters
    ----------
    family : MarginName
        "weibull", "gamma" or "lognormal".
    x : ndarray
        Positive values of one metric that are not all equal, mm/s.

    Returns
    -------
    MarginFit
        The distribution, and how well it fits.

    References
    ----------
    Hu, Wang, Youn, Lee and Yoon, statistical health grade system, section 3.2.3.
    """
    x = possible("x", x)
    shape, scale = MARGINS[family].fit(x)
    margin = Margin(family, shape.item(), scale.item())
    empirical = np.searchsorted(np.sort(x), x, side="right") / len(x)
    distance = np.abs(empirical - margin.cdf(x)).mean()
    return MarginFit(margin, float(margin.log_density(x).sum()), float(distance))


def _mean(values: Floats) -> Floats:
    return np.asarray(values.mean(axis=-1, keepdims=True))
