import numpy as np
import pandas as pd
import pytest

from analytics.fleet.core.workspace import Workspace
from app import create_app
from components.figures.catalogue import named_chart
from components.figures.dga import PLOTS
from components.figures.dga.frames import Frame
from tests.support import Drawn, add

CLEAN = {"h2": 10, "ch4": 5, "c2h6": 4, "c2h4": 3, "c2h2": 0, "co": 200, "co2": 1500}
TABS = ("overview", "diagnosis", "status", "trends", "tap-changer", "readings", "fleet")
UNITS = ("hot", "one", "partial", "carbon", "zeros", "ltc", "watched", "ester", "<b>B</b>", "bare")


@pytest.fixture(scope="module")
def store_file(tmp_path_factory):
    return tmp_path_factory.mktemp("dga") / "store.db"


@pytest.fixture(scope="module")
def filled(store_file):
    space = Workspace(store_file)
    once = {"date": ["2024-01-01"]}
    hot = {
        "date": ["2022-01-01", "2023-01-01", "2024-01-01"],
        "h2": [40, 42, 140],
        "ch4": [390, 400, 425],
        "c2h6": [150, 150, 150],
        "c2h4": [890, 900, 940],
        "c2h2": [1, 1, 51],
    }
    hours = pd.date_range("2023-01-01", periods=5000, freq="2h")
    h2 = np.where(np.arange(5000) == 3333, 900, 20 + np.arange(5000) % 7)
    for unit, columns in {
        "hot": CLEAN | hot,
        "one": CLEAN | once,
        "partial": once | {"ch4": 120},
        "carbon": once | {"co2": 900},
        "zeros": once | dict.fromkeys(CLEAN, 0),
        "ltc": CLEAN | once | {"compartment": "ltc", "c2h4": 900, "ch4": 300, "c2h2": 50},
        "watched": CLEAN | {"date": hours, "source": "monitor", "h2": h2},
        "ester": CLEAN | once | {"c2h6": 400},
        "<b>B</b>": CLEAN | hot,
    }.items():
        add(space, "oil", {"transformer": unit, **columns})
    add(space, "oil", {"transformer": "watched", **CLEAN, **once})
    fluids = {"transformer": ["ester", "bare"], "fluid": ["natural ester", "mineral"]}
    add(space, "transformers", fluids)
    add(space, "transformers", {"transformer": ["hot", "<b>B</b>"], "site": "North"})
    add(space, "events", {"transformer": "hot", "date": ["2022-06-01"], "kind": "repair"})
    yield space
    space.close()


@pytest.fixture(scope="module")
def app(filled, store_file):
    return create_app(store_file)


@pytest.mark.parametrize("unit", UNITS)
def test_every_tab_and_plot_draws_on_awkward_data(app, filled, unit):
    for tab in TABS:
        text = Drawn(app, f"/dga?transformer={unit}&tab={tab}&anyway=1&scale=log").text
        assert {"fleet": "units with gas results"}.get(tab, unit) in text
    drawn = {name for name in PLOTS if named_chart(name, filled.view(), unit)}
    assert ("duval-triangle" in drawn) == (unit in ("hot", "one", "watched", "ester", "<b>B</b>"))


def test_figures_are_valid_plotly(app):
    for tab in ("diagnosis", "status", "trends", "fleet"):
        Drawn(app, f"/dga?transformer=hot&tab={tab}&sisters=1&gas=h2").check_figures()


def test_an_empty_store_says_what_it_needs(workspace):
    assert "No gas results" in Drawn(create_app(), "/dga").text


def test_no_fault_is_named_for_healthy_oil(app):
    text = Drawn(app, "/dga?transformer=one&tab=diagnosis").text
    assert "No fault is named: gas levels and rates are typical" in text
    assert "T2, thermal" not in text
    assert "T2, thermal" in Drawn(app, "/dga?transformer=one&tab=diagnosis&anyway=1").text


def test_gas_formed_since_a_baseline_shows_the_arc_behind_old_gas(app):
    address = "/dga?transformer=hot&tab=diagnosis"
    assert "thermal fault above 700 °C (T3 " in Drawn(app, address).text
    assert "arcing (D2 " in Drawn(app, f"{address}&baseline=lab-2023-01-01T00:00").text
    assert "Sample of 1 Jan 2022" in Drawn(app, f"{address}&sample=lab-2022-01-01T00:00").text


def test_the_status_names_the_limit_that_decided(app):
    text = Drawn(app, "/dga?transformer=partial&tab=status").text
    assert "Status 3: CH₄ is over 50 ppm (Table 2)" in text


def test_a_thinned_trend_keeps_its_peak_and_regains_detail_in_a_range(app):
    whole = Drawn(app, "/dga?transformer=watched")
    assert "5,001 readings" in whole.text
    hydrogen = named_trace(app, "")
    assert len(hydrogen) < 2000
    assert max(hydrogen) == 900
    assert len(named_trace(app, "&from=2023-03-01&to=2023-03-31")) == 31 * 12


def named_trace(app, query):
    figure = Drawn(app, f"/dga?transformer=watched&tab=trends&gas=h2{query}").figures["gas-trends"]
    return next(trace["y"] for trace in figure["data"] if trace["name"].startswith("Monitor"))


def test_a_sisters_name_stays_text(app):
    figure = Drawn(app, "/dga?transformer=hot&tab=trends&sisters=1").figures["gas-trends"]
    assert "&lt;b&gt;B&lt;/b&gt;" in [trace["name"] for trace in figure["data"]]


@pytest.mark.parametrize(
    "key", ["triangle_1", "triangle_4", "triangle_5", "pentagon_1", "pentagon_2"]
)
def test_a_point_is_drawn_inside_the_zone_that_it_is_given(key):
    frame = Frame(key)
    gases = dict(zip(CLEAN, np.random.default_rng(5).dirichlet([1.2] * 7, 500).T, strict=True))
    points, zones = frame.place(gases) @ [1, 1j], frame.zones(gases)
    inside = np.zeros(len(points), dtype=bool)
    for zone in frame.meanings:
        for trace, plain in zip(frame.zone_traces(zone), frame.zone_traces(), strict=True):
            corners = (np.array(trace["x"]) + 1j * np.array(trace["y"]))[:, None] - points
            around = abs(np.angle(corners[1:] / corners[:-1]).sum(axis=0)) > np.pi
            inside |= around & (zones == zone) & (trace != plain)
    assert inside.all()


def test_an_ester_gets_its_own_triangle_and_limits_at_every_address(app):
    for tab in ("overview", "diagnosis", "status"):
        page = Drawn(app, f"/dga?transformer=ester&tab={tab}")
        titles = [figure["layout"]["meta"]["title"] for figure in page.figures.values()]
        assert titles == ["Duval Triangle 3, natural ester", "Gas trends"]
        assert "Usual for this fluid" in page.text and "DGA status" not in page.text
    assert "Natural ester limit" in [trace["name"] for trace in page.figures["gas-trends"]["data"]]
