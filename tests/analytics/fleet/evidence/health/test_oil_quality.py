import numpy as np
import pandas as pd
import pytest

from analytics.fleet.core import settings
from analytics.fleet.evidence import health
from analytics.fleet.evidence.health.breakdown import breakdown
from analytics.fleet.verdict.assessment import assessment_of
from analytics.fleet.verdict.history import verdict_history
from tests.support import add

GASES = {"h2": 12, "ch4": 6, "c2h6": 4, "c2h4": 3, "c2h2": 0, "co": 180, "co2": 1500}


def history(unit, *tests, last="2020-09-07"):
    dates = pd.date_range(end=last, periods=len(tests), freq="182D")
    return [
        {"transformer": unit, "date": f"{date:%Y-%m-%d}", **GASES, **results}
        for date, results in zip(dates, tests, strict=True)
    ]


def judged(workspace, *rows, as_of="2020-10-01"):
    add(workspace, "oil", [row for unit in rows for row in unit])
    return assessment_of(workspace.view(None, pd.Timestamp(as_of))).units


def test_one_poor_result_is_watch_and_a_grave_confirmed_one_is_investigate(workspace):
    units = judged(
        workspace,
        history("once", {"water": 9}, {"water": 45}),
        history("twice", {"water": 50}, {"water": 45}),
        history("soaked", {"water": 70}, {"water": 65}),
        history("one sample", {"water": 90, "bdv": 10}),
        history("both", *[{"water": 45, "bdv": 28}] * 2),
        history("dried", {"water": 50}, {"water": 45}, {"water": 9}),
        history("acid", {"acidity": 0.4}, {"acidity": 0.5}),
        history("near", {"water": 38}),
        history("dark", {"colour": 6}),
    )
    assert units["verdict"].to_dict() == {
        "twice": "Watch",
        "one sample": "Watch",
        "soaked": "Investigate",
        "both": "Investigate",
        "once": "Watch",
        "acid": "Watch",
        **dict.fromkeys(("dried", "near", "dark"), "Normal"),
    }
    assert units.at["once", "reasons"] == "Oil quality poor on 7 Sep 2020: water 45 ppm (limit 40)."
    assert "Confirm" in units.at["once", "action"]
    assert "50 the time before" in units.at["twice", "reasons"]
    assert "reclaim" in units.at["acid", "action"]
    assert "near its limits: water 38 ppm" in units.at["near", "reasons"]


def test_no_single_result_goes_above_watch(workspace):
    rng = np.random.default_rng(3)
    ranges = {"water": 300, "bdv": 90, "acidity": 2, "ift": 50, "dissipation": 30, "colour": 8}
    rows = [
        history(f"{test} {n}", {test: round(rng.uniform(0.05, 1) * top, 2)})
        for test, top in ranges.items()
        for n in range(12)
    ]
    assert set(judged(workspace, *rows)["verdict"]) == {"Normal", "Watch"}


@pytest.mark.parametrize(
    ("method", "kv", "verdict"),
    [
        ("D877", 44, "Normal"),
        ("D877", 25, "Normal"),
        ("D877", 24, "Watch"),
        ("D1816 1 mm", 23, "Normal"),
        ("D1816 1 mm", 22, "Watch"),
    ],
)
def test_a_breakdown_voltage_passes_or_fails_by_its_own_method(workspace, method, kv, verdict):
    # The floors are those of IEEE C57.106-2015, Table 3, up to 69 kV.
    unit = judged(workspace, history("A", {"bdv": kv, "bdv_method": method}, {})).loc["A"]
    assert unit["verdict"] == verdict
    assert (unit["hi"] == 100) == (verdict == "Normal")
    assert f"Breakdown voltage, {method}" in breakdown(workspace.view(), "A").tests["label"].values


def test_the_fleet_supplies_a_method_that_the_file_does_not(workspace):
    assert judged(workspace, history("A", {"bdv": 27})).at["A", "verdict"] == "Watch"
    fleet = workspace.view().name
    settings.save(workspace.store, fleet, health.HealthSettings, {"bdv_method": "D877"}, who="t")
    assert assessment_of(workspace.view()).units.at["A", "verdict"] == "Normal"


def test_a_dissipation_factor_that_may_be_from_a_hot_test_is_only_noted(workspace):
    units = judged(workspace, history("A", {"dissipation": 3}), history("B", {"dissipation": 8}))
    assert units["verdict"].to_dict() == {"A": "Normal", "B": "Watch"}


def test_old_or_treated_oil_asks_for_a_test_and_its_history_keeps_the_verdict_of_its_day(workspace):
    add(workspace, "events", [{"transformer": "new", "date": "2020-09-20", "kind": "oil change"}])
    wet = ({"water": 70}, {"water": 65})
    units = judged(workspace, history("old", *wet, last="2005-01-01"), history("new", *wet))
    assert set(units["verdict"]) == {"Watch"}
    assert "1 Jan 2005" in units.at["old", "reasons"]
    assert "before the oil was treated" in units.at["new", "reasons"]
    assert [step["level"] for step in verdict_history(workspace.view(), "old").result] == [2, 3]
