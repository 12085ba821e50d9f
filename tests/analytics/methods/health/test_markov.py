from importlib.resources import files

import numpy as np
import pandas as pd
import pytest

from analytics.errors import CannotFitError
from analytics.methods.health import backtest, chain, outlook
from analytics.methods.health.chain import PUBLISHED_STAY, health_curve
from analytics.methods.health.markov_fit import AgeMeans, band_around, fit_markov
from benchmarks.validation.health_fleets import TRUTHS, observe, true_chain, unit_histories

CASE = pd.read_csv(files("analytics.records") / "demo/cases/health-by-age-yahaya.csv")
YAHAYA = AgeMeans(CASE.age.to_numpy(), CASE.hi.to_numpy(), CASE.samples.to_numpy(float))
TABLE_4 = [
    *(88.62, 82.90, 79.25, 76.53, 74.35, 70.66, 67.60, 65.02, 62.84, 60.96, 59.34, 57.92, 56.66),
    *(55.56, 54.57, 53.69, 52.89, 52.17, 51.51, 50.91, 50.35, 49.84, 49.37, 48.94, 48.53),
]
STAY = np.array([[0.8, 0.9, 0.95, 0.97], [0.7, 0.85, 0.9, 0.96], [0.6, 0.8, 0.9, 0.9]])


def test_published_matrices_give_the_papers_tables():
    curve = health_curve(PUBLISHED_STAY, 25)[1:]
    assert curve == pytest.approx(TABLE_4, abs=0.01)
    shares = chain.state_shares(PUBLISHED_STAY, 30)
    assert shares[5] == pytest.approx([0.0020, 0.4002, 0.5622, 0.0354, 0.0002], abs=3e-4)
    assert shares[30] == pytest.approx([0, 0.0233, 0.0157, 0.7969, 0.1640], abs=3e-4)
    assert backtest.mape(curve, YAHAYA.hi) == pytest.approx(3.59, abs=0.005)
    assert backtest.mape(curve[10:], YAHAYA.hi[10:]) == pytest.approx(4.51, abs=0.005)
    printed = backtest.chi_square(np.array(TABLE_4), YAHAYA.hi)
    assert (printed.statistic, printed.critical) == pytest.approx((4.19, 36.42), abs=0.005)
    # Table 4 gives 4.186 and the recovered matrices 4.185, which round apart.
    recovered = backtest.chi_square(curve, YAHAYA.hi)
    assert recovered.statistic == pytest.approx(printed.statistic, abs=0.005)


def test_shares_equal_matrix_powers():
    first, last = (chain.transition_matrix(row) for row in PUBLISHED_STAY)
    assert first.sum(axis=1) == pytest.approx(1)
    expected = np.linalg.matrix_power(first, 5) @ np.linalg.matrix_power(last, 12)
    assert chain.state_shares(PUBLISHED_STAY, 17)[17] == pytest.approx(expected[0])


def test_slopes_match_finite_differences():
    curve, slopes = chain.curve_with_slopes(STAY, 22)
    nudged = health_curve(STAY + 1e-7 * np.eye(12).reshape(12, 3, 4), 22)
    assert slopes == pytest.approx((nudged - curve).T / 1e-7, abs=1e-3)


def test_covariance_matches_simulated_units():
    histories = unit_histories(STAY, 100_000, 15, np.random.default_rng(0))
    assert chain.unit_covariance(STAY, 15)[1:, 1:] == pytest.approx(np.cov(histories.T), rel=0.05)


def test_fit_is_deterministic_and_its_band_widens_past_the_data():
    fit, again = fit_markov(YAHAYA.until(10)), fit_markov(YAHAYA.until(10))
    assert (fit.stay == again.stay).all()
    assert (fit.draws == again.draws).all()
    low, high = fit.band(25)
    assert (high - low)[25] > 3 * (high - low)[8]


def test_fit_recovers_a_known_curve_across_gaps_and_past_age_60():
    stay = np.array([[0.93, 0.95, 0.96, 0.97]])
    age = np.array([22, 23, 30, 31, 38, 44, 45, 52, 61, 68])
    truth = health_curve(stay, 75)
    fit = fit_markov(AgeMeans(age, truth[age], np.full(len(age), 5000.0)))
    assert health_curve(fit.stay, 75)[20:] == pytest.approx(truth[20:], abs=1)
    low, high = fit.band(75)
    assert (high - low)[8] > 3 * (high - low)[30]


def test_band_mostly_holds_the_true_curve():
    held = []
    for seed in range(8):
        rng = np.random.default_rng(seed)
        stay = true_chain(TRUTHS[seed % 4], rng)
        low, high = fit_markov(observe(stay, "table, fresh units", rng).until(10)).band(25)
        truth = health_curve(stay, 25)
        held.append(((low <= truth) & (truth <= high))[1:])
    assert 0.75 < np.mean(held) < 0.99


@pytest.mark.parametrize("hi", [[100] * 6, [0] * 6, [40, 50, 60, 70, 80, 90], [75] * 6])
def test_means_that_no_chain_can_give_still_fit(hi):
    fit = fit_markov(AgeMeans(np.arange(1, 7), np.array(hi, float), np.full(6, 20.0)))
    assert np.isfinite(fit.band(30)).all()
    assert (np.diff(health_curve(fit.stay, 30)) <= 1e-9).all()


def test_too_few_ages_are_explained():
    with pytest.raises(CannotFitError, match="3 or more ages"):
        fit_markov(YAHAYA.until(2))


def test_band_of_the_published_chain_surrounds_it():
    low, high = band_around(PUBLISHED_STAY, YAHAYA.until(10)).band(25)
    assert ((low[1:] < TABLE_4) & (high[1:] > TABLE_4)).all()


def test_rivals_recover_their_own_form():
    age, n = np.arange(1, 9), np.full(8, 10.0)
    assert backtest.straight_line(AgeMeans(age, 95.0 - 2 * age, n), 60)[[20, 60]] == pytest.approx(
        [55, 0]
    )
    decay = AgeMeans(age, 90 * np.exp(-0.03 * age), n)
    assert backtest.exponential(decay, 20)[20] == pytest.approx(90 * np.exp(-0.6))


def test_errors_leave_out_an_index_of_zero():
    assert backtest.mape(np.array([55.0, 30]), np.array([50.0, 0])) == pytest.approx(10)
    assert backtest.mape(np.array([]), np.array([])) is None


def test_years_to_poor_is_the_sum_of_the_chances_of_not_being_poor():
    age, state = np.array([0, 3, 7, 70, 12, 12]), np.array([0, 1, 2, 0, 3, 4])
    chances = outlook.state_chances(STAY, age, state, 400)
    assert chances.sum(axis=2) == pytest.approx(1)
    years = outlook.years_to_poor(STAY, age, state)
    assert years == pytest.approx(chances[..., :3].sum(axis=(1, 2)))
    assert years[3] == pytest.approx(1 / 0.4 + 1 / 0.2 + 1 / 0.1)


def test_simulated_counts_keep_every_unit_and_average_to_the_chances():
    rng = np.random.default_rng(3)
    age, state = rng.integers(0, 70, 80), rng.integers(0, 5, 80)
    counts = outlook.simulate_counts(np.tile(STAY, (400, 1, 1)), age, state, 20)
    assert (counts.sum(axis=2) == 80).all()
    expected = outlook.state_chances(STAY, age, state, 20).sum(axis=0)
    assert counts.mean(axis=0) == pytest.approx(expected, abs=0.7)
