import pytest

from app import create_app
from tests.support import Drawn, add

TABS = ("sample", "records", "register", "events", "merge", "log")


@pytest.fixture
def app(workspace, tmp_path):
    app = create_app(tmp_path / "default.db")
    yield app
    app.server.extensions["workspace"].close()


def test_every_tab_draws_on_an_empty_store_and_with_one_unit(app, workspace):
    assert "No records yet" in [Drawn(app, f"/data?tab={tab}") for tab in TABS][1].text
    when = {"transformer": "T1", "date": "2024-01-01 10:30"}
    add(workspace, "oil", [when | {"h2": 0, "ch4": 0, "co": 0, "bdv": 55}])
    add(workspace, "vibration", [when | {"rms": 3}])
    add(workspace, "events", [when | {"kind": "repair"}])

    def text(query):
        return Drawn(app, f"/data?transformer=T1&tab={query}").text

    def record(table):
        return f"&record={table}-{workspace.store.read(table)['id'].iloc[0]}"

    assert "1 likely drop-out" in text("records")
    assert "Correct the record of 1 Jan 2024 10:30" in text("records&kind=oil" + record("oil"))
    assert "RMSD, mm/s" in text("records&kind=vibration" + record("vibration"))
    assert "no monitor reading" in text("records&kind=monitor")
    assert "no fault current" in text("records&kind=fault_currents" + record("oil"))
    assert "Nameplate of T1" in text("register&record=nameplate")
    assert "No nameplate holds" in text("register&find=(")
    assert "Correct the record" in text("events" + record("events"))
    assert "no transformer named" in text("merge&drop=T1&keep=T2")
    assert "logged for T1" in text("log&search=x")
