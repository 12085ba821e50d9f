import numpy as np
import pytest
from scipy import stats

from analytics.errors import CannotFitError
from analytics.methods.reliability.bayes import Prior, posterior, shape_given_gas
from analytics.methods.reliability.lifetimes import Lifetimes
from analytics.methods.reliability.weibull import fit_weibull, life_quantile

PRIOR = Prior(30, 90)
NOTHING = Lifetimes.of([])


def test_the_span_holds_nine_lives_in_ten():
    law = stats.weibull_min(PRIOR.shape, scale=PRIOR.scale)
    assert law.cdf([30, 90]) == pytest.approx([0.05, 0.95])


def test_a_span_that_runs_backwards_is_refused():
    with pytest.raises(CannotFitError, match="longest life"):
        Prior(60, 40)


def test_with_no_data_the_posterior_is_the_prior():
    draws = posterior(PRIOR, NOTHING, draws=5000)
    medians = np.log(life_quantile(0.5, draws.shape, draws.scale))
    assert np.exp(medians.mean()) == pytest.approx(
        life_quantile(0.5, PRIOR.shape, PRIOR.scale), 0.01
    )
    assert (medians.std(), np.log(draws.shape).std()) == pytest.approx((0.25, 0.375), rel=0.04)


def test_few_failures_agree_with_importance_sampling():
    time, failed = np.array([22, 35, 41, 44, 30, 50]), np.array([1, 1, 0, 0, 0, 1], bool)
    entry = np.array([0, 20, 20, 30, 5, 35])
    rng = np.random.default_rng(0)
    shape = PRIOR.shape * rng.lognormal(0, 0.375, (40_000, 1))
    median = life_quantile(0.5, PRIOR.shape, PRIOR.scale) * rng.lognormal(0, 0.25, (40_000, 1))
    law = stats.weibull_min(shape, scale=median / np.log(2) ** (1 / shape))
    weight = np.exp((np.where(failed, law.logpdf(time), law.logsf(time)) - law.logsf(entry)).sum(1))
    ages = np.array([20.0, 40, 60])
    mean, low, high = posterior(PRIOR, Lifetimes.of(time, failed, entry)).survival(ages)
    assert mean == pytest.approx(np.average(law.sf(ages), axis=0, weights=weight), abs=0.01)
    assert (low < mean).all() and (mean < high).all()


def test_many_failures_overrule_a_wrong_prior():
    life = 25 * np.random.default_rng(1).weibull(1.5, 20_000)
    draws, fit = posterior(PRIOR, Lifetimes.of(life)), fit_weibull(life)
    assert np.quantile(draws.shape, [0.05, 0.95]) == pytest.approx(fit.shape_interval, rel=0.003)
    assert np.quantile(draws.scale, [0.05, 0.95]) == pytest.approx(fit.scale_interval, rel=0.003)


def test_years_survived_without_a_failure_lengthen_life():
    survivors = Lifetimes.of(np.full(50, 55.0), np.zeros(50))
    before = posterior(PRIOR, NOTHING).failure_chance(np.array([40.0]), 5)[0]
    assert posterior(PRIOR, survivors).failure_chance(np.array([40.0]), 5)[0] < before / 3


def test_the_gas_update_is_bayes_rule():
    shape = np.linspace(-2, 12, 20_001)
    weight = stats.norm.pdf(shape, 3, 0.5) * stats.norm.pdf(2500, 400 * shape + 360, 400 * 0.8)
    mean = np.average(shape, weights=weight)
    variance = np.average((shape - mean) ** 2, weights=weight)
    result = shape_given_gas(2500, 3, 0.25, omega=400, k=360, sigma=0.8)
    assert result == pytest.approx((mean, variance))
