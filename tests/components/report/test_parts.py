"""Reports and exports of a site, a region or a selection, with the work on their units."""

import csv
import html
import io
import json
import re
import sys
from urllib.parse import quote

import openpyxl
import pytest

from analytics.fleet import work
from analytics.fleet.core import Workspace
from app import create_app
from tests.support import Drawn, add

# Worst first: acetylene of 60, 30 and 12 ppm, then none.
UNITS = {
    "Arc": ("Quarry", "North", 60),
    "Spark": ("Harbour", "South", 30),
    "Steady": ("Harbour", "South", 12),
    "Sound": ("Mill", "South", 0),
    "Scrapped": ("Harbour", "South", 0),
}


@pytest.fixture(scope="module")
def store(tmp_path_factory):
    path = tmp_path_factory.mktemp("parts") / "store.db"
    workspace = Workspace(path)
    today = workspace.view().as_of
    plates = [
        {"transformer": unit, "site": site, "region": region, "importance": 5, "kv": 132}
        for unit, (site, region, _) in UNITS.items()
    ]
    add(workspace, "transformers", plates)
    gases = {"h2": 20, "ch4": 5, "c2h6": 3, "c2h4": 4, "water": 9}
    samples = [
        {"transformer": unit, "date": f"{today.year - back}-03-05", **gases}
        | {"c2h2": 0 if unit == "Arc" and back > 1 else c2h2}
        for unit, (_, _, c2h2) in UNITS.items()
        for back in (3, 2, 1)
    ]
    add(workspace, "oil", samples)
    surveys = [
        {"transformer": unit, "date": f"{today.year - 1}-03-05", "rms": 2 + n / 9, "rmsd": 2.5}
        for n, unit in enumerate(UNITS)
    ]
    add(workspace, "vibration", surveys)
    add(workspace, "events", [{"transformer": "Arc", "date": "2020-01-01", "text": "Fan is noisy"}])
    add(workspace, "transformers", [{"transformer": "Far", "site": "Mill"}], "Other")
    work.retire(workspace.view("My fleet"), ["Scrapped"], who="engineer")
    view = workspace.view("My fleet")
    work.add_action(view, "Spark", owner="Oil team", who="engineer", task="Check the diverter")
    done = work.add_action(view, "Spark", owner="Oil team", who="engineer", task="Paint the tank")
    work.update_action(workspace.view("My fleet"), done, who="engineer", state="done", found="Rust")
    view = workspace.view("My fleet")
    review = work.suggested_review(view)
    work.accept(view, "Steady", reason="Known leak", review=review, who="engineer")
    workspace.close()
    return path


@pytest.fixture(scope="module")
def app(store):
    made = create_app(store)
    made.server.extensions["workspace"].background = False
    yield made
    made.server.extensions["workspace"].close()


@pytest.fixture
def get(app):
    return lambda file, query="": app.server.test_client().get(
        f"/download/{file}?fleet=My%20fleet&{query}"
    )


def body(page):
    return page.partition("</head>")[2]


def words(page):
    text = re.sub(r"<script.*?</script>|<[^>]+>", " ", body(page), flags=re.S)
    return " ".join(html.unescape(text).split())


def rows_of(text):
    return list(csv.DictReader(io.StringIO(text.removeprefix("\ufeff"))))


def test_a_sites_report_counts_and_draws_its_units_only_and_keeps_their_ranks(get):
    answer = get("report.html", "site=Harbour")
    said = words(answer.text)
    assert said.startswith("Site report: Harbour")
    assert "Filter: site Harbour. 2 of the fleet’s 4 units in service." in said
    assert " of 2 units " in said
    assert re.findall(r"(\d) (Spark|Steady) Harbour", said) == [("2", "Spark"), ("3", "Steady")]
    # Figures hold the names of their points, so this covers them too.
    assert not re.search(r"\b(Arc|Sound|Scrapped|Quarry|Fan is noisy)\b", body(answer.text))
    for figure in ("Every unit", "Technical risk and importance", "Vibration grade map"):
        assert figure in said
    assert "site-Harbour" in answer.headers["Content-Disposition"]


def test_the_whole_fleets_report_shows_who_has_a_unit_and_what_is_accepted(get):
    said = words(get("report.html").text)
    assert "Filter:" not in said
    assert re.search(r"2 Spark .* Oil team, due .* 3 Steady .* Accepted .* Accepted until", said)
    assert "Spark Check the diverter Oil team" in said
    assert "Known leak" in said
    assert "Paint the tank" not in said
    assert "Fan is noisy" in said


def test_a_units_report_has_its_site_nameplate_results_and_work(get):
    said = words(get("report.html", "transformer=Spark&site=Quarry").text)
    assert "Site: Harbour · Region: South" in said
    assert "132 kV" in said
    assert re.search(r"Test Limit( 5 Mar \d{4}){3} H₂ .* C₂H₂ [\d. /]+( ↑↑ 30){3}", said)
    assert re.search(r"Water, ppm [^A-Z]* 9 9 9", said)
    assert "Check the diverter Oil team" in said
    assert "Known leak" not in said
    steady = words(get("report.html", "transformer=Steady").text)
    assert "No action is open." in steady
    assert "Known leak" in steady


@pytest.mark.parametrize(
    ("query", "units", "said"),
    [
        ("region=South", ["Spark", "Steady", "Sound"], "region South"),
        ("work=accepted", ["Steady"], "accepted"),
        ("units=" + quote('["Scrapped","Arc"]'), ["Arc", "Scrapped"], "a selection of 2 units"),
    ],
)
def test_workbook_and_csv_hold_the_filtered_units_and_name_the_filter(get, query, units, said):
    rows = rows_of(get("report.csv", query).text)
    assert [(row["Transformer"], row["Filter"]) for row in rows] == [(u, said) for u in units]
    book = openpyxl.load_workbook(io.BytesIO(get("report.xlsx", query).data))
    assert [cell.value for cell in book["Assessment"]["B"][1:]] == units
    assert {cell.value for cell in book["Findings"]["A"][1:]} <= set(units)
    assert any(f"Filter: {said}." in line for (line,) in book["About"].values)


def test_with_no_filter_the_assessment_has_every_unit_and_its_work(get):
    rows = {row["Transformer"]: row for row in rows_of(get("report.csv").text)}
    assert set(rows) == set(UNITS)
    assert (rows["Spark"]["Owner"], rows["Steady"]["Accepted because"]) == (
        "Oil team",
        "Known leak",
    )


def test_a_filter_that_keeps_nothing_says_so_and_an_unknown_name_is_refused(get):
    assert "No unit matches this filter." in words(get("report.html", "q=nothing").text)
    assert rows_of(get("report.csv", "q=nothing").text) == []
    assert get("report.xlsx", "q=nothing").status_code == 200
    for query, cause in {
        "site=Moon": "The sites: Harbour, Mill, Quarry.",
        "units=" + quote('["Far"]'): "no transformer named “Far”",
        "units=" + quote('["Ar'): "cut short",
    }.items():
        answer = get("report.html", query)
        assert (answer.status_code, cause in answer.text) == (400, True)


def test_the_buttons_carry_the_filter_and_say_what_word_needs(app, get, monkeypatch):
    def downloads():
        page = Drawn(app, "/?fleet=My%20fleet&site=Harbour&transformer=Arc")
        return page.text, [link for link in page.links if "/download/report" in link]

    monkeypatch.setenv("TRAFOSCOPE_BROWSER", sys.executable)
    assert downloads()[1] == [
        f"/download/report.{form}?fleet=My%20fleet&site=Harbour"
        for form in ("html", "pdf", "docx", "xlsx", "csv")
    ]
    monkeypatch.setenv("TRAFOSCOPE_BROWSER", "absent")
    text, links = downloads()
    assert len(links) == 3
    assert "PDF and Word need Chrome" in text
    answer = get("report.docx")
    assert (answer.status_code, "needs Chrome" in answer.text) == (400, True)


@pytest.mark.parametrize(
    ("flags", "units"),
    [
        (["--site", "harbour"], {"Spark", "Steady", "Scrapped"}),
        (["--region", "South", "--site", "Mill"], {"Sound"}),
        (["--transformer", "Sound", "--transformer", "Arc"], {"Arc", "Sound"}),
    ],
)
def test_commands_take_a_site_a_region_or_a_selection(run, store, tmp_path, flags, units):
    assessed = json.loads(run("--db", store, "assess", "--format", "json", *flags).stdout)
    assert {row["transformer"] for row in assessed} == units
    assert all(row["rank"] == 4 for row in assessed if row["transformer"] == "Sound")
    exported = rows_of(run("--db", store, "export", "oil", *flags).stdout)
    assert sorted(row["transformer"] for row in exported) == sorted([*units] * 3)
    run("--db", store, "report", "-o", tmp_path / "r.csv", *flags)
    reported = rows_of((tmp_path / "r.csv").read_text(encoding="utf-8"))
    assert {row["Transformer"] for row in reported} == units - {"Scrapped"}


def test_a_name_that_matches_nothing_leaves_the_earlier_file(run, store, tmp_path):
    target = tmp_path / "r.html"
    target.write_text("last week's")
    for flags, cause in {
        ("--site", "Moon"): "There is no site named “Moon”. The sites: Harbour, Mill, Quarry.",
        ("--region", "West", "--fleet", "Other"): "No transformer has a region",
        (
            "--site",
            "Quarry",
            "--region",
            "South",
        ): "matches all of these: region South, site Quarry",
        ("--transformer", "Arc", "--transformer", "X"): "no transformer named “X”",
        ("--site", "Mill"): "Choose with --fleet",
    }.items():
        result = run("--db", store, "report", "-o", target, *flags)
        assert (result.exit_code, cause in result.stderr) == (1, True), result.stderr
    assert target.read_text() == "last week's"
    assert (
        "of a whole fleet" in run("--db", store, "export", "fault_cases", "--site", "Mill").stderr
    )


def test_the_track_record_is_a_report_of_its_own(get, run, store, tmp_path):
    said = words(get("report.html", "of=track-record&evidence=gases").text)
    assert said.startswith("Track record: My fleet")
    assert "Verdicts from the gases alone There is too little history" in said
    assert get("report.xlsx", "of=track-record").status_code == 400
    run("--db", store, "backtest", "--fleet", "My fleet", "-o", tmp_path / "t.html")
    assert "Verdicts from all evidence" in (tmp_path / "t.html").read_text(encoding="utf-8")
