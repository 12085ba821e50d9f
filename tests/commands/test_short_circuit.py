import json

import pytest


def test_the_papers_case(run, cases, tmp_path):
    words = "--transformer", "TT2", "--dp", 500, "--format", "json"
    result = json.loads(run("short-circuit", cases / "rbts.json", *words).stdout)
    assert (result["survival"], result["faults"]) == (0, 165_000)
    assert [round(result[key], 2) for key in ("risk_low", "risk", "risk_high")] == [
        4.06,
        4.39,
        4.73,
    ]
    means = result["mean_current_pu"]
    assert means["three_phase"] == pytest.approx(1.660, rel=0.05)
    assert 0 < means["single_phase"] < means["three_phase"]
    assert not (tmp_path / "default.db").exists()


def test_from_the_template_and_a_furan_result(run, tmp_path):
    book = tmp_path / "network.xlsx"
    assert run("short-circuit", "--template", book).exit_code == 0
    words = "short-circuit", book, "--transformer", "example t1", "--faults", 2000
    assert "computed from the impedance" in run(*words).stdout
    assert "risk High" in run(*words, "--furan", 3000, "--growth", 100).stdout
    assert json.loads(run(*words, "--format", "json").stdout)["risk"] is None


@pytest.mark.parametrize(
    ("file", "words", "message"),
    [
        ("rbts.json", ["T9"], "no transformer named “T9”. It has TT1, TT2, TT3, TT4."),
        ("rbts.json", ["TT2", "--dp", "nan"], "--dp"),
        ("rbts.json", ["TT2", "--dp", 5], "--dp"),
        ("rbts.json", ["TT2", "--dp", 500, "--furan", 1], "not both"),
        ("gases-liu-t2.csv", ["TT2"], "gases-liu-t2.csv is not a network"),
    ],
)
def test_bad_input_gives_one_message(run, cases, file, words, message):
    result = run("short-circuit", cases / file, "--transformer", *words)
    assert result.exit_code != 0
    assert message in result.stderr
    assert result.stdout == ""
