import numpy as np
import pandas as pd
import pytest

from analytics.methods import cnaim
from tests.cnaim_cases import CONDITIONS, OIL, inputs, table, worked

PLAIN = {"kv": 33, "year": 1990, "age": 20}


def scored(**given):
    return cnaim.health_scores(PLAIN | given)


def inside(row):
    """Both ends of a table's span."""
    ends = [row.above + 1e-6, row.up_to]
    return [end for end in ends if not np.isnan(end)]


def test_every_step_of_the_worked_cases_holds_to_seven_digits():
    scores = cnaim.health_scores(inputs())
    found = {"location_factor": scores.main["location_factor"]}
    for prefix, part in (("main", scores.main), ("tap", scores.tap_changer)):
        part = part.rename(columns=lambda n: n.replace("furan", "ffa").replace("nge", "nge_pct"))
        found |= dict(part.add_prefix(f"{prefix}_").items())
        found[f"{prefix}_score_in_10_years"] = cnaim.forecast(part, 10)
    for suffix, score in (("", scores.after()), ("_in_10_years", scores.after(10))):
        found[f"score{suffix}"] = score
        found[f"pof{suffix}"] = cnaim.probability_of_failure(score)
        found[f"band{suffix}"] = [f"HI{n:.0f}" for n in cnaim.health_band(score)]
    for name, expected in worked("result").items():
        if name.startswith("band"):
            assert found[name] == expected.tolist()
        else:
            rounded = [float(f"{value:.7g}") for value in found[name]]
            np.testing.assert_array_equal(rounded, expected, err_msg=name)


def test_the_check_values():
    merged = cnaim.combine_factors(
        np.transpose([[1.2, 1, 1.1, 1.02, 0.9], [1, 1, 0.8, 1, 0.9]]), 4, 2
    )
    assert merged == pytest.approx([1.26, 0.75])
    assert cnaim.combine_factors([0.9], 1) == 0.9
    chances = cnaim.probability_of_failure([0.5, 4, 10])
    assert chances.round(6).tolist() == [0.012939, 0.012939, 0.129394]
    assert round(100 * chances[0] * cnaim.CATASTROPHIC_SHARE, 3) == 0.065
    assert cnaim.health_band(5.5) == 3
    assert np.round(cnaim.furan_modifier(5000), 3).tolist() == [1.1, 6.961]
    case_b = cnaim.health_scores(inputs().loc[["B"]]).after()
    assert (cnaim.probability_of_failure(case_b) * cnaim.reference_cost(33)).round() == 4315
    # The methodology's Example 4 says HI1 here.
    assert cnaim.health_scores(inputs().loc[["A"]]).after(5).round(3) == 3.526


def test_the_bands_and_table_237():
    bands = table("health-bands")
    assert cnaim.health_band(bands["from"]).tolist() == [1, 2, 3, 4, 5]
    assert cnaim.health_band(bands["below"][:4] - 1e-6).tolist() == [1, 2, 3, 4]
    printed = [0.012939, 0.014856, 0.034062, 0.055165, 0.097468]
    assert cnaim.probability_of_failure(bands["typical_score"]).round(6).tolist() == printed


def test_costs_and_criticality():
    costs = table("reference-costs")
    assert cnaim.reference_cost(costs["primary_kv"]).tolist() == costs["total_gbp"].tolist()
    edges = cnaim.reference_cost([20, 20.1, 45, 45.1, 72.5, 72.6, 170, 171, np.nan])
    expected = [np.nan, *np.repeat(costs["total_gbp"], 2), np.nan, np.nan]
    np.testing.assert_array_equal(edges, expected)
    bands = cnaim.criticality_band([74, 75, 124, 125, 199, 200, np.nan], 100)
    np.testing.assert_array_equal(bands, [1, 2, 2, 3, 3, 4, np.nan])


def test_the_tables_of_place_and_duty():
    for row in table("location-duty").itertuples():
        for value in inside(row):
            if row.input == "utilisation_pct":
                found = scored(peak_utilisation=value).main["duty_factor"].item()
            elif row.input == "taps_per_day":
                found = scored(taps_per_day=value).tap_changer["duty_factor"].item()
            else:
                found = cnaim.location_factor(**{row.input: value})
            assert found == row.factor, row


def test_the_tables_of_oil_and_gas():
    for row in table("oil-scores").rename(columns={"class": "kind"}).itertuples():
        for value in inside(row):
            tests = dict.fromkeys(OIL.values(), np.nan) | {OIL[row.input]: value}
            score, _, _ = cnaim.oil_modifier(**tests, kv=66 if row.kind == "EHV" else 132)
            assert score == row.score * row.weight, row
    for row in table("gas-scores").itertuples():
        assert (cnaim.gas_score({row.input: inside(row)}) == row.score * row.weight).all(), row


def test_the_tables_of_factors():
    factors = table("test-factors")
    for row in factors.query("input == 'ffa_ppm'").itertuples():
        assert (cnaim.furan_modifier(1000 * np.array(inside(row)))[0] == row.factor).all()
    for row in factors.query("input == 'gas_score_change_pct'").itertuples():
        assert (cnaim.gas_modifier(100 + np.array(inside(row)), 100)[1] == row.factor).all()
    tests = np.meshgrid([5, 20, 35, 45, 60], [0, 0.12, 0.2, 0.35, 0.5], [20, 35, 45, 70])
    score, factor, collar = cnaim.oil_modifier(*tests, 33)
    for row in factors.query("input == 'oil_score'").itertuples():
        within = ~(score <= row.above) & ~(score > row.up_to)
        assert set(factor[within]) == {row.factor} and set(collar[within]) == {row.collar}


def test_the_tables_of_conditions():
    for row in table("condition-inputs").itertuples():
        name = CONDITIONS[f"{row.component.split('_')[0]}_{row.input}"]
        steps = getattr(scored(**{name: row.level.replace("_", " ")}), row.component).iloc[0]
        assert steps[[f"{row.kind}_factor", f"{row.kind}_collar"]].tolist() == [
            row.factor,
            row.collar,
        ]


def test_the_conventions_where_the_methodology_is_silent():
    assert scored(water=5).main["oil_factor"].item() == 1
    assert cnaim.gas_modifier([0, 100, 100], [0, 0, np.nan])[1].tolist() == [1, 1.5, 1]
    new, gassy = scored(age=0).main.iloc[0], scored(age=0, h2=500).main.iloc[0]
    assert (new["beta2"], gassy["beta2"]) == (new["beta1"], 2 * new["beta1"])
    busy = {"age": 45, "tap_internal_wear": "substantial"}
    assert scored(**busy).after() == 8
    assert scored(**busy, tap_changer="none").after() == pytest.approx(0.5 * 11 ** (45 / 50))
    assert scored(reliability_factor=1.5).after() == pytest.approx(1.5 * scored().after())
    assert cnaim.health_band(scored(age=50).after()) == 3


@pytest.mark.parametrize("given", [{"kv": 11}, {"kv": 220}, {"kv": np.nan}, {"year": np.nan}])
def test_no_result_outside_the_method(given):
    scores = scored(h2=900, **given)
    assert scores.main.isna().all(axis=None) and np.isnan(scores.after(10)).all()


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"tank_wear": "rusty"}, "tank_wear.*substantial.*rusty"),
        ({"h2": -1}, "h2"),
        ({"reliability_factor": 2}, "reliability_factor"),
        ({"corrosion_index": 9}, "corrosion_index"),
    ],
)
def test_impossible_inputs_are_named(given, message):
    with pytest.raises(ValueError, match=message):
        scored(**given)


def test_scores_stay_on_the_scale_and_never_fall_with_time_or_gas():
    rng = np.random.default_rng(1)
    age = rng.integers(0, 90, 2000)
    units = pd.DataFrame({"kv": rng.choice([33, 66, 132], 2000), "year": 2025 - age, "age": age})
    for name in ("h2", "previous_h2", "c2h2", "water", "bdv", "coast_km", "taps_per_day"):
        units[name] = np.where(rng.random(2000) < 0.3, np.nan, rng.lognormal(3, 1.5, 2000))
    for name, levels in cnaim.CONDITIONS.items():
        units[name] = rng.choice([*levels, *[None] * 20], 2000)
    course = cnaim.health_scores(units).after(np.arange(11))
    assert course.min() >= 0.5 and course[:, 0].max() <= 10 and course.max() <= 15
    assert (np.diff(course) >= 0).all()
    assert (cnaim.health_scores(units.assign(h2=units["h2"] * 3)).after() >= course[:, 0]).all()
    assert cnaim.health_scores(units.iloc[[7]]).after() == course[7, 0]
    assert cnaim.health_scores(units.iloc[:0]).after().size == 0


def test_work_takes_a_unit_back_along_the_curve_of_age():
    scores = scored(age=40, h2=500, c2h2=200, tap_changer="none")
    by_age = [0.5 * 11 ** (age / 50) for age in (40, 30, 0, 5)]
    assert scores.after_work(0, 0, 0, 1) == pytest.approx(by_age[0])
    assert scores.after_work(0, 0, 10, 1) == pytest.approx(by_age[1])
    assert scores.after_work(3, [0, 5], np.inf, 1)[0] == pytest.approx(by_age[2:])
    assert scores.after_work(0, 0, 0, 0.5) == pytest.approx((by_age[0] + 2000 / 220) / 2)
