import numpy as np
import pandas as pd
import pytest
from scipy import stats

from analytics.methods.vibration.model import PUBLISHED
from analytics.methods.vibration.trend import fit_trends


def one_unit(years, h):
    return fit_trends(np.zeros(len(h), int), np.array(years, float), np.array(h, float), 1)


def test_years_of_life_of_the_published_units(hu):
    pairs = hu.dropna()
    unit, names = pd.factorize(pairs.transformer)
    years = (pairs.date - pairs.groupby("transformer").date.transform("max")).dt.days / 365.25
    trends = fit_trends(unit, years.to_numpy(), PUBLISHED.health(pairs.rms, pairs.rmsd), len(names))
    life = pd.Series(trends.years_to(0)[0], names)
    expected = {"2-A": 4.7, "2-C": 7.0, "4-B": 11.8, "3-A": 15.3, "3-B": 19.3, "3-C": 22.1}
    assert {name: round(life["WS" + name], 1) for name in expected} == expected
    assert np.isnan(life["WS4-A"])


def test_an_exact_exponential_is_extended_exactly():
    years = np.array([-3, -2, -1, 0])
    trends = one_unit(years, 1 - 0.3 * np.exp(0.2 * years))
    assert np.ravel(trends.years_to(0.16)) == pytest.approx([np.log(0.84 / 0.3) / 0.2] * 3)
    assert trends.clear.all()


def test_band_is_the_regression_band_and_the_limits_lie_on_it():
    years, h = np.arange(-5.0, 1), np.array([0.9, 0.89, 0.85, 0.84, 0.78, 0.76])
    trends, line = one_unit(years, h), stats.linregress(years, np.log(1 - h))
    _, low, _ = trends.health(0, np.zeros(1))
    edge = line.intercept + stats.t.ppf(0.95, 4) * line.intercept_stderr
    assert low == pytest.approx(1 - np.exp(edge))
    _, earliest, latest = trends.years_to(0.16)
    assert trends.health(0, earliest)[1] == pytest.approx(0.16)
    assert trends.health(0, latest)[2] == pytest.approx(0.16)


def test_thin_histories_say_so():
    two = np.ravel(one_unit([-1, 0], [0.9, 0.8]).years_to(0))
    assert two[0] > 0 and np.isnan(two[1:]).all()
    assert one_unit([-2, -1, 0], [0.9, 0.7, 0.85]).years_to(0)[2] == np.inf
    for years, h in [([0], [0.5]), ([-0.01, 0], [0.9, 0.5]), ([-2, -1, 0], [0.5] * 3), ([], [])]:
        assert np.isnan(one_unit(years, h).years_to(0)).all()


def test_interval_holds_the_true_life_nine_times_in_ten():
    units, years = 3000, np.arange(-5.0, 1)
    logs = np.log(0.3) + 0.15 * years + np.random.default_rng(0).normal(0, 0.08, (units, 6))
    unit = np.repeat(np.arange(units), 6)
    trends = fit_trends(unit, np.tile(years, units), 1 - np.exp(logs.ravel()), units)
    _, earliest, latest = trends.years_to(0)
    truth = -np.log(0.3) / 0.15
    assert np.mean((earliest <= truth) & (truth <= latest)) == pytest.approx(0.9, abs=0.02)
