"""One fleet, with a unit for each thing that can happen to a tap changer."""

import pandas as pd
import pytest

from analytics.errors import UserError
from analytics.fleet.core import Workspace, now, settings
from analytics.fleet.evidence.tap_changer import TapChangerSettings
from analytics.fleet.verdict import Dossier, assessment_of
from components.figures.catalogue import named_chart
from tests.support import add

CLEAN = {"h2": 10, "ch4": 5, "c2h6": 4, "c2h4": 3, "c2h2": 0, "co": 200, "co2": 1500}


def ago(days):
    return f"{now() - pd.Timedelta(days=days):%Y-%m-%d}"


def s(days, c2h4=None, c2h2=None, part="ltc", label=None, **more):
    gases = {"ch4": c2h4 and 0.3 * c2h4, "c2h4": c2h4, "c2h2": c2h2}
    return {"date": ago(days), "compartment": part, "compartment_label": label, **gases, **more}


WET = {"water": 41, "bdv": 29, "bdv_method": "D1816 2 mm"}
WORSENING = [s(200, 2000, 100), s(20, 3000, 100)]
# Unit: its kind, its samples, the verdict, and words of its reasons.
UNITS = {
    "sound": ("arcing", [s(20, 1000, 4000)], "Normal", "Tap changer: gases as usual"),
    "flooded": ("arcing", [s(20, 7000, 24000, "selector")], "Normal", "much gas for a selector"),
    "unasked": (None, [s(20, 9000, 7000)], "Normal", "as an arcing type it would be Watch"),
    "coking": ("arcing", [s(20, 3000, 600)], "Investigate", "C₂H₄/C₂H₂ 5 (limit 2.5)"),
    "worsening": ("arcing", WORSENING, "Act now", "up from 2,000"),
    "oil changed": ("arcing", WORSENING, "Investigate", "ethylene 3,000"),
    "tank degassed": ("arcing", WORSENING, "Act now", "twice running"),
    "twins": ("arcing", [s(20, 2000, 100), s(20, 3000, 90)], "Investigate", "3,000"),
    "parts": (
        "arcing",
        [s(200, 2000, 100, "selector"), s(20, 3000, 100, "diverter"), s(9, 9, 5, "selector")],
        "Investigate",
        "in the diverter",
    ),
    "phases": (
        "arcing",
        [s(200, 2000, 100, label="A"), s(20, 3000, 9000, label="B")],
        "Investigate",
        "in compartment A",
    ),
    "renamed": ("arcing", [s(200, 2000, 100), s(20, 300, 900, "diverter")], "Normal", "as usual"),
    "not renamed": ("arcing", [s(200, 2000, 100), s(20, 3, 9, "selector")], "Investigate", "2,000"),
    "partial": ("arcing", [s(200, 3000, 600), s(20, 10), s(9, water=9)], "Investigate", "3,000"),
    "excluded": ("arcing", [s(200, 9, 90), s(20, 3000, 1, excluded=True)], "Normal", "as usual"),
    "vacuum": ("vacuum", [s(20, 6, 0)], "Normal", "as usual for a vacuum type"),
    "vacuum arcs": ("vacuum", [s(200, 6, 20), s(20, 6, 60)], "Investigate", "acetylene 60 ppm"),
    "unknown": (None, WORSENING, "Watch", "its kind is not known"),
    "unknown, quiet": (None, [s(20, 1000, 4000)], "Normal", "its kind is not known"),
    "said to have none": ("none", WORSENING, "Watch", "the register says that there is none"),
    "selector": (None, [s(20, 300, 10, "selector")], "Investigate", "in the selector"),
    "ester": ("arcing", WORSENING, "Watch", "the limits are for mineral oil"),
    "wet": ("arcing", [s(20, **WET)], "Watch", "water 41 ppm (limit 40)"),
    "wet once": ("arcing", [s(200, water=9), s(20, water=41)], "Watch", "poor oil"),
    "wet twice": ("arcing", [s(200, water=50), s(20, water=41)], "Watch", "twice running"),
    "wet long ago": ("arcing", [s(1500, **WET), s(20, 9, 90)], "Normal", "as usual"),
    "fair": ("arcing", [s(20, bdv=39, bdv_method="IEC 60156")], "Normal", "fair oil"),
    "on the limits": ("arcing", [s(20, water=40, bdv=25, bdv_method="D877")], "Normal", "passes"),
    "old": ("arcing", [s(1200, 1000, 4000)], "Normal", "as usual"),
    "alone": ("arcing", [s(20, 1000, 4000)], "No data", "The main tank has no gas result"),
    "alone, coking": ("arcing", [s(20, 3000, 600)], "Investigate", "main tank has no gas result"),
}


@pytest.fixture(scope="module")
def fleet(tmp_path_factory):
    space = Workspace(tmp_path_factory.mktemp("taps") / "store.db")
    rows = [{"transformer": unit, **row} for unit, case in UNITS.items() for row in case[1]]
    main = CLEAN | {"date": ago(30), "compartment": "main"}
    rows += [{"transformer": unit, **main} for unit in UNITS if not unit.startswith("alone")]
    add(space, "oil", [{"excluded": False} | row for row in rows])
    plates = [{"transformer": unit, "tap_changer": case[0]} for unit, case in UNITS.items()]
    add(space, "transformers", plates)
    add(space, "transformers", [{"transformer": "ester", "fluid": "natural ester"}])
    events = {"transformer": ["oil changed", "tank degassed"], "text": [None, "Main tank"]}
    add(space, "events", events | {"date": ago(100), "kind": ["oil change", "degassing"]})
    yield space
    space.close()


@pytest.fixture(scope="module")
def units(fleet):
    return assessment_of(fleet.view()).units


@pytest.mark.parametrize("unit", UNITS)
def test_verdict_and_reason(units, unit):
    *_, verdict, words = UNITS[unit]
    row = units.loc[unit]
    assert (row["verdict"], words in row["reasons"]) == (verdict, True), row["reasons"]
    assert row["reasons"].startswith("Tap changer: ") == (verdict not in ("Normal", "No data"))


def test_keys_action_and_age(units):
    keys = [f"tap_changer_{key}" for key in ("verdict", "kind", "ratio", "zone")]
    assert units.loc["coking", keys].tolist() == ["Investigate", "arcing", 5, "T3"]
    assert units.loc["sound", keys].tolist() == ["Normal", "arcing", 0.25, "N"]
    assert units.loc[["vacuum", "unknown", "ester"], "tap_changer_zone"].isna().all()
    assert "T3" in units.at["coking", "reasons"] and "T3" not in units.at["unknown", "reasons"]
    assert units.at["unknown", "action"].startswith("Say whether the tap changer arcs")
    assert list(units.index[units["overdue"].str.contains("tap-changer")]) == ["old"]


def test_plots_show_one_series_its_limits_and_a_triangle_only_for_arcing(fleet):
    view = fleet.view()
    chart = named_chart("tap-changer", view, "parts")
    assert (chart.title, list(chart.data[0]["y"])) == ("Tap changer, diverter: gases", [3000])
    assert [shape["y0"] for shape in chart.layout["shapes"]] == [1, 2.5, 9]
    limits = named_chart("tap-changer", view, "wet").layout["shapes"]
    assert [shape["y0"] for shape in limits] == [30, 40]
    named = {"sound": False, "excluded": False, "coking": True}
    for unit, starred in named.items():
        marker = named_chart("duval-triangle-2", view, unit).data[-1]["marker"]
        assert (marker["symbol"] == "star") == starred
    for unit in ("vacuum", "unknown", "selector", "ester"):
        assert named_chart("duval-triangle-2", view, unit) is None


def test_the_dossier_has_results_and_guidance(fleet):
    dossier = Dossier(fleet.view(), "parts")
    (held,) = dossier.by_place()["tap changer"]
    assert list(dossier.results(held.source)["Compartment"]) == ["Selector", "Diverter", "Selector"]
    assert "Coked or worn contacts" in dossier.findings()[0].guidance.causes


def test_settings_move_the_rules(fleet, units):
    def save(**values):
        settings.save(fleet.store, fleet.view().name, TapChangerSettings, values, who="test")

    save(poor_oil="Investigate", line_end=True, investigate_ratio=5)
    verdicts = assessment_of(fleet.view()).units["verdict"]
    save()
    assert set(verdicts[["wet", "wet twice"]]) == {"Investigate"}
    assert set(verdicts[["wet once", "on the limits", "coking"]]) == {"Watch"}
    with pytest.raises(UserError, match="must rise"):
        save(watch_ratio=3)
