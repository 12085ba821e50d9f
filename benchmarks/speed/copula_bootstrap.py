"""The copula bootstrap, against a loop that refits each simulated set with scipy."""

import time

import numpy as np
from scipy import optimize, stats

from analytics.methods.vibration.bootstrap import REFITS, simulated_distances
from analytics.methods.vibration.model import PUBLISHED
from benchmarks.measure import Measurement

SURVEYS = 107
LOOP_REFITS = 200


def scipy_refit(rng: np.random.Generator) -> float:
    """One Gaussian set, drawn, refitted and measured in the plain way."""
    model, rho = PUBLISHED, PUBLISHED.parameter
    u, v = stats.norm.cdf(rng.multivariate_normal([0, 0], [[1, rho], [rho, 1]], SURVEYS)).T
    x = stats.weibull_min.ppf(u, model.rms.shape, scale=model.rms.scale)
    y = stats.gamma.ppf(v, model.rmsd.shape, scale=model.rmsd.scale)
    a = stats.norm.ppf(stats.weibull_min.cdf(x, *stats.weibull_min.fit(x, floc=0)))
    b = stats.norm.ppf(stats.gamma.cdf(y, *stats.gamma.fit(y, floc=0)))

    def cost(r: float) -> float:
        return np.sum(np.log(1 - r * r) + (r * r * (a * a + b * b) - 2 * r * a * b) / (1 - r * r))

    r = optimize.minimize_scalar(cost, bounds=(-0.999, 0.999), method="bounded").x
    fitted = stats.multivariate_normal.cdf(np.column_stack([a, b]), cov=[[1, r], [r, 1]])
    empirical = ((x <= x[:, None]) & (y <= y[:, None])).mean(axis=1)
    return float(np.abs(empirical - fitted).mean())


def measure() -> list[Measurement]:
    rng = np.random.default_rng(0)
    start = time.process_time()
    ours = simulated_distances(PUBLISHED, SURVEYS, REFITS, rng)
    middle = time.process_time()
    theirs = [scipy_refit(rng) for _ in range(LOOP_REFITS)]
    seconds, each = middle - start, (time.process_time() - middle) / LOOP_REFITS
    note = f"{each * 1000:.1f} ms a refit; mean D {np.mean(theirs):.4f}, ours {ours.mean():.4f}"
    work = f"Copula bootstrap, {REFITS:,} refits"
    return [
        Measurement(f"{work} of {SURVEYS} surveys", seconds, "s"),
        Measurement(f"{work}, against a scipy loop", each * REFITS / seconds, "×", 15, True, note),
    ]
