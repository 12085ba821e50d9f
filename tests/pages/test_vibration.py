import shutil

import pytest

from app import create_app
from components.figures.catalogue import named_chart
from tests.support import Drawn, add

TABS = ("map", "model", "life", "spectrum")


def opened(path):
    app = create_app(path)
    app.server.extensions["workspace"].background = False
    return app


@pytest.fixture(scope="module")
def demo_app(tmp_path_factory, demo_store_file):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("analytics.fleet.evidence.vibration.reference.REFITS", 500)
        app = opened(shutil.copy(demo_store_file, tmp_path_factory.mktemp("app") / "s.db"))
        yield app
        app.server.extensions["workspace"].close()


@pytest.fixture
def app(workspace, tmp_path):
    app = opened(tmp_path / "default.db")
    yield app
    app.server.extensions["workspace"].close()


@pytest.mark.parametrize(
    ("tab", "said", "figures"),
    [
        ("map", "fitted to this fleet", {"map"}),
        ("model", "lies closest", {"simulated", "bootstrap", "rms", "rmsd"}),
        ("life", "end of mechanical life", {"trend", "life"}),
        ("spectrum", "out among 16 sensors", {"spectrum", "sensors"}),
    ],
)
def test_each_tab_of_the_simulated_fleet(demo_app, tab, said, figures):
    page = Drawn(demo_app, f"/vibration?fleet=Simulated fleet&tab={tab}")
    assert said in page.text
    assert set(page.figures) == {f"vibration-{name}" for name in figures}
    page.check_figures()


def test_the_published_fleet(demo_app):
    def text(query):
        return Drawn(demo_app, f"/vibration?transformer={query}").text

    assert "Graded with the published model" in text("UJ1-B")
    assert "rejects all four families" in text("UJ1-B&tab=model")
    assert "4.7 years after its last survey" in text("WS2-A&tab=life")
    assert "shows no trend" in text("WS4-A&tab=life")
    assert "needs two complete surveys" in text("UJ1-B&tab=life")
    assert "cannot clear the grade B" in text("UJ3-B")
    trial = text("UJ1-B&model=fitted&copula=gumbel")
    assert "Graded with a Gumbel model" in trial and "A trial" in trial
    assert "must lie below" in text("UJ1-B&limit_c=0.5")


@pytest.mark.parametrize("metrics", [{"rms": 3, "rmsd": 2}, {"rms": 3}, {"rmsd": 9000}])
def test_no_survey_and_one_survey(app, workspace, metrics):
    add(workspace, "oil", [{"transformer": "other", "date": "2024-01-01", "h2": 5}])
    assert "no vibration survey" in Drawn(app, "/vibration").text
    assert named_chart("vibration-map", workspace.view()) is None
    add(workspace, "vibration", [{"transformer": "<b>T1", "date": "2024-01-01", **metrics}])
    for tab in TABS:
        for unit in ("", "&transformer=other"):
            Drawn(app, f"/vibration?tab={tab}{unit}")
    page = Drawn(app, "/vibration")
    assert "The published model is used" in page.text
    assert "&lt;b&gt;T1" in [trace.get("name") for trace in page.figures["vibration-map"]["data"]]
    assert named_chart("vibration-trend", workspace.view(), "other") is None
