import pandas as pd
import pytest

from analytics.fleet import work
from analytics.fleet.evidence import Verdict
from app import create_app
from components.figures.sampling import sampling_chart
from tests.alarm_support import ARCING, CLEAN, checked, day, gasser, sample
from tests.support import Drawn, add


@pytest.fixture
def app(workspace):
    made = create_app()
    yield made
    made.server.extensions["workspace"].close()


def test_each_filter_lists_its_own_actions(app, workspace):
    for unit, owner, due in (("Late", "Ben", -1), ("Early", "Local User", 5)):
        gasser(workspace, unit)
        work.add_action(
            workspace.view(), unit, owner=owner, due=day(due), task=f"{unit} job", who="a"
        )
    for query, wanted in {"overdue=1": "Late", "mine=1": "Early", "owner=Ben": "Late"}.items():
        text = Drawn(app, f"/work?{query}").text
        assert [unit for unit in ("Late", "Early") if f"{unit} job" in text] == [wanted]
    assert "No action matches" in Drawn(app, "/work?owner=Nobody").text


def test_the_printed_list_follows_region_and_verdict(app, workspace):
    add(workspace, "transformers", {"transformer": ["U1", "U2", "U3"], "region": ["N", "N", "S"]})
    for unit in ("U1", "U3"):
        sample(workspace, unit, 9, ARCING)
    sheet = app.server.test_client().get("/print/sampling-list?region=N&verdict=watch").text
    assert [unit for unit in ("U1", "U2", "U3") if unit in sheet] == ["U1"]
    assert "(N, Watch or worse)" in sheet


def test_each_test_is_in_one_bar_of_the_sampling_chart():
    today = pd.Timestamp("2031-03-03")
    due = today + pd.to_timedelta([-366, -365, -1, 0, 6, 7, 14], "D")
    chart = sampling_chart(pd.DataFrame({"due": due, "level": Verdict.WATCH}), today, 14)
    (bars,) = chart.data
    assert bars["y"] == [1, 1, 1, 2, 1, 1]
    assert bars["x"][-1] == "From 17 Mar 2031"


def test_an_alarm_that_eased_unseen_says_what_its_unit_is_now(app, workspace):
    sample(workspace, "T1", 400, CLEAN)
    sample(workspace, "T1", 200, ARCING)
    checked(workspace)
    for days_ago in (150, 100, 50, 2):
        sample(workspace, "T1", days_ago, ARCING)
    checked(workspace)
    text = Drawn(app, "/alarms").text
    assert "Act now: Acetylene" in text and "Now Investigate." in text
