import json

import numpy as np
import pandas as pd
import pytest

from analytics.errors import ConflictError, UserError
from analytics.fleet.core import settings
from analytics.fleet.core.view import now
from analytics.fleet.core.workspace import Workspace
from analytics.fleet.evidence.kind import Verdict
from analytics.fleet.planning.settings import RankingSettings
from analytics.fleet.verdict import changes
from analytics.fleet.verdict.assessment import EvidenceAgeSettings, assessment_of, records
from analytics.fleet.verdict.dossier import Dossier
from analytics.fleet.verdict.history import verdict_history
from tests.support import add

CLEAN = {"h2": 10, "ch4": 5, "c2h6": 3, "c2h4": 2, "c2h2": 0, "co": 150, "co2": 1200}
ARCING = CLEAN | {"h2": 300, "ch4": 60, "c2h4": 80, "c2h2": 120}
TYPICAL = {
    **CLEAN,
    "c2h2": 0.5,
    "water": 12,
    "acidity": 0.04,
    "furan": 150,
}


def ago(days):
    return (now().normalize() - pd.Timedelta(days=days)).isoformat()


def sample(unit, days, values=CLEAN):
    return {"transformer": unit, "date": ago(days), **values}


def verdicts(view):
    return dict(assessment_of(view).units["verdict"])


def test_no_evidence_is_never_normal(workspace):
    add(workspace, "transformers", [{"transformer": "nameplate only", "year": 1990}])
    add(workspace, "events", [{"transformer": "event only", "date": ago(5), "kind": "repair"}])
    add(workspace, "loading", [{"transformer": "load only", "date": ago(5), "load_pu": 0.5}])
    add(
        workspace,
        "fault_currents",
        [{"transformer": "fault only", "date": ago(5), "current_pu": 2}],
    )
    add(workspace, "oil", [sample("excluded", 5, CLEAN | {"excluded": True})])
    add(workspace, "oil", [sample("tap changer", 5, CLEAN | {"compartment": "ltc"})])
    add(workspace, "oil", [sample("drop-out", 5, dict.fromkeys(CLEAN, 0))])
    add(workspace, "oil", [sample("air only", 5, {"o2": 9000, "n2": 50000})])
    add(workspace, "oil", [sample("tested", 5)])
    found = verdicts(workspace.view())
    assert found.pop("tested") == "Normal"
    assert found == dict.fromkeys(found, "No data")
    assert verdicts(workspace.view(as_of=ago(6)))["tested"] == "No data"


def test_worse_evidence_never_improves_a_verdict(workspace):
    """Random units, each with twins whose latest sample or survey is worse in one value."""
    rng = np.random.default_rng(7)
    oil, surveys = [], []
    worse = [*TYPICAL, "rms", "rmsd"]
    for number in range(120):
        level = {name: value * rng.lognormal(0, 1.1) for name, value in TYPICAL.items()}
        days = np.sort(rng.choice(900, rng.integers(1, 7), replace=False))[::-1]
        history = [{n: v * rng.lognormal(0, 0.25) for n, v in level.items()} for _ in days]
        survey = {"rms": 5 * rng.lognormal(0, 0.5), "rmsd": 5 * rng.lognormal(0, 0.5)}
        for twin in ["as is", *worse]:
            factor = rng.choice([1.3, 3, 20])

            def worsened(values, twin=twin, factor=factor):
                return {
                    n: min(v * factor, 9)
                    if n == twin == "acidity"
                    else v * (factor if n == twin else 1)
                    for n, v in values.items()
                }

            unit = f"{number}/{twin}"
            latest = [*history[:-1], worsened(history[-1])]
            oil += [sample(unit, int(day), row) for day, row in zip(days, latest, strict=True)]
            surveys.append(sample(unit, 3, worsened(survey)))
    add(workspace, "oil", oil)
    add(workspace, "vibration", surveys)
    levels = assessment_of(workspace.view()).units["level"]
    base = levels[[f"{unit.split('/')[0]}/as is" for unit in levels.index]].to_numpy()
    assert list(levels.index[levels < base]) == []
    assert set(base) >= {Verdict.NORMAL, Verdict.WATCH, Verdict.INVESTIGATE, Verdict.ACT_NOW}
    assert (levels > base).sum() > 100


def test_the_worst_evidence_decides_and_comes_first(workspace):
    add(workspace, "oil", [sample(unit, 5) for unit in ("clean", "shaking", "retired")])
    add(workspace, "oil", [sample("brittle", 5, CLEAN | {"dp": 400}), sample("retired", 2, ARCING)])
    add(workspace, "vibration", [sample("shaking", 5, {"rms": 3, "rmsd": 30})])
    add(workspace, "transformers", [{"transformer": "retired", "status": "retired"}])
    add(workspace, "transformers", [{"transformer": "untested"}])
    assessment = assessment_of(workspace.view())
    assert list(assessment.units.index) == ["shaking", "brittle", "untested", "clean", "retired"]
    assert list(assessment.units["verdict"][:4]) == ["Act now", "Investigate", "No data", "Normal"]
    assert assessment.counts()[Verdict.ACT_NOW] == 1
    assert "400" in assessment.units.loc["brittle", "reasons"]


def test_assessing_only_what_changed_equals_assessing_from_cold(workspace, tmp_path):
    rng = np.random.default_rng(3)
    units = [f"U{number}" for number in range(6)]
    add(workspace, "oil", [sample(unit, days) for unit in units for days in (700, 400)])
    store = workspace.store
    steps = [
        lambda unit: add(workspace, "oil", [sample(unit, int(rng.integers(300)), ARCING)]),
        lambda unit: add(workspace, "oil", [sample("new", 9, {"furan": 3000})]),
        lambda unit: add(
            workspace, "oil", [sample(unit, d, CLEAN | {"source": "monitor"}) for d in range(9)]
        ),
        lambda unit: add(workspace, "vibration", [sample(unit, 4, {"rms": 10, "rmsd": 15})]),
        lambda unit: add(workspace, "events", [sample(unit, 1, {"kind": "degassing"})]),
        lambda unit: add(
            workspace, "transformers", [{"transformer": unit, "kv": 400, "year": 1970}]
        ),
        lambda unit: add(workspace, "oil", [sample("elsewhere", 3, ARCING)], fleet="Other"),
        lambda unit: settings.save(
            store, "My fleet", EvidenceAgeSettings, {"oil_years": 0.5}, who="t"
        ),
        lambda unit: store.undo(2, who="test"),
    ]
    for step in steps:
        assessment_of(workspace.view("My fleet"))
        step(str(rng.choice(units)))
        cold = Workspace(tmp_path / "default.db")
        expected = records(assessment_of(cold.view("My fleet")).units)
        cold.close()
        assert records(assessment_of(workspace.view("My fleet")).units) == expected


def test_daily_medians_follow_additions_corrections_and_undo(workspace):
    def readings(hours, h2):
        dates = pd.Timestamp("2024-03-01") + pd.to_timedelta(hours, unit="h")
        return add(
            workspace, "oil", {"transformer": "M", "date": dates, "source": "monitor", "h2": h2}
        )

    steps = [
        lambda: readings(np.arange(24, 100), np.arange(76)),
        lambda: readings(np.arange(100, 130), 500),
        lambda: readings(np.arange(0, 24), 7),
        lambda: readings(np.arange(50, 70), 900),
        lambda: workspace.store.undo(2, who="test"),
        lambda: readings([200], 3),
    ]
    for step in steps:
        step()
        stored = workspace.store.read("oil")
        expected = stored.groupby(stored["date"].dt.date)["h2"].median()
        assert list(workspace.view().monitor_days()["h2"]) == list(expected)


def test_overdue_evidence_keeps_its_verdict_and_is_flagged(workspace):
    add(
        workspace,
        "oil",
        [sample("stale", 2500, CLEAN | {"furan": 50, "water": 9}), sample("fresh", 20)],
    )
    add(
        workspace, "oil", [sample("old oil tests", 1500, {"water": 9}), sample("old oil tests", 20)]
    )
    units = assessment_of(workspace.view()).units
    assert units.loc["stale", "verdict"] == "Normal"
    assert units.loc["stale", "overdue"] == "gas sample, oil tests, furan"
    assert units.loc["old oil tests", "overdue"] == "oil tests"
    assert units.loc["fresh", "overdue"] == ""


def test_what_changed_since_a_date_and_since_an_import(workspace):
    add(workspace, "oil", [sample(unit, 100) for unit in ("steady", "arcs", "corrected")])
    corrected = sample("corrected", 100, CLEAN | {"c2h2": 90})
    add(workspace, "oil", [sample("arcs", 3, ARCING), corrected, sample("new", 3)])
    view = workspace.view()

    def moves(since):
        rows = changes.moved(view, changes.levels_before(view, since).result)
        return {unit: (Verdict(row.was).label, row.verdict) for unit, row in rows.iterrows()}

    by_date = {"arcs": ("Normal", "Act now"), "new": ("No data", "Normal")}
    assert moves(pd.Timestamp(ago(50))) == by_date
    assert moves(changes.last_import(view)) == by_date | {"corrected": ("Normal", "Act now")}


def test_verdict_history_dates_each_change(workspace):
    add(workspace, "oil", [sample("T", 300), sample("T", 200), sample("T", 10, ARCING)])
    history = verdict_history(workspace.view(), "T").result
    assert [(change["date"], change["level"]) for change in history] == [
        (ago(300), Verdict.NORMAL),
        (ago(10), Verdict.ACT_NOW),
    ]


@pytest.mark.parametrize("unit", ["Quarry T2", "Millbrook T1", "Harbour T1"])
def test_verdict_history_agrees_with_the_fleet_as_it_stood(demo, unit):
    """A unit with lab samples, one with a monitor and one in a network."""
    own = demo.view().only([unit])
    history = verdict_history(demo.view(), unit).result
    assert history[-1]["level"] == assessment_of(own).units.loc[unit, "level"]
    for change in history[-2:]:
        then = assessment_of(demo.view(as_of=change["date"]).only([unit])).units.loc[unit]
        assert (change["level"], change["reasons"]) == (then["level"], then["reasons"])


def test_the_most_telling_test_follows_what_is_missing(workspace):
    add(workspace, "vibration", [sample("no gases", 5, {"rms": 2, "rmsd": 2})])
    add(workspace, "oil", [sample("one bad sample", 0, ARCING), sample("old", 5)])
    add(workspace, "oil", [sample("arcing", 300), sample("arcing", 0, ARCING)])
    add(workspace, "oil", [sample("weak paper", 5, CLEAN | {"dp": 400})])
    add(workspace, "transformers", [{"transformer": "old", "year": 1970}])
    view = workspace.view()
    for unit, start in {
        "no gases": "A dissolved gas analysis",
        "one bad sample": "A second gas sample",
        "arcing": "Turns ratio",
        "old": "Furan",
        "weak paper": "Fault currents",
    }.items():
        assert Dossier(view, unit).most_telling_test().startswith(start)


def test_settings_are_checked_kept_by_fleet_and_never_silently_overwritten(workspace):
    store, section = workspace.store, EvidenceAgeSettings
    settings.save(store, "A", section, {"oil_years": 1}, who="first", revision=0)
    with pytest.raises(ConflictError):
        settings.save(store, "A", section, {"oil_years": 2}, who="second", revision=0)
    with pytest.raises(UserError, match="Oil tests are overdue after"):
        settings.save(store, "A", section, {"oil_years": -1}, who="first")
    assert settings.load(store, "A", section)[0].oil_years == 1
    assert settings.load(store, "B", section)[0] == section()


@pytest.mark.parametrize("section", settings.sections().values(), ids=settings.sections())
def test_every_section_survives_its_form(section):
    flat = settings.flattened(section())
    assert all(isinstance(setting.value, str | float | int) for setting in flat)
    assert section.model_validate(settings.nested(flat, [s.value for s in flat])) == section()


def test_the_form_keeps_rows_that_the_defaults_lack():
    section = RankingSettings(weights=RankingSettings().weights | {"Bushings": {"Weight": 4}})
    flat = settings.flattened(section)
    assert RankingSettings(**settings.nested(flat, [s.value for s in flat])) == section


def test_assess_gives_the_promised_keys_and_null_for_what_is_missing(workspace, run):
    add(workspace, "oil", [sample("=arcs", 300), sample("=arcs", 3, ARCING)])
    add(workspace, "transformers", [{"transformer": "007"}])
    worst, untested = json.loads(run("assess", "--format", "json").stdout)
    assert (worst["rank"], worst["verdict"], worst["dga_status"]) == (1, "Act now", 3)
    assert worst["fault"] == "D2"
    assert 0 < worst["failure_probability"] <= 1
    missing = (
        "dga_status fault hi vibration_h vibration_grade failure_probability short_circuit_risk"
    )
    assert [untested[key] for key in missing.split()] == [None] * 7
    assert (untested["transformer"], untested["verdict"]) == ("007", "No data")

    assert run("assess", "--format", "csv").stdout.splitlines()[1].startswith("'=arcs,1,Act now,")
    assert "Act now" in run("assess").stdout
    assert "Act now" not in run("assess", "--as-of", ago(30)[:10]).stdout
    refused = run("assess", "--fleet", "nowhere")
    assert refused.exit_code == 1
    assert "no fleet named “nowhere”" in refused.stderr


def test_a_reading_dated_in_the_future_can_raise_a_verdict_but_hides_none(workspace):
    history = [sample(unit, 400) for unit in ("hidden", "raised", "well")]
    add(workspace, "oil", [*history, sample("hidden", 5, ARCING)])
    add(workspace, "vibration", [sample("loose", 5, {"rms": 40, "rmsd": 60})])
    assert verdicts(workspace.view())["hidden"] == "Act now"
    ahead = [sample("hidden", -90), sample("raised", -90, ARCING), sample("well", -90)]
    add(workspace, "oil", ahead)
    add(workspace, "vibration", [sample("loose", -90, {"rms": 2, "rmsd": 2})])
    for view in (workspace.view(), Workspace().view()):
        acute = dict.fromkeys(("hidden", "raised", "loose"), "Act now")
        assert verdicts(view) == acute | {"well": "Normal"}
        hidden = assessment_of(view).units.loc["hidden"]
        assert "dated in the future" in hidden["reasons"]
        assert hidden["dga_status"] == 3


def test_normal_says_so_where_it_rests_on_no_gas_analysis(workspace):
    oil = {"water": 5, "bdv": 70, "acidity": 0.01, "ift": 40, "furan": 10}
    add(workspace, "oil", [sample("oil only", 5, oil), sample("both", 5, oil | CLEAN)])
    units = assessment_of(workspace.view()).units
    assert set(units["verdict"]) == {"Normal"}
    assert units.at["oil only", "reasons"].endswith("Not tested for fault gases.")
    assert "Not tested" not in units.at["both", "reasons"]


def test_an_active_gas_fault_ranks_above_the_worst_vibration(workspace):
    add(workspace, "oil", [sample("arcing", 40), sample("arcing", 5, CLEAN | {"c2h2": 9})])
    add(workspace, "vibration", [sample("a loose one", 5, {"rms": 40, "rmsd": 60})])
    assert list(verdicts(workspace.view()).items()) == [
        ("arcing", "Act now"),
        ("a loose one", "Act now"),
    ]
