import pandas as pd
import pytest

from analytics.fleet.evidence.cnaim import cnaim_of, steps_of
from analytics.fleet.evidence.oil_quality.settings import OilQualitySettings
from analytics.fleet.verdict import assessment_of
from tests.support import add

DAY = "2025-06-30"
CALM = {"date": "2025-06-01", "h2": 10, "ch4": 5, "c2h6": 5, "c2h4": 2, "c2h2": 0}
POOR_OIL = {"water": 15, "acidity": 0.2, "bdv": 25}


def plates(workspace, units, **columns):
    add(workspace, "transformers", {"transformer": units, "kv": 33, "year": 2015, **columns})


def scored(workspace):
    return cnaim_of(workspace.view(None, pd.Timestamp(DAY)))


def test_it_never_moves_the_verdict(workspace):
    plates(workspace, ["tested", "untested"])
    add(workspace, "oil", [CALM | {"transformer": "tested"}])
    shown = ["verdict", "rank", "reasons", "action", "next_sample", "overdue", "evidence_date"]
    before = assessment_of(workspace.view(None, pd.Timestamp(DAY))).units
    plates(workspace, ["tested", "untested"], tank_wear="substantial")
    after = assessment_of(workspace.view(None, pd.Timestamp(DAY))).units
    assert (set(before.cnaim_band), set(after.cnaim_band)) == ({"HI1"}, {"HI5"})
    assert after.verdict.to_dict() == {"tested": "Normal", "untested": "No data"}
    pd.testing.assert_frame_equal(after[shown], before[shown])


def test_each_unit_left_out_has_its_reason(workspace):
    register = {"kv": [20, 171, None, 33, 33, 170], "year": [2000] * 3 + [None, 2000, 2000]}
    status = ["in service"] * 4 + ["retired", "in service"]
    plates(workspace, list("abcdef"), **register, status=status)
    found = scored(workspace)
    assert found.units.index.tolist() == ["f"]
    assert found.left_out.to_dict() == {
        "a": "outside 20 to 170 kV",
        "b": "outside 20 to 170 kV",
        "c": "no voltage in the register",
        "d": "no year built",
    }
    assert steps_of(workspace.view(), "a").empty


def test_only_mineral_oil_and_breakdown_by_iec_60156_count(workspace):
    units = ["iec", "astm", "ester"]
    plates(workspace, units, fluid=["mineral", "mineral", "natural ester"])
    methods = ["IEC 60156", "D877", "IEC 60156"]
    add(workspace, "oil", CALM | POOR_OIL | {"transformer": units, "bdv_method": methods})
    oil = scored(workspace).scores.main.oil_score
    # Tables 204 and 205: 125 × 4 for the acid, 80 × 10 for the breakdown voltage.
    assert oil.dropna().to_dict() == {"iec": 1300, "astm": 500}
    steps = steps_of(workspace.view(), "ester").set_index("step")
    assert "left out: the fluid is natural ester" in steps.at["Gases", "main"]


def test_a_breakdown_voltage_with_no_method_takes_the_fleets(workspace):
    plates(workspace, ["T"])
    add(workspace, "oil", [CALM | POOR_OIL | {"transformer": "T"}])
    assert scored(workspace).scores.main.oil_score["T"] == 1300
    workspace.save_settings(
        workspace.view().name, OilQualitySettings, {"bdv_method": "D877"}, who="a"
    )
    assert scored(workspace).scores.main.oil_score["T"] == 500


def test_results_from_before_an_oil_change_or_after_the_date_are_not_used(workspace):
    plates(workspace, ["changed", "later"])
    dates = {"transformer": ["changed", "later"], "date": ["2020-01-01", "2025-07-01"]}
    add(workspace, "oil", POOR_OIL | dates)
    change = {"transformer": "changed", "date": "2021-01-01", "kind": "oil change", "text": "New"}
    add(workspace, "events", [change])
    assert scored(workspace).scores.main.oil_score.isna().all()


def test_a_tap_changers_oil_scores_the_tap_changer_alone(workspace):
    plates(workspace, ["with", "without"], tap_changer=["arcing", "none"])
    diverter = CALM | POOR_OIL | {"transformer": "with", "compartment": "diverter"}
    good = diverter | {"date": "2025-06-02", "acidity": 0.01, "bdv": 70}
    others = [good | {"compartment": "selector"}, good | {"compartment_label": "2"}]
    add(workspace, "oil", [diverter, *others])
    found = scored(workspace)
    assert found.scores.main.oil_score.isna().all()
    assert found.units.loc["with", ["score", "cause"]].tolist() == [
        5.5,
        "tap changer's oil quality",
    ]
    assert steps_of(workspace.view(), "without").columns.tolist() == ["step", "main"]


def test_a_new_sample_moves_the_score_of_its_unit_alone(workspace):
    plates(workspace, ["a", "b"])
    before = assessment_of(workspace.view()).units.cnaim_score
    add(workspace, "oil", [{"transformer": "a", "date": "2025-06-01", "furan": 5000}])
    after = assessment_of(workspace.view()).units.cnaim_score
    assert after.to_dict() == {"a": pytest.approx(6.961, abs=5e-4), "b": before["b"]}
