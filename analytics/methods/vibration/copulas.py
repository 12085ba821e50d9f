"""The Gaussian, Clayton, Frank and Gumbel copulas of two variables (Hu et al., section 3.2.2).

The formulas are arranged to stay finite under the strong dependence that RMS and RMSD show.
"""

from abc import ABC, abstractmethod
from typing import Literal

import numpy as np
import scipy
from numpy.typing import ArrayLike

from analytics.methods.arrays import Floats

CopulaName = Literal["gaussian", "clayton", "frank", "gumbel"]
Parameter = Floats | float
Terms = tuple[Floats, ...]

EDGE = 1e-12
"""Probabilities are kept this far from 0 and 1, where the densities have no finite value."""


def inside(p: ArrayLike) -> Floats:
    return np.asarray(np.clip(np.asarray(p, float), EDGE, 1 - EDGE))


class Copula(ABC):
    """A family with one parameter. Arguments broadcast against each other."""

    label: str
    symbol = "α"
    bounds: tuple[float, float]

    def cdf(self, u: ArrayLike, v: ArrayLike, parameter: Parameter) -> Floats:
        return self._cdf(inside(u), inside(v), parameter)

    def log_density(self, u: ArrayLike, v: ArrayLike, parameter: Parameter) -> Floats:
        return self.log_density_of(self.terms(inside(u), inside(v)), parameter)

    @abstractmethod
    def terms(self, u: Floats, v: Floats) -> Terms:
        """What the density needs of the data, worked out once for a whole search."""

    @abstractmethod
    def log_density_of(self, terms: Terms, parameter: Parameter) -> Floats: ...

    @abstractmethod
    def sample(
        self, parameter: float, size: tuple[int, ...], rng: np.random.Generator
    ) -> tuple[Floats, Floats]: ...

    @abstractmethod
    def guess(self, tau: Floats) -> Floats:
        """A parameter that gives about this Kendall's tau."""

    @abstractmethod
    def _cdf(self, u: Floats, v: Floats, parameter: Parameter) -> Floats: ...

    def stretch(self, parameter: Parameter) -> Floats:
        """The scale on which the log-likelihood is close to a parabola."""
        return np.asarray(np.arcsinh(parameter))

    def unstretch(self, stretched: Floats) -> Floats:
        return np.sinh(stretched)


class _Gaussian(Copula):
    label = "Gaussian"
    symbol = "ρ"
    bounds = (-0.9999, 0.9999)

    def terms(self, u: Floats, v: Floats) -> Terms:
        a, b = scipy.special.ndtri(u), scipy.special.ndtri(v)
        return a * a + b * b, a * b

    def log_density_of(self, terms: Terms, parameter: Parameter) -> Floats:
        squares, product = terms
        rest = 1 - parameter**2
        exponent = parameter / rest * product - parameter**2 / (2 * rest) * squares
        return np.asarray(exponent - 0.5 * np.log(rest))

    def _cdf(self, u: Floats, v: Floats, parameter: Parameter) -> Floats:
        """The bivariate normal CDF through Owen's T function, which needs no integration."""
        a, b = (np.where(z == 0, EDGE, z) for z in (scipy.special.ndtri(u), scipy.special.ndtri(v)))
        root = np.sqrt(1 - parameter**2)
        wedges = scipy.special.owens_t(a, (b / a - parameter) / root)
        wedges = wedges + scipy.special.owens_t(b, (a / b - parameter) / root)
        return np.asarray((u + v) / 2 - wedges - 0.5 * (a * b < 0))

    def sample(
        self, parameter: float, size: tuple[int, ...], rng: np.random.Generator
    ) -> tuple[Floats, Floats]:
        a, noise = rng.standard_normal((2, *size))
        return scipy.special.ndtr(a), scipy.special.ndtr(
            parameter * a + np.sqrt(1 - parameter**2) * noise
        )

    def guess(self, tau: Floats) -> Floats:
        return np.asarray(np.sin(np.pi / 2 * tau))

    def stretch(self, parameter: Parameter) -> Floats:
        return np.asarray(np.arctanh(parameter))

    def unstretch(self, stretched: Floats) -> Floats:
        return np.tanh(stretched)


class _Clayton(Copula):
    label = "Clayton"
    bounds = (0.001, 200.0)

    def terms(self, u: Floats, v: Floats) -> Terms:
        return _ordered_logs(u, v)

    def log_density_of(self, terms: Terms, parameter: Parameter) -> Floats:
        large, small = terms
        log_sum = self._log_sum(large, small, parameter)
        return np.asarray(
            np.log1p(parameter) + (1 + parameter) * (large + small) - (2 + 1 / parameter) * log_sum
        )

    def _cdf(self, u: Floats, v: Floats, parameter: Parameter) -> Floats:
        return np.asarray(np.exp(-self._log_sum(*_ordered_logs(u, v), parameter) / parameter))

    @staticmethod
    def _log_sum(large: Floats, small: Floats, alpha: Parameter) -> Floats:
        """ln(u^−α + v^−α − 1)."""
        rest = np.exp(alpha * (small - large)) - np.exp(-alpha * large)
        return np.asarray(alpha * large + np.log1p(rest))

    def sample(
        self, parameter: float, size: tuple[int, ...], rng: np.random.Generator
    ) -> tuple[Floats, Floats]:
        u, w = inside(rng.random((2, *size)))
        spread = np.log(np.expm1(-parameter / (1 + parameter) * np.log(w)))
        return u, np.exp(-np.logaddexp(0, spread - parameter * np.log(u)) / parameter)

    def guess(self, tau: Floats) -> Floats:
        return 2 * tau / (1 - tau)


class _Frank(Copula):
    label = "Frank"
    bounds = (-200.0, 200.0)

    def terms(self, u: Floats, v: Floats) -> Terms:
        return u, v

    def log_density_of(self, terms: Terms, parameter: Parameter) -> Floats:
        u, v = terms
        alpha = _off_zero(parameter)
        log_ratio = self._log_ratio(u, v, alpha)
        return np.asarray(np.log(alpha / -np.expm1(-alpha)) - alpha * (u + v) - 2 * log_ratio)

    def _cdf(self, u: Floats, v: Floats, parameter: Parameter) -> Floats:
        alpha = _off_zero(parameter)
        return -self._log_ratio(u, v, alpha) / alpha

    @staticmethod
    def _log_ratio(u: Floats, v: Floats, alpha: Floats) -> Floats:
        """ln(1 + (e^−αu − 1)(e^−αv − 1)/(e^−α − 1)), as a sum of two terms of one sign."""
        first = np.exp(-alpha * u) * np.expm1(-alpha * v)
        second = np.exp(-alpha * v) * np.expm1(-alpha * (1 - v))
        return np.asarray(np.log((first + second) / np.expm1(-alpha)))

    def sample(
        self, parameter: float, size: tuple[int, ...], rng: np.random.Generator
    ) -> tuple[Floats, Floats]:
        u, w = rng.random((2, *size))
        alpha = _off_zero(parameter)
        common = (1 - w) * np.exp(-alpha * u)
        return u, np.log((common + w) / (common + w * np.exp(-alpha))) / alpha

    def guess(self, tau: Floats) -> Floats:
        return np.asarray(tau * (9 - 5 * np.abs(tau)) / (1 - np.abs(tau)))


class _Gumbel(Copula):
    label = "Gumbel"
    bounds = (1.001, 100.0)

    def terms(self, u: Floats, v: Floats) -> Terms:
        large, small = _ordered_logs(u, v)
        return large, large + small, np.log(small / large)

    def log_density_of(self, terms: Terms, parameter: Parameter) -> Floats:
        large, total, log_ratio = terms
        lift = np.log1p(np.exp(parameter * log_ratio)) / parameter
        norm = large * np.exp(lift)
        return np.asarray(
            total
            - norm
            + (parameter - 1) * (log_ratio - 2 * lift)
            + np.log1p((parameter - 1) / norm)
        )

    def _cdf(self, u: Floats, v: Floats, parameter: Parameter) -> Floats:
        large, small = _ordered_logs(u, v)
        return np.exp(-large * (1 + (small / large) ** parameter) ** (1 / parameter))

    def sample(
        self, parameter: float, size: tuple[int, ...], rng: np.random.Generator
    ) -> tuple[Floats, Floats]:
        """Two exponentials share one positive stable variable (Marshall and Olkin's method)."""
        index = 1 / parameter
        angle = np.pi * inside(rng.random(size))
        shared, first, second = rng.standard_exponential((3, *size))
        frailty = (
            np.sin(index * angle) ** index
            * (np.sin((1 - index) * angle) / shared) ** (1 - index)
            / np.sin(angle)
        )
        return np.exp(-(first**index) / frailty), np.exp(-(second**index) / frailty)

    def guess(self, tau: Floats) -> Floats:
        return 1 / (1 - tau)


COPULAS: dict[CopulaName, Copula] = {
    "gaussian": _Gaussian(),
    "clayton": _Clayton(),
    "frank": _Frank(),
    "gumbel": _Gumbel(),
}


def _ordered_logs(u: Floats, v: Floats) -> tuple[Floats, Floats]:
    """The larger and the smaller of −ln u and −ln v."""
    return -np.log(np.minimum(u, v)), -np.log(np.maximum(u, v))


def _off_zero(alpha: Parameter) -> Floats:
    """Frank's formulas are 0/0 at independence."""
    return np.where(np.abs(alpha) < 1e-6, 1e-6, alpha)
