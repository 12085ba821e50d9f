import csv
import io
import json

import pandas as pd
import pytest

from analytics.fleet.evidence.health.forecast import replay
from tests.support import add

# Furan alone gives an index of 100, 75, 50, 25 or 0.
VERY_GOOD, FAIR, VERY_POOR = 50, 400, 9000


def histories(workspace, furan_by_year, fleet="Fleet", units=80, since=2010):
    rows = [
        {"transformer": f"{fleet} {unit}", "date": f"{since + year}-06-01", "furan": furan}
        for unit in range(units)
        for year, furan in enumerate(furan_by_year)
    ]
    add(workspace, "oil", rows, fleet)


def forecasts(run, *options):
    records = json.loads(run("forecast", "--format", "json", *options).stdout)
    assert all(list(record) == ["transformer", "probabilities"] for record in records)
    return {record["transformer"]: record["probabilities"] for record in records}


def test_each_fleet_learns_from_its_own_units(run, workspace):
    histories(workspace, [FAIR] * 5, "Steady")
    histories(workspace, [FAIR, FAIR, VERY_GOOD, VERY_GOOD, VERY_GOOD], "Mended")
    for fleet in ("Steady", "Mended"):
        add(workspace, "oil", [{"transformer": fleet, "date": "2014-06-01", "furan": FAIR}], fleet)
    add(workspace, "transformers", [{"transformer": "untested"}], "Steady")
    found = forecasts(run, "--as-of", "2014-06-01", "--years", "2")
    assert len(found) == 162
    assert [sum(row) for row in found.values()] == pytest.approx([1] * 162)
    assert found["Steady"][2] > 0.9
    assert found["Mended"][0] > 0.5


def test_it_uses_nothing_after_its_date(run, workspace):
    histories(workspace, [VERY_GOOD, VERY_GOOD, FAIR, FAIR])
    before = forecasts(run, "--as-of", "2013-12-31")
    histories(workspace, [VERY_POOR] * 3, units=90, since=2014)
    assert forecasts(run, "--as-of", "2013-12-31") == before
    assert forecasts(run, "--as-of", "2016-12-31")["Fleet 0"][4] > 0.5


def test_one_sample_is_enough_but_is_called_thin(run, workspace):
    assert forecasts(run) == {}
    histories(workspace, [FAIR], units=1)
    result = run("forecast", "--format", "csv")
    assert "little history" in result.stderr
    (row,) = csv.DictReader(io.StringIO(result.stdout))
    assert list(row) == ["transformer", "very_good", "good", "fair", "poor", "very_poor"]
    assert forecasts(run, "--years", "0") == {"Fleet 0": [0, 0, 1, 0, 0]}
    assert forecasts(run, "--as-of", "2009-01-01") == {}


def test_a_lone_bad_result_never_foretells_better_than_a_good_one(run, workspace):
    water = {"dry": 5, "damp": 38, "wet": 90}
    rows = [{"transformer": unit, "date": "2020-06-01", "water": water[unit]} for unit in water]
    add(workspace, "oil", rows)
    found = forecasts(run, "--as-of", "2020-06-01")
    assert found["dry"][0] > found["damp"][0] > found["wet"][0]
    assert found["wet"][0] < 0.2


def test_on_a_real_fleet_it_scores_well_under_no_change(run, workspace, shared_data):
    run("import", shared_data("fleet-a.csv"))
    scores = replay(workspace.view(), pd.Timestamp("2022-12-31 23:59"))
    assert len(scores) > 400
    assert scores["score"].mean() <= 0.65 * scores["no_change"].mean()
