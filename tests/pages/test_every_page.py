"""Every tab of every page, on the stores that users really have."""

import io
import json
import shutil
from urllib.parse import parse_qs, quote, urlsplit

import openpyxl
import pytest

from analytics.fleet.core.workspace import Workspace
from app import create_app
from tests.support import HOSTILE_NAMES, PAGES, Drawn, add, add_every_kind

GASES = {"h2": 10, "ch4": 5, "c2h6": 3, "c2h4": 2, "c2h2": 0}


@pytest.fixture
def serve(tmp_path):
    """The app on a store, with slow models fitted in the request so that pages are complete."""
    opened: list[Workspace] = []

    def start(path=tmp_path / "default.db"):
        app = create_app(path)
        opened.append(app.server.extensions["workspace"])
        opened[-1].background = False
        return app

    yield start
    for workspace in opened:
        workspace.close()


def every_tab(app, query=""):
    for path in PAGES:
        waiting, seen = [f"{path}?{query}"], set()
        while waiting:
            page = Drawn(app, waiting.pop())
            yield page
            seen |= page.open_tabs
            new = {parse_qs(urlsplit(link).query)["tab"][0]: link for link in page.tabs}
            waiting += [link for key, link in new.items() if key not in seen]
            seen |= set(new)


def test_an_empty_store_says_what_each_page_needs(workspace, serve):
    app = serve()
    assert not any(page.figures for page in every_tab(app) if "Trafoscope" in page.text)
    for path in ("/", "/dga", "/vibration", "/health", "/short-circuit", "/planning"):
        assert any("/download/template/" in link for link in Drawn(app, path).links), path


def test_one_unit_with_one_sample(workspace, serve):
    add(workspace, "oil", [{"transformer": "T1", "date": "2024-03-05", **GASES}])
    app = serve()
    assert len(list(every_tab(app, "transformer=T1"))) > len(PAGES)
    assert "Nothing abnormal in the 1 tested unit." in Drawn(app, "/").text


def test_a_unit_with_nothing_but_a_name_in_a_fleet_with_gases_only(workspace, serve):
    rows = [
        {"transformer": f"T{unit}", "date": f"202{year}-03-05", **GASES, "h2": 10 + 9 * unit * year}
        for unit in range(12)
        for year in range(4)
    ]
    add(workspace, "oil", rows)
    add(workspace, "transformers", [{"transformer": "bare"}])
    app = serve()
    for query in ("", "transformer=bare"):
        assert len(list(every_tab(app, query))) > len(PAGES)
    assert "No data" in Drawn(app, "/transformer/bare").text


def test_every_demo_fleet_draws_valid_figures(demo, demo_store_file, tmp_path, serve, monkeypatch):
    monkeypatch.setattr("analytics.fleet.evidence.vibration.reference.REFITS", 500)
    app = serve(shutil.copy(demo_store_file, tmp_path / "demo.db"))
    checked = set()
    for fleet in demo.fleets():
        for page in every_tab(app, f"fleet={quote(fleet.name)}"):
            assert ("Simulated data" in page.text) == (fleet.kind == "simulated")
            if not checked.issuperset(page.figures):
                page.check_figures()
                checked |= set(page.figures)
    assert len(checked) > 30


def test_nonsense_in_the_address_breaks_nothing(workspace, serve):
    add(workspace, "oil", [{"transformer": "T1", "date": "2024-03-05", **GASES}])
    app = serve()
    query = "fleet=x&transformer=y&as_of=0001&tab=z&sort=-&page=inf&since=never&kv=nan&q=(["
    for path in PAGES:
        text = Drawn(app, f"{path}?{query}").text
        assert "no fleet named “x”" in text
        assert "no transformer named “y”" in text
    assert "no page at this address" in Drawn(app, "/nowhere").text
    assert "No unit has test results" in Drawn(app, "/?as_of=2001-01-01").text


def test_hostile_names_pass_unharmed_through_pages_links_plots_and_exports(workspace, serve, run):
    fleet = HOSTILE_NAMES[0] + " fleet"
    add_every_kind(workspace, HOSTILE_NAMES, fleet)
    app = serve()
    client = app.server.test_client()
    for name in HOSTILE_NAMES[:2]:
        for page in every_tab(app, f"transformer={quote(name, safe='')}"):
            for figure in page.figures.values():
                assert not [label for label in labels(figure) if "<img" in label or "$x$" in label]

    links = [
        link for link in Drawn(app, "/").links if urlsplit(link).path.startswith("/transformer")
    ]
    opened = [Drawn(app, link) for link in links]
    assert {name for name in HOSTILE_NAMES for page in opened if f" {name} " in page.text} == set(
        HOSTILE_NAMES
    )
    assert all(client.get(link).status_code == 200 for link in links)
    assert {parse_qs(urlsplit(link).query)["fleet"][0] for link in links} == {fleet}

    for query in ("", f"transformer={quote(HOSTILE_NAMES[0], safe='')}"):
        report = client.get(f"/download/report.html?{query}")
        body = report.text.partition("</head>")[2]
        assert "<img" not in body
        assert "&lt;img src=x" in body
        assert not set("<>/\n") & set(report.headers["Content-Disposition"])
    sheet = openpyxl.load_workbook(io.BytesIO(client.get("/download/report.xlsx").data)).active
    assert {(cell.value, cell.data_type) for cell in sheet["B"][1:]} == {
        (n, "s") for n in HOSTILE_NAMES
    }
    assessed = json.loads(run("assess", "--format", "json").stdout)
    assert {record["transformer"] for record in assessed} == set(HOSTILE_NAMES)


def labels(figure):
    """Every text that plotly would read as markup."""

    def texts(part):
        if isinstance(part, dict):
            for key, value in part.items():
                shown = key != "customdata" or "customdata" in str(part.get("hovertemplate"))
                if shown and key != "meta":
                    yield from texts(value)
        elif isinstance(part, list):
            for value in part:
                yield from texts(value)
        elif isinstance(part, str):
            yield part

    return list(texts(figure))
