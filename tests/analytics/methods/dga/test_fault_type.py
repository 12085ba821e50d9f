import numpy as np
import pytest

from analytics.fleet.evidence.gases import type_words
from analytics.fleet.intake.importing import read_table
from analytics.methods.dga import FAULT_GASES, duval_pentagon, duval_triangle, iec_ratios
from analytics.methods.dga.diagnosis import fault_chances, name_fault
from analytics.methods.dga.fault_type import FAULT_TYPES, fault_probabilities, likely_set
from benchmarks.train_fault_type import levels_and_types, near_duplicates, train

TYPES = list(FAULT_TYPES)


def random_samples(count=4000):
    random = np.random.default_rng(1)
    return 10 ** random.uniform(0, 4, (count, 5)) * (random.random((count, 5)) > 0.1)


def likeliest(levels):
    return fault_probabilities(levels)[TYPES].idxmax(axis=1).to_numpy()


def test_probabilities_sum_to_one_and_rule_nothing_out():
    levels = np.vstack([random_samples(), [1e6, 0, 0, 0, 0], [0, 0, 0, 0, 1e-3]])
    levels[:1000, 0] = levels[500:1500, 4] = np.nan
    chances = fault_probabilities(levels[np.nansum(levels, axis=1) > 0])[TYPES].to_numpy()
    np.testing.assert_allclose(chances.sum(axis=1), 1)
    assert (chances > 0).all()


def test_no_gas_or_three_missing_gases_have_no_place():
    found = fault_probabilities([[0, 0, 0, 0, 0], [np.nan] * 5, [90, 40, np.nan, np.nan, np.nan]])
    assert found[TYPES].isna().all(axis=None)
    assert fault_probabilities(np.empty((0, 5))).empty


def test_it_keeps_what_triangle_pentagon_and_iec_ratios_agree_on():
    levels = random_samples(20_000)
    gases = dict(zip(FAULT_GASES, levels.T, strict=True))
    triangle, pentagon, ratios = (
        np.asarray(method(gases), dtype=object)
        for method in (duval_triangle, duval_pentagon, iec_ratios)
    )
    agreed = (triangle == pentagon) & (triangle == ratios)
    assert set(triangle[agreed]) == set(TYPES)
    assert (likeliest(levels[agreed]) == triangle[agreed]).mean() > 0.98


def test_the_triangle_parts_d1_from_d2_and_no_discharge_leads_without_acetylene():
    levels = random_samples()
    levels = levels[levels.any(axis=1)]
    zone = np.asarray(duval_triangle(dict(zip(FAULT_GASES, levels.T, strict=True))), dtype=object)
    named = likeliest(levels)
    discharge = np.isin(named, ["D1", "D2"])
    both = discharge & np.isin(zone, ["D1", "D2"])
    assert both.sum() > 1000
    assert (named[both] == zone[both]).all()
    assert (levels[discharge, 4] > 0).all()


def test_the_named_fault_is_the_likeliest_type_and_healthy_oil_has_none():
    levels = random_samples()
    justified = levels > 300
    fault = name_fault(levels, justified)["fault"]
    typed = fault.isin(TYPES)
    assert typed.sum() > 3000
    assert (fault_chances(levels, justified)[typed][TYPES].idxmax(axis=1) == fault[typed]).all()
    assert fault[~justified.any(axis=1)].isna().all()


@pytest.mark.parametrize(
    ("levels", "expected"),
    [
        ([200, 600, 200, 1200, np.nan], "T3"),
        ([np.nan, 60, np.nan, 150, 180], "D2"),
        ([200, 60, 10, 150, np.nan], ""),  # an arc with acetylene, a hot spot without
    ],
)
def test_a_missing_gas_prevents_a_diagnosis_only_if_it_could_change_it(levels, expected):
    levels = np.array([levels], dtype=float)
    assert name_fault(levels, levels > 100)["fault"].fillna("")[0] == expected


def test_the_likely_set_and_its_words():
    chances = np.array([[0.01, 0.25, 0.7, 0.02, 0.01, 0.01]])
    assert likely_set(chances).tolist() == [[False, True, True, False, False, False]]
    assert type_words(dict(zip(TYPES, chances[0], strict=True))) == "D2 70 %, D1 25 %"


def test_on_held_out_cases_it_beats_triangle_1_and_its_sets_hold(shared_data):
    cases = read_table(shared_data("fault-cases.xlsm"), "fault_cases")
    levels, truth = levels_and_types(cases)
    held = near_duplicates(levels) % 3 == 0
    model = train(levels[~held], truth[~held])
    chances = fault_probabilities(levels[held], model)[TYPES].to_numpy()
    by_triangle = np.asarray(duval_triangle(cases), dtype=object) == cases["fault"].to_numpy()
    assert (chances.argmax(axis=1) == truth[held]).mean() > by_triangle[held].mean() + 0.05
    sets = likely_set(chances)
    assert sets[np.arange(held.sum()), truth[held]].mean() >= 0.9
    assert sets.sum(axis=1).mean() <= 3
