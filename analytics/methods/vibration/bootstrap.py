"""The goodness-of-fit test: how often does the model's own data lie as far from it as ours?"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import scipy
from numpy.typing import ArrayLike

from analytics.methods.arrays import Floats, Progress
from analytics.methods.vibration.copulas import COPULAS, EDGE, CopulaName, inside
from analytics.methods.vibration.fitting import (
    complete_pairs,
    empirical_copula,
    fit_copula,
    fit_joint,
    fit_margin_cdfs,
)
from analytics.methods.vibration.margins import Margin, MarginName
from analytics.methods.vibration.model import JointModel

REFITS = 10_000
MAX_TESTED = 500
"""A larger sample is tested on a seeded draw of this many surveys: the cost grows with n²."""

_BLOCK_POINTS = 30_000  # one block's arrays stay in the processor's cache
_BINS = 40


@dataclass(frozen=True)
class FitTest:
    """One family's test of fit.

    Attributes
    ----------
    n : int
        Number of surveys tested.
    refits : int
        Number of simulated sets.
    distance : float
        D of the surveys, 0 to 1.
    p_value : float
        The share of sets, the observed one among them, with a D at least as large.
    edges, counts : list
        A histogram of the simulated D.

    References
    ----------
    Hu, Wang, Youn, Lee and Yoon, statistical health grade system, section 3.2.3, step 3.
    """

    n: int
    refits: int
    distance: float
    p_value: float
    edges: list[float]
    counts: list[int]


def goodness_of_fit(
    rms: ArrayLike,
    rmsd: ArrayLike,
    rms_margin: MarginName = "weibull",
    rmsd_margin: MarginName = "gamma",
    *,
    refits: int = REFITS,
    seed: int = 0,
    progress: Progress = lambda _: None,
) -> dict[CopulaName, FitTest]:
    """Test all four families by parametric bootstrap, refitting each simulated set.

    Parameters
    ----------
    rms, rmsd : array_like
        One value a survey, mm/s. Of more than 500 surveys, 500 are drawn.
    rms_margin, rmsd_margin : MarginName, optional
        "weibull", "gamma" or "lognormal". The defaults are the paper's.
    refits : int, optional
        Number of simulated sets. The default is the paper's.
    seed : int, optional
        Of the draws.
    progress : callable, optional
        Told the share of the work that is done.

    Returns
    -------
    dict
        A `FitTest` by the family's name.

    References
    ----------
    Hu, Wang, Youn, Lee and Yoon, statistical health grade system, section 3.2.3, step 3.
    """
    x, y = complete_pairs(rms, rmsd)
    if len(x) > MAX_TESTED:
        drawn = np.random.default_rng(seed).choice(np.lexsort((y, x)), MAX_TESTED, replace=False)
        x, y = x[drawn], y[drawn]
    fit = fit_joint(x, y, rms_margin, rmsd_margin)
    tests = {}
    for done, (name, family) in enumerate(fit.families.items()):

        def report(share: float, done: int = done) -> None:
            progress((done + share) / len(fit.families))

        rng = np.random.default_rng([seed, done])
        simulated = simulated_distances(fit.model(name), fit.n, refits, rng, report)
        counts, edges = np.histogram(simulated, _BINS)
        p = p_value(family.distance, simulated)
        tests[name] = FitTest(fit.n, refits, family.distance, p, edges.tolist(), counts.tolist())
    return tests


def p_value(distance: float, simulated: Floats) -> float:
    """The observed set counts as one of the draws, so the result is never 0."""
    return float((1 + np.count_nonzero(simulated >= distance)) / (1 + len(simulated)))


def simulated_distances(
    model: JointModel,
    n: int,
    refits: int,
    rng: np.random.Generator,
    progress: Progress = lambda _: None,
) -> Floats:
    """D for sets of `n` surveys drawn from the model, each with margins and copula refitted."""
    to_rms, to_rmsd = _tabulated_quantile(model.rms), _tabulated_quantile(model.rmsd)
    block = max(1, _BLOCK_POINTS // n)
    distances = []
    for start in range(0, refits, block):
        sets = min(block, refits - start)
        u, v = COPULAS[model.copula].sample(model.parameter, (sets, n), rng)
        distances.append(refitted_distances(model, to_rms(u), to_rmsd(v)))
        progress((start + sets) / refits)
    return np.concatenate(distances)


def refitted_distances(model: JointModel, x: Floats, y: Floats) -> Floats:
    """D for each row of `x` and `y`, after fitting the model's families to that row."""
    copula = COPULAS[model.copula]
    u, v = fit_margin_cdfs(model.rms.family, x), fit_margin_cdfs(model.rmsd.family, y)
    fitted = copula.cdf(u, v, fit_copula(copula, u, v))
    a, b = x.astype(np.float32), y.astype(np.float32)  # only their order counts here
    return np.asarray(np.abs(empirical_copula(a, b, a, b) - fitted).mean(axis=-1))


def _tabulated_quantile(margin: Margin) -> Callable[[Floats], Floats]:
    """The quantile function, to 5 digits, from a table: the exact gamma one is 30 times slower."""
    grid, step = np.linspace(
        scipy.special.logit(EDGE), -scipy.special.logit(EDGE), 8193, retstep=True
    )
    logs = np.log(np.maximum(margin.quantile(scipy.special.expit(grid)), np.finfo(float).tiny))
    rises = np.diff(logs, append=logs[-1])

    def quantile(p: Floats) -> Floats:
        position = (scipy.special.logit(inside(p)) - grid[0]) / step
        index = position.astype(np.intp)
        return np.asarray(np.exp(logs[index] + (position - index) * rises[index]))

    return quantile
