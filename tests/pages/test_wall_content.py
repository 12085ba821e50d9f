import re

import numpy as np
import pandas as pd
import pytest

from analytics.fleet.work import alarms
from app import create_app
from pages.wall.overview import overview_slides
from tests.alarm_support import ARCING, CLEAN, checked, monitor, sample, seen
from tests.support import Drawn, add


@pytest.fixture
def app(workspace):
    made = create_app(prefix="/plant")
    yield made
    made.server.extensions["workspace"].close()


def state(app, **params):
    return app.server.test_client().get("/wall/state", query_string=params)


def fleet(levels, sites):
    names = [f"U{number}" for number in range(len(levels))]
    units = pd.DataFrame({"level": levels, "site": sites, "quiet_since": pd.NaT}, names)
    return units.sort_values("level", ascending=False)


def test_content_is_sent_only_when_it_changes(app, workspace):
    assert "No transformers yet" in state(app).json["content"]["slides"][0]["text"]
    sample(workspace, "T1", 9, ARCING)
    listed = checked(workspace)
    version = state(app).json["version"]
    sample(workspace, "Elsewhere", 9, CLEAN, fleet="Other")
    assert state(app, version=version).json["content"] is None
    alarms.acknowledge(workspace, seen(listed), who="operator")
    bar = state(app, version=version).json["content"]["alarms"]
    assert (bar["count"], bar["others"]) == (0, "1 acknowledged")


def test_a_site_has_its_own_counts_and_alarms(app, workspace):
    sample(workspace, "T1", 9, ARCING)
    sample(workspace, "T2", 9, CLEAN)
    add(workspace, "transformers", {"transformer": ["T1", "T2"], "site": ["North", "South"]})
    checked(workspace)
    north, south = (state(app, site=site).json["content"] for site in ("North", "South"))
    assert [count["count"] for count in north["counts"]] == [1, 0, 0, 0, 0]
    assert (north["alarms"]["count"], south["alarms"]["count"], len(south["slides"])) == (1, 0, 1)


def test_a_units_plot_shows_its_leading_gas_and_is_outdated_only_by_its_own_data(app, workspace):
    def stamp():
        return state(app).json["content"]["slides"][1]["plot"]

    sample(workspace, "T1", 9, ARCING)
    before = stamp()
    sample(workspace, "T2", 9, CLEAN)
    assert stamp() == before
    sample(workspace, "T1", 700, CLEAN)
    assert stamp() != before
    client = app.server.test_client()
    assert client.get("/wall/plot?unit=T1").json["title"] == "Acetylene trend"
    assert client.get("/wall/plot?unit=Nowhere").json is None


@pytest.mark.parametrize("wrong", [{"fleet": "Nowhere"}, {"site": "Nowhere"}])
def test_a_wrong_address_is_refused_rather_than_shown_as_all_well(app, workspace, wrong):
    sample(workspace, "T1", 9, CLEAN)
    answer = state(app, **wrong)
    assert answer.status_code == 400 and "Nowhere" in answer.text


def test_a_quiet_monitor_is_not_shown_as_normal(app, workspace):
    monitor(workspace, "T1", 30, 3)
    content = state(app).json["content"]
    assert content["slides"][0]["tiles"][0]["label"] == "Monitor quiet"
    assert content["counts"][-1]["count"] == 1


def test_the_page_has_no_inline_script_and_keeps_to_its_prefix(app):
    client = app.server.test_client()
    page = client.get("/wall").text
    files = re.findall(r'(?:src|href)="(/[^"]*)"', page)
    assert len(files) == 3 and not re.search(r"<script(?![^>]* src=)|style=", page)
    for address in [*files, "/plant/wall/files/plotly.js"]:
        assert address.startswith("/plant/wall/")
        assert client.head(address.removeprefix("/plant")).status_code == 200
    assert client.get("/wall/files/app.py").status_code == 404


@pytest.mark.parametrize("sites", [1, 9, 600])
def test_a_large_fleet_names_only_abnormal_units_and_leaves_out_no_site(sites):
    rng = np.random.default_rng(sites)
    levels = rng.choice(5, 5000, p=[0.02, 0.8, 0.12, 0.055, 0.005])
    units = fleet(levels, [f"S{site}" for site in rng.integers(0, sites, 5000)])
    slides = overview_slides(units)
    tiles = [tile for slide in slides for tile in slide["tiles"]]
    named = [unit["name"] for tile in tiles for unit in tile.get("units", [tile])]
    assert len(slides) <= 4 and units.loc[named, "level"].min() >= 2
    if sites > 12:
        assert set(units.index[units["level"] == 4]) <= set(named)
        assert f"Another {units['site'].nunique() - len(tiles)} sites" in slides[0]["note"]


@pytest.mark.parametrize("sites", [1, 40])
def test_a_large_calm_fleet_does_not_call_untested_units_normal(sites):
    (slide,) = overview_slides(fleet([1] * 77 + [0] * 3, [f"S{n % sites}" for n in range(80)]))
    assert slide["text"].endswith("77 Normal · 3 No data")


@pytest.mark.parametrize("sites", [1, 40])
@pytest.mark.parametrize(("level", "silent"), [(0, False), (0, True), (1, True)])
def test_a_fleet_with_no_current_verdict_gets_no_all_clear(sites, level, silent):
    units = fleet([level] * 80, [f"S{n % sites}" for n in range(80)]).assign(silent=silent)
    (slide,) = overview_slides(units)
    assert slide["text"].startswith("No current verdict")


def test_the_alarms_page_in_each_state(app, workspace):
    assert "No transformers yet" in Drawn(app, "/alarms").text
    sample(workspace, "T1", 400, CLEAN)
    assert "There are no alarms." in Drawn(app, "/alarms").text
    assert "No alarm has been raised" in Drawn(app, "/alarms?tab=history").text
    sample(workspace, "T1", 9, ARCING)
    alarm = checked(workspace)["id"].iloc[0]
    assert "One alarm is waiting to be acknowledged, on T1." in Drawn(app, "/alarms").text
    assert "No alarm is shelved." in Drawn(app, "/alarms?show=shelved").text
    assert "Shelve the alarm on T1" in Drawn(app, f"/alarms?shelve={alarm}").text
    assert "Raised Trafoscope" in Drawn(app, "/alarms?tab=history").text
    assert "No webhook is set." in Drawn(app, "/alarms?tab=webhook").text
