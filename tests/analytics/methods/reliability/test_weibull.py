import numpy as np
import pandas as pd
import pytest
from scipy import integrate, optimize, stats

from analytics.errors import CannotFitError
from analytics.methods.reliability import weibull
from analytics.methods.reliability.lifetimes import Lifetimes, kaplan_meier
from analytics.methods.reliability.weibull import fit_weibull


def watched_fleet(seed, n, shape=3.0, scale=60.0):
    """Units seen for 20 years from a random age, if they lived that long."""
    rng = np.random.default_rng(seed)
    life, entry = scale * rng.weibull(shape, n), rng.uniform(0, 60, n)
    life, entry = life[life > entry], entry[life > entry]
    return np.minimum(life, entry + 20), life <= entry + 20, entry


def test_rte_lifetimes_give_the_reference_fit(shared_data):
    rows = pd.read_csv(shared_data("lifetimes.csv"))
    fit = fit_weibull(rows.time, rows.event, rows.entry)
    assert (fit.n, fit.failures) == (1650, 318)
    assert fit.shape == pytest.approx(3.466, abs=5e-4)
    assert fit.scale == pytest.approx(81.44, abs=5e-3)
    assert fit_weibull(rows.time, rows.event).shape == pytest.approx(4.119, abs=5e-4)


def test_censored_fit_agrees_with_scipy():
    life = 50 * np.random.default_rng(1).weibull(2.5, 200)
    time, failed = np.minimum(life, 55), life <= 55
    shape, _, scale = stats.weibull_min.fit(
        stats.CensoredData.right_censored(time, ~failed), floc=0
    )
    fit = fit_weibull(time, failed)
    assert (fit.shape, fit.scale) == pytest.approx((shape, scale), rel=1e-4)


def test_truncated_fit_recovers_the_truth_and_ignoring_entry_does_not():
    time, failed, entry = watched_fleet(2, 20_000)
    fit = fit_weibull(time, failed, entry)
    assert (fit.shape, fit.scale) == pytest.approx((3, 60), rel=0.03)
    assert fit_weibull(time, failed).shape > 3.4


def test_likelihood_and_intervals_agree_with_numerical_derivatives():
    time, failed, entry = watched_fleet(3, 400)

    def minus_log_likelihood(logs):
        law = stats.weibull_min(np.exp(logs[0]), scale=np.exp(logs[1]))
        return -(np.where(failed, law.logpdf(time), law.logsf(time)) - law.logsf(entry)).sum()

    fit = fit_weibull(time, failed, entry)
    best = np.log([fit.shape, fit.scale])
    hessian = optimize.approx_fprime(
        best, lambda x: optimize.approx_fprime(x, minus_log_likelihood, 1e-4), 1e-4
    )
    highs = np.exp(best + stats.norm.ppf(0.95) * np.sqrt(np.diag(np.linalg.inv(hessian))))
    assert fit.log_likelihood == pytest.approx(-minus_log_likelihood(best))
    assert (fit.shape_interval[1], fit.scale_interval[1]) == pytest.approx(highs, rel=1e-3)


@pytest.mark.parametrize("unit", [1e-6, 8766.0, 1e9])
def test_the_unit_of_time_changes_only_the_scale(unit):
    time, failed, entry = watched_fleet(4, 300)
    years, other = fit_weibull(time, failed, entry), fit_weibull(time * unit, failed, entry * unit)
    assert (other.shape, other.scale / unit) == pytest.approx((years.shape, years.scale))


def test_failure_chance_is_the_integral_of_the_hazard():
    area, _ = integrate.quad(weibull.hazard, 40, 45, args=(3.5, 80))
    assert weibull.failure_chance(40, 5, 3.5, 80) == pytest.approx(1 - np.exp(-area))
    assert weibull.life_quantile(0.1, 3.5, 80) == pytest.approx(
        stats.weibull_min.ppf(0.1, 3.5, scale=80)
    )


@pytest.mark.parametrize(
    ("time", "failed", "entry", "words"),
    [
        ([], [], [], "have none"),
        ([10, 20], [0, 0], None, "have none"),
        ([10, 10, 30], [1, 1, 0], None, "one age only"),
        ([10, 20, 30], [1, 1, 0], [0, 25, 0], "Lifetime 2: the age when first seen"),
        ([0, 20, 30], [1, 1, 1], None, "Lifetime 1: a failure at age 0"),
        ([10, np.nan], [1, 1], None, "Lifetime 2: the age is missing"),
        ([10, 20], [1, 1], [10, 20], "No unit was watched"),
        ([40, 40.001], [1, 1], None, "bunched"),
    ],
)
def test_data_that_cannot_be_fitted_is_refused_with_its_cause(time, failed, entry, words):
    with pytest.raises(CannotFitError, match=words):
        fit_weibull(time, failed, entry)


def test_kaplan_meier_and_its_band_agree_with_scipy():
    life = np.ceil(50 * np.random.default_rng(5).weibull(2.5, 80))
    seen = np.random.default_rng(6).integers(20, 70, 80)
    time, failed = np.minimum(life, seen), life <= seen
    curve = kaplan_meier(Lifetimes.of(time, failed))
    peer = stats.ecdf(stats.CensoredData.right_censored(time, ~failed)).sf
    band = peer.confidence_interval(0.9, method="log-log")
    assert curve.survival == pytest.approx(peer.evaluate(curve.age))
    assert curve.low == pytest.approx(band.low.evaluate(curve.age))
    assert curve.high == pytest.approx(band.high.evaluate(curve.age))


def test_kaplan_meier_counts_a_unit_only_after_its_entry():
    curve = kaplan_meier(Lifetimes.of([10, 30, 25, 40], [1, 0, 1, 0], [0, 0, 10, 20]))
    assert curve.at_risk.tolist() == [2, 3]
    assert curve.survival == pytest.approx([1 / 2, 1 / 3])
