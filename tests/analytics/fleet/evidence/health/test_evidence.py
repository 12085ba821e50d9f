import numpy as np
import pandas as pd
import pytest

from analytics.errors import UserError
from analytics.fleet.core import settings
from analytics.fleet.evidence import health
from analytics.fleet.evidence.health.breakdown import breakdown
from analytics.fleet.evidence.health.evidence import oil_evidence, paper_evidence
from analytics.fleet.evidence.kind import Verdict
from analytics.fleet.verdict.assessment import assessment_of
from analytics.methods.health import DEFAULT_SCHEME
from tests.support import add

GASES = {"h2": 10, "ch4": 5, "c2h6": 5, "c2h4": 5, "c2h2": 0, "co": 100, "co2": 1000}
OIL = {"bdv": 70, "ift": 40, "acidity": 0.01, "water": 5, "colour": 1, "dissipation": 0.05}
WET = OIL | {"water": 60, "bdv": 28}


def sample(date, unit="A", **tests):
    return {"transformer": unit, "date": date, **tests}


def view_of(workspace, *rows):
    add(workspace, "oil", rows)
    return workspace.view()


def save(workspace, section, **values):
    settings.save(workspace.store, workspace.view().name, section, values, who="test")


def test_an_empty_store_has_no_evidence(workspace):
    view = workspace.view()
    assert oil_evidence(view).values.empty
    assert paper_evidence(view).values.empty
    assert health.index_history(view).empty


def test_tests_of_different_days_are_joined_and_old_evidence_does_not_vanish(workspace):
    view = view_of(
        workspace,
        sample("2001-01-01", furan=2000),
        sample("2003-01-01", **OIL),
        sample("2003-06-01", **GASES),
        sample("2004-03-01", **GASES),
    )
    history = health.index_history(view)
    assert history["hi"].tolist() == pytest.approx([0, 100 * 6 / 11, 100 * 16 / 21, 100])
    values = oil_evidence(view).values.loc["A"]
    assert (values["hi"], values["oil_quality"]) == (100, 1)
    assert values["hi_tested"] == pytest.approx(16 / 21)
    furan = breakdown(view, "A").tests.iloc[-1]
    assert np.isnan(furan["score"])
    assert furan["date"] == pd.Timestamp("2001-01-01")


def test_the_index_raises_a_verdict_only_below_limits_that_the_fleet_sets(workspace):
    view = view_of(
        workspace,
        sample("2020-01-01", "good", **GASES, **WET, furan=10),
        sample("2020-01-01", "fair", **GASES, **WET, furan=400),
        sample("2020-01-01", "poor", **GASES | {"c2h4": 120}, **WET, furan=1500),
    )
    assert oil_evidence(view).findings.empty
    save(workspace, health.HealthSettings, watch_below=70, investigate_below=50)
    findings = oil_evidence(workspace.view()).findings.set_index("transformer")
    assert findings["level"].to_dict() == {"fair": Verdict.WATCH, "poor": Verdict.INVESTIGATE}
    assert findings.at["fair", "reason"] == (
        "Health index 67 %; oil quality rated D, with water 60 ppm"
    )
    steps = breakdown(view, "poor")
    assert steps.factors["rating"].tolist() == ["C", "D", "E"]
    assert steps.tests["lost"].sum() == pytest.approx(100 - steps.latest["hi"])


def test_one_clean_test_cannot_clear_a_unit(workspace):
    view = view_of(workspace, sample("2020-01-01", colour=0.5))
    assert assessment_of(view).units.at["A", "verdict"] == "No data"


def test_a_monitor_stands_in_only_where_no_laboratory_has_measured_gases(workspace):
    gassy = GASES | {"c2h4": 90, "source": "monitor"}
    view = view_of(
        workspace,
        sample("2020-01-01", "both", **GASES, source="lab"),
        sample("2020-02-01", "both", **gassy),
        sample("2020-02-01", "monitored", **gassy),
    )
    values = oil_evidence(view).values
    assert values["hi"].to_dict() == {"both": 100, "monitored": 75}
    assert "thin: gases from a monitor" in values.at["monitored", "summary"]


def test_another_fluids_water_is_not_scored_with_limits_for_mineral_oil(workspace):
    add(workspace, "transformers", [{"transformer": "A", "fluid": "other"}])
    view = view_of(workspace, sample("2020-01-01", **GASES, water=180))
    assert health.latest_index(view).at["A", "hi"] == 100
    assert "for mineral oil" in breakdown(view, "A").cautions[-1]


def test_unknown_voltage_is_said(workspace):
    view = view_of(workspace, sample("2020-01-01", **GASES, **OIL))
    assert "69 kV" in breakdown(view, "A").cautions[0]


def test_rounding_does_not_change_the_condition():
    assert [health.index_words(hi) for hi in (84.52, 85, 29.8)] == [
        *("84 %, good", "85 %, very good", "29 %, very poor")
    ]


def test_paper_findings(workspace):
    view = view_of(
        workspace,
        sample("2020-01-01", "new", furan=0),
        sample("2020-01-01", "aged", furan=1000),
        sample("2020-01-01", "spent", dp=200, furan=50),
    )
    evidence = paper_evidence(view)
    aged = evidence.values.loc["aged", ["dp", "dp_low", "dp_high"]]
    assert aged.tolist() == pytest.approx([431, 431, 719], abs=0.5)
    assert evidence.findings.set_index("transformer")["level"].to_dict() == {
        "aged": Verdict.INVESTIGATE,
        "spent": Verdict.ACT_NOW,
    }


def test_act_now_on_furan_needs_a_second_result_and_a_leap_is_in_doubt(workspace):
    furans = {"once": [9000], "twice": [7000, 9000], "leap": [40, 1500], "aged": [700, 1500]}
    view = view_of(
        workspace,
        *(
            sample(f"{2018 + year}-01-01", unit, furan=furan)
            for unit, results in furans.items()
            for year, furan in enumerate(results)
        ),
    )
    assert paper_evidence(view).findings.set_index("transformer")["level"].to_dict() == {
        "once": Verdict.INVESTIGATE,
        "twice": Verdict.ACT_NOW,
        "leap": Verdict.WATCH,
        "aged": Verdict.INVESTIGATE,
    }


def test_paper_does_not_recover_with_fresh_oil(workspace):
    events = [{"transformer": "changed", "date": "2020-06-01", "kind": "oil change"}]
    add(workspace, "events", events)
    view = view_of(
        workspace,
        *(sample("2020-01-01", unit, furan=5000) for unit in ("changed", "retested", "rewound")),
        sample("2020-01-01", "sampled", dp=300),
        *(sample("2021-01-01", unit, furan=100) for unit in ("changed", "retested", "sampled")),
        sample("2021-01-01", "rewound", dp=1000),
    )
    assert health.latest_paper(view)["dp"].round().to_dict() == {
        "changed": 232,
        "retested": 717,
        "rewound": 1000,
        "sampled": 300,
    }
    assert (paper_evidence(view).values["date"] == "2021-01-01").all()


def test_default_settings_are_the_default_scheme(workspace):
    assert health.scheme_of(workspace.view()) == DEFAULT_SCHEME


def test_edited_limits_and_weights_apply(workspace):
    view_of(workspace, sample("2020-01-01", **GASES, furan=1000))
    ratings = health.HealthLimits().ratings | {
        "Furan up to, ppb": {"A": 500, "B": 1000, "C": 2000, "D": 4000}
    }
    save(workspace, health.HealthLimits, ratings=ratings)
    save(workspace, health.HealthSettings, furan_weight=10, dp_formula="De Pablo")
    unit = assessment_of(workspace.view()).units.loc["A"]
    assert (unit["hi"], round(unit["dp"])) == (87.5, 719)


def test_settings_that_make_no_sense_are_refused(workspace):
    view_of(workspace, sample("2020-01-01", **GASES))
    gases = health.HealthLimits().gases
    with pytest.raises(UserError, match="h2 must rise"):
        save(workspace, health.HealthLimits, gases=gases | {"h2": gases["h2"] | {"Score 2": 1}})
    with pytest.raises(UserError, match="every cell"):
        save(workspace, health.HealthLimits, gases={"h2": gases["h2"]})
    with pytest.raises(UserError, match="one weight"):
        save(workspace, health.HealthSettings, gas_weight=0, oil_weight=0, furan_weight=0)


def test_oil_quality_that_no_longer_counts_is_named(workspace):
    view = view_of(
        workspace,
        sample("2020-01-01", "lapsed", **GASES, **WET),
        sample("2024-01-01", "lapsed", **GASES),
        sample("2024-01-01", "never", **GASES),
        sample("2024-01-01", "current", **GASES, **OIL),
    )
    summary = oil_evidence(view).values["summary"]
    assert summary["lapsed"].endswith("; oil quality of 1 Jan 2020 is too old to count")
    assert not summary[["never", "current"]].str.contains("too old").any()
