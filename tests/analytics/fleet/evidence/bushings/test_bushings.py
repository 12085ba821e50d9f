"""One fleet, from its files to `assess`, with a unit for each thing that a bushing can do."""

from contextlib import closing

import pytest

from analytics.errors import UserError
from analytics.fleet.core import Workspace, settings
from analytics.fleet.evidence import sources
from analytics.fleet.evidence.bushings import BushingSettings
from analytics.fleet.verdict import Dossier, assessment_of, part_states
from analytics.fleet.work.sampling import sampling_list
from components.figures.catalogue import named_chart
from tests.assessing import ago, assessed
from tests.support import add

CLEAN = {"h2": 10, "ch4": 5, "c2h6": 4, "c2h4": 3, "c2h2": 0, "co": 200, "co2": 1500}


def t(factor=None, farads=None, days=20, bushing="H1", **more):
    row = {"date": ago(days), "bushing": bushing, "power_factor": factor, "capacitance": farads}
    return row | more


def plated(factor=None, farads=None, **more):
    return t(factor, farads, **{"nameplate_power_factor": 0.3, "nameplate_capacitance": 400} | more)


FIRST = t(0.2, 400, 900)
# Unit: its tests, the verdict, and words of its reasons.
TESTED = {
    "pf 0.40": ([plated(0.4)], "Normal", "power factor 0.4 %"),
    "pf 0.45": ([plated(0.45)], "Watch", "1.5 times its nameplate's 0.3 %"),
    "pf 0.50": ([plated(0.5)], "Watch", "1.67 times"),
    "pf 0.60": ([plated(0.6)], "Investigate", "2 times"),
    "pf 0.65": ([plated(0.65)], "Investigate", "2.17 times"),
    "pf 0.90": ([plated(0.9)], "Act now", "3 times"),
    "pf 0.95": ([plated(0.95)], "Act now", "3.17 times"),
    "411 pF": ([plated(0.3, 411)], "Normal", ""),
    "412 pF": ([plated(0.3, 412)], "Watch", "3 % above"),
    "424 pF": ([plated(0.3, 424)], "Investigate", "6 % above its nameplate's 400 pF"),
    "440 pF": ([plated(0.3, 440)], "Investigate", "10 % above"),
    "441 pF": ([plated(0.3, 441)], "Act now", "above 10 %"),
    "381 pF": ([plated(0.3, 381)], "Normal", ""),
    "380 pF": ([plated(0.3, 380)], "Investigate", "5 % below"),
    "rbp 1.2": ([t(1.2, type="RBP")], "Normal", ""),
    "rbp 1.6": ([t(1.6, type="RBP")], "Watch", "1.5 % for RBP"),
    "rbp 2.1": ([t(2.1, type="RBP")], "Investigate", "2 % for RBP"),
    "oip 1.2": ([t(1.2, type="OIP")], "Investigate", "1 % for OIP"),
    "rip 0.7": ([t(0.7, type="RIP")], "Normal", ""),
    "untyped": ([t(0.8)], "Watch", "which it is taken to be"),
    "first test": ([FIRST, t(0.45, 400, bushing="h 1")], "Investigate", "2.25 times its 0.2 % of"),
    "first size": ([FIRST, t(0.2, 424)], "Investigate", "6 % above its 400 pF of"),
    "sister": ([FIRST, t(0.45, 470, bushing="H2")], "Normal", "2 bushings"),
    "recovered": ([plated(0.95, days=300), plated(0.31)], "Normal", ""),
    "negative": ([plated(-0.1)], "No data", ""),
    "no cure": ([plated(0.95, days=300), plated(0, 400)], "Act now", "0.95 %"),
    "one size": ([t(None, 400)], "No data", ""),
    "new serial": (
        [FIRST | {"bushing_serial": "A7"}, t(0.45, 470, bushing_serial="B9")],
        "Normal",
        "",
    ),
    "new plate": (
        [plated(0.95, 450, days=300), t(0.5, 500, nameplate_capacitance=500)],
        "Normal",
        "",
    ),
    "event": ([FIRST, t(0.45, 470)], "Normal", ""),
    "gasket": ([FIRST, t(0.45, 400)], "Investigate", "2.25 times"),
    "other replaced": ([FIRST, t(0.45, 400)], "Investigate", "2.25 times"),
    "gone": ([plated(0.95, days=300)], "No data", ""),
    "late": ([plated(0.5, days=400)], "Watch", ""),
}
REPAIRS = {
    "event": "Bushings H1 and H3 replaced after a flashover",
    "gasket": "Gasket of bushing H1 replaced",
    "other replaced": "Replaced bushing H2",
    "gone": "H1 bushing was replaced",
    "old oil": "Bushing H1 replaced",
}
# Unit: the gases of its bushing H1 that differ from a clean sample.
SAMPLED = {
    "h2 140": ({"h2": 140}, "Normal", ""),
    "h2 150": ({"h2": 150}, "Investigate", "hydrogen 150 ppm (limit 140)"),
    "ch4 41": ({"ch4": 41}, "Investigate", "limit 40"),
    "c2h6 71": ({"c2h6": 71}, "Investigate", "limit 70"),
    "c2h4 31": ({"c2h4": 31}, "Investigate", "hot oil"),
    "c2h2 2": ({"c2h2": 2}, "Normal", ""),
    "c2h2 4": ({"c2h2": 4}, "Act now", "point to discharge"),
    "co 1001": ({"co": 1001}, "Watch", "limit 1,000"),
    "co2 3401": ({"co2": 3401}, "Watch", "limit 3,400"),
    "old oil": ({"c2h2": 50}, "Normal", ""),
}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("bushings")


@pytest.fixture(scope="module")
def records(folder):
    tests = [{"transformer": unit, **row} for unit, (rows, *_) in TESTED.items() for row in rows]
    sample = {"date": ago(200), "compartment": "Main tank", **CLEAN}
    oil = [{"transformer": unit, **sample} for unit in SAMPLED]
    sample |= {"compartment": "Bushing H1"}
    oil += [{"transformer": unit, **sample, **gases} for unit, (gases, *_) in SAMPLED.items()]
    oil += [{"transformer": "no tank", **sample}]
    repair = {"date": ago(100), "kind": "repair"}
    events = [{"transformer": unit, **repair, "text": text} for unit, text in REPAIRS.items()]
    return assessed(folder, tests, oil, events)


@pytest.fixture(scope="module")
def view(folder, records):
    with closing(Workspace(str(folder / "a.db"))) as workspace:
        yield workspace.view()


@pytest.mark.parametrize("unit", TESTED | SAMPLED)
def test_the_verdict_and_its_reason(records, unit):
    _, verdict, words = (TESTED | SAMPLED)[unit]
    assert records[unit]["verdict"] == verdict, records[unit]["reasons"]
    assert words in records[unit]["reasons"]


def test_the_keys_of_assess(records):
    assert records["pf 0.65"]["bushing_power_factor"] == 0.65
    assert records["pf 0.65"]["bushing_power_factor_ratio"] == pytest.approx(0.65 / 0.3, rel=1e-3)
    assert records["380 pF"]["bushing_capacitance_change"] == -5
    assert "test tap" in records["380 pF"]["action"]
    assert records["h2 150"]["bushing_oil_h2"] == 150
    assert records["h2 150"]["bushing_oil_fault"] == "partial discharge"
    assert records["h2 150"]["bushing_power_factor"] is None


def test_bushing_oil_neither_marks_nor_clears_the_main_tank(records):
    assert [records["c2h2 4"][key] for key in ("dga_status", "fault")] == [1, None]
    assert records["c2h2 4"]["hi"] == records["h2 140"]["hi"]
    assert records["no tank"]["verdict"] == "No data"


def test_only_the_bushings_are_marked_in_the_drawing(view):
    words = {state.place: state.word for state in part_states(Dossier(view, "h2 150"))}
    assert (words["bushings"], words["oil"], words["core"]) == (
        "Investigate",
        "Normal",
        "Not tested",
    )


def test_an_abnormal_bushing_is_due_again_within_a_year(view, records):
    due = sampling_list(view).query("test == 'Bushing test'")
    assert due["transformer"].tolist() == ["late"]
    assert "bushing test" in records["late"]["overdue"]


def test_the_trend_has_the_limits_and_a_line_for_each_bushing(view):
    def limits(unit, name="bushing-trend"):
        shapes = named_chart(name, view, unit).layout["shapes"]
        return [shape["y0"] for shape in shapes if shape["yref"] == "y"]

    assert limits("pf 0.65") == pytest.approx([0.45, 0.6, 0.9])
    assert limits("424 pF") == [3, 5, 10]
    assert limits("h2 150", "bushing-gases") == [140]
    lines = named_chart("bushing-trend", view, "event").data
    assert sorted(line["y"].tolist() for line in lines if line["yaxis"] == "y") == [[0.2], [0.45]]


def test_the_table_of_results_shows_a_test_beside_its_nameplate(view):
    (listed,) = Dossier(view, "pf 0.65").results(sources()["bushings"]).to_dict("records")
    shown = [listed[name] for name in ("Power factor, %", "Reference, %", "Times", "Verdict")]
    assert shown == ["0.65", "0.30", "2.17", "Investigate"]


def test_every_unit_can_be_listed_and_drawn(view):
    for unit in ("negative", "no cure", "one size", "gone", "old oil", "no tank", "new plate"):
        for source in (sources()["bushings"], sources()["bushing_oil"]):
            named_chart(source.plot, view, unit)
            assert "nan" not in Dossier(view, unit).results(source).to_string().lower().split()
    listed = Dossier(view, "sister").results(sources()["bushings"])
    assert listed["Bushing"].tolist() == ["H1", "H2"]


def test_a_maker_s_limit_overrides_ours(workspace):
    add(workspace, "bushings", [{"transformer": "T1", **plated(0.3, 406)}])
    assert assessment_of(workspace.view()).units.at["T1", "verdict"] == "Normal"

    def save(*limits):
        rise = {
            "Capacitance rise, %": dict(
                zip(("Watch", "Investigate", "Act now"), limits, strict=True)
            )
        }
        values = {"changes": BushingSettings().changes | rise}
        settings.save(workspace.store, workspace.view().name, BushingSettings, values, who="test")

    save(0.5, 1, 3)
    assert assessment_of(workspace.view()).units.at["T1", "verdict"] == "Investigate"
    with pytest.raises(UserError, match="must not fall"):
        save(5, 1, 3)
