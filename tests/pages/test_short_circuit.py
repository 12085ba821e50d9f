import json
import shutil

import pytest

from analytics.fleet.core import settings
from analytics.fleet.evidence.short_circuit import (
    LEVELS,
    SimulationSettings,
    read_network_file,
    unit_study,
)
from app import create_app
from components.figures.catalogue import named_chart
from components.figures.short_circuit import PLOTS
from tests.support import Drawn, add

TABS = ("risk", "network", "currents", "rules", "surfaces", "outlook", "fleet")


@pytest.fixture(scope="module")
def demo_app(demo_store_file, tmp_path_factory):
    yield from served(shutil.copy(demo_store_file, tmp_path_factory.mktemp("page") / "store.db"))


@pytest.fixture
def app(workspace):
    yield from served(None)


def served(store):
    """An app that waits for its simulations."""
    app = create_app(store)
    app.server.extensions["workspace"].background = False
    yield app
    app.server.extensions["workspace"].close()


def every_tab(app, query=""):
    return {tab: Drawn(app, f"/short-circuit?tab={tab}&{query}") for tab in TABS}


def test_every_view_of_a_unit_in_a_network(demo_app):
    pages = every_tab(demo_app, "transformer=Harbour T1")
    drawn = {name for page in pages.values() for name in page.figures}
    assert drawn >= {*PLOTS, "dp-sets", "risk-sets"}
    for page in pages.values():
        page.check_figures()
    assert "Harbour T1 has a short-circuit risk of 8.2 of 10" in pages["risk"].text
    assert "has reached High" in pages["outlook"].text


def test_the_units_place_and_the_surfaces(demo_app):
    place = Drawn(demo_app, "/short-circuit?transformer=TT2").figures["risk-map"]["data"][-1]
    assert (place["x"], place["y"], place["name"]) == ([500], [0], "TT2: 4.4 (4.1 to 4.7)")
    for surface, layers in (("all", ["Lower", "Middle", "Upper"]), ("type-1", ["Type-1"])):
        page = Drawn(demo_app, f"/short-circuit?transformer=TT2&tab=surfaces&surface={surface}")
        assert [trace["name"] for trace in page.figures["risk-surface"]["data"][:-1]] == layers


def test_what_if(demo_app):
    text = Drawn(demo_app, "/short-circuit?transformer=Harbour T2&dp=300&growth=100").text
    assert "High What if: Harbour T2" in text
    assert "As it stands: Short-circuit risk Low" in text
    assert "What if:" not in Drawn(demo_app, "/short-circuit?dp=x&growth=nan&currents=?").text


def test_recorded_currents(demo_app):
    pages = every_tab(demo_app, "transformer=Foundry T3")
    assert "of 110 recorded faults" in pages["risk"].text
    assert {"survival-curve", "s-memberships", "risk-map", "risk-surface"} == set(
        pages["risk"].figures
    )


def test_an_empty_store_offers_the_template(app):
    page = Drawn(app, "/short-circuit")
    assert "No network, fault currents or DP yet" in page.text
    template = app.server.test_client().get(next(link for link in page.links if "network" in link))
    assert read_network_file("a.xlsx", template.data, {}).documents[0].body["grids"]


def test_each_lack_of_data_is_named(app, workspace):
    def say(words):
        assert words in every_tab(app, "transformer=T1")["risk"].text

    row = {"transformer": "T1", "date": "2024-01-01"}
    add(workspace, "oil", [row | {"h2": 5}])
    say("no DP and no S yet")
    assert all(named_chart(name, workspace.view(), "T1") is None for name in PLOTS)
    add(workspace, "oil", [row | {"dp": 400}])
    say("Medium to High, 4.1 to 8.4 of 10 over all S")
    add(workspace, "fault_currents", [row | {"current_pu": 0}])
    say("S needs its withstand current")
    add(workspace, "transformers", [{"transformer": "T1", "impedance_percent": 10}])
    say("Thin evidence: S rests on 1 recorded fault")


def test_a_network_alone_and_its_names_as_text(app, workspace, cases):
    tables = json.loads((cases / "rbts.json").read_text().replace("TT1", "<b>T"))
    del tables["lines"][0]["x0_ohm_per_km"]
    delivery = read_network_file("mine.json", json.dumps(tables).encode(), {})
    workspace.store.save(delivery, name="mine.json", who="test")
    settings.save(workspace.store, "My fleet", SimulationSettings, {"faults": 1000}, who="test")

    page = every_tab(app)["network"]
    assert "Not linked: no unit has this name" in page.text
    assert "Assumed zero sequence: x0_ohm_per_km" in page.text
    traces = json.dumps(page.figures["one-line-diagram"]["data"])
    assert "&lt;b&gt;T" in traces
    assert "<b>T" not in traces
    assert "4.4 of 10" in Drawn(app, "/short-circuit?network=mine&element=TT3&dp=500").text
    book = app.server.test_client().get(next(link for link in page.links if "network.xlsx" in link))
    assert read_network_file("mine.xlsx", book.data, {}).documents == delivery.documents


def test_the_risk_map_is_the_fuzzy_system_at_every_point(demo_app):
    view = demo_app.server.extensions["workspace"].view("Simulated fleet")
    study, drawn = unit_study(view, "Harbour T1"), named_chart("risk-map", view, "Harbour T1")
    direct = study.system.risk(drawn.data[0]["x"], study.regions.at(LEVELS)[:, None])
    assert drawn.data[0]["z"] == pytest.approx(direct.middle, abs=6e-4)
