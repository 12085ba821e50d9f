"""Every limit and weight of the health index, typed from the scheme of Jahromi et al. (2009)."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from analytics.methods.health.index import condition_state, health_index, score_tests
from analytics.methods.health.scheme import CONDITIONS, Scheme

HAIR = 1e-4

# The inclusive tops of scores 1 to 5, and the weight.
GASES = {
    "h2": ((100, 200, 300, 500, 700), 2),
    "ch4": ((75, 125, 200, 400, 600), 3),
    "c2h6": ((65, 80, 100, 120, 150), 3),
    "c2h4": ((50, 80, 100, 150, 200), 3),
    "c2h2": ((3, 7, 35, 50, 80), 5),
    "co": ((350, 700, 900, 1100, 1400), 1),
    "co2": ((2500, 3000, 4000, 5000, 7000), 1),
}
# The limits of scores 1 to 3 up to 69 kV, between, and from 230 kV; and the weight.
OIL = {
    "bdv": ((45, 35, 30), (52, 47, 35), (60, 50, 40), 3),
    "ift": ((25, 20, 15), (30, 23, 18), (32, 25, 20), 2),
    "acidity": ((0.05, 0.1, 0.2), (0.04, 0.1, 0.15), (0.03, 0.07, 0.1), 1),
    "water": ((30, 35, 40), (20, 25, 30), (15, 20, 25), 4),
    "colour": ((1.5, 2, 2.5), (1.5, 2, 2.5), (1.5, 2, 2.5), 2),
    "dissipation": ((0.1, 0.5, 1), (0.1, 0.5, 1), (0.1, 0.5, 1), 3),
}
CLASS_OF_KV = {np.nan: 0, 69: 0, 69.1: 1, 229.9: 1, 230: 2}
BEST = dict.fromkeys([*GASES, *OIL, "furan"], 0) | {"bdv": 80, "ift": 45}
WORST = dict.fromkeys(BEST, 9000) | {"bdv": 5, "ift": 5}


def on_and_past(limits, worse=HAIR):
    return [limit + past for limit in limits for past in (0, worse)]


@pytest.mark.parametrize("gas", GASES)
def test_gas_scores_and_weights(gas):
    tops, weight = GASES[gas]
    found = score_tests(pd.DataFrame(BEST | {gas: on_and_past(tops)}))
    scores = np.array([1, 2, 2, 3, 3, 4, 4, 5, 5, 6])
    assert found.scores[gas].tolist() == scores.tolist()
    assert found.factors["gases"] == pytest.approx(1 + (scores - 1) * weight / 18)


@pytest.mark.parametrize("test", OIL)
def test_oil_scores_and_weights(test):
    *by_class, weight = OIL[test]
    scores = np.array([1, 2, 2, 3, 3, 4])
    for kv, column in CLASS_OF_KV.items():
        values = on_and_past(by_class[column], -HAIR if test in ("bdv", "ift") else HAIR)
        found = score_tests(pd.DataFrame(BEST | {test: values}), kv)
        assert found.scores[test].tolist() == scores.tolist(), kv
        assert found.factors["oil"] == pytest.approx(1 + (scores - 1) * weight / 15)


@pytest.mark.parametrize(
    ("method", "least"), [("D877", (25, 25, 25)), ("D1816 1 mm", (23, 28, 30))]
)
def test_breakdown_methods_that_pass_or_fail(method, least):
    for kv, column in CLASS_OF_KV.items():
        rows = pd.DataFrame({"bdv": on_and_past([least[column]], -HAIR), "bdv_method": method})
        assert score_tests(rows, kv).scores["bdv"].tolist() == [1, 4], kv


@pytest.mark.parametrize(
    ("factor", "good", "bad"), [("gases", "h2", {"co": 1000}), ("oil", "water", {"colour": 8})]
)
@pytest.mark.parametrize(("limit", "hif"), [(1.2, 3), (1.5, 2), (2, 1), (3, 0)])
def test_a_factor_on_a_limit_gets_the_worse_rating(factor, good, bad, limit, hif):
    for value, expected in ((limit - HAIR, hif + 1), (limit, hif)):
        # One test scores 1 and the other 4, so their weights can give any factor between.
        weights = {**Scheme().test_weights, good: 4 - value} | dict.fromkeys(bad, value - 1)
        scheme = replace(Scheme(), test_weights=weights)
        found = score_tests(pd.DataFrame([{good: 0, **bad}]), scheme=scheme)
        assert found.hif[factor].tolist() == [expected]


def test_furan_ratings():
    rows = pd.DataFrame({"furan": [0, *on_and_past((100, 250, 500, 1000))]})
    assert score_tests(rows).hif["furan"].tolist() == [4, 4, 3, 3, 2, 2, 1, 1, 0]


@pytest.mark.parametrize(("tests", "k"), [(GASES, 10), (OIL, 6), (["furan"], 5)])
def test_a_factor_rated_e_loses_its_weight(tests, k):
    row = BEST | {test: WORST[test] for test in tests}
    assert health_index(pd.DataFrame([row])) == pytest.approx([100 * (1 - k / 21)])


def test_the_five_conditions():
    states = condition_state([100, *on_and_past((85, 70, 50, 30), -HAIR), 0])
    names = ("Very good", "Good", "Fair", "Poor", "Very poor")
    assert [CONDITIONS[state] for state in states] == [name for name in names for _ in range(2)]
