"""One story on one screen, and the register's own words wherever a unit is shown."""

import csv
import io
import json
import shutil
from dataclasses import replace

import pandas as pd
import pytest

from analytics.fleet.verdict import assessment
from analytics.fleet.verdict.assessment import assessment_of
from analytics.fleet.verdict.measures import measures
from app import create_app
from components.report.document import report_html
from components.report.workbook import assessment_workbook
from components.summary import fleet_finding
from pages.wall.content import wall_content
from tests.support import Drawn, add

GASES = {"h2": 12, "ch4": 6, "c2h6": 4, "c2h4": 3, "c2h2": 0, "co": 180, "co2": 1500}
TODAY = pd.Timestamp.now().normalize()


def served(path):
    app = create_app(path)
    app.server.extensions["workspace"].background = False
    yield app
    app.server.extensions["workspace"].close()


@pytest.fixture(scope="module")
def on_the_demo(tmp_path_factory, demo_store_file):
    yield from served(shutil.copy(demo_store_file, tmp_path_factory.mktemp("story") / "s.db"))


@pytest.fixture
def app(workspace, tmp_path):
    plate = {"local_name": "Old <b>Bertha</b>", "region": "Uplands", "remarks": "Weeps at a gasket"}
    own = json.dumps({"Cost centre": "4711", "Site": "=1+1"})
    add(workspace, "transformers", [{"transformer": "007", **plate, "own_fields": own}])
    oil = {"water": 45, "bdv": 44, "bdv_method": "D877", "oil_temperature": 61}
    date = f"{TODAY:%Y-%m-%d}"
    add(workspace, "oil", [{"transformer": "007", "date": date, **GASES, **oil}])
    add(workspace, "oil", [{"transformer": "008", "date": date, **GASES}])
    add(workspace, "loading", [{"transformer": "007", "date": date, "top_oil": 73}])
    yield from served(tmp_path / "default.db")


def listed(app, address):
    links = (node["props"] for node in Drawn(app, address).nodes)
    return [link["children"] for link in links if link.get("className") == "row-link"]


def test_an_arcing_units_other_numbers_say_why_they_look_calm(on_the_demo, demo):
    found = measures(demo.view(), "Quarry T2")
    assert "worst" in found["oil"].differs
    assert "higher" in found["age"].differs
    page = Drawn(on_the_demo, "/transformer/Quarry%20T2").text
    for text in (page, report_html(demo.view(), "Quarry T2")):
        assert "Likeness to known fault samples" in text
        assert found["oil"].differs in text
        assert "%, good" not in text
        assert "Failure probability" not in text
    assert found["oil"].differs in Drawn(on_the_demo, "/health?transformer=Quarry%20T2").text


def test_an_index_says_that_it_cannot_see_vibration_and_sound_oil_explains_its_likeness(demo):
    found = measures(demo.view(), "Eastfield T4")
    assert "leaves out vibration" in found["oil"].differs
    normal = assessment_of(demo.view()).in_service.query("verdict == 'Normal' and hi == 100")
    sound = measures(demo.view(), normal["failure_probability"].idxmin())
    assert not sound["oil"].differs
    assert "not a chance" in sound["failure"].meaning


@pytest.mark.parametrize("tab", ["ranking", "risk"])
def test_planning_lists_act_now_units_first_whatever_the_weights(on_the_demo, demo, tab):
    urgent = set(assessment_of(demo.view()).in_service.query("verdict == 'Act now'").index)
    rows = listed(on_the_demo, f"/planning?tab={tab}&Gases weight=0&Vibration weight=0")
    assert len(urgent) > 1
    assert set(rows[: len(urgent)]) == urgent


@pytest.mark.parametrize("typed", ["bertha", "uplands", "GASKET", "4711", "uplands gasket"])
def test_a_unit_is_found_by_any_word_of_its_register_entry(app, typed):
    assert listed(app, f"/?q={typed}") == ["007"]


def test_the_registers_words_and_the_tests_conditions_are_shown_and_exported(app, workspace, run):
    assert listed(app, "/?region=Uplands") == ["007"]
    assert "Cost centre: 4711" in Drawn(app, "/?q=4711").text
    view = workspace.view()
    words = ("Bertha", "Uplands", "gasket", "Cost centre", "4711")
    for text in (Drawn(app, "/transformer/007").text, report_html(view, "007")):
        assert all(word in text for word in (*words, "D877", "Oil temperature", "Top oil 73"))
    report = report_html(view, None)
    assert all(word in report for word in words)
    assert "<b>Bertha" not in report
    row = pd.read_excel(io.BytesIO(assessment_workbook(view)), dtype=str, engine="openpyxl").iloc[0]
    assert row[["Region", "Cost centre"]].tolist() == ["Uplands", "4711"]
    assert row["Site (own field)"].endswith("=1+1")
    assert json.loads(run("assess", "--format", "json").stdout)[0]["own_fields"]["Site"] == "=1+1"
    first = next(csv.DictReader(io.StringIO(run("assess", "--format", "csv").stdout)))
    assert first["own_fields"] == "Cost centre: 4711; Site: =1+1"
    assert "Bertha" in run("assess").stdout


def test_a_provisional_verdict_says_so_wherever_it_goes(app, workspace, monkeypatch):
    def waiting(view, source, whole=assessment.evidence_of):
        found = whole(view, source)
        unfinished = source.kind == "short_circuit"
        return replace(found, pending="Simulating.", waiting=("007",)) if unfinished else found

    monkeypatch.setattr(assessment, "evidence_of", waiting)
    view = workspace.view()
    assert "1 verdict is provisional" in fleet_finding(assessment_of(view))[0]
    for address in ("/", "/transformer/007", "/planning", "/health"):
        assert "Provisional" in Drawn(app, address).text, address
    assert "Provisional" not in Drawn(app, "/transformer/008").text
    assert all("Provisional" in report_html(view, unit) for unit in ("007", None))
    sheet = pd.read_excel(io.BytesIO(assessment_workbook(view)), engine="openpyxl")
    assert sheet["Provisional"].fillna("").tolist() == ["yes", ""]
    tiles, slide = wall_content(view, None, True)["slides"]
    assert [tile["label"] for tile in tiles["tiles"]] == ["Watch · provisional", "Normal"]
    assert slide["label"] == "Watch · provisional"


def test_a_long_silent_unit_is_listed_apart_everywhere(app, workspace):
    arcing = GASES | {"h2": 400, "c2h4": 110, "c2h2": 160}
    old = [{"date": "1998-04-06", **GASES}, {"date": "1999-04-05", **arcing}]
    add(workspace, "oil", [{"transformer": "gone", **sample} for sample in old])
    view = workspace.view()
    assert fleet_finding(assessment_of(view))[0] == (
        "1 of 2 units should be watched: 007. Listed apart, untested for years: 1 more unit."
    )
    assert listed(app, "/?verdict=silent") == ["gone"]
    assert listed(app, "/?verdict=act-now") == []
    assert "still in service?" in Drawn(app, "/transformer/gone").text
    assert "cannot wait" not in Drawn(app, "/planning").text
    assert "gone (last tested 5 Apr 1999, then Act now)" in report_html(view, None)
    wall = wall_content(view, None, True)
    counted = {tile["label"]: tile["count"] for tile in wall["counts"] if tile["count"]}
    assert counted == {"Watch": 1, "Normal": 1, "Long silent": 1}
    assert [slide["name"] for slide in wall["slides"][1:]] == ["007"]


def test_a_change_and_the_rate_beside_it_agree(on_the_demo):
    # From 2.1 to 14 ppm in 31 days: 11.7 ppm a month, 140 a year.
    address = "/dga?transformer=Quarry%20T2"
    assert "+11.9 in 31 days +12 " in Drawn(on_the_demo, address).text
    limits = Drawn(on_the_demo, f"{address}&tab=status").text
    assert "Trend over" in limits
    assert "The trend lags a new rise" in limits
