"""What the offered methods make of odd headers and of readings that cannot be."""

import inspect

import numpy as np
import pandas as pd
import pytest

from analytics.methods import (
    dga,
    failure_probability,
    health,
    reliability,
    short_circuit,
    track_record,
    vibration,
)
from analytics.methods.dga.uncertainty import DETECTION_LIMITS, plausible_samples

GASES = {"h2": 200.0, "ch4": 400.0, "c2h6": 90.0, "c2h4": 600.0, "c2h2": 5.0, "co": 300.0}
SAMPLES = pd.DataFrame([GASES, {gas: 2 * ppm for gas, ppm in GASES.items()}])
ON_FRAMES = {
    "health_index": health.health_index,
    "energy_intensity": track_record.energy_intensity,
    **{
        name: getattr(dga, name)
        for name in dga.__all__
        if callable(method := getattr(dga, name))
        and [*inspect.signature(method).parameters] in (["gases"], ["gases", "number"])
        and name not in ("follow_up", "ratio_hints")
    },
    "follow_up": lambda gases: dga.follow_up(gases, 5),
    "gas_formed": lambda gases: dga.gas_formed(gases, {"ch4": 1}),
    "status": lambda gases: dga.exceeded_by_samples(gases, np.full(2, 20), dga.Rules()).status,
}
on_frames = pytest.mark.parametrize("method", ON_FRAMES.values(), ids=ON_FRAMES)


@on_frames
@pytest.mark.parametrize("spell", [str.upper, str.title, " {} ".format])
def test_headers_may_be_in_any_case(method, spell):
    expected = pd.DataFrame(method(SAMPLES))
    assert expected.notna().any(axis=None)
    pd.testing.assert_frame_equal(pd.DataFrame(method(SAMPLES.rename(columns=spell))), expected)


@on_frames
def test_a_frame_with_none_of_the_columns_is_refused(method):
    with pytest.raises(ValueError, match=r"need one of .*ch4"):
        method(pd.DataFrame({"Methane": [60.0]}))


@on_frames
@pytest.mark.parametrize(
    ("value", "said"),
    [(-1, r"below 0, but is -1 \(row 1\)"), (np.inf, "infinite"), (2e6, "above"), ("<5", "<5")],
)
def test_an_impossible_gas_is_named_as_it_was_spelt(method, value, said):
    with pytest.raises(ValueError, match=f"“CH4”.*{said}"):
        method(SAMPLES.assign(ch4=[60, value]).rename(columns=str.upper))


@on_frames
@pytest.mark.parametrize(("blank", "dtype"), [(None, object), (pd.NA, object), (pd.NA, "Int64")])
def test_every_kind_of_blank_is_not_measured(method, blank, dtype):
    given = method(SAMPLES.assign(ch4=pd.Series([60, blank], dtype=dtype)))
    expected = method(SAMPLES.assign(ch4=[60, np.nan]))
    pd.testing.assert_frame_equal(pd.DataFrame(given), pd.DataFrame(expected))


def test_one_gas_is_enough_to_ask_every_method():
    assert dga.classify({"H2": [900, 5]}).isna().to_numpy().tolist() == [[True] * 11] * 2


def test_gases_worked_out_from_the_largest_that_can_be_stored_are_not_refused():
    most = dict.fromkeys(dga.FAULT_GASES, 1e6)
    draws = plausible_samples(most, 15, DETECTION_LIMITS)
    assert draws["ch4"].max() > 1e6 and dga.duval_triangle(draws).notna().all()
    chances = dga.fault_probabilities([1e6, np.nan, 1e6, 1e6, np.nan])
    assert chances[list(dga.FAULT_TYPES)].sum(axis=1).tolist() == [pytest.approx(1)]


def test_two_spellings_of_one_header_are_not_guessed_between():
    with pytest.raises(ValueError, match="“CH4” and “Ch4”"):
        health.health_index(pd.DataFrame({"CH4": [1], "Ch4": [900]}))


def test_the_method_of_a_breakdown_test_is_found_in_any_case():
    tests = pd.DataFrame({"BDV": [28.0], "BDV_Method": ["D877"]})
    assert health.score_tests(tests).scores["bdv"].tolist() == [1]


def test_later_gassing_takes_any_case_and_names_what_it_lacks():
    dates = pd.to_datetime(["2020-06-01", "2021-06-01", "2022-06-01"])
    samples = pd.DataFrame({"Transformer": "T1", "Date": dates, "C2H2": [0, 20, 30]})
    cuts = [pd.Timestamp("2020-12-31")]
    assert track_record.later_gassing(samples, cuts)["gassed"].tolist() == [True]
    with pytest.raises(ValueError, match="the column date"):
        track_record.later_gassing(samples.drop(columns="Date"), cuts)


ONE, TWO = np.ones(1), np.ones(2)
RATING = reliability.Rating(reliability.COOLING["ONAF"], 45, 35, 8)
LIMITS = failure_probability.gas_limits()
MODEL = failure_probability.build_model(
    LIMITS, failure_probability.count_cases(np.full((1, 5), 99.0), ["T3"], LIMITS)
)


@pytest.mark.parametrize(
    ("name", "call"),
    [
        ("water", lambda x: health.health_index(pd.DataFrame({"water": [x]}))),
        ("CO2", lambda x: dga.ratio_hints({"CO2": x, "CO": 1})),
        ("c2h4", lambda x: dga.fault_probabilities([1, 1, 1, x, 1])),
        ("level", lambda x: dga.condition(x * ONE, (1, 2, 3))),
        ("kv", lambda x: health.health_index(SAMPLES, kv=x)),
        ("hi", health.condition_state),
        *(("furan_ppb", formula) for formula in health.DP_FORMULAS.values()),
        ("c2h6", lambda x: MODEL.mode_probabilities(np.array([[1, 1, x, 1, 1]]))),
        ("h2", lambda x: failure_probability.count_cases([[x, 1, 1, 1, 1]], ["T3"], LIMITS)),
        ("hot_spot", lambda x: reliability.ageing_rate(x, "plain")),
        ("load", lambda x: reliability.temperatures(ONE, x * ONE, ONE, RATING)),
        ("ambient", lambda x: reliability.temperatures(ONE, ONE, x * ONE, RATING)),
        ("tdcg", lambda x: reliability.shape_given_gas(x, 3, 1, omega=1, k=0, sigma=1)),
        ("rms", lambda x: vibration.PUBLISHED.health(x, 5)),
        ("rmsd", lambda x: vibration.PUBLISHED.health(5, x)),
        ("bands", lambda x: vibration.metrics(np.array([TWO, x * TWO]))),
        ("h", vibration.grade),
        ("dp", lambda x: short_circuit.FuzzySystem().paper_grades(x)),
        ("currents_pu", lambda x: short_circuit.Distribution.of_records([x])),
        ("impedance_percent", lambda x: short_circuit.withstand_current(x, 40, 110, 31.5)),
    ],
)
def test_an_impossible_reading_is_named_and_a_missing_one_passes(name, call):
    call(np.nan)
    for value in (-300.0, np.inf):
        with pytest.raises(ValueError, match=f"“{name}” cannot be"):
            call(value)


def test_an_array_of_gases_needs_all_five_columns():
    with pytest.raises(ValueError, match="h2, ch4, c2h6, c2h4, c2h2"):
        MODEL.mode_probabilities(np.ones((3, 7)))
