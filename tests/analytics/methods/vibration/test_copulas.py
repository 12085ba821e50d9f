import numpy as np
import pytest
import pyvinecopulib as pv
from scipy import stats

from analytics.methods.vibration.copulas import COPULAS
from analytics.methods.vibration.fitting import empirical_copula, fit_copula
from analytics.methods.vibration.margins import fit_margin

CASES = [
    *[("gaussian", rho) for rho in (-0.6, 0.1, 0.93, 0.995)],
    *[("clayton", alpha) for alpha in (0.2, 6.0, 20.0)],
    *[("frank", alpha) for alpha in (-8.0, 0.5, 15.0)],
    *[("gumbel", alpha) for alpha in (1.1, 3.5, 12.0)],
]


def peer(name, parameter):
    return pv.Bicop(family=getattr(pv.BicopFamily, name), parameters=np.array([[parameter]]))


@pytest.mark.parametrize(("name", "parameter"), CASES)
def test_density_and_cdf_match_pyvinecopulib(name, parameter):
    points = np.vstack([np.random.default_rng(1).uniform(0.001, 0.999, (300, 2)), [[0.5, 0.5]]])
    u, v = points.T
    copula, oracle = COPULAS[name], peer(name, parameter)
    assert copula.cdf(u, v, parameter) == pytest.approx(oracle.cdf(points), abs=1e-9)
    density = np.exp(copula.log_density(u, v, parameter))
    assert density == pytest.approx(oracle.pdf(points), rel=1e-7, abs=1e-10)


@pytest.mark.parametrize(("name", "parameter"), CASES)
def test_samples_follow_the_cdf_and_give_back_the_parameter(name, parameter):
    copula = COPULAS[name]
    u, v = copula.sample(parameter, (20_000,), np.random.default_rng(2))
    a, b = (axis.ravel() for axis in np.meshgrid(*[[0.05, 0.3, 0.6, 0.95, 1.0]] * 2))
    assert empirical_copula(u, v, a, b) == pytest.approx(copula.cdf(a, b, parameter), abs=0.012)
    found = fit_copula(copula, u[None], v[None]).item()
    assert found == pytest.approx(parameter, rel=0.03, abs=0.1 if name == "frank" else 0.02)


@pytest.mark.parametrize("name", COPULAS)
def test_formulas_stay_finite_and_within_the_frechet_bounds(name):
    copula = COPULAS[name]
    u, v = np.meshgrid(*[[0, 1e-9, 0.2, 0.5, 1 - 1e-9, 1]] * 2)
    for parameter in copula.bounds:
        cdf = copula.cdf(u, v, parameter)
        assert np.all(cdf <= np.minimum(u, v) + 1e-9)
        assert np.all(cdf >= np.maximum(u + v - 1, 0) - 1e-9)
        assert np.isfinite(copula.log_density(u, v, parameter)).all()


@pytest.mark.parametrize("name", COPULAS)
@pytest.mark.parametrize("rho", [-0.8, 0.0, 0.6, 0.99])
def test_search_finds_the_best_parameter_on_a_fine_grid(name, rho):
    copula = COPULAS[name]
    u, v = COPULAS["gaussian"].sample(rho, (8, 25), np.random.default_rng(3))
    grid = copula.unstretch(np.linspace(*copula.stretch(np.array(copula.bounds)), 400))
    best = copula.log_density(u, v, grid[:, None, None]).sum(-1).max(0)
    assert np.all(copula.log_density(u, v, fit_copula(copula, u, v)).sum(-1) >= best - 1e-4)


@pytest.mark.parametrize(
    ("name", "oracle"),
    [("weibull", stats.weibull_min), ("gamma", stats.gamma), ("lognormal", stats.lognorm)],
)
@pytest.mark.parametrize("shape", [0.6, 2.0, 9.0])
def test_margins_match_scipy(name, oracle, shape):
    x = np.random.default_rng(4).gamma(shape, 3, 80)
    fit = fit_margin(name, x)
    their_shape, _, their_scale = oracle.fit(x, floc=0)
    margin = fit.margin
    assert (margin.shape, margin.scale) == pytest.approx((their_shape, their_scale), rel=1e-3)
    frozen = oracle(margin.shape, scale=margin.scale)
    assert margin.cdf(x) == pytest.approx(frozen.cdf(x))
    assert fit.log_likelihood == pytest.approx(frozen.logpdf(x).sum())
    assert margin.quantile(margin.cdf(x)) == pytest.approx(x)
