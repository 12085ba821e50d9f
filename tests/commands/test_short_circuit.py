import json
from pathlib import Path

import pytest

NETWORKS = Path(__file__).parents[1] / "fixtures" / "networks"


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


def study(run, name, *more, transformer="T1-2"):
    words = "--transformer", transformer, "--dp", 400, "--faults", 20_000, "--format", "json"
    return json.loads(run("short-circuit", NETWORKS / name, *words, *more).stdout)


@pytest.mark.parametrize(
    ("name", "withstand"),
    [
        *[(f"feeder{kind}.m", 7.98) for kind in ("", "_ratio_1", "_kv_gap", "_kv_0")],
        ("feeder_kv_1.m", 8.05),
    ],
)
def test_placeholders_leave_the_risk_as_it_is(run, name, withstand):
    result = study(run, name)
    assert result["withstand_pu"] == pytest.approx(withstand, abs=0.005)
    assert result["mean_current_pu"]["single_phase"] == pytest.approx(4.36, rel=0.02)
    assert (result["survival"], round(result["risk"], 2)) == (0, 4.39)


def test_the_current_does_not_depend_on_the_mva_base(run):
    first, second = (study(run, f"slack_base_{base}.m") for base in (10, 100))
    assert first["mean_current_pu"] == pytest.approx(second["mean_current_pu"])


def test_a_fault_level_gives_the_current_of_iec_60909(run, workspace):
    result = study(run, "slack_exported.mat", "--fault-level", 500)
    # 1.1/(1.1 × 100/500 + 0.8856 × 0.3), in the 99.8 % of the time that the transformer is in
    assert result["mean_current_pu"]["three_phase"] == pytest.approx(2.265, rel=0.005)
    imported = run("import", NETWORKS / "slack_exported.mat", "--answer", "fault_level=500")
    assert "given fault level of 500 MVA" in imported.output
    radial = study(run, "radial.json", transformer="T1")
    assert radial["mean_current_pu"]["three_phase"] == pytest.approx(5.3664, rel=1e-4)


@pytest.mark.parametrize(
    ("file", "name"),
    [
        ("pandapower.json", "pandapower"),
        ("psse.raw", "PSS/E"),
        ("cgmes_EQ.xml", "CGMES"),
        ("cgmes.zip", "CGMES"),
    ],
)
def test_both_commands_refuse_other_formats_by_name(run, workspace, file, name):
    message = f"{file}: This is a {name} network, which is not read. Fill in the network workbook"
    for words in (("import",), ("short-circuit", "--transformer", "T1")):
        result = run(*words, NETWORKS / file)
        assert result.exit_code and message in result.output
