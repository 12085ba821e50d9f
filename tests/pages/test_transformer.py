"""The transformer page, as the server sends it."""

import shutil

import pytest

from app import create_app
from tests.support import Drawn

QUARRY = "/transformer/Quarry%20T2"


@pytest.fixture(scope="module")
def app(tmp_path_factory, demo_store_file):
    served = create_app(shutil.copy(demo_store_file, tmp_path_factory.mktemp("unit") / "s.db"))
    served.server.extensions["workspace"].background = False
    yield served
    served.server.extensions["workspace"].close()


def test_it_leads_from_the_verdict_through_pictures_and_results_to_causes(app):
    page = Drawn(app, QUARRY)
    page.check_figures()
    order = ["Act now", "Acetylene 14 ppm", "Next action", "Assign", "State of each part"]
    order += ["Gas trends", "↑↑ 14", "Latest oil tests", "Possible causes", "Notes", "Nameplate"]
    places = [page.text.index(part) for part in order]
    assert places == sorted(places)
    assert list(page.figures) == ["unit-drawing", "gas-trends"]
    assert any(link.startswith("/dga?") and "Quarry" in link for link in page.links)


def test_the_timeline_opens_with_the_past_verdicts(app):
    (link,) = [link for link in Drawn(app, QUARRY).links if "tab=timeline" in link]
    traces = Drawn(app, link).figures["timeline"]["data"]
    verdicts = [trace["name"] for trace in traces if "line" in trace]
    assert (verdicts[0], verdicts[-1]) == ("Normal", "Act now")


def test_the_deciding_evidence_leads_and_the_rest_is_a_link_away(app):
    page = Drawn(app, "/transformer?transformer=Harbour%20T1")
    assert list(page.figures)[1] == "paper-history"
    assert any(link.startswith("/health") and "tab=paper" in link for link in page.links)
    others = [Drawn(app, link) for link in page.links if "evidence=" in link]
    assert {"gas-trends", "oil-quality", "risk-map"} <= {n for p in others for n in p.figures}


def test_nonsense_for_a_part_or_evidence_shows_the_deciding_plot(app):
    assert "gas-trends" in Drawn(app, f"{QUARRY}?part=<b>&evidence=x&tab=y").figures
