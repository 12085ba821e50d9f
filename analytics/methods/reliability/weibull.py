"""The two-parameter Weibull distribution and its maximum-likelihood fit."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from analytics.errors import CannotFitError
from analytics.methods.arrays import Floats
from analytics.methods.reliability.lifetimes import Z_90, Lifetimes

SHAPE_RANGE = (0.02, 200.0)


def cumulative_hazard(age: ArrayLike, shape: ArrayLike, scale: ArrayLike) -> Floats:
    """H(t) = (t/scale)^shape, so that survival is exp(−H). Arguments broadcast.

    Parameters
    ----------
    age : array_like
        t, years.
    shape : array_like
        β.
    scale : array_like
        Years.

    Returns
    -------
    ndarray
        H, without unit.

    References
    ----------
    The integral of equation 7 of the KTH thesis on transformer lifetime and dissolved gas analysis.
    """
    return np.asarray(np.power(np.divide(age, scale), shape), dtype=float)


def hazard(age: ArrayLike, shape: ArrayLike, scale: ArrayLike) -> Floats:
    """λ(t) = β/t · (t/scale)^β. Arguments broadcast.

    Parameters
    ----------
    age : array_like
        t, years; above 0.
    shape : array_like
        β.
    scale : array_like
        Years.

    Returns
    -------
    ndarray
        Failures a year.

    References
    ----------
    KTH thesis on transformer lifetime and dissolved gas analysis, equation 7.
    """
    return np.asarray(np.divide(shape, age) * cumulative_hazard(age, shape, scale), dtype=float)


def failure_chance(age: ArrayLike, years: float, shape: ArrayLike, scale: ArrayLike) -> Floats:
    """The chance that a unit which has reached `age` fails within `years` more.

    Parameters
    ----------
    age : array_like
        Years.
    years : float
        The time ahead, years.
    shape : array_like
        β.
    scale : array_like
        Years.

    Returns
    -------
    ndarray
        1 − exp(H(age) − H(age + years)), 0 to 1.

    References
    ----------
    From equation 7 of the KTH thesis on transformer lifetime and dissolved gas analysis.
    """
    later = cumulative_hazard(np.add(age, years), shape, scale)
    return -np.expm1(cumulative_hazard(age, shape, scale) - later)


def life_quantile(share: ArrayLike, shape: ArrayLike, scale: ArrayLike) -> Floats:
    """The age by which `share` of the units have failed.

    Parameters
    ----------
    share : array_like
        0 to 1.
    shape : array_like
        β.
    scale : array_like
        Years.

    Returns
    -------
    ndarray
        Years.

    References
    ----------
    Liu et al., Energies 10(5):704, 2017, equation 5.
    """
    depth = -np.log1p(np.negative(share))
    return np.asarray(np.multiply(scale, np.power(depth, np.divide(1, shape))), dtype=float)


@dataclass(frozen=True)
class WeibullFit:
    """The estimates, with 90 % Wald intervals taken on the log scale.

    Attributes
    ----------
    shape : float
        β.
    scale : float
        The age by which 63.2 % have failed, years.
    shape_interval, scale_interval : tuple
        The low and the high end.
    log_likelihood : float
        At the estimates.
    n, failures : int
        Number of lifetimes, and of failures among them.

    References
    ----------
    KTH thesis on transformer lifetime and dissolved gas analysis, sections 5.2 and 5.3.
    """

    shape: float
    scale: float
    shape_interval: tuple[float, float]
    scale_interval: tuple[float, float]
    log_likelihood: float
    n: int
    failures: int


def fit_weibull(
    time: ArrayLike, failed: ArrayLike | None = None, entry: ArrayLike | None = None
) -> WeibullFit:
    """Fit a Weibull life by maximum likelihood, with right censoring and left truncation.

    The scale has a closed form for each shape and the profile likelihood is concave in the
    shape, so one bracketed root gives the only maximum.

    Parameters
    ----------
    time : array_like
        Age at failure or when last seen, years.
    failed : array_like, optional
        False for a unit that still worked then. By default every unit failed.
    entry : array_like, optional
        Age when first watched, years. By default 0.

    Returns
    -------
    WeibullFit
        Shape and scale, with their intervals.

    Raises
    ------
    CannotFitError
        If a lifetime is impossible, or failures at two different ages are lacking.

    References
    ----------
    KTH thesis on transformer lifetime and dissolved gas analysis, sections 5.2 and 5.3.

    Examples
    --------
    >>> round(fit_weibull([31, 42, 48, 55, 60], [1, 1, 1, 1, 0]).shape, 1)
    4.5
    """
    from scipy.optimize import brentq

    lives = Lifetimes.of(time, failed, entry)
    _require_failures(lives)
    # Ages are taken relative to the greatest, so that no power overflows.
    oldest = float(lives.time.max())
    lives = Lifetimes(lives.time / oldest, lives.failed, lives.entry / oldest)
    mean_log = float(np.log(lives.time[lives.failed]).mean())

    def score(shape: float) -> float:
        return 1 / shape + mean_log - _moment(lives, shape, 1) / _moment(lives, shape, 0)

    if not score(SHAPE_RANGE[0]) > 0 > score(SHAPE_RANGE[1]):
        raise CannotFitError(
            "No Weibull curve fits these lifetimes: the failures are bunched at the very start "
            "or the very end of the ages watched."
        )
    shape = float(brentq(score, *SHAPE_RANGE, xtol=1e-12))
    scale = (_moment(lives, shape, 0) / lives.failures) ** (1 / shape)
    shape_error, scale_error = _log_errors(lives, shape, scale)
    likelihood = float(log_likelihood(lives, np.array([shape]), np.array([scale]))[0, 0])
    return WeibullFit(
        shape=shape,
        scale=scale * oldest,
        shape_interval=_interval(shape, shape_error),
        scale_interval=_interval(scale * oldest, scale_error),
        log_likelihood=likelihood - lives.failures * float(np.log(oldest)),
        n=len(lives),
        failures=lives.failures,
    )


def log_likelihood(lives: Lifetimes, shapes: Floats, scales: Floats) -> Floats:
    """The log-likelihood on a grid: one row a shape, one column a scale."""
    shape = shapes[:, None]
    unit = max(float(lives.time.max(initial=0)), 1e-9)
    ages, where = np.unique(np.concatenate([lives.time, lives.entry]), return_inverse=True)
    net = np.bincount(where, np.repeat([1.0, -1.0], len(lives)), len(ages))
    exposure = ((ages / unit) ** shape @ net)[:, None]
    at_failure = lives.failures * (np.log(shape) - shape * np.log(scales))
    at_failure += (shape - 1) * np.log(lives.time[lives.failed]).sum()
    power = np.minimum(shape * np.log(unit / scales), 600)  # exp overflows near 710
    return np.asarray(at_failure - exposure * np.exp(power), dtype=float)


def _require_failures(lives: Lifetimes) -> None:
    ages = len(np.unique(lives.time[lives.failed]))
    if ages < 2:
        raise CannotFitError(
            f"A Weibull fit needs failures at two or more different ages; these {len(lives):,} "
            f"lifetimes have {'none' if ages == 0 else 'failures at one age only'}."
        )
    if lives.exposure <= 0:
        raise CannotFitError("No unit was watched for any time: every entry age equals its end.")


def _moment(lives: Lifetimes, shape: float, order: int, scale: float = 1.0) -> float:
    """Σ u^shape · ln(u)^order between entry and end, with u = age/scale."""

    def total(age: Floats) -> float:
        u = age[age > 0] / scale
        return float((u**shape * np.log(u) ** order).sum())

    return total(lives.time) - total(lives.entry)


def _log_errors(lives: Lifetimes, shape: float, scale: float) -> tuple[float, float]:
    """Standard errors of ln shape and ln scale, from the observed information."""
    for_shape = lives.failures + shape**2 * _moment(lives, shape, 2, scale)
    for_scale = lives.failures * shape**2
    cross = -(shape**2) * _moment(lives, shape, 1, scale)
    determinant = max(for_shape * for_scale - cross**2, 1e-12)
    return (for_scale / determinant) ** 0.5, (for_shape / determinant) ** 0.5


def _interval(value: float, log_error: float) -> tuple[float, float]:
    factor = float(np.exp(min(Z_90 * log_error, 50)))
    return value / factor, value * factor
