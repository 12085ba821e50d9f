import numpy as np
import pandas as pd
import pytest

from analytics.methods.dga import ratios
from analytics.methods.dga.classifiers import agreement, classify
from analytics.methods.dga.gases import COMBUSTIBLE_GASES, gas_formed, ratio, tdcg
from analytics.methods.dga.patterns import key_gas


def with_ratios(acetylene, methane, ethylene):
    return {
        "h2": 1000,
        "ch4": 1000 * methane,
        "c2h4": 300,
        "c2h2": 300 * acetylene,
        "c2h6": 300 / ethylene,
    }


@pytest.mark.parametrize(
    ("three", "expected"),
    [
        ((0.05, 0.5, 0.5), "N"),
        ((0.05, 0.05, 0.5), "PD"),
        ((0.1, 0.1, 4), "D2"),
        ((3, 1, 4), "D2"),
        ((0.05, 1, 1), "T1"),
        ((0.05, 2, 3), "T2"),
        ((0.05, 2, 3.004), "T3"),  # rounding to two decimals would give T2
        ((0.096, 2, 5), "T3"),  # and here no answer
        ((0.05, 2, 0.5), None),
        ((4, 0.5, 4), None),
    ],
)
def test_rogers_rows(three, expected):
    assert ratios.rogers(with_ratios(*three))[0] == expected


@pytest.mark.parametrize(
    ("three", "expected", "simplified"),
    [
        ((5, 0.05, 0.1), "PD", "D"),
        ((0.01, 0.05, 0.1), "PD", "PD"),
        ((3, 0.3, 1.5), "D1", "D"),
        ((0.8, 0.8, 3), "D2", "D"),
        ((2, 0.3, 3), "D1/D2", "D"),
        ((0.01, 2, 0.5), "T1", "T"),
        ((0.01, 0.5, 0.5), None, "T"),
        ((0.01, 2, 4), "T2", "T"),
        ((0.15, 2, 5), "T3", "T"),
    ],
)
def test_iec_60599_rows(three, expected, simplified):
    assert ratios.iec_ratios(with_ratios(*three))[0] == expected
    assert ratios.iec_simplified(with_ratios(*three))[0] == simplified


@pytest.mark.parametrize(
    ("three", "code", "iec", "dlt"),
    [
        ((0.05, 0.5, 0.5), "000", "N", "T1"),
        ((0.05, 0.05, 0.5), "010", "PD", "PD"),
        ((0.05, 0.05, 2), "011", None, None),
        ((0.1, 0.05, 0.5), "110", "PD", "D2"),
        ((1, 0.1, 1), "101", "D1", "D2"),
        ((2, 0.5, 3), "102", "D2", "D2"),
        ((3, 0.5, 3), "202", "D1", "D1"),
        ((3, 1, 3), "222", None, "DT"),
        ((0.05, 2, 2), "021", "T2", "T2"),
        ((0.05, 3, 4), "022", "T3", "T3"),
        ((0.05, 0.5, 4), "002", None, "T3"),
    ],
)
def test_three_ratio_code(three, code, iec, dlt):
    gases = with_ratios(*three)
    assert ratios.three_ratio_code(gases)[0] == code
    assert (ratios.iec_599(gases)[0], ratios.dlt_722(gases)[0]) == (iec, dlt)


def test_a_zero_denominator_is_infinite_and_zero_over_zero_has_no_answer():
    gases = {"h2": [0, 0], "ch4": [50, 0], "c2h6": [0, 0], "c2h4": [90, 0], "c2h2": [0, 0]}
    assert list(ratios.rogers(gases)) == ["T3", None]
    assert list(ratios.three_ratio_code(gases)) == ["022", None]


def test_a_decimal_ratio_lands_on_its_limit():
    assert ratio({"c2h2": 0.3, "c2h4": 3}, "c2h2", "c2h4")[0] == 0.1


@pytest.mark.parametrize(
    ("values", "valid", "expected"),
    [
        ((150, 400, 120, 500, 3, 100), True, "T"),
        ((3000, 130, 70, 60, 0, 100), True, "PD"),
        ((500, 100, 10, 40, 150, 50), True, "D"),  # little ethane or CO
        ((15, 40, 12, 45, 0.3, 100), False, None),
        ((3000, 100, 10, 5, 0, 400), False, None),  # no gas of C2H2/C2H4 is above L1
        ((500, 300, 120, 500, 3, 100), True, None),
    ],
)
def test_doernenburg(values, valid, expected):
    gases = dict(zip(COMBUSTIBLE_GASES, values, strict=True))
    assert ratios.doernenburg_valid(gases)[0] == valid
    assert ratios.doernenburg(gases)[0] == expected


@pytest.mark.parametrize(
    ("values", "expected"),
    [
        ((600, 50, 20, 30, 300, np.nan), "D"),  # hydrogen is the largest gas
        ((850, 130, 10, 10, 0, 20), "PD"),
        ((20, 160, 190, 630, 0, 50), "T"),
        ((10, 10, 5, 5, 0, 900), "C"),
        ((60, 5, 2, 3, 30, 330), "D"),  # ordinary CO is no sign of hot paper
        ((0, 500, 0, 0, 0, 0), None),
        ((np.nan, 160, 190, 630, 0, 900), None),
    ],
)
def test_key_gas(values, expected):
    assert key_gas(dict(zip(COMBUSTIBLE_GASES, values, strict=True)))[0] == expected


def test_hints():
    gases = {
        "co": [1200, 500, 300],
        "co2": [3000, 12_000, 800],
        "h2": [10, 10, 0],
        "c2h2": [30, 1, 0.3],
        "o2": [1000, 30_000, np.nan],
        "n2": [50_000] * 3,
    }
    assert {name: list(holds) for name, holds in ratios.ratio_hints(gases).items()} == {
        "paper": [True, False, False],
        "mild_paper": [False, True, False],
        "tap_changer": [True, False, False],
        "oxygen": [True, False, False],
    }


def test_tdcg_leaves_out_carbon_dioxide():
    assert tdcg(dict.fromkeys(COMBUSTIBLE_GASES, 10) | {"co2": 5000})[0] == 60


def test_gas_formed_uncovers_an_arc_behind_old_thermal_gas():
    before = {"h2": 40, "ch4": 400, "c2h6": 150, "c2h4": 900, "c2h2": 1}
    after = {"h2": 140, "ch4": 425, "c2h6": 148, "c2h4": 940, "c2h2": 51}
    assert classify(after)["triangle_1"][0] == "T3"
    assert classify(gas_formed(after, before))["triangle_1"][0] == "D2"


def test_agreement_counts_families():
    answers = pd.DataFrame({"a": ["T3"], "b": ["T"], "c": ["D1"], "d": [None], "e": ["ND"]})
    assert agreement(answers, pd.Series(["T2"])).iloc[0].to_dict() == {
        "answering": 3,
        "agreeing": 2,
    }
