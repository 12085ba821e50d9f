import json

import pytest


def test_the_rte_lifetimes(run, shared_data):
    result = json.loads(run("fit", "life", shared_data("lifetimes.csv"), "--format", "json").stdout)
    assert (round(result["shape"], 3), round(result["scale"], 2)) == (3.466, 81.44)
    assert (result["n"], result["failures"]) == (1650, 318)


def test_entry_is_optional_and_equal_rows_are_separate_units(run, tmp_path):
    path = tmp_path / "lives.csv"
    path.write_text("time,event\n31,1\n42,1\n48,1\n60,0\n60,0\n")
    assert "3 failures in 5 lifetimes" in run("fit", "life", path).stdout


@pytest.mark.parametrize(
    ("rows", "words"),
    [("30,0,0\n40,0,0", "have none"), ("30,1,0\n40,1,45\n50,1,0", "(time 40, entry 45)")],
)
def test_bad_lifetimes_give_one_message(run, tmp_path, rows, words):
    path = tmp_path / "lives.csv"
    path.write_text(f"time,event,entry\n{rows}\n")
    result = run("fit", "life", path)
    assert result.exit_code == 1 and not result.stdout
    assert "lives.csv" in result.stderr and words in result.stderr
