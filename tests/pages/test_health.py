"""The Health page, and the Reliability page's failure tabs, which draw on the same samples."""

import shutil

import pytest

from app import create_app
from components.figures import failure_probability, health
from components.figures.catalogue import named_chart
from pages.health import TABS as HEALTH_TABS
from pages.reliability.failure import TABS as FAILURE_TABS
from tests.support import Drawn, add

ADDRESSES = [f"/health?tab={tab.key}" for tab in HEALTH_TABS]
ADDRESSES += [f"/reliability?tab={tab.key}" for tab in FAILURE_TABS]
GASES = {"h2": 10, "ch4": 5, "c2h6": 5, "c2h4": 5, "c2h2": 0}
LONE_SAMPLES = {
    "gases": GASES,
    "paper": {"dp": 180},
    "hopeless": {"furan": 9000, "h2": 5000},
    "monitor": GASES | {"source": "monitor"},
    "no tests": {"o2": 20000},
}


@pytest.fixture(autouse=True)
def _small_forest(monkeypatch):
    monkeypatch.setattr("analytics.methods.failure_probability.classifiers.TREES", 15)


def waiting_app(*arguments):
    """An app that finishes background work before it answers."""
    app = create_app(*arguments)
    app.server.extensions["workspace"].background = False
    return app


@pytest.fixture(scope="module")
def demo_app(demo_store_file, tmp_path_factory):
    return waiting_app(shutil.copy(demo_store_file, tmp_path_factory.mktemp("health") / "s.db"))


def test_an_empty_store_says_what_it_needs(workspace):
    app = waiting_app()
    for address in ADDRESSES:
        text = Drawn(app, address).text
        assert "Import data" in text or "this fleet has 0" in text, address


@pytest.mark.parametrize("fleet", LONE_SAMPLES)
def test_one_unit_with_one_sample(demo_app, fleet):
    name, tests = f"<b>{fleet}</b>", LONE_SAMPLES[fleet]
    workspace = demo_app.server.extensions["workspace"]
    add(workspace, "transformers", [{"transformer": name, "year": 1950}], fleet)
    add(workspace, "oil", [{"transformer": name, "date": "2020-01-01", **tests}], fleet)
    for address in ADDRESSES:
        for figure in Drawn(demo_app, f"{address}&transformer={name}").figures.values():
            labels = [(trace.get("name"), trace.get("text")) for trace in figure["data"]]
            assert name not in str(labels)
    drawn = {
        plot
        for plot in health.PLOTS | failure_probability.PLOTS
        if named_chart(plot, workspace.view(fleet), name)
    }
    assert ("paper-history" in drawn) == bool({"dp", "furan"} & set(tests))
    assert ("health-history" in drawn) == ("h2" in tests)
    assert ("failure-probability" in drawn) == ("ch4" in tests)


@pytest.mark.parametrize("address", ADDRESSES)
def test_the_simulated_fleet_gives_valid_plots(demo_app, address):
    drawn = Drawn(demo_app, f"{address}&fleet=Simulated fleet")
    assert drawn.figures
    drawn.check_figures()


def test_the_formulas_are_given_for_the_furan_result_that_stands(demo_app):
    workspace, unit = demo_app.server.extensions["workspace"], {"transformer": "Treated"}
    add(workspace, "oil", unit | {"date": ["2020-01-01", "2021-01-01"], "furan": [1500, 90]}, "T")
    add(workspace, "events", [unit | {"date": "2020-06-01", "kind": "oil change"}], "T")
    drawn = Drawn(demo_app, "/health?tab=paper&transformer=Treated")
    assert "From 1,500 ppb on 1 Jan 2020" in drawn.text
    drawn.check_figures()


def test_the_published_case_opens_on_the_papers_result(demo_app):
    text = Drawn(demo_app, "/health?fleet=Yahaya et al.").text
    assert "turns poor at age 22" in text
    assert "is 4.5 %" in text


def test_training_ages_outside_the_data_are_brought_inside(demo_app):
    address = "/health?fleet=Yahaya et al.&model=fitted&until="
    assert "Trained to age 3" in Drawn(demo_app, address + "-4").text
    assert "All ages were used" in Drawn(demo_app, address + "900").text


def test_an_outlook_that_the_tests_contradict_says_so(demo_app):
    address = "/health?fleet=Simulated fleet&tab=outlook&model=published"
    assert "too gloomy" in Drawn(demo_app, address).text


def test_failure_probability_is_not_passed_off_as_a_rate(demo_app):
    text = Drawn(demo_app, "/reliability?fleet=Liu et al.&tab=failure").text
    assert "> 99 % on 15 Jul 2015; it was 3 % on 1 Jan 2015" in text
    assert "not a yearly failure rate" in text


def test_oil_quality_shows_with_its_limits_also_where_there_is_no_index(workspace):
    plates = {"transformer": ["ester", "wet"], "fluid": ["natural ester", "mineral"], "kv": 132}
    add(workspace, "transformers", plates)
    add(workspace, "oil", {"transformer": ["ester", "wet"], "date": "2024-01-01", "water": 300})
    app = waiting_app()
    ester, wet = (Drawn(app, f"/health?tab=index&transformer={unit}") for unit in ("ester", "wet"))
    assert list(ester.figures) == ["oil-quality"]
    assert "≤ 350 Good" in ester.text and "ester holds natural ester" in ester.text
    assert "≤ 20 / 30 Poor" in wet.text and next(iter(wet.figures)) == "oil-quality"
    wet.check_figures()
