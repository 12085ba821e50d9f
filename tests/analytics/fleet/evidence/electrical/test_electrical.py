"""One fleet, from its files to `assess`, with a unit for each outcome of an electrical test."""

from contextlib import closing

import pytest

from analytics.errors import UserError
from analytics.fleet.core import Workspace, now, settings
from analytics.fleet.evidence import sources
from analytics.fleet.evidence.electrical import ElectricalSettings
from analytics.fleet.intake import editing
from analytics.fleet.verdict import Dossier, assessment_of, part_states
from analytics.fleet.verdict.driver import driver_of
from components.figures.catalogue import named_chart
from tests.assessing import ago, assessed


def t(test, value, reference=None, winding="HV", days=20, **more):
    row = {"date": ago(days), "test": test, "winding": winding, "value": value}
    return [row | {"reference": reference, **more}]


def phases(test, values, *rest, **more):
    return [t(test, v, *rest, phase=p, **more)[0] for p, v in zip("ABC", values, strict=True)]


def taps(*ratios):
    pairs = enumerate(zip(ratios, (11, 10, 9), strict=True), 1)
    return [row for n, (own, plate) in pairs for row in phases(RATIO, [own] * 3, plate, tap=n)]


PF, RATIO, OHMS, INDEX = "power factor", "turns ratio", "winding resistance", "polarization index"
COLD = t(OHMS, 1, days=900, temperature=30)
PLATES = {
    "pf 275 kV": {"kv": 275},
    "ester 0.9": {"fluid": "natural ester"},
    "ester 1.1": {"fluid": "natural ester"},
    "silicone": {"fluid": "silicone"},
    "new": {"year": now().year - 2},
    "plated": {"impedance_percent": 5},
}
# Unit: its tests, the verdict, and words of its reasons.
UNITS = {
    "pf 132 kV": (t(PF, 0.45), "Normal", "within limits: power factor"),
    "pf 275 kV": (t(PF, 0.45), "Watch", "limit of 0.4 %"),
    "pf 0.6": (t(PF, 0.6), "Watch", "limit of 0.5 %"),
    "pf 1.1": (t(PF, 1.1), "Investigate", "limit of 1 %"),
    "pf negative": (t(PF, -0.3), "No data", ""),
    "ester 0.9": (t(PF, 0.9), "Normal", ""),
    "ester 1.1": (t(PF, 1.1), "Investigate", ""),
    "silicone": (t(PF, 0.9), "No data", ""),
    "size 5 %": (t("capacitance", 4200, 4000), "Normal", ""),
    "size 6 %": (t("capacitance", 4000, days=900) + t("capacitance", 3760), "Investigate", "below"),
    "size 11 %": (t("capacitance", 4440, 4000), "Act now", "11.00 % above"),
    "ratio 10.05": (t(RATIO, 10.05, 10), "Normal", ""),
    "ratio 10.06": (t(RATIO, 10.06, 10), "Investigate", "0.60 % above the nameplate's 10"),
    "ratio 9.94": (t(RATIO, 9.94, 10), "Investigate", "0.60 % below"),
    "ratio alone": (t(RATIO, 10.06), "No data", ""),
    "ratio apart": (phases(RATIO, (10, 10, 9.8)), "Investigate", "apart"),
    "root three": (t(RATIO, 17.32, 10), "Watch", "vector group"),
    "middle tap": (taps(11, 10.07, 9), "Normal", ""),
    "end tap": (taps(11.07, 10.07, 9), "Investigate", "5 more results"),
    "repeated": (t(RATIO, 10.06, 10, days=300) + t(RATIO, 10.01), "Normal", ""),
    "pf on a tap": (t(PF, 1.1, days=300, tap=9) + t(PF, 0.3), "Normal", ""),
    "other test": (t(RATIO, 10.06, 10, days=300) + t(PF, 0.3), "Investigate", "turns ratio"),
    "hv 2.96 %": (phases(OHMS, (1, 1.01, 1.03)), "Watch", "2.96 % apart"),
    "hv 1 %": (phases(OHMS, (1, 1.01, 1.005)), "Normal", ""),
    "hv 6 %": (phases(OHMS, (1, 1, 1.06)), "Investigate", "5.88 % apart"),
    "two taps": (phases(OHMS, [1] * 3, tap=1) + phases(OHMS, [1.1] * 3, tap=2), "Normal", ""),
    "lv apart": (phases(OHMS, (0.005, 0.005, 0.0054), winding="LV"), "No data", ""),
    "lv moved": (t(OHMS, 0.0054, 0.005, "LV"), "Investigate", "8.00 % above"),
    "corrected": (t(OHMS, 1, 1.1701, temperature=30), "Normal", ""),
    "warm": (COLD + t(OHMS, 1.1701, temperature=75), "Normal", ""),
    "risen": (COLD + t(OHMS, 1.06 * 1.1701, temperature=75), "Investigate", "6.00 % above"),
    "no temperatures": (t(OHMS, 1, days=900) + t(OHMS, 1.17), "No data", ""),
    "impedance": (t("impedance", 5.4, 5.0), "Investigate", "8.00 % above"),
    "impedance 3 %": (t("impedance", 5.15, 5.0), "Normal", ""),
    "plated": (t("impedance", 5.4), "Investigate", "the nameplate's 5 %"),
    "one phase": (phases("leakage reactance", (20, 20, 21)), "Investigate", "phases' mean"),
    "index 1.5": (t(INDEX, 1.5), "Normal", ""),
    "index 1.05": (t(INDEX, 1.05), "Watch", "under the limit of 1.1"),
    "index 0.9": (t(INDEX, 0.9), "Investigate", ""),
    "new": (t(INDEX, 0.9), "No data", ""),
    "core 101": (t("core to ground", 101, winding=None), "Normal", ""),
    "core 100": (t("core to ground", 100, winding=None), "Watch", "Core"),
    "core 10": (t("core to ground", 10, winding=None), "Watch", ""),
    "core 0": (t("core to ground", 0, winding=None), "Investigate", ""),
    "megger": (t("insulation resistance", 2), "No data", ""),
    "excitation": (phases("excitation current", (10, 5, 30)), "No data", ""),
    "sfra": (t("SFRA", None, conclusion="Deformed") + t(PF, 0.3), "Normal", "“Deformed”"),
}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("electrical")


@pytest.fixture(scope="module")
def records(folder):
    usual = {"kv": 132, "mva": 40, "year": now().year - 20, "fluid": "mineral"}
    plates = [{"transformer": unit} | usual | PLATES.get(unit, {}) for unit in UNITS]
    tests = [{"transformer": unit, **row} for unit, (rows, *_) in UNITS.items() for row in rows]
    return assessed(folder, plates, tests)


@pytest.fixture(scope="module")
def view(folder, records):
    with closing(Workspace(str(folder / "a.db"))) as workspace:
        yield workspace.view()


@pytest.mark.parametrize("unit", UNITS)
def test_the_verdict_and_its_reason(records, unit):
    _, verdict, words = UNITS[unit]
    assert records[unit]["verdict"] == verdict, records[unit]["reasons"]
    assert words in records[unit]["reasons"]


def test_the_keys_of_assess(records):
    unit = records["other test"]
    assert (unit["electrical_failed"], unit["electrical_passed"]) == (RATIO, PF)
    assert "Do not energise" in records["size 11 %"]["action"]


@pytest.mark.parametrize(
    ("unit", "windings", "core"),
    [("ratio 10.06", "Investigate", "Not tested"), ("core 100", "Not tested", "Watch")],
)
def test_a_test_marks_only_its_own_part(view, unit, windings, core):
    words = {state.place: state.word for state in part_states(Dossier(view, unit))}
    assert (words["windings"], words["core"]) == (windings, core)


def test_the_trend_and_the_sparkline_show_what_was_judged(view):
    chart = named_chart("electrical-trend", view, "risen")
    assert chart.data[0]["y"] == pytest.approx([0, 6], abs=0.01)
    assert sorted(shape["y0"] for shape in chart.layout["shapes"]) == [-5, 5]
    row = assessment_of(view).units.reset_index().set_index("transformer", drop=False)
    driver = driver_of(view, row.loc["hv 2.96 %"])
    assert (driver.unit, driver.values.round(2).tolist()) == ("%", [2.96])


def test_every_unit_can_be_listed_and_drawn(view):
    for unit in [unit for unit, (_, verdict, _) in UNITS.items() if verdict == "No data"] + [
        "sfra"
    ]:
        listed = Dossier(view, unit).results(sources()["electrical"])
        assert "Not judged" in listed["Verdict"].tolist(), unit
        assert "nan" not in listed.to_string().lower().split()
        assert (named_chart("electrical-trend", view, unit) is None) == (unit == "pf negative")


def test_a_typed_result_is_judged_in_its_own_unit_and_by_the_fleet_s_limits(workspace):
    def verdict(**typed):
        if typed:
            typed |= {"transformer": "T1", "date": ago(5), "test": "core insulation"}
            editing.add(workspace.view(), "electrical", typed, who="test")
        return assessment_of(workspace.view()).units.at["T1", "verdict"]

    with pytest.raises(UserError, match="not measured in pF"):
        verdict(value="5", value_unit="pF")
    with pytest.raises(UserError, match="Type the value"):
        verdict(temperature="20")
    with pytest.raises(UserError, match="Choose the unit"):
        verdict(value="5")
    assert verdict(value="5", value_unit="GΩ") == "Normal"
    name = workspace.view().name
    settings.save(workspace.store, name, ElectricalSettings, {"core_watch": 6000}, who="test")
    assert verdict() == "Watch"
