"""Made-up histories, each after a pattern seen in real fleets, and what an engineer would say."""

from pathlib import Path

import pandas as pd
import pytest

from analytics.fleet.core import settings
from analytics.fleet.core.blanks import BlankSettings
from analytics.fleet.core.workspace import Workspace
from analytics.fleet.evidence.gases import GasLimitSettings, GasRuleSettings, gas_record, standing
from analytics.fleet.verdict.assessment import EvidenceAgeSettings, assessment_of, records
from analytics.fleet.verdict.history import verdict_history
from analytics.fleet.work.alarms.conditions import conditions
from tests.support import add

HISTORIES = pd.read_csv(Path(__file__).parents[4] / "fixtures/verdicts/histories.csv")
GASES = HISTORIES.drop(columns=["water", "d877"])
TODAY = pd.Timestamp("2026-10-01")


def with_settings(workspace, section, **values):
    settings.save(workspace.store, workspace.view().name, section, values, who="test")


def units_of(workspace):
    return assessment_of(workspace.view(None, TODAY)).units


@pytest.fixture(scope="module")
def view(tmp_path_factory):
    workspace = Workspace(tmp_path_factory.mktemp("histories") / "store.db")
    add(workspace, "oil", GASES)
    yield workspace.view(None, TODAY)
    workspace.close()


@pytest.mark.parametrize(
    ("unit", "verdict", "opening", "also", "action"),
    [
        (
            "stale-acetylene",
            "Investigate",
            "Acetylene 90 ppm on 2 Sep 2024",
            "4 samples",
            "Ask the lab",
        ),
        ("new-acetylene", "Act now", "Acetylene 25 ppm, first reported now", "discharge", "a day"),
        ("small-acetylene", "Investigate", "Acetylene 6 ppm, up from 0", "discharge", "Resample"),
        ("carbon-low", "Normal", "DGA status 3", "too little gas", "routine"),
        ("carbon-high", "Watch", "Carbon monoxide 1,300 ppm", "carbon dioxide", "furan"),
        ("trace-methane", "Normal", "DGA status 3", "too little gas", "routine"),
        ("falling", "Investigate", "Ethylene 300 ppm, falling from 600", "T3", "Resample"),
        ("hot-no-acetylene", "Act now", "Ethylene 1,200", "acetylene not reported", "hot spot"),
        ("steady-leak", "Investigate", "Acetylene 53 ppm, high but steady", "tap-changer", "tap"),
        ("long-gone", "Act now", "Last sampled 27 years ago", "arcing", "in service"),
    ],
)
def test_each_history(view, unit, verdict, opening, also, action):
    row = assessment_of(view).units.loc[unit]
    assert row["verdict"] == verdict
    assert row["reasons"].startswith(opening)
    assert also in row["reasons"]
    assert action in row["action"]


def test_a_missing_gas_does_not_withhold_a_plain_diagnosis(view):
    assert assessment_of(view).units.at["hot-no-acetylene", "fault"] == "T3"


def test_a_silent_unit_comes_after_every_current_finding_and_raises_no_alarm(view):
    units = assessment_of(view).units
    assert [row["transformer"] for row in records(units) if row["silent"]] == ["long-gone"]
    assert units.at["long-gone", "rank"] == (units["level"] > 1).sum()
    alarmed = {unit for unit, _ in conditions(view, assessment_of(view))}
    assert alarmed == set(units.index[units["level"] > 2]) - {"long-gone"}
    assert "a day" not in " ".join(assessment_of(view).findings_of("long-gone")["action"])


def test_a_silent_units_past_verdicts_read_as_they_did(view):
    past = verdict_history(view, "long-gone").result
    assert past[-1]["reasons"].startswith("Acetylene 160 ppm")


def test_how_long_is_silent_is_a_setting_and_an_oil_test_breaks_the_silence(workspace):
    add(workspace, "oil", GASES[GASES["transformer"] == "long-gone"])
    with_settings(workspace, EvidenceAgeSettings, silent_years=30)
    assert units_of(workspace).iloc[0][["verdict", "silent"]].tolist() == ["Act now", False]
    with_settings(workspace, EvidenceAgeSettings)
    add(workspace, "oil", [{"transformer": "long-gone", "date": "2026-01-01", "water": 8}])
    row = units_of(workspace).iloc[0]
    assert (row["verdict"], row["silent"]) == ("Investigate", False)
    assert "no gas sample for 27 years" in row["reasons"]


def test_where_blanks_mean_not_detected_the_episode_is_only_watched(workspace):
    add(workspace, "oil", GASES)
    with_settings(workspace, BlankSettings, meaning="not detected")
    units = units_of(workspace)
    assert units.at["stale-acetylene", "verdict"] == "Watch"
    assert "not detected, down from 90 on 2 Sep 2024" in units.at["stale-acetylene", "reasons"]
    assert units.at["new-acetylene", "verdict"] == "Act now"


def test_a_fleet_can_go_by_the_status_or_by_amounts_of_its_own(workspace):
    add(workspace, "oil", GASES)
    status = units_of(workspace)["dga_status"].sort_index()
    with_settings(workspace, GasRuleSettings, verdict_by="by IEEE status")
    units = units_of(workspace)
    assert set(units.loc[["carbon-low", "trace-methane"], "verdict"]) == {"Investigate"}
    assert units.at["steady-leak", "verdict"] == "Act now"
    assert units["dga_status"].sort_index().equals(status)

    amounts = GasRuleSettings().model_dump()["amounts"]
    amounts["c2h2"]["From a level of"] = 200
    with_settings(workspace, GasRuleSettings, amounts=amounts)
    assert units_of(workspace).at["steady-leak", "verdict"] == "Watch"


def test_a_saved_limit_keeps_its_effect_and_is_named(workspace):
    add(workspace, "oil", GASES)
    table = GasLimitSettings().model_dump()["table_1"]
    table["h2"] = dict.fromkeys(table["h2"], 11)
    with_settings(workspace, GasLimitSettings, table_1=table)
    row = units_of(workspace).loc["trace-methane"]
    assert row["verdict"] == "Watch"
    assert row["reasons"] == "Hydrogen 12 ppm, over the status 2 limit of 11."


def test_units_of_one_verdict_are_in_order_of_energy_intensity(workspace):
    # By hand, in kJ/kL: 0.14, 0.07, 0.05 and 0.
    gases = {"A": {"h2": 35}, "B": {"c2h4": 10}, "C": {"c2h4": 30}, "D": {"ch4": 19}}
    none = {"h2": 0, "ch4": 0, "c2h6": 0, "c2h4": 0, "c2h2": 0, "co": 100, "date": "2026-01-01"}
    add(workspace, "oil", [none | ppm | {"transformer": unit} for unit, ppm in gases.items()])
    assert list(units_of(workspace).index) == ["C", "D", "B", "A"]


@pytest.mark.parametrize(("back", "alarm"), [(150, False), (450, True)])
def test_gas_that_the_paper_gives_back_after_a_degassing_raises_no_alarm(workspace, back, alarm):
    dates = ["2024-09-01", "2025-03-01", "2025-09-01", "2025-10-10", "2026-09-01"]
    rows = {"transformer": "T1", "date": dates, "h2": [700, 690, 710, 8, back], "co": 200}
    add(workspace, "oil", rows)
    add(workspace, "events", [{"transformer": "T1", "date": "2025-10-01", "kind": "degassing"}])
    view = workspace.view(None, TODAY)
    assert assessment_of(view).units.at["T1", "verdict"] == ("Investigate" if alarm else "Watch")
    assert bool(conditions(view, assessment_of(view))) == alarm


def test_a_value_from_an_earlier_sample_is_shown_with_its_date(view):
    earlier = assessment_of(view).units["gas_earlier"]
    assert earlier[earlier != ""].to_dict() == {"stale-acetylene": "C₂H₂ 2 Sep 2024"}
    remarks = standing(gas_record(view, "stale-acetylene"), "lab").remarks
    assert "C₂H₂ is not in the latest sample: its value is that of 2 Sep 2024." in remarks


def test_no_leak_is_suspected_where_no_tap_changer_arcs(workspace):
    add(workspace, "oil", GASES[GASES["transformer"] == "steady-leak"])
    before = units_of(workspace).iloc[0]
    add(workspace, "transformers", [{"transformer": "steady-leak", "tap_changer": "vacuum"}])
    after = units_of(workspace).iloc[0]
    assert ["tap-changer gas" in unit["reasons"] for unit in (before, after)] == [True, False]
    assert before["verdict"] == after["verdict"]
