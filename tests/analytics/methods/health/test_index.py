import numpy as np
import pandas as pd
import pytest

from analytics.methods.health import Scheme, condition_state, health_index, score_tests
from analytics.methods.health.scheme import TESTS

CLEAN_GASES = {"h2": 10, "ch4": 5, "c2h6": 5, "c2h4": 5, "c2h2": 0, "co": 100, "co2": 1000}
CLEAN_OIL = {"bdv": 70, "ift": 40, "acidity": 0.01, "water": 5, "colour": 1, "dissipation": 0.05}


def one(kv=None, **tests):
    return score_tests(pd.DataFrame([tests]), kv)


def test_worked_by_hand():
    # Gases: (2·2 + 3 + 3 + 3·3 + 5 + 2 + 1)/18 = 1.5, C. Oil: (3 + 2 + 1 + 4·2 + 2 + 3)/15, B.
    gases = CLEAN_GASES | {"h2": 150, "c2h4": 90, "co": 400}
    scoring = one(132, **gases, **CLEAN_OIL | {"water": 22}, furan=600)
    assert scoring.factors["gases"] == pytest.approx(1.5)
    assert scoring.factors["oil"] == pytest.approx(19 / 15)
    assert scoring.hi == pytest.approx(100 * (10 * 2 + 6 * 3 + 5 * 1) / 84)
    assert scoring.tested == pytest.approx(1)


def test_one_bad_gas_is_averaged_to_rating_d():
    scoring = one(**CLEAN_GASES | {"c2h2": 1000})
    assert scoring.factors["gases"] == pytest.approx(2.39, abs=0.005)
    assert scoring.hif["gases"] == 1


def test_a_limit_is_the_inclusive_top_of_its_score():
    scores = score_tests(pd.DataFrame({"h2": [100, 100.1, 700, 701]})).scores["h2"]
    assert scores.tolist() == [1, 2, 5, 6]
    scores = score_tests(pd.DataFrame({"bdv": [45, 44.9, 30, 29]})).scores["bdv"]
    assert scores.tolist() == [1, 2, 3, 4]


def test_carbon_oxides_have_their_own_rows():
    scores = one(co=1500, co2=1500).scores
    assert (scores["co"], scores["co2"]) == (6, 1)


def test_oil_factor_on_a_limit_gets_the_worse_rating():
    scoring = one(**CLEAN_OIL | {"bdv": 40})
    assert (scoring.factors["oil"], scoring.hif["oil"]) == (1.2, 3)


def test_furan_of_zero_is_rating_a():
    assert health_index(pd.DataFrame({"furan": [0, 100, 101, 1000, 1001]})).tolist() == [
        *(100, 100, 75, 25, 0)
    ]


def test_voltage_picks_the_limits_and_unknown_takes_the_lowest_class():
    frame = pd.DataFrame({"water": [22] * 5})
    scores = score_tests(frame, [np.nan, 69, 70, 229, 230]).scores["water"]
    assert scores.tolist() == [1, 1, 2, 2, 3]


def test_untested_items_leave_both_sums():
    scoring = one(**CLEAN_GASES)
    assert scoring.hi == 100
    assert scoring.tested == pytest.approx(10 / 21)
    assert one(c2h2=100).factors["gases"] == 6


def test_no_tests_give_no_index():
    assert np.isnan(health_index(pd.DataFrame({"o2": [100.0], "h2": [None]}))).all()
    assert health_index(pd.DataFrame()).shape == (0,)


def test_weights_can_be_changed():
    frame = pd.DataFrame([CLEAN_GASES | {"furan": 5000}])
    scheme = Scheme(factor_weights={"gases": 1, "oil": 1, "furan": 3})
    assert health_index(frame, scheme=scheme) == 25


def test_lost_points_add_up_and_more_gas_never_helps():
    rng = np.random.default_rng(1)
    frame = pd.DataFrame(rng.lognormal(3, 2, (2000, len(TESTS))), columns=TESTS)
    frame = frame.mask(rng.random(frame.shape) < 0.4)
    scoring = score_tests(frame, rng.choice([33, 132, 400], 2000))
    assert np.nansum(list(scoring.lost.values()), axis=0) == pytest.approx(100 - scoring.hi)
    assert (health_index(frame.assign(h2=frame.h2 * 5)) <= health_index(frame)).all()


def test_states():
    hi = [100, 85, 84.5, 70, 69.9, 50, 49.9, 30, 29.9, 0, np.nan]
    assert condition_state(hi).tolist() == [0, 0, 1, 1, 2, 2, 3, 3, 4, 4, -1]
