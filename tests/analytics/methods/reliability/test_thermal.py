import numpy as np
import pytest
from scipy.integrate import solve_ivp

from analytics.methods.reliability.ageing import ageing_rate, loss_of_life, steps_and_gaps
from analytics.methods.reliability.thermal import COOLING, Rating, scheme_for, temperatures
from benchmarks import thermal_peer


def numbers(text):
    return np.array(text.split(), dtype=float)


# The worked example of IEC 60076-7:2005, Annex C, at steps of 3 minutes.
LOAD = numbers("""0.81 0.87 0.88 0.86 0.90 0.92 0.95 0.96 0.97 1.00 1.70 1.70 1.73 1.72 1.69 1.68
    1.71 1.69 1.67 1.68 1.63 1.59 1.53 1.49 1.41 1.38 1.32 1.28 1.21 1.19 0.87 0.88 0.87 0.86 0.85
    0.87 0.83 0.86 0.85 0.82 0.86""")
AMBIENT = numbers("""30.3 29.9 29.8 29.5 29.6 29.5 29.5 28.9 29.0 28.6 28.0 28.7 27.8 28.1 27.9
    27.1 26.9 26.7 27.2 26.7 26.9 26.5 26.2 26.3 25.4 25.6 25.3 24.8 24.5 24.3 24.1 24.3 24.1 23.4
    23.6 23.8 23.1 23.3 23.1 22.3 22.2""")
HOT_SPOT = numbers("""90.5 91.6 92.7 93.2 94.3 95.6 97.2 98.6 100.0 101.6 118.6 132.1 143.5 152.4
    158.8 163.6 168.2 171.5 173.6 175.7 176.1 175.6 173.8 171.5 167.8 164.3 160.1 156.0 151.1 146.8
    136.9 129.1 122.8 117.5 113.1 110.0 106.6 104.5 102.6 100.4 99.3""")
ANNEX_C = Rating(COOLING["ONAF"], top_oil_rise=45, hot_spot_rise=35, loss_ratio=8)
STEPS = steps_and_gaps(3.0 * np.arange(41), 120)[0]


def test_annex_c_comes_out_with_the_default_scheme():
    hot_spot = temperatures(STEPS, LOAD, AMBIENT, ANNEX_C).hot_spot
    assert hot_spot == pytest.approx(HOT_SPOT, abs=0.06)
    assert round(loss_of_life(STEPS, hot_spot, "upgraded").sum()) == 8851


def test_the_exponential_scheme_departs_from_annex_c_by_the_known_amount():
    hot_spot = temperatures(STEPS, LOAD, AMBIENT, ANNEX_C, "exponential").hot_spot
    assert round(loss_of_life(STEPS, hot_spot, "upgraded").sum()) == 7914


def test_annex_e_step_load():
    rating = Rating(COOLING["OF"], top_oil_rise=56, hot_spot_rise=22, loss_ratio=6)
    steps, load = np.array([np.inf, 30, 1410]), np.array([0.8, 1.4, 0.8])
    hot_spot = temperatures(steps, load, np.full(3, 20.0), rating).hot_spot
    assert hot_spot[1:] == pytest.approx([114.2, 75.2], abs=0.05)


@pytest.mark.parametrize(("cooling", "paper"), [("ONAN", "plain"), ("ONAF", "upgraded")])
def test_agrees_with_transformer_thermal_model(cooling, paper):
    pytest.importorskip("transformer_thermal_model")
    record = thermal_peer.load_record(days=7)
    hot_spot, days = thermal_peer.ours(record, cooling, paper)
    peer_hot_spot, peer_days = thermal_peer.peer(record, cooling, paper)
    assert hot_spot == pytest.approx(peer_hot_spot, abs=1e-6)
    assert days == pytest.approx(peer_days)


def test_uneven_steps_agree_with_the_differential_equation():
    steps = np.array([np.inf, 7, 60, 1, 25, 110])
    load = np.array([0.5, 1.3, 1.3, 1.3, 1.3, 1.3])
    top_oil = temperatures(steps, load, np.full(6, 20.0), ANNEX_C).top_oil
    start, target = 20 + 45 * ((1 + 8 * load[:2] ** 2) / 9) ** 0.8
    times = np.cumsum(steps[1:])
    exact = solve_ivp(lambda _, x: (target - x) / 75, (0, 203), [start], t_eval=times, rtol=1e-9)
    assert top_oil[1:] == pytest.approx(exact.y[0], abs=1e-4)


@pytest.mark.parametrize("cooling", COOLING)
def test_rated_load_gives_the_rated_rises(cooling):
    rating = Rating(COOLING[cooling], 52, 26, 6, restricted_flow=True)
    result = temperatures(np.full(5, 15.0), np.ones(5), np.full(5, 20.0), rating)
    assert result.hot_spot == pytest.approx(98)


def test_restricted_oil_flow_overshoots_more():
    free = temperatures(STEPS, LOAD, AMBIENT, ANNEX_C).hot_spot
    restricted = Rating(COOLING["ONAF"], 45, 35, 8, restricted_flow=True)
    assert temperatures(STEPS, LOAD, AMBIENT, restricted).hot_spot.max() > free.max() + 10


@pytest.mark.parametrize("step", [3.0, 15.0])
def test_a_gap_restarts_the_model_and_uses_no_life(step):
    minutes = step * np.arange(41) + 10_000 * (np.arange(41) > 20)
    steps, _ = steps_and_gaps(minutes, 120)
    whole = temperatures(steps, LOAD, AMBIENT, ANNEX_C).hot_spot
    after = temperatures(steps[21:], LOAD[21:], AMBIENT[21:], ANNEX_C).hot_spot
    assert whole[21:] == pytest.approx(after)
    assert loss_of_life(steps, np.full(41, 98.0), "plain").sum() == 39 * step


def test_daily_readings_are_a_record_and_monthly_ones_are_not():
    assert np.isfinite(steps_and_gaps(1440.0 * np.arange(9), 120)[0][1:]).all()
    assert np.isinf(steps_and_gaps(30 * 1440.0 * np.arange(9), 120)[0]).all()


def test_the_difference_scheme_is_kept_to_its_stable_steps():
    assert scheme_for(np.array([np.inf, 3.5]), COOLING["ONAF"]) == "difference"
    assert scheme_for(np.array([np.inf, 3, 3.6]), COOLING["ONAF"]) == "exponential"


def test_ageing_rates():
    assert ageing_rate([92, 98, 110], "plain") == pytest.approx([0.5, 1, 4])
    assert ageing_rate([98, 110, 140], "upgraded") == pytest.approx([0.282, 1, 17.2], rel=2e-3)
