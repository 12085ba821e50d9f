import re

import numpy as np
import pandas as pd
import pytest

from analytics.errors import UserError
from analytics.fleet.core import settings
from analytics.fleet.evidence import gases as dga
from analytics.fleet.evidence.kind import Verdict
from analytics.fleet.verdict.assessment import assessment_of
from benchmarks.validation import dga_monitor
from tests.support import add

CLEAN = {"h2": 10, "ch4": 5, "c2h6": 4, "c2h4": 3, "c2h2": 0, "co": 200, "co2": 1500}
ARCING = {"date": ["2024-01-01", "2024-02-01"], "c2h2": [2, 14], "c2h4": [3, 12]}


def oil(workspace, unit="T1", **columns):
    add(workspace, "oil", {"transformer": unit, **CLEAN, **columns})


def monitor(workspace, start, days, unit="T1", **columns):
    dates = pd.date_range(start, periods=4 * days, freq="6h")
    oil(workspace, unit, date=dates, source="monitor", **columns)


def result(workspace, unit="T1", as_of=None):
    """The unit's values and its finding, in one row."""
    evidence = dga.SOURCES[0].evaluate(workspace.view(None, as_of))
    findings = evidence.findings.set_index("transformer")
    return evidence.values.join(findings).fillna({"level": Verdict.NORMAL}).loc[unit]


def test_an_arc_in_words(workspace):
    oil(workspace, **ARCING)
    found = result(workspace)
    words = r"Acetylene 14 ppm, up from 2 in 31 days; arcing \(D2 \d+ %, D1 \d+ %\)"
    assert re.fullmatch(words, found["reason"])
    assert (found["level"], found["code"], found["dga_status"]) == (Verdict.ACT_NOW, "D2", 3)
    assert found["next_sample"] == pd.Timestamp("2024-02-02")
    assert assessment_of(workspace.view()).units.loc["T1", "verdict"] == "Act now"


def test_healthy_oil_names_no_fault(workspace):
    oil(workspace, date=["2024-01-01"])
    found = result(workspace)
    assert (found["level"], found["summary"]) == (Verdict.NORMAL, "DGA status 1, gases typical")
    assert pd.isna(found["fault"])
    assert found["next_sample"] == pd.Timestamp("2024-12-31")


def test_a_stable_history_is_only_watched(workspace):
    oil(workspace, date=["2022-01-01", "2023-01-01", "2024-01-01"], c2h6=[120, 118, 121])
    found = result(workspace)
    assert found["level"] == Verdict.WATCH
    assert found["reason"].startswith("Ethane 121 ppm, over the status 3 limit of 40 but stable")


@pytest.mark.parametrize(
    "later",
    [
        dict.fromkeys(CLEAN, 0),
        dict.fromkeys(CLEAN, np.nan) | {"h2": 12},
        dict.fromkeys(CLEAN, np.nan) | {"bdv": 60},
        {"excluded": True},
        {"compartment": "ltc"},
        {"source": "monitor"},
    ],
    ids=["drop-out", "partial", "no gas", "excluded", "tap changer", "monitor"],
)
def test_a_later_row_does_not_hide_the_arc(workspace, later):
    oil(workspace, **ARCING)
    oil(workspace, date=["2024-02-10"], **later)
    assert result(workspace)[["level", "fault"]].tolist() == [Verdict.ACT_NOW, "D2"]


def test_tap_changer_gas_is_no_evidence_about_the_main_tank(workspace):
    oil(workspace, date=["2024-01-01"], compartment="ltc", c2h2=4000)
    assert assessment_of(workspace.view()).units.loc["T1", "verdict"] == "No data"
    oil(workspace, date=["2024-02-01"])
    oil(workspace, date=["2024-02-01"], compartment="ltc", ch4=900, c2h4=3000, c2h2=200)
    found = result(workspace)
    assert found["level"] == Verdict.NORMAL
    assert "tap changer" not in found["summary"]


def test_a_possible_leak_is_noted_and_lowers_nothing(workspace):
    kinds = {"T1": None, "T2": "arcing", "T3": "vacuum", "T4": "none"}
    add(workspace, "transformers", {"transformer": list(kinds), "tap_changer": [*kinds.values()]})
    add(workspace, "oil", {"transformer": list(kinds), "date": "2024-01-01", "h2": 10, "c2h2": 40})
    units = assessment_of(workspace.view()).units.sort_index()
    noted = units["reasons"].str.contains("may be tap-changer gas; sample both compartments")
    assert noted.tolist() == [True, True, False, False]
    assert units["level"].nunique() == 1 and units["level"].min() >= Verdict.INVESTIGATE


def test_samples_that_are_set_aside_are_not_called_missing(workspace):
    sample = {"date": ["2024-01-01"], "h2": 10}
    add(workspace, "oil", sample | {"transformer": "Breaker", "compartment": "other"})
    add(workspace, "oil", sample | {"transformer": "Excluded", "excluded": True})
    add(workspace, "transformers", {"transformer": ["New"]})
    units = assessment_of(workspace.view()).units
    assert set(units["verdict"]) == {"No data"}
    assert units["reasons"].to_dict() == {
        "Breaker": "Only a tap changer, bushing or breaker has been tested.",
        "Excluded": "Its samples are excluded.",
        "New": "No test results yet.",
    }


def test_thin_evidence_says_so(workspace):
    add(workspace, "oil", {"transformer": "T1", "date": ["2024-01-01"], "ch4": 12})
    add(workspace, "oil", {"transformer": "T2", "date": ["2024-01-01"], "co2": 900})
    assert "H₂, C₂H₆, C₂H₄ and C₂H₂ not measured" in result(workspace)["summary"]
    assert assessment_of(workspace.view()).units.loc["T2", "verdict"] == "No data"


def test_another_fluid_keeps_its_verdict_but_names_no_fault(workspace):
    oil(workspace, **ARCING)
    add(workspace, "transformers", {"transformer": ["T1"], "fluid": "other"})
    found = result(workspace)
    assert found["level"] == Verdict.ACT_NOW
    assert pd.isna(found["fault"])
    assert "mineral oil" in found["reason"]


def test_degassing_alone_clears_nothing(workspace):
    oil(workspace, **ARCING)
    add(workspace, "events", {"transformer": "T1", "date": ["2024-02-05"], "kind": "degassing"})
    assert "not sampled since the oil work of 5 Feb 2024" in result(workspace)["reason"]
    monitor(workspace, "2024-02-07", 5)
    assert result(workspace)["level"] == Verdict.NORMAL


def test_a_hydrogen_monitor_never_overtakes_a_full_lab_sample(workspace):
    oil(workspace, **ARCING)
    monitor(workspace, "2025-06-01", 5, **dict.fromkeys(CLEAN, np.nan) | {"h2": 9})
    assert "from the lab on 1 Feb 2024" in result(workspace)["reason"]


def test_an_offset_between_lab_and_monitor_is_no_rise(workspace):
    oil(workspace, date=["2024-01-01", "2024-03-01"], h2=5)
    monitor(workspace, "2024-02-01", 40, h2=35)
    assert result(workspace)["dga_status"] == 1


def test_one_monitor_reading_warns_and_more_confirm(workspace):
    monitor(workspace, "2024-01-01", 40, c2h2=0.4)
    oil(workspace, date=["2024-02-10 01:00"], source="monitor", c2h2=20)
    found = result(workspace)
    assert (found["level"], found["sudden_gassing"]) == (Verdict.INVESTIGATE, False)
    assert "not yet confirmed" in found["reason"]
    oil(workspace, date=["2024-02-10 07:00", "2024-02-10 13:00"], source="monitor", c2h2=20)
    found = result(workspace)
    assert (found["level"], found["sudden_gassing"]) == (Verdict.ACT_NOW, True)
    assert found["reason"].startswith("Acetylene 20 ppm, up from 0.4 in 4 days (sudden gassing)")


def test_limits_can_be_changed_and_reset(workspace):
    oil(workspace, date=["2024-01-01"], c2h2=40)
    fleet, section = workspace.view().name, dga.GasLimitSettings
    settings.save(workspace.store, fleet, section, {"edition": "1991"}, who="test")
    assert result(workspace)["level"] == Verdict.INVESTIGATE
    settings.save(workspace.store, fleet, section, {}, who="test")
    assert result(workspace)["level"] == Verdict.ACT_NOW

    table = section().model_dump()["table_1"]
    table["h2"] = dict.fromkeys(table["h2"], 5)
    settings.save(workspace.store, fleet, section, {"table_1": table}, who="test")
    assert "hydrogen also abnormal" in result(workspace)["reason"]
    for limit, cause in ((500, "above the status 3 limit"), (-1, "negative")):
        table["h2"] = dict.fromkeys(table["h2"], limit)
        with pytest.raises(UserError, match=cause):
            settings.save(workspace.store, fleet, section, {"table_1": table}, who="test")


def test_a_real_monitor_is_never_act_now_and_names_no_discharge(workspace, shared_data):
    readings = dga_monitor.read_monitor(shared_data("uk-monitor.csv"))
    add(workspace, "oil", readings.assign(transformer="T1", source="monitor"))
    months = pd.date_range("2010-10-01", "2015-08-01", freq="MS")
    found = pd.DataFrame([result(workspace, as_of=month) for month in months])
    assert found["level"].max() == Verdict.INVESTIGATE
    assert not found["fault"].isin(["D1", "D2", "DT"]).any()
    falls = dga.gas_record(workspace.view(), "T1").unrecorded_falls
    assert [f"{date:%Y-%m}" for date in falls] == ["2011-07", "2013-01", "2014-10"]


def test_an_arc_added_to_the_real_monitor_is_caught_within_two_days(shared_data):
    readings = dga_monitor.read_monitor(shared_data("uk-monitor.csv"))
    found = dga_monitor.after_arcs(readings, acetylene=10, hours=48, every=90)
    assert len(found.day) > 15
    assert (found.urgency.level == Verdict.ACT_NOW).all()
    assert found.faults["fault"].isin(["D1", "D2", "DT"]).all()


@pytest.mark.parametrize(
    ("resample", "level"), [("2024-01-03", Verdict.ACT_NOW), ("2024-02-01", Verdict.INVESTIGATE)]
)
def test_a_prompt_resample_is_no_history(workspace, resample, level):
    oil(workspace, date=["2024-01-01", resample], c2h2=[100, 99])
    assert result(workspace)["level"] == level


@pytest.mark.parametrize(
    ("before", "recorded", "doubted"), [(90, False, True), (90, True, False), (0, False, False)]
)
def test_an_unexplained_recovery_is_confirmed_soon(workspace, before, recorded, doubted):
    gases = {"h2": [30, 10], "co": [450, 200], "co2": [3000, 1500], "c2h2": [before, 0]}
    oil(workspace, date=["2024-01-01", "2024-03-01"], **gases)
    if recorded:
        add(workspace, "events", [{"transformer": "T1", "date": "2024-02-01", "kind": "degassing"}])
    found = result(workspace)
    assert found["level"] == (Verdict.WATCH if doubted else Verdict.NORMAL)
    assert ("no degassing on record" in found["summary"]) == doubted
    assert not doubted or "no degassing on record" in found["reason"]
    assert found["next_sample"] == pd.Timestamp("2024-03-31" if doubted else "2025-03-01")
