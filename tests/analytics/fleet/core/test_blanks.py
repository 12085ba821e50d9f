import numpy as np
import pandas as pd
import pytest

from analytics.fleet.core import settings
from analytics.fleet.core.blanks import BlankSettings, looks_not_detected
from tests.support import add

FULL = {"h2": 10, "ch4": 5, "c2h6": 4, "c2h4": 3, "co": 200, "co2": 1500}
NAN = np.nan


@pytest.mark.parametrize(
    ("columns", "expected"),
    [
        ({"c2h2": [NAN] * 15 + [2] * 5}, True),
        ({"c2h2": [NAN] * 10 + [0] * 5 + [2] * 5}, False),
        ({"c2h2": [NAN] * 15 + [1] * 5, "qualifiers": [None] * 15 + ['{"c2h2": "<1"}'] * 5}, False),
        ({"c2h2": [NAN] * 2 + [2] * 38}, False),
        ({"c2h2": [NAN] * 20}, False),
        ({"c2h2": [NAN, 2]}, False),
        ({"c2h2": [NAN] * 15 + [2] * 5, "source": "monitor"}, False),
        ({gas: [NAN] * 15 + [2] * 5 for gas in (*FULL, "c2h2")}, False),
        ({"c2h2": []}, False),
    ],
    ids=["often", "zeros", "<", "seldom", "never given", "few", "monitor", "oil tests", "empty"],
)
def test_what_looks_like_not_detected(columns, expected):
    assert looks_not_detected(pd.DataFrame(FULL | columns)) is expected


def test_the_real_fleets_are_told_apart(shared_data):
    found = [looks_not_detected(pd.read_csv(shared_data(f"fleet-{n}.csv"))) for n in "ab"]
    assert found == [True, False]


def test_only_an_analysis_is_filled_and_the_stored_blank_stays(workspace):
    rows = [{"co2": 900}, {"h2": 12}, {"water": 9}, {"h2": 12, "ch4": 3}]
    dated = [row | {"transformer": "T1", "date": f"202{n}-01-01"} for n, row in enumerate(rows)]
    fleet = add(workspace, "oil", dated).fleet
    assert workspace.view().oil()["c2h2"].isna().all()
    settings.save(workspace.store, fleet, BlankSettings, {"meaning": "not detected"}, who="test")
    view = workspace.view()
    np.testing.assert_equal(view.oil()["c2h2"].to_numpy(), [0, NAN, NAN, 0])
    np.testing.assert_equal(view.oil()["co"].to_numpy(), [0, NAN, NAN, NAN])
    assert view.readings("oil")["c2h2"].isna().all()
