import json
import threading
import time

import numpy as np
import pandas as pd
import pytest

from analytics.errors import CannotFitError, UserError
from analytics.fleet.core import settings
from analytics.fleet.core.workspace import Workspace
from analytics.fleet.evidence.short_circuit import (
    RiskSettings,
    SimulationSettings,
    evidence,
    outlook,
    read_network_file,
    stored,
    unit_study,
)
from analytics.fleet.verdict.assessment import assessment_of, records
from tests.support import add

FLEET = "My fleet"


def paper(workspace, **dp):
    add(workspace, "oil", {"transformer": list(dp), "date": "2024-01-01", "dp": list(dp.values())})


def faults(workspace, unit, currents, **nameplate):
    dates = pd.date_range("2020", periods=len(currents)).astype(str)
    add(workspace, "fault_currents", {"transformer": unit, "date": dates, "current_pu": currents})
    if nameplate:
        add(workspace, "transformers", [{"transformer": unit, **nameplate}])


def configure(workspace, section, **values):
    settings.save(workspace.store, FLEET, section, values, who="test")


def units(workspace):
    return assessment_of(workspace.view()).units


@pytest.fixture
def harbour(workspace, cases):
    delivery = read_network_file("grid.json", (cases.parent / "strong-grid.json").read_bytes(), {})
    workspace.store.save(delivery, name="grid.json", who="test")
    configure(workspace, SimulationSettings, faults=4000)
    return workspace


def test_the_demo_holds_the_papers_case_and_a_unit_at_high_risk(demo):
    tt2 = assessment_of(demo.view(demo.fleet_of("TT2"))).units.loc["TT2"]
    assert tt2["short_circuit_risk"] == pytest.approx(4.3944, abs=1e-3)
    assert (tt2["short_circuit_survival"], tt2["verdict"]) == (0, "Watch")
    rows = assessment_of(demo.view(demo.fleet_of("Harbour T1"))).units
    rows = rows.loc[["Harbour T1", "Harbour T2", "Harbour T3"]]
    assert rows["short_circuit_label"].tolist() == ["High", "Low", "Low"]
    # Its DP is from furan, so the risk's interval runs from Low to High.
    assert rows["verdict"].iloc[0] == "Investigate"
    assert "not firm" in rows["reasons"].iloc[0]
    assert rows["action"].iloc[0].startswith("Test the paper")
    assert (rows["short_circuit_survival"] > 0).all()


def test_recorded_currents_reach_the_verdict(workspace):
    paper(workspace, Weak=350, Calm=520, Sound=900)
    for unit in ("Weak", "Sound"):
        faults(workspace, unit, np.linspace(4, 10, 40), withstand_pu=6)
    faults(workspace, "Calm", [2.0, 3.0], impedance_percent=12.5)
    rows = units(workspace)
    assert rows["short_circuit_label"].to_dict() == {
        "Weak": "High",
        "Calm": "Medium",
        "Sound": "Low",
    }
    assert rows["verdict"].tolist() == ["Act now", "Watch", "Normal"]
    assert (
        "26 of 40 recorded faults exceed its withstand current of 6 pu" in rows["reasons"]["Weak"]
    )
    assert (
        "none of only 2 recorded faults exceeds its withstand current of 8"
        in rows["reasons"]["Calm"]
    )


def test_a_dp_alone_gives_the_range_and_no_finding(workspace):
    paper(workspace, Alone=350, Unrated=350)
    faults(workspace, "Unrated", [9.0])
    found = assessment_of(workspace.view())
    ends = found.units[["short_circuit_low", "short_circuit_high"]].to_numpy()
    assert ends == pytest.approx(np.tile([4.060, 8.446], (2, 1)), abs=1e-3)
    assert found.units["short_circuit_risk"].isna().all()
    assert "short_circuit" not in found.findings["code"].tolist()


def test_currents_alone_do_not_clear_a_unit(workspace):
    faults(workspace, "T1", [3.0], withstand_pu=8)
    assert units(workspace)["verdict"].tolist() == ["No data"]


def test_the_furan_formulas_widen_the_interval(workspace):
    add(workspace, "oil", [{"transformer": "T1", "date": "2024-01-01", "furan": 1000}])
    faults(workspace, "T1", [3.0], withstand_pu=8)
    row = units(workspace).loc["T1"]
    assert [row[f"short_circuit_{end}"] for end in ("low", "risk", "high")] == pytest.approx(
        [1.082, 4.394, 4.729], abs=1e-3
    )


def test_names_link_whatever_their_case_and_one_run_serves_all(harbour, monkeypatch):
    runs = []
    simulate = stored.simulate
    monkeypatch.setattr(stored, "simulate", lambda *a, **k: runs.append(1) or simulate(*a, **k))
    paper(harbour, **{"HARBOUR t1": 330, "Harbour T2": 520})
    assert units(harbour)["short_circuit_label"].tolist() == ["High", "Medium"]
    add(harbour, "transformers", [{"transformer": "HARBOUR t1", "withstand_pu": 12}])
    restarted = Workspace()
    assert units(restarted).loc["HARBOUR t1", "short_circuit_survival"] == 0
    restarted.close()
    assert len(runs) == 1


def test_the_larger_s_counts_and_the_page_agrees_with_the_verdict(harbour):
    paper(harbour, **{"Harbour T1": 440, "Harbour T2": 440})
    faults(harbour, "Harbour T1", [1.0, 2.0])
    faults(harbour, "Harbour T2", [7.0, 9.0, 9.5])
    rows = units(harbour)
    for unit, origin in (("Harbour T1", "simulated"), ("Harbour T2", "recorded")):
        study = unit_study(harbour.view(), unit)
        assert study.exposure.origin == origin
        assert study.risk.middle == pytest.approx(rows.loc[unit, "short_circuit_risk"])
    configure(harbour, SimulationSettings, faults=4000, side="high voltage")
    assert unit_study(harbour.view(), "Harbour T1").exposure.simulated.side == "hv"
    assert units(harbour).loc["Harbour T1", "short_circuit_survival"] < 0.2


def test_a_page_does_not_wait_for_the_run_and_may_cancel_it(harbour, monkeypatch):
    gate, simulate = threading.Event(), stored.simulate

    def held(network, count, progress, **options):
        while not gate.wait(0.01):
            progress(0.5)
        return simulate(network, count, **options)

    monkeypatch.setattr(stored, "simulate", held)
    paper(harbour, **{"Harbour T1": 330, "Elsewhere": 900})
    served = Workspace(background=True)

    def until(check):
        deadline = time.monotonic() + 60
        while not check(assessment_of(served.view())):
            assert time.monotonic() < deadline
            time.sleep(0.02)

    assert "under way" in " ".join(assessment_of(served.view()).pending)
    assert not assessment_of(served.view()).stalled
    assert units(served)["short_circuit_risk"].isna().all()
    waiting = {row["transformer"]: row for row in records(units(served))}
    assert [name for name, row in waiting.items() if row["provisional"]] == ["Harbour T1"]
    assert "Provisional" in waiting["Harbour T1"]["reasons"]
    key = unit_study(served.view(), "Harbour T1").works["grid"].key
    served.jobs.cancel(key)
    until(lambda found: "cancelled" in " ".join(found.pending) and not served.jobs._running)
    assert assessment_of(served.view()).stalled == (key,)
    gate.set()
    served.jobs.retry(key)
    until(lambda found: not found.pending)
    assert units(served)["verdict"].tolist() == ["Act now", "Normal"]
    assert not units(served)["provisional"].any()
    served.close()


def test_many_curves_are_graded_in_batches_as_they_are_alone(workspace, monkeypatch):
    monkeypatch.setattr(evidence, "_CURVES_A_BATCH", 2)
    rng = np.random.default_rng(0)
    paper(workspace, **{f"T{n}": 420 for n in range(5)})
    for n in range(5):
        faults(workspace, f"T{n}", rng.uniform(1, 10, 20), withstand_pu=5 + n)
    for unit, risk in units(workspace)["short_circuit_risk"].items():
        assert unit_study(workspace.view(), unit).risk.middle == pytest.approx(risk)


def test_what_if_growth_equals_a_lower_withstand(workspace):
    paper(workspace, T1=700)
    faults(workspace, "T1", np.linspace(1, 8, 50), withstand_pu=9)
    study = unit_study(workspace.view(), "T1")
    grown = study.varied(dp=300, growth=1)
    assert (study.survival, study.grade) == (0, 0)
    assert (grown.survival, grown.grade) == (study.exposure.currents.survival(4.5), 2)


def test_the_outlook_dates_both_turns(workspace):
    years = np.arange(2010, 2021, 5)
    dp = 1 / (1 / 1000 + 4e-5 * (years - 2010))
    add(workspace, "oil", {"transformer": "T1", "date": years.astype(str), "dp": dp})
    faults(workspace, "T1", [8.0, 9.0], withstand_pu=6)
    view = workspace.view()
    assert [turn.date.year for turn in outlook(view, unit_study(view, "T1")).turns] == [2026, 2040]
    early = workspace.view(as_of="2011-01-01")
    with pytest.raises(CannotFitError):
        outlook(early, unit_study(early, "T1"))


def test_edited_rules_change_the_verdict(workspace):
    paper(workspace, T1=300)
    faults(workspace, "T1", [2.0], withstand_pu=8)
    assert units(workspace)["short_circuit_label"].tolist() == ["Medium"]
    rules = RiskSettings().model_dump()["rules"]
    rules["DP unacceptable"]["S low"] = "High"
    configure(workspace, RiskSettings, rules=rules)
    assert units(workspace)["verdict"].tolist() == ["Act now"]


@pytest.mark.parametrize(
    ("table", "row", "cells", "message"),
    [
        ("dp_sets", "Questionable", {"Starts": 520}, "must ascend"),
        ("dp_sets", "Acceptable", {"Starts": 700, "Full from": 800}, "No set covers DP 650"),
        ("risk_sets", "Low, lower", {"Ends": 5}, "lower set of Low"),
        ("risk_sets", "High, upper", {"Ends": 11}, "within 0 to 10"),
        ("rules", "DP acceptable", {"S low": "High"}, "No rule may give a lower risk"),
    ],
)
def test_settings_that_would_mislead_are_refused(workspace, table, row, cells, message):
    values = RiskSettings().model_dump()
    values[table][row] |= cells
    with pytest.raises(UserError, match=message):
        configure(workspace, RiskSettings, **values)


def test_a_network_that_cannot_be_solved_is_refused_on_import(cases):
    tables = json.loads((cases / "rbts.json").read_text())
    tables["transformers"][1] |= {"lv": "G1A", "vector_group": "YNd5"}
    with pytest.raises(UserError, match=r"net\.json: Transformer TT2 closes a loop"):
        read_network_file("net.json", json.dumps(tables).encode(), {})
