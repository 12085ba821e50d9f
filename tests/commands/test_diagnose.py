import csv
import io
import json
from pathlib import Path

import pytest

INPUTS = Path(__file__).parents[1] / "fixtures" / "inputs"


def test_it_needs_no_names_dates_or_store(run, tmp_path):
    file = tmp_path / "gases.csv"
    file.write_text("H2,CH4,C2H6,C2H4,C2H2\n200,60,20,150,180\n5,2,1,4,0\n,12,,,\n")
    records = json.loads(run("diagnose", file, "--format", "json").stdout)
    keys = ("ch4", "dga_status", "duval_zone", "fault")
    assert [[record[key] for key in keys] for record in records] == [
        [60, 3, "D2", "D2"],
        [2, 1, "T3", None],
        [12, 1, None, None],
    ]
    assert records[0]["pentagon_zone"] == "D2"
    assert not (tmp_path / "default.db").exists()


def test_each_placed_sample_has_six_probabilities_in_json_and_csv(run, tmp_path):
    file = tmp_path / "gases.csv"
    file.write_text("H2,CH4,C2H6,C2H4,C2H2\n200,60,20,150,180\n5,2,1,4,0\n,12,,,\n0,0,0,0,0\n")
    records = json.loads(run("diagnose", file, "--format", "json").stdout)
    arc, healthy, *unplaced = (record["fault_probabilities"] for record in records)
    assert list(arc) == ["PD", "D1", "D2", "T1", "T2", "T3"]
    assert max(arc, key=arc.get) == "D2"
    assert [sum(arc.values()), sum(healthy.values())] == pytest.approx([1, 1])
    assert unplaced == [None, None]
    rows = list(csv.DictReader(io.StringIO(run("diagnose", file).stdout)))
    assert json.loads(rows[0]["fault_probabilities"]) == arc
    assert rows[2]["fault_probabilities"] == ""


def test_names_stay_text_in_csv(run):
    rows = list(csv.DictReader(io.StringIO(run("diagnose", INPUTS / "cell-values.csv").stdout)))
    assert rows[-2]["transformer"] == "'=1+1"
    assert rows[2]["duval_zone"] == rows[2]["dga_status"] == ""


@pytest.mark.parametrize(("name", "rows"), [("oil-tests.csv", 470), ("fault-cases.xlsm", 595)])
def test_public_data(run, shared_data, name, rows):
    records = json.loads(run("diagnose", shared_data(name), "--format", "json").stdout)
    assert len(records) == rows
    assert any(record["fault"] for record in records)
    assert not any(record["fault"] for record in records if record["dga_status"] == 1)
