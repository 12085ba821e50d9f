"""Run by `tests/test_toy_kind.py`, in a process where the toy kind is declared."""

import io
import json

import pandas as pd
import pytest

from analytics.errors import UserError
from analytics.fleet.intake import editing
from analytics.fleet.verdict import Dossier, verdict_history
from analytics.records.store import schema
from app import create_app
from components.report.document import report_html
from components.report.workbook import assessment_workbook
from tests.support import Drawn

FILE = """Unit,Test date,Side,Loudness (dB),Capacitance (pF)
T1,2020-03-01,north,61,410.25
T1,2020-03-01,south,62,411
T1,2021-03-01,north,93,412
T2,2021-03-01,north,55,400
"""


@pytest.fixture
def view(workspace, run, tmp_path):
    with workspace.store.database.writing() as connection:
        schema.READINGS["hum"].create(connection)  # A real table's migration does this.
    (tmp_path / "tests.csv").write_text(FILE)
    result = run("import", tmp_path / "tests.csv")
    assert "Hum tests: 4 new" in result.output
    return workspace.view("My fleet")


def test_template_export_and_a_second_import(view, run, tmp_path):
    assert run("template", "hum").stdout.split(",")[2:4] == ["side", "loudness (dB)"]
    run("export", "hum", "-o", tmp_path / "out.csv")
    assert pd.read_csv(tmp_path / "out.csv")["loudness"].tolist() == [61, 62, 93, 55]
    assert "0 new, 0 changed, 4 known" in run("import", tmp_path / "out.csv").output


def test_a_value_in_another_unit_is_not_taken_for_the_declared_one(view, run, tmp_path):
    (tmp_path / "nano.csv").write_text(FILE.replace("pF", "nF").replace("T2", "T3"))
    run("import", tmp_path / "nano.csv")
    rows = view.workspace.store.read("hum", units=["T3"])
    assert rows["capacitance"].isna().tolist() == [True]


def test_verdict_guidance_and_assess(view, run):
    loud, quiet = json.loads(run("assess", "--format", "json", "--as-of", "2022-06-01").stdout)
    assert (loud["verdict"], loud["overdue"]) == ("Investigate", "hum test")
    assert loud["hum_db"] == 93 and list(loud).index("hum_db") > list(loud).index("silent")
    assert (quiet["verdict"], quiet["hum_db"]) == ("Normal", 55)
    dossier = Dossier(view, "T1")
    assert dossier.findings()[0].guidance.causes == ("Loose laminations",)
    assert [place for place, held in dossier.by_place().items() if held] == ["core"]
    assert [change["level"] for change in verdict_history(view, "T1").result] == [1, 3]


def test_pages_and_reports(view, tmp_path):
    app = create_app(tmp_path / "default.db")
    page = Drawn(app, "/transformer?transformer=T1")
    page.check_figures()
    trend = page.figures["hum-trend"]
    assert [trace["name"] for trace in trend["data"]] == ["north", "south"] * 2
    assert trend["layout"]["shapes"][0]["y0"] == 80
    for text in (page.text, report_html(view, "T1")):
        assert all(said in text for said in ("Hums at 93 dB", "Wedge the core", "410.25"))
    assert pd.read_excel(io.BytesIO(assessment_workbook(view)))["Hum, dB"].tolist() == [93, 55]
    assert "A hum test is overdue" in Drawn(app, "/settings?section=evidence_age").text
    records = Drawn(app, "/data?tab=records&transformer=T1&new=hum").text
    assert "T1 has 3 hum tests" in records
    assert "New hum test" in records


def test_entry_correction_merge_backup_and_undo(view, run, tmp_path):
    workspace, store = view.workspace, view.workspace.store
    typed = {"transformer": "T2", "date": "2022-01-01", "side": "east", "loudness": "57"}
    with pytest.raises(UserError, match="at least one result"):
        editing.add(view, "hum", typed | {"loudness": ""}, who="test")
    editing.add(view, "hum", typed, who="test")
    assert store.read("hum", units=["T2"])["loudness"].tolist() == [55, 57]
    store.undo(int(store.imports("My fleet")["id"].max()), who="test")
    (row,) = editing.records(view, "hum", "T2").to_dict("records")
    editing.correct(workspace, editing.opened("hum", row), {"loudness": "56"}, who="test")
    run("backup", tmp_path / "backup.db")
    editing.merge(workspace, "T2", "T1", who="test")
    assert store.read("hum")["transformer"].tolist() == ["T1"] * 3
    run("restore", tmp_path / "backup.db", "--replace")
    assert store.read("hum")["loudness"].tolist() == [61, 62, 93, 56]
