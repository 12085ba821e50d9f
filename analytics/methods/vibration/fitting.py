"""Fit the margins, then each copula on them, and choose one (Hu et al., section 3.2.3)."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from analytics.errors import CannotFitError
from analytics.methods.arrays import Floats
from analytics.methods.checks import possible
from analytics.methods.vibration.copulas import COPULAS, Copula, CopulaName, inside
from analytics.methods.vibration.margins import MARGINS, Margin, MarginName, fit_margin
from analytics.methods.vibration.model import JointModel

MIN_PAIRS = 10
"""Fewer distinct pairs cannot carry five parameters."""

_MIN_SPREAD = 1e-3
_MAX_CORRELATION = 0.9995
_STEP = 1e-4
_SEARCH_STEPS = 60
_DISTANCE_POINTS = 2000
_ERROR_POINTS = 5000
_Z_95 = 1.959964


@dataclass(frozen=True)
class CopulaFit:
    """One family of copulas, fitted.

    Attributes
    ----------
    parameter : float
        ρ of the Gaussian copula, or α of the others.
    standard_error : float
        Of the parameter; it counts the error of the margins too.
    low, high : float
        The parameter's 95 % interval.
    log_likelihood : float
        Of the copula alone.
    distance : float
        D, the mean gap between the empirical and the fitted copula, 0 to 1.

    References
    ----------
    Hu, Wang, Youn, Lee and Yoon, statistical health grade system, section 3.2.3.
    """

    parameter: float
    standard_error: float
    low: float
    high: float
    log_likelihood: float
    distance: float


@dataclass(frozen=True)
class JointFit:
    """All four copulas, fitted on the same margins.

    Attributes
    ----------
    n : int
        Number of surveys with both metrics.
    rms, rmsd : Margin
        The margins, mm/s.
    families : dict
        A `CopulaFit` by the family's name.

    References
    ----------
    Hu, Wang, Youn, Lee and Yoon, statistical health grade system, section 3.2.3.
    """

    n: int
    rms: Margin
    rmsd: Margin
    families: dict[CopulaName, CopulaFit]

    @property
    def chosen(self) -> CopulaName:
        """The family with the smallest distance."""
        return min(self.families, key=lambda name: self.families[name].distance)

    def model(self, copula: CopulaName | None = None) -> JointModel:
        """The model that grades with this fit.

        Parameters
        ----------
        copula : CopulaName, optional
            The family; by default `chosen`.

        Returns
        -------
        JointModel
            The margins with that copula.
        """
        name = copula or self.chosen
        return JointModel(self.rms, self.rmsd, name, self.families[name].parameter)


def complete_pairs(rms: ArrayLike, rmsd: ArrayLike) -> tuple[Floats, Floats]:
    """The surveys in which both metrics are positive numbers."""
    x, y = possible("rms", rms), possible("rmsd", rmsd)
    usable = (x > 0) & (y > 0)
    return x[usable], y[usable]


def fit_joint(
    rms: ArrayLike,
    rmsd: ArrayLike,
    rms_margin: MarginName = "weibull",
    rmsd_margin: MarginName = "gamma",
) -> JointFit:
    """Fit the margins, then each copula on them, by maximum likelihood.

    Parameters
    ----------
    rms, rmsd : array_like
        One value a survey, mm/s. A survey with NaN or 0 in either is left out.
    rms_margin, rmsd_margin : MarginName, optional
        "weibull", "gamma" or "lognormal". The defaults are the paper's.

    Returns
    -------
    JointFit
        The margins and the four copulas.

    Raises
    ------
    CannotFitError
        With fewer than ten different pairs, no spread or a perfect correlation.

    References
    ----------
    Hu, Wang, Youn, Lee and Yoon, statistical health grade system, section 3.2.3.
    """
    x, y = complete_pairs(rms, rmsd)
    _check_fittable(x, y)
    first, second = fit_margin(rms_margin, x).margin, fit_margin(rmsd_margin, y).margin
    u, v = inside(first.cdf(x)), inside(second.cdf(y))
    # Beyond a few thousand points the mean gap is settled, and its cost grows with n².
    stride = -(-len(x) // _DISTANCE_POINTS)
    spaced = np.lexsort((y, x))[::stride]
    a, b = (np.unique(values, return_inverse=True)[1].astype(np.float32) for values in (x, y))
    blocks = np.array_split(spaced, stride * 4)
    empirical = np.concatenate([empirical_copula(a, b, a[block], b[block]) for block in blocks])
    thinning = -(-len(x) // _ERROR_POINTS)
    families = {}
    for name, copula in COPULAS.items():
        parameter = fit_copula(copula, u[None], v[None]).item()
        model = JointModel(first, second, name, parameter)
        error = _standard_error(model, x[::thinning], y[::thinning]) / thinning**0.5
        low, high = np.clip(parameter + _Z_95 * error * np.array([-1, 1]), *copula.bounds)
        families[name] = CopulaFit(
            parameter,
            error,
            float(low),
            float(high),
            float(copula.log_density(u, v, parameter).sum()),
            float(np.abs(empirical - copula.cdf(u[spaced], v[spaced], parameter)).mean()),
        )
    return JointFit(len(x), first, second, families)


def empirical_copula(x: Floats, y: Floats, at_x: Floats, at_y: Floats) -> Floats:
    """The share of the points (x, y) at or below each given point, along the last axis."""
    below = (x[..., None, :] <= at_x[..., None]) & (y[..., None, :] <= at_y[..., None])
    counts = np.bitwise_count(np.packbits(below, axis=-1)).sum(axis=-1)
    return np.asarray(counts / x.shape[-1])


def fit_copula(copula: Copula, u: Floats, v: Floats) -> Floats:
    """The maximum-likelihood parameter for each row of `u` and `v`, as a column.

    Newton's method runs on all rows at once. A step that leaves the bracket around the maximum
    is replaced by bisection, and rows drop out as they converge.
    """
    terms = copula.terms(u, v)
    found = copula.stretch(np.clip(copula.guess(_rough_tau(u, v)), *copula.bounds))
    low, high = (np.full_like(found, copula.stretch(bound)) for bound in copula.bounds)
    rows = np.arange(len(found))
    for _ in range(_SEARCH_STEPS):
        here = found[rows]
        left, centre, right = (
            copula.log_density_of(terms, copula.unstretch(here + offset)).sum(-1, keepdims=True)
            for offset in (-_STEP, 0, _STEP)
        )
        slope = (right - left) / (2 * _STEP)
        bend = np.minimum((right - 2 * centre + left) / _STEP**2, -1e-9)
        low, high = np.where(slope > 0, here, low), np.where(slope > 0, high, here)
        newton = here - slope / bend
        trusted = (newton >= low) & (newton <= high)
        found[rows] = np.where(trusted, newton, (low + high) / 2)
        # After a Newton step the error left is about the square of the step.
        moving = (np.abs(found[rows] - here) > np.where(trusted, 1e-3, 1e-7)).ravel()
        if not moving.any():
            break
        rows, low, high = rows[moving], low[moving], high[moving]
        terms = tuple(term[moving] for term in terms)
    return copula.unstretch(found)


def fit_margin_cdfs(family: MarginName, x: Floats) -> Floats:
    """Each row of `x` passed through the CDF fitted to that row."""
    shape, scale = MARGINS[family].fit(x)
    return inside(MARGINS[family].cdf(x / scale, shape))


def _rough_tau(u: Floats, v: Floats) -> Floats:
    a, b = u - u.mean(-1, keepdims=True), v - v.mean(-1, keepdims=True)
    correlation = (a * b).sum(-1) / np.sqrt((a * a).sum(-1) * (b * b).sum(-1))
    return np.asarray(2 / np.pi * np.arcsin(np.clip(correlation, -0.999, 0.999)))[:, None]


def _check_fittable(x: Floats, y: Floats) -> None:
    if len(x) < MIN_PAIRS:
        raise CannotFitError(
            f"A fit needs at least {MIN_PAIRS} surveys with both RMS and RMSD; "
            f"there {'is' if len(x) == 1 else 'are'} {len(x)}."
        )
    for label, values in (("RMS", x), ("RMSD", y)):
        if np.log(values).std() < _MIN_SPREAD:
            raise CannotFitError(f"The {label} values are all the same, so they have no spread.")
    distinct = len(np.unique(x + 1j * y))
    if distinct < MIN_PAIRS:
        raise CannotFitError(
            f"The surveys repeat the same {distinct} pairs of values; "
            f"a fit needs at least {MIN_PAIRS} different ones."
        )
    ranks = [np.unique(values, return_inverse=True)[1] for values in (x, y)]
    if abs(np.asarray(np.corrcoef(ranks))[0, 1]) > _MAX_CORRELATION:
        raise CannotFitError(
            "RMS and RMSD are perfectly correlated: one follows from the other, "
            "so there is no scatter for a copula to describe."
        )


def _standard_error(model: JointModel, x: Floats, y: Floats) -> float:
    """The sandwich estimate for a two-stage fit, which counts the error of the margins too."""
    copula = COPULAS[model.copula]

    def scores(shift: Floats) -> Floats:
        """For each survey, each stage's log-likelihood differentiated by its own parameters."""
        first, second = _shifted(model.rms, shift[:2]), _shifted(model.rmsd, shift[2:4])
        terms = copula.terms(inside(first.cdf(x)), inside(second.cdf(y)))
        pairs = [
            [_shifted(margin, sign * step).log_density(values) for sign in (1, -1)]
            for margin, values in ((first, x), (second, y))
            for step in _STEP * np.eye(2)
        ]
        pairs.append([copula.log_density_of(terms, at(shift[4] + s)) for s in (_STEP, -_STEP)])
        return np.array([up - down for up, down in pairs]) / (2 * _STEP)

    def at(shift: float) -> Floats:
        return copula.unstretch(copula.stretch(model.parameter) + shift)

    centre = scores(np.zeros(5))
    slopes = np.column_stack([(scores(step) - centre).sum(1) for step in _STEP * np.eye(5)]) / _STEP
    influence = np.linalg.pinv(slopes)[4] @ centre
    return float(np.sqrt((influence**2).sum()) * (at(_STEP) - at(-_STEP)) / (2 * _STEP))


def _shifted(margin: Margin, logs: Floats) -> Margin:
    return replace(
        margin, shape=margin.shape * np.exp(logs[0]), scale=margin.scale * np.exp(logs[1])
    )
