import shutil

import pytest

from analytics.fleet.verdict.assessment import assessment_of
from app import create_app
from tests.support import Drawn


@pytest.fixture(scope="module")
def app(tmp_path_factory, demo_store_file):
    made = create_app(shutil.copy(demo_store_file, tmp_path_factory.mktemp("fleet") / "s.db"))
    made.server.extensions["workspace"].background = False
    yield made
    made.server.extensions["workspace"].close()


def listed(app, address):
    links = (node["props"] for node in Drawn(app, address).nodes)
    return [link["children"] for link in links if link.get("className") == "row-link"]


def test_pages_of_the_table_hold_every_unit_in_service_once_worst_first(app, demo):
    units = assessment_of(demo.view()).in_service
    shown = [unit for page in (1, 2, 3) for unit in listed(app, f"/?page={page}")]
    assert shown == list(units.index)
    assert units["verdict"].iloc[0] == "Act now"


def test_filters_and_order_come_from_the_address(app, demo):
    units = assessment_of(demo.view()).in_service
    assert listed(app, "/?site=Harbour") == list(units.index[units["site"] == "Harbour"])
    assert listed(app, "/?kv=400") == list(units.index[units["kv"] == 400])
    assert listed(app, "/?verdict=watch") == list(units.index[units["verdict"] == "Watch"])
    assert listed(app, "/?q=ACETYLENE+14") == ["Quarry T2"]
    assert listed(app, "/?sort=-transformer") == sorted(units.index, reverse=True)[:25]
    assert listed(app, "/?sort=hi")[0] == units["hi"].idxmin()
    assert listed(app, "/?tab=overdue") == list(units.index[units["overdue"] != ""])


def test_a_past_date_shows_the_fleet_as_it_stood(app, demo):
    year_ago = demo.view().as_of.date().replace(day=1, year=demo.view().as_of.year - 1)
    assert "Quarry T2" in listed(app, "/?verdict=act-now")
    assert "Quarry T2" not in listed(app, f"/?verdict=act-now&as_of={year_ago}")
    assert "As it stood on" in Drawn(app, f"/?as_of={year_ago}").text
    assert "Quarry T2" in listed(app, f"/?tab=changes&since={year_ago}")


def test_each_published_case_opens_on_a_page_that_draws_it(app, demo):
    cases = [link for link in Drawn(app, "/").links if "fleet=" in link and "Simul" not in link]
    assert len(cases) == sum(fleet.kind == "published" for fleet in demo.fleets())
    assert all(Drawn(app, link).figures for link in cases)


def test_a_unit_shows_its_abnormal_evidence_first_and_links_to_the_right_tab(app):
    page = Drawn(app, "/transformer?transformer=Harbour%20T1")
    assert list(page.figures) == ["unit-drawing", "paper-history"]
    assert any(link.startswith("/health") and "tab=paper" in link for link in page.links)
