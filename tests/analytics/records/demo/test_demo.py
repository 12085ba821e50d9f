import numpy as np
import pandas as pd
import pytest

from analytics.fleet.evidence.kind import Verdict
from analytics.fleet.verdict.assessment import assessment_of
from analytics.fleet.work import alarms
from analytics.methods.vibration.spectra import metrics
from analytics.records.demo import SIMULATED_FLEET, STORIES, load_demo
from analytics.records.demo.simulated import simulated_fleet
from analytics.records.tables import TABLES

# Story: verdict, the evidence that decides it, and words that its reasons must hold.
EXPECTED = {
    "acetylene setting in": ("Act now", "gas", ["Acetylene 14 ppm", "in 31 days", "arcing (D2"]),
    "hot joint": ("Investigate", "gas", ["Ethylene", "above 700 °C (T3"]),
    "degassing": ("Normal", None, ["DGA status 1"]),
    "loosening clamps": ("Act now", "vibration", ["Vibration grade C"]),
    "old paper on a strong grid": ("Investigate", "paper", ["risk High", "DP about 330"]),
    "high but stable gases": ("Watch", "gas", ["Ethane", "stable"]),
    "wet, oxidised oil": ("Watch", "oil_quality", ["water 42 ppm", "relative saturation"]),
    "quiet monitor": ("Normal", None, []),
    "healthy monitor": ("Normal", None, ["DGA status 1"]),
    "tap changer": ("Normal", None, ["DGA status 1", "as usual for switching in oil"]),
    "coking diverter": ("Investigate", "tap_changer", ["Tap changer: ethylene", "diverter", "X3"]),
    "vacuum tap changer": ("Normal", None, ["as usual for a vacuum type"]),
    "failing bushing": ("Investigate", "bushings", ["Bushing H3: power factor", "2.3"]),
    "replaced bushing": ("Normal", None, ["3 bushings tested"]),
    "resistive joint": ("Watch", "electrical", ["Windings: resistance (HV, tap 9)", "% apart"]),
    "ester-filled": ("Normal", None, ["natural ester", "usual for this fluid", "Oil quality good"]),
    "overdue": ("Normal", None, []),
    "no data": ("No data", None, ["No test results"]),
}


@pytest.fixture(scope="module")
def view(demo):
    return demo.view(SIMULATED_FLEET)


@pytest.mark.parametrize("story", STORIES)
def test_each_story_gets_the_verdict_and_reasons_of_an_engineer(view, story):
    unit = assessment_of(view).units.fillna({"kind": ""}).loc[STORIES[story]]
    verdict, kind, words = EXPECTED[story]
    assert (unit["verdict"], unit["kind"] or None) == (verdict, kind), unit["reasons"]
    assert [word for word in words if word not in unit["reasons"]] == [], unit["reasons"]


def test_most_units_are_normal_and_few_need_action(view):
    counts = assessment_of(view).counts()
    assert counts[Verdict.ACT_NOW] == 2
    assert counts[Verdict.NORMAL] >= 0.75 * sum(counts.values())


def test_only_the_stories_are_overdue_or_quiet(view):
    units = assessment_of(view).in_service
    late = set(units.index[units["overdue"] != ""])
    # Poor oil is due again after half a year.
    assert late - {STORIES["wet, oxidised oil"]} == {STORIES["overdue"]}
    assert list(alarms.quiet_monitors(view).index) == [STORIES["quiet monitor"]]


def test_the_degassed_unit_was_faulty_and_its_rebound_is_no_fault(view):
    unit = STORIES["degassing"]
    events = view.only([unit]).readings("events")
    degassed = events.loc[events["kind"] == "degassing", "date"].item()

    def level(days):
        past = view.only([unit]).at(degassed + pd.Timedelta(days=days))
        return assessment_of(past).units.at[unit, "gas_level"]

    assert level(-5) >= Verdict.INVESTIGATE
    assert max(level(50), level(140)) <= Verdict.WATCH


def test_the_sisters_of_the_old_unit_stand_on_the_same_grid_with_sound_paper(view):
    sisters = assessment_of(view).units.loc[["Harbour T2", "Harbour T3"]]
    assert (sisters["dp"] > 700).all() and (sisters["verdict"] == "Normal").all()
    assert sisters["short_circuit_risk"].notna().all()


def test_the_spectra_give_their_surveys_metrics(view):
    surveys = view.readings("vibration").set_index(["transformer", "date"])
    documents = view.documents("vibration-spectra")
    assert len(documents) == 3
    for document in documents:
        survey = surveys.loc[(document.transformer, pd.Timestamp(document.body["date"]))]
        found = metrics(np.array(document.body["velocity"]))
        assert found == pytest.approx((survey["rms"], survey["rmsd"]), rel=0.005)


def test_published_fleets_hold_their_cases_and_nothing_else(demo):
    held = {
        fleet.name: {
            table: len(rows)
            for table in TABLES.keys() - {"transformers"}
            if len(rows := demo.store.read(table, fleet=fleet.name))
        }
        for fleet in demo.fleets()
        if fleet.kind == "published" and fleet.credit
    }
    assert held == {
        "Hu et al.": {"vibration": 123},
        "Yahaya et al.": {"health_by_age": 25},
        "Liu et al.": {"oil": 9},
        "KTH thesis": {"aspects": 48},
        "Flores et al.": {"oil": 1},
    }


@pytest.mark.parametrize("today", ["2028-02-29", "2031-01-01 00:20"])
def test_the_simulated_readings_are_in_range_and_end_today(today):
    for batch in simulated_fleet(pd.Timestamp(today)).batches:
        for name, values in batch.rows.items():
            column = TABLES[batch.table][name]
            if column.kind == "date":
                assert values.max() <= pd.Timestamp(today)
            elif column.low is not None:
                assert values.dropna().between(column.low, column.high).all(), name


def test_loading_it_again_changes_nothing_and_removing_it_leaves_nothing(workspace):
    load_demo(workspace.store, "2026-05-05")
    version = workspace.store.version()
    load_demo(workspace.store, "2026-05-05")
    assert workspace.store.version() == version
    workspace.store.remove_demo(who="test")
    assert workspace.fleets() == []
