"""CNAIM's worked cases from files to `assess`, and `trafoscope plan`."""

import json

import openpyxl
import pandas as pd
import pytest

from analytics.fleet.evidence.cnaim import cnaim_of
from tests import cnaim_cases
from tests.support import add

GASES = ["h2", "ch4", "c2h4", "c2h6", "c2h2"]
OIL = list(cnaim_cases.OIL.values())


def test_the_worked_cases_hold_from_imported_files(workspace, run, tmp_path):
    given, expected = cnaim_cases.inputs().rename_axis("transformer"), cnaim_cases.worked("result")
    today = (given.year + given.age).astype(int)

    def samples(prefix, tests, day, compartment):
        rows = given[[prefix + test for test in tests]].set_axis(tests, axis=1).dropna(how="all")
        return rows.assign(date=today.astype(str)[rows.index] + day, compartment=compartment)

    lab = [
        samples("previous_", GASES, "-01-15", "main"),
        samples("", [*GASES, *OIL, "furan"], "-06-15", "main"),
        samples("tap_", OIL, "-06-15", "ltc"),
    ]
    tested = [*lab[1].columns, *(f"previous_{g}" for g in GASES), *(f"tap_{t}" for t in OIL)]
    register = given.drop(columns=[*tested, "age", "tap_age"], errors="ignore")
    register.assign(tap_changer_year=today - given.tap_age).to_csv(tmp_path / "register.csv")
    pd.concat(lab).rename(columns={"furan": "furan (ppb)"}).to_csv(tmp_path / "lab.csv")
    imported = run("import", tmp_path / "register.csv", tmp_path / "lab.csv")
    assert imported.exit_code == 0 and "not used" not in imported.output, imported.output

    for year, cases in today.groupby(today):
        records = json.loads(run("assess", "--as-of", f"{year}-07-01", "--format", "json").stdout)
        found = pd.DataFrame(records).set_index("transformer")
        later = cnaim_of(workspace.view(None, pd.Timestamp(year, 7, 1))).units
        for case in cases.index:
            row = expected.loc[case]
            assert found.at[case, "cnaim_band"] == row["band"]
            assert later.at[case, "later_band"] == row["band_in_10_years"]
            for key in ("score", "pof"):
                assert found.at[case, f"cnaim_{key}"] == pytest.approx(row[key], 5e-7), case
                ahead = row[f"{key}_in_10_years"]
                assert later.at[case, f"later_{key}"] == pytest.approx(ahead, 5e-7), case


@pytest.fixture
def fleet(workspace):
    plates = {"transformer": ["arcing", "old"], "year": [2015, 1950], "kv": [400, 132]}
    add(workspace, "transformers", plates)
    sample = {"transformer": "arcing", "date": f"{pd.Timestamp.now().year - 1}-12-01"}
    add(workspace, "oil", [sample | {"h2": 900, "ch4": 90, "c2h6": 9, "c2h4": 300, "c2h2": 250}])


def test_assess_gives_null_where_cnaim_does_not_apply(fleet, run):
    arcing, old = json.loads(run("assess", "--format", "json").stdout)
    assert [arcing[f"cnaim_{key}"] for key in ("score", "band", "pof")] == [None] * 3
    assert (old["cnaim_score"], old["cnaim_band"]) == (5.5, "HI3")


def test_the_plan_as_a_table_with_its_warning(fleet, run):
    result = run("plan", "--budget", 0, "--format", "csv")
    assert len(result.stdout.splitlines()) == 2
    assert result.stdout.splitlines()[1].startswith("1,arcing,Repair,True,Act now,300000")
    assert "example costs" in result.stdout
    assert "CIGRE counted 0.53 %" in result.stderr and "outside the 0.1 to 2 %" in result.stderr


def test_the_plan_by_cnaim_as_json_and_workbook(fleet, run, tmp_path):
    plan = json.loads(run("plan", "--basis", "CNAIM", "--format", "json").stdout)
    assert (plan["basis"], plan["failure_rate"]["units"]) == ("CNAIM", 1)
    assert plan["failure_rate"]["first_year"] == pytest.approx(0.02745071)
    assert (plan["work"][0]["transformer"], plan["work"][0]["saving"]) == ("arcing", None)
    assert not any("usually see" in warning for warning in plan["warnings"])
    run("plan", "--basis", "cnaim", "-o", tmp_path / "plan.xlsx")
    said = [
        cell.value for cell in openpyxl.load_workbook(tmp_path / "plan.xlsx").worksheets[-1]["A"]
    ]
    assert "Failures are foretold by: CNAIM." in said


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ([], "needs the year"),
        (["--basis", "cnaim"], "above 20 kV"),
        (["--budget", "nan"], "must be a number"),
        (["-o", "plan.txt"], "must end in"),
    ],
)
def test_no_plan_says_why(workspace, run, words, message):
    add(workspace, "transformers", [{"transformer": "T1", "kv": 11}])
    result = run("plan", *words)
    assert result.exit_code and message in result.stderr
