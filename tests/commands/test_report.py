import shutil
import struct
import subprocess
import sys

import openpyxl
import pytest

from analytics.fleet.core import settings
from analytics.fleet.verdict.assessment import EvidenceAgeSettings, assessment_of
from components.report import browser as headless
from tests.support import add, add_every_kind

UNIT = ("--transformer", "Quarry T2")


@pytest.fixture
def on_demo(run, demo_store_file, tmp_path):
    store = shutil.copy(demo_store_file, tmp_path / "demo.db")
    return lambda *words: run("--db", store, *words)


@pytest.fixture
def chrome():
    if headless.find_browser() is None:
        pytest.skip("no Chromium on PATH: install it, or set TRAFOSCOPE_BROWSER")


def test_a_report_gives_verdict_then_evidence_then_notes_and_settings(workspace, run, tmp_path):
    add_every_kind(workspace, ["T1"])
    add(
        workspace, "events", [{"transformer": "T1", "date": "2024-04-01", "text": "Fan 2 is noisy"}]
    )
    settings.save(workspace.store, "My fleet", EvidenceAgeSettings, {"oil_years": 1}, who="test")
    target = tmp_path / "report.html"
    result = run("report", "--transformer", "T1", "-o", target, "--note", "For the board")
    assert (result.exit_code, result.stdout) == (0, "")
    body = target.read_text(encoding="utf-8").partition("</head>")[2]
    order = [
        "Act now",
        "Next action",
        "<figure",
        "For the board",
        "T1:</span> Fan 2 is noisy",
        "1.0 (default 3",
    ]
    places = [body.index(part) for part in order]
    assert places == sorted(places)
    assert "src=" not in body


def test_the_workbook_holds_the_assessment_and_marks_simulated_data(on_demo, demo, tmp_path):
    assert on_demo("report", "-o", tmp_path / "fleet.xlsx").exit_code == 0
    book = openpyxl.load_workbook(tmp_path / "fleet.xlsx")
    head, *rows = book["Assessment"].values
    rows = [dict(zip(head, row, strict=True)) for row in rows]
    units = assessment_of(demo.view()).units
    assert {row["Transformer"]: row["Verdict"] for row in rows} == dict(units["verdict"])
    assert {row["Data"] for row in rows} == {"simulated"}
    assert next(row["Health index, %"] for row in rows if row["Verdict"] == "No data") is None
    assert book["Assessment"].auto_filter.ref


@pytest.mark.parametrize(
    "words",
    [
        ("report", "-o", "r.pdf"),
        ("report", "-o", "r.docx"),
        ("backtest", "-o", "r.docx"),
        ("plot", "gas-trends", "-o", "p.png"),
    ],
)
def test_with_no_browser_it_says_so_before_any_work(run, tmp_path, monkeypatch, words):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("TRAFOSCOPE_BROWSER", str(tmp_path / "absent"))
    result = run(*words)
    assert result.exit_code == 1
    assert "needs Chrome, Chromium or Edge" in result.stderr
    assert list(tmp_path.iterdir()) == []


@pytest.mark.skipif(sys.platform == "win32", reason="the stand-in browser is a shell script")
def test_a_browser_that_hangs_is_given_up(workspace, run, tmp_path, monkeypatch):
    stuck = tmp_path / "stuck"
    stuck.write_text("#!/bin/sh\nexec sleep 600\n")
    stuck.chmod(0o755)
    monkeypatch.setenv("TRAFOSCOPE_BROWSER", str(stuck))
    monkeypatch.setattr(headless, "TIME_LIMIT_SECONDS", 0.2)
    result = run("report", "-o", tmp_path / "r.pdf")
    assert "did not finish" in result.stderr
    assert not (tmp_path / "r.pdf").exists()


def test_bad_requests_get_one_clear_message(on_demo, tmp_path, monkeypatch):
    monkeypatch.setenv("TRAFOSCOPE_BROWSER", sys.executable)
    png = tmp_path / "p.png"
    for words, cause in {
        ("report", "-o", tmp_path / "r.odt"): "must end in one of .html",
        ("report", "-o", tmp_path / "no" / "r.html"): "there is no folder",
        ("report", "-o", tmp_path / "r.html", "--transformer", "X"): "no transformer named “X”",
        ("plot", "pie", "-o", png): "The plots are: ",
        ("plot", "gas-trends", "-o", png): "name it with --transformer",
        ("plot", "gas-trends", "-o", png, "--transformer", "TT1"): "has no data for the plot",
    }.items():
        result = on_demo(*words)
        assert (result.exit_code, cause in result.stderr) == (1, True), result.stderr


@pytest.mark.browser
def test_plot_writes_a_picture_of_the_asked_size(chrome, on_demo, tmp_path):
    result = on_demo("plot", "duval-triangle", *UNIT, "--size", "slide", "-o", tmp_path / "p.png")
    assert result.exit_code == 0, result.stderr
    assert struct.unpack(">II", (tmp_path / "p.png").read_bytes()[16:24]) == (4000, 2250)


@pytest.mark.browser
def test_the_pdf_holds_the_verdict_and_drawn_figures(chrome, on_demo, tmp_path):
    if shutil.which("pdftotext") is None:
        pytest.skip("pdftotext is not installed (Debian: apt install poppler-utils)")
    assert on_demo("report", *UNIT, "-o", tmp_path / "r.pdf").exit_code == 0
    assert b"(A4)" in subprocess.check_output(["pdfinfo", tmp_path / "r.pdf"])
    text = subprocess.check_output(["pdftotext", tmp_path / "r.pdf", "-"], encoding="utf-8")
    pages = text.split("\f")[:-1]
    assert "Act now" in pages[0]
    assert all("Simulated data" in page for page in pages)
    assert "Lab samples" in text, "the triangle's legend is missing"
    assert "could not draw" not in text


def test_letter_is_asked_for_by_flag(on_demo, tmp_path, monkeypatch):
    monkeypatch.setenv("TRAFOSCOPE_BROWSER", sys.executable)
    monkeypatch.setattr("components.report.browser.printed", str.encode)
    assert on_demo("report", *UNIT, "--letter", "-o", tmp_path / "r.pdf").exit_code == 0
    assert b"@page { size: letter; }" in (tmp_path / "r.pdf").read_bytes()
