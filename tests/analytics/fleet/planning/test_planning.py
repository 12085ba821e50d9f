import io

import numpy as np
import openpyxl
import pandas as pd
import pytest

from analytics.fleet.evidence.reliability import failure_chances
from analytics.fleet.planning import PlanSettings, fleet_plan, plan_workbook, ranking
from tests.support import add

TODAY = pd.Timestamp.now().normalize() - pd.Timedelta(days=2)
CALM = {"date": TODAY, "h2": 10, "ch4": 5, "c2h6": 5, "c2h4": 2, "c2h2": 0}
ARCING = CALM | {"h2": 900, "c2h4": 300, "c2h2": 250}


@pytest.fixture
def fleet(workspace):
    register = {
        "transformer": ["=arcing", "worn", "old", "new", "gone", "unknown"],
        "year": TODAY.year - np.array([3, 60, 55, 5, 70, np.nan]),
        "importance": [2, 9, 9, 5, 9, None],
        "mva": [63, 252, 63, 63, 63, None],
        "status": ["in service"] * 4 + ["retired", "in service"],
    }
    add(workspace, "transformers", register)
    oil = [
        ARCING | {"transformer": "=arcing", "dp": 1000},
        CALM | {"transformer": "worn", "dp": 300, "acidity": 0.4, "bdv": 20},
        CALM | {"transformer": "old", "dp": 600, "h2": 20, "acidity": 0.01, "bdv": 70},
        CALM | {"transformer": "new"},
    ]
    add(workspace, "oil", oil)
    return workspace


def test_a_long_silent_unit_does_not_lead_the_ranking(fleet):
    add(fleet, "oil", [ARCING | {"transformer": "forgotten", "date": "1995-01-01", "dp": 150}])
    assert pd.isna(ranking(fleet.view()).units.at["forgotten", "rank"])


def test_the_published_fleet_gives_the_thesis_ranking(demo):
    ranked = ranking(demo.view("KTH thesis"))
    units = ranked.units.sort_index()
    assert units.score.round(2).tolist() == [1.36, 3.24, 3.24, 4.21, 6.00, 2.33, 4.64, 5.06]
    assert units["rank"].tolist() == [1, 3, 3, 4, 7, 2, 5, 6]
    assert units.technical_risk.tolist() == [8, 6, 6, 5, 3, 7, 4, 4]
    assert ranked.by_risk.index[:3].tolist() == ["TRAFO 6", "TRAFO 7", "TRAFO 8"]


@pytest.mark.parametrize(
    ("aspect", "worst"),
    [
        ("Gases", "Quarry T2"),
        ("Oil", "Foundry T5"),
        ("Paper", "Harbour T1"),
        ("Vibration", "Eastfield T4"),
        ("Short circuit", "Harbour T1"),
        ("Age", "Foundry T5"),
    ],
)
def test_each_aspect_puts_its_story_first(demo, aspect, worst):
    assert ranking(demo.view("Simulated fleet")).aspects[aspect].idxmin() == worst


def test_retired_units_are_left_out_and_missing_aspects_stay_missing(fleet):
    ranked = ranking(fleet.view())
    assert "gone" not in ranked.units.index
    assert ranked.units.index[-1] == "unknown" and np.isnan(ranked.units.at["unknown", "rank"])
    assert ranked.aspects.loc["new"].dropna().index.tolist() == ["Gases", "Age"]
    assert ranked.aspects.at["new", "Gases"] == ranked.aspects.at["old", "Gases"]


def test_an_act_now_unit_behind_a_lesser_one_is_reported(fleet):
    view = fleet.view()
    assert ranking(view).buried().index.tolist() == ["=arcing"]
    gases_only = ranking(view, {"Oil": 0, "Paper": 0, "Age": 0})
    assert gases_only.buried().empty
    assert gases_only.buried("risk_index").index.tolist() == ["=arcing"]


def test_an_imported_aspect_does_not_replace_one_of_ours(fleet):
    add(fleet, "aspects", {"transformer": ["new", "unknown"], "aspect": "Age", "rank": [2, 1]})
    aspects = ranking(fleet.view()).aspects
    assert aspects[["Age", "Age (imported)"]].idxmin().tolist() == ["worn", "unknown"]


def test_act_now_goes_first_and_worn_paper_is_never_refurbished(fleet):
    plan = fleet_plan(fleet.view())
    assert plan.work.index[0] == "=arcing" and plan.waiting.empty
    assert plan.work.at["worn", "treatment"] == "Replace"
    assert "new" not in plan.work.index
    assert plan.years.committed.max() <= plan.settings.budget
    assert plan.work.saving.sum() == pytest.approx(
        (plan.years.cost_untreated - plan.years.cost).sum()
    )
    assert any("median age of 30: 1 unit" in text for text in plan.assumptions)


@pytest.mark.parametrize("years_later", [0, 8])
def test_an_act_now_unit_is_repaired_at_once_with_no_budget(fleet, years_later):
    view = fleet.view(None, TODAY + pd.DateOffset(years=years_later))
    plan = fleet_plan(view, PlanSettings(budget=0))
    assert plan.work[["year", "treatment", "price"]].T.to_dict("list") == {
        "=arcing": [1, "Repair", 300_000]
    }
    assert plan.years.repairs.tolist() == [300_000] + [0] * 9
    assert plan.years.committed.sum() == 0
    assert any("years old" in text for text in plan.cautions) == bool(years_later)


def test_a_repair_takes_nothing_from_the_budget(fleet):
    plan = fleet_plan(fleet.view(), PlanSettings(budget=1_500_000))
    assert plan.years.loc[1, ["repairs", "committed"]].tolist() == [300_000, 1_500_000]


def test_paper_that_calls_for_act_now_is_beyond_repair(fleet):
    add(fleet, "oil", [CALM | {"transformer": "unknown", "dp": 150}])
    work = fleet_plan(fleet.view(), PlanSettings(budget=0)).work
    assert work.treatment.to_dict() == {"=arcing": "Repair", "unknown": "Replace"}


def test_costs_grow_with_size_when_asked(fleet):
    plan = fleet_plan(fleet.view(), PlanSettings(size_exponent=0.5, budget=1e7))
    assert plan.work.at["worn", "price"] == 3_000_000


def test_doing_nothing_agrees_with_the_reliability_page(demo):
    view = demo.view("Simulated fleet")
    by_age = PlanSettings(watch_percent=0, investigate_percent=0, act_percent=0)
    expected = failure_chances(view).within_10.sum()
    assert fleet_plan(view, by_age).years.failures_untreated.sum() == pytest.approx(expected, 0.01)


def test_the_workbook_holds_the_plan_and_keeps_names_as_text(fleet):
    view = fleet.view()
    plan = fleet_plan(view)
    book = openpyxl.load_workbook(io.BytesIO(plan_workbook(view, plan)))
    assert book.sheetnames == ["Plan", "Years", "Assumptions"]
    assert (book["Plan"]["B2"].value, book["Plan"]["B2"].data_type) == ("=arcing", "s")
    assert [cell.value for cell in book["Plan"]["E"]] == [
        "Price (EUR, example costs)",
        *plan.work.price,
    ]
    assert book["Plan"]["M2"].value == "Act now, outside the budget"
    assert set(plan.assumptions) <= {cell.value for cell in book["Assumptions"]["A"]}
