from collections import Counter
from dataclasses import replace

import numpy as np
import pytest

from analytics.errors import CannotFitError
from analytics.methods.vibration.bootstrap import (
    MAX_TESTED,
    goodness_of_fit,
    p_value,
    refitted_distances,
    simulated_distances,
)
from analytics.methods.vibration.fitting import fit_joint
from analytics.methods.vibration.model import PUBLISHED, grade

TRUE = {"gaussian": 0.93, "clayton": 6.0, "frank": 15.0, "gumbel": 3.5}


def model_of(name):
    return replace(PUBLISHED, copula=name, parameter=TRUE[name])


@pytest.mark.parametrize(
    ("rms", "rmsd", "h"),
    [
        (1.5119, 1.2139, 0.93502),
        (6.1644, 8.0906, 0.38325),
        (9.6774, 15.2434, 0.11404),
        (14.3538, 22.8637, 0.02201),
        (3, 30, 0.00805),
        (np.nan, 37.6344, 0.00181),
    ],
)
def test_published_model(rms, rmsd, h):
    assert PUBLISHED.health(rms, rmsd) == pytest.approx(h, abs=5e-6)


def test_published_pairs_grade_90_a_and_17_b(hu):
    pairs = hu.dropna()
    assert Counter(grade(PUBLISHED.health(pairs.rms, pairs.rmsd)).tolist()) == {"A": 90, "B": 17}


def test_a_limit_belongs_to_the_worse_grade_and_no_metric_gives_no_grade():
    assert grade([0.1601, 0.16, 0.0201, 0.02]).tolist() == ["A", "B", "B", "C"]
    assert grade(PUBLISHED.health(np.nan, np.nan)) == ""


@pytest.mark.parametrize("name", TRUE)
def test_h_is_the_share_worse_in_both_and_a_lone_metric_bounds_it(name):
    model = model_of(name)
    x, y = model.sample(40_000, np.random.default_rng(0))
    h = model.health(x[:30], y[:30])
    assert h == pytest.approx(((x > x[:30, None]) & (y > y[:30, None])).mean(1), abs=0.008)
    assert np.all(h <= model.health(x[:30], np.nan))
    assert model.health(9000, 9000) == pytest.approx(0, abs=1e-9)


@pytest.mark.parametrize("name", TRUE)
@pytest.mark.parametrize("h", [0.02, 0.16])
def test_contour_holds_h_from_axis_to_axis(name, h):
    x, y = model_of(name).contour(h)
    assert model_of(name).health(x, y) == pytest.approx(h, abs=1e-7)
    assert x[0] < 0.1 < x[-1] and y[-1] < 0.1 < y[0]


def test_density_integrates_to_one():
    x, y = np.meshgrid(np.arange(0.05, 35, 0.1), np.arange(0.05, 70, 0.1))
    assert PUBLISHED.density(x, y).sum() * 0.01 == pytest.approx(1, abs=0.005)


def test_refit_of_the_published_pairs(hu):
    fit = fit_joint(hu.rms, hu.rmsd)
    assert (fit.n, fit.chosen) == (107, "clayton")
    margins = (fit.rms.shape, fit.rms.scale, fit.rmsd.shape, fit.rmsd.scale)
    assert margins == pytest.approx((2.2637, 6.6397, 2.1700, 3.2607), abs=1e-4)
    for name, (parameter, likelihood, distance) in {
        "gaussian": (0.9194, 99.32, 0.0355),
        "clayton": (6.354, 120.59, 0.0338),
        "frank": (14.630, 99.35, 0.0391),
        "gumbel": (3.225, 80.67, 0.0377),
    }.items():
        family = fit.families[name]
        assert family.parameter == pytest.approx(parameter, rel=2e-4)
        assert family.log_likelihood == pytest.approx(likelihood, abs=0.005)
        assert family.distance == pytest.approx(distance, abs=5e-5)
        assert family.low < family.parameter < family.high


def test_standard_error_matches_the_closed_form_for_a_bivariate_lognormal():
    n, rho = 12_000, 0.8
    z = np.random.default_rng(1).multivariate_normal([0, 0], [[1, rho], [rho, 1]], n)
    fit = fit_joint(*np.exp(z).T, "lognormal", "lognormal")
    assert fit.families["gaussian"].standard_error == pytest.approx((1 - rho**2) / n**0.5, rel=0.06)


def test_gaussian_is_rejected_on_the_published_pairs_and_the_test_repeats(hu):
    steps = []
    tests = goodness_of_fit(hu.rms, hu.rmsd, refits=600, progress=steps.append)
    assert tests["gaussian"].p_value < 0.01
    assert sum(tests["frank"].counts) == 600
    assert steps == sorted(steps) and steps[-1] == 1
    assert tests == goodness_of_fit(hu.rms, hu.rmsd, refits=600)


def test_a_large_fleet_is_tested_on_a_draw():
    x, y = PUBLISHED.sample(3000, np.random.default_rng(2))
    assert goodness_of_fit(x, y, refits=5)["gumbel"].n == MAX_TESTED


@pytest.mark.parametrize("name", TRUE)
def test_true_family_is_rejected_about_one_time_in_twenty(name):
    model, rng = model_of(name), np.random.default_rng(3)
    x, y = (values.reshape(600, 50) for values in model.sample(30_000, rng))
    observed = refitted_distances(model, x, y)
    assert observed[0] == pytest.approx(fit_joint(x[0], y[0]).families[name].distance)
    simulated = simulated_distances(model, 50, 2000, rng)
    assert 0.025 < np.mean([p_value(distance, simulated) <= 0.05 for distance in observed]) < 0.08


@pytest.mark.parametrize("name", TRUE)
def test_true_family_is_usually_chosen(name):
    rng = np.random.default_rng(4)
    chosen = [fit_joint(*model_of(name).sample(600, rng)).chosen for _ in range(15)]
    assert chosen.count(name) >= 8


@pytest.mark.parametrize(
    ("rms", "rmsd", "reason"),
    [
        ([], [], "at least 10"),
        ([1, 2, 3], [2, 1, 4], "there are 3"),
        ([0] * 20, range(20), "there are 0"),
        ([5] * 40, [6] * 40, "all the same"),
        ([1, 2, 3] * 20, [2, 1, 4] * 20, "same 3 pairs"),
        (np.arange(1, 41), np.arange(1, 41) * 1.3, "perfectly correlated"),
        (np.arange(1, 41), 50 - np.arange(1, 41), "perfectly correlated"),
    ],
)
def test_degenerate_data_is_refused_in_words(rms, rmsd, reason):
    with pytest.raises(CannotFitError, match=reason):
        fit_joint(rms, rmsd)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("seed", range(12))
def test_wild_data_gives_finite_results(seed):
    rng = np.random.default_rng(seed)
    x = np.exp(rng.normal(0, rng.choice([0.01, 1, 2]), 25))
    y = x ** rng.choice([-1, 0, 1]) * np.exp(rng.normal(0, rng.choice([0.2, 1]), 25))
    x[0] *= rng.choice([1, 1000])
    assert np.isfinite([list(vars(f).values()) for f in fit_joint(x, y).families.values()]).all()
    assert all(0 < test.p_value <= 1 for test in goodness_of_fit(x, y, refits=30).values())
