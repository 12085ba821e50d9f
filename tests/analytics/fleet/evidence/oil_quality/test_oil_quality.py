import numpy as np
import pandas as pd
import pytest

from analytics.errors import UserError
from analytics.fleet.core import now, settings
from analytics.fleet.evidence import health
from analytics.fleet.evidence.health.breakdown import breakdown
from analytics.fleet.evidence.oil_quality import OilQualityLimits, OilQualitySettings
from analytics.fleet.verdict.assessment import assessment_of
from analytics.fleet.verdict.history import verdict_history
from components.figures.catalogue import named_chart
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


def with_settings(workspace, section=OilQualitySettings, **values):
    settings.save(workspace.store, workspace.view().name, section, values, who="test")
    return assessment_of(workspace.view(None, pd.Timestamp("2020-10-01"))).units


def test_one_poor_result_is_watch_and_two_of_water_or_breakdown_are_investigate(workspace):
    units = judged(
        workspace,
        history("once", {"water": 9}, {"water": 45}),
        history("twice", {"water": 50}, {"water": 45}),
        history("one sample", {"water": 90, "bdv": 10}),
        history("same day", {"water": 45}) + history("same day", {"water": 9}),
        history("dried", {"water": 50}, {"water": 45}, {"water": 9}),
        history("acid", {"acidity": 0.4}, {"acidity": 0.5}),
        history("near", {"water": 38}),
        history("dark", {"colour": 6}),
    )
    assert units["verdict"].to_dict() == {
        "twice": "Investigate",
        "one sample": "Investigate",
        "same day": "Watch",
        "once": "Watch",
        "acid": "Watch",
        **dict.fromkeys(("dried", "near", "dark"), "Normal"),
    }
    assert units.at["once", "reasons"] == "Oil quality poor on 7 Sep 2020: water 45 ppm (limit 40)."
    assert "Resample" in units.at["once", "action"]
    assert "50 the time before" in units.at["twice", "reasons"]
    assert "reclaim" in units.at["acid", "action"]
    assert "fair: water 38 ppm (good up to 30)" in units.at["near", "reasons"]
    noted = with_settings(workspace, one_poor="a note")
    assert noted["verdict"][["once", "acid", "twice"]].tolist() == [
        "Normal",
        "Watch",
        "Investigate",
    ]
    assert "poor on 7 Sep 2020" in noted.at["once", "reasons"]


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
    assert with_settings(workspace, bdv_method="D877").at["A", "verdict"] == "Normal"


def test_a_dissipation_factor_that_may_be_from_a_hot_test_is_only_noted(workspace):
    hot = {"dissipation_basis": "not stated"}
    rows = [history(f"{n} %", {"dissipation": n, **hot}) for n in (0.5, 5, 8, 51)]

    def watched(units):
        return sorted(units.index[units["verdict"] == "Watch"])

    assert watched(judged(workspace, *rows)) == ["51 %", "8 %"]
    assert watched(with_settings(workspace, dissipation_at="25 °C")) == ["5 %", "51 %", "8 %"]
    assert watched(with_settings(workspace, dissipation_at="90 °C")) == ["51 %"]


def test_saturation_needs_the_temperature_of_the_same_sample(workspace):
    cold = {"water": 15, "oil_temperature": 0}
    add(workspace, "transformers", [{"transformer": "S", "fluid": "silicone"}])
    units = judged(
        workspace, history("A", cold, cold), history("B", cold, {"water": 15}), history("S", cold)
    )
    assert units["verdict"].to_dict() == {"A": "Watch", "B": "Normal", "S": "Normal"}
    assert units["relative_saturation"].notna().to_dict() == {"A": True, "B": False, "S": False}
    confirmed = with_settings(workspace, unchecked_saturation=True, most_saturation=75)
    assert confirmed.at["S", "relative_saturation"] == pytest.approx(17.0, abs=0.05)
    assert set(confirmed["verdict"]) == {"Normal"}


def test_a_fleet_can_choose_its_guide_and_change_a_limit(workspace):
    assert judged(workspace, history("A", {"water": 38})).at["A", "verdict"] == "Normal"
    table, row = OilQualityLimits().mineral_iec, "Water, ppm: poor above"
    tight = table | {row: table[row] | {"Up to 72.5 kV": 37}}
    assert (
        "(limit 37)"
        in with_settings(workspace, OilQualityLimits, mineral_iec=tight).at["A", "reasons"]
    )
    assert "(limit 35)" in with_settings(workspace, mineral_guide="IEEE C57.106").at["A", "reasons"]
    with pytest.raises(UserError, match="fair must come before"):
        with_settings(
            workspace, OilQualityLimits, mineral_iec=table | {row: dict.fromkeys(table[row], 1)}
        )


def test_an_index_of_oil_tests_alone_goes_no_further_than_they_do(workspace):
    sample = {"date": "2020-09-07", "transformer": ["fair", "poor"], "bdv": [44, 39]}
    add(workspace, "transformers", {"transformer": ["fair", "poor"], "kv": 132})
    add(workspace, "oil", sample)
    units = with_settings(workspace, health.HealthSettings, watch_below=70, investigate_below=50)
    assert (units["hi"] < 50).all()
    assert units["verdict"].to_dict() == {"poor": "Watch", "fair": "No data"}


def breakdowns(kvs, date, start=0, **more):
    names = [f"T{n}" for n in range(start, start + len(kvs))]
    return {
        "transformer": names,
        "date": date,
        "bdv": kvs,
        "bdv_method": "D1816 2 mm",
        **GASES,
        **more,
    }


@pytest.mark.parametrize(
    ("failing", "passing", "verdict"), [(16, 14, "Normal"), (15, 15, "Watch"), (29, 0, "Watch")]
)
def test_a_breakdown_test_that_most_of_a_fleet_fails_is_a_note(
    workspace, failing, passing, verdict
):
    add(workspace, "oil", breakdowns([23] * (failing - 1) + [22] + [55] * passing, "2020-09-07"))
    units = judged(
        workspace, history("switch", {"bdv": 25, "bdv_method": "D1816 2 mm", "compartment": "ltc"})
    )
    assert (units.at["T0", "verdict"], units.at["switch", "tap_changer_verdict"]) == (verdict,) * 2
    assert ("most of the fleet" in units.at["T0", "reasons"]) == (verdict == "Normal")
    assert units.at[f"T{failing - 1}", "verdict"] == "Watch"
    assert with_settings(workspace, doubt_common_failures=False).at["T0", "verdict"] == "Watch"


def test_doubt_follows_other_units_results_but_not_their_resamples_or_the_future(workspace):
    def verdict(until=None):
        return assessment_of(workspace.view(None, until)).units.at["T0", "verdict"]

    first = now().normalize() - pd.Timedelta(days=40)
    days = [f"{first + pd.Timedelta(days=n):%Y-%m-%d}" for n in range(36)]
    add(workspace, "oil", breakdowns([30], days[0]))
    add(workspace, "oil", breakdowns([30] * 35, days[1:]) | {"transformer": "resampled"})
    assert verdict() == "Watch"
    add(workspace, "oil", breakdowns([30] * 26, days[-1], start=1))
    assert verdict() == "Watch"
    add(workspace, "oil", breakdowns([30] * 2, days[-1], start=27))
    assert (verdict(), verdict(pd.Timestamp(days[-2]))) == ("Normal", "Watch")
    assert [step["level"] for step in verdict_history(workspace.view(), "T0").result] == [2]


def test_the_plot_steps_its_limit_and_breaks_its_line_with_the_method(workspace):
    tests = [{"bdv": 35, "bdv_method": method} for method in ("D877", "D1816 2 mm")]
    judged(workspace, history("A", *tests))
    limit, line, poor = named_chart("oil-quality", workspace.view(), "A").data
    assert list(limit["y"]) == [25, 25, 40, 40]
    assert (line["y"].fillna(0).tolist(), len(poor["y"])) == ([35, 0, 35], 1)


def test_old_or_treated_oil_asks_for_a_test_and_its_history_keeps_the_verdict_of_its_day(workspace):
    add(workspace, "events", [{"transformer": "new", "date": "2020-09-20", "kind": "oil change"}])
    wet = ({"water": 70}, {"water": 65})
    units = judged(workspace, history("old", *wet, last="2005-01-01"), history("new", *wet))
    assert set(units["verdict"]) == {"Watch"}
    assert "1 Jan 2005" in units.at["old", "reasons"]
    assert "before the oil was treated" in units.at["new", "reasons"]
    assert [step["level"] for step in verdict_history(workspace.view(), "old").result] == [2, 3]
