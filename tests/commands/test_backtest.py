import json

from tests.track_record_support import add_known_history


def test_table_and_json(workspace, run):
    add_known_history(workspace, sudden=("S0", "S\x1b[2J"))
    text = run("backtest").stdout
    assert "looked at 20 % of your units and found 8 in 10" in text
    assert "Later gassing is not failure" in text
    assert "S0" in text
    assert "\x1b" not in text
    found = json.loads(run("backtest", "--fleet", "My fleet", "--format", "json").stdout)
    assert (found["cases"], found["gassing_cases"], found["history"]) == (40, 8, "thin")
    assert found["scores"]["list"]["caught"]["value"] == 0.75
    assert found["scores"]["energy"]["curve"][-1]["looked_at"] == 1
    assert "not failure" in found["caveat"]


def test_a_cut_holds_its_whole_day(workspace, run):
    add_known_history(workspace)
    words = ("--cut", "2020-06-01", "--cut", "2020-05-31", "--format", "json")
    cuts = json.loads(run("backtest", *words).stdout)["cuts"]
    assert [(cut["date"], cut["listed"]) for cut in cuts] == [("2020-05-31", 0), ("2020-06-01", 8)]


def test_an_empty_store_and_bad_options(workspace, run):
    assert "too little history" in run("backtest").stdout
    assert json.loads(run("backtest", "--format", "json").stdout)["scores"] == {}
    for words, message in {
        ("--fleet", "x"): "no fleet named",
        ("--as-of", "2020-01-01", "--cut", "2021-01-01"): "1 Jan 2021 is not before 1 Jan 2020",
        ("--cut", "0001-01-01"): "before 1900",
    }.items():
        result = run("backtest", *words)
        assert result.exit_code == 1
        assert message in result.stderr
