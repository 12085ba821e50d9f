"""`import trafoscope`, held against the commands and against cases with a known answer."""

import json
import subprocess
import sys
from pathlib import Path

import pandas as pd
import plotly.graph_objects as go
import pytest

import trafoscope as ts
from tests.reading import INPUTS

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


@pytest.fixture
def oil():
    """One healthy unit, and one that starts to arc."""
    return pd.DataFrame(
        {
            "Transformer ID": ["007", "007", "Arc", "Arc"],
            "Sample date": pd.to_datetime(["2025-03-04", "2025-09-02"] * 2),
            "H2 (ppm)": [12, 13, 15, 480],
            "CH4": [6, 6, 7, 130],
            "Ethane": [4, 4, 5, 20],
            "C2H4": [3, 3, 4, 160],
            "C2H2": [0.125, 0, 0, 210],
        },
        index=list("abcd"),
    )


def test_a_file_as_saved_is_read_into_our_columns():
    german, clean = ts.read(INPUTS / "german-excel.csv"), pd.read_csv(INPUTS / "clean.csv")
    for column in ("h2", "co2", "furan"):
        assert sorted(german[column].dropna()) == sorted(clean[column].dropna())


def test_any_headers_are_diagnosed_row_by_row(oil):
    found = ts.diagnose(oil)
    assert found["fault"].fillna("").to_dict() == {"a": "", "b": "", "c": "", "d": "D2"}
    assert (found.loc["a", "transformer"], found.loc["a", "c2h2"]) == ("007", 0.125)


def test_diagnose_gives_what_the_command_gives(run):
    printed = json.loads(run("diagnose", INPUTS / "clean.csv", "--format", "json").stdout)
    found = ts.diagnose(ts.read(INPUTS / "clean.csv"))
    assert list(found) == list(printed[0])
    assert found["dga_status"].tolist() == [row["dga_status"] for row in printed]
    assert found["hi"].tolist() == pytest.approx([row["hi"] for row in printed])


def test_assess_puts_the_worst_first_heeds_its_date_and_keeps_nothing(oil, tmp_path):
    late, early = ts.assess(oil, as_of="2025-10-01"), ts.assess(oil, as_of="2025-04-01")
    assert late[["transformer", "verdict"]].to_numpy().tolist() == [
        ["Arc", "Act now"],
        ["007", "Normal"],
    ]
    assert set(early["verdict"]) == {"Normal"}
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("name", ["fleet-a.csv", "fleet-b.csv"])
def test_a_real_fleet_is_assessed_as_by_the_commands(name, shared_data, run):
    run("import", shared_data(name))
    printed = json.loads(
        run(
            "assess", "--as-of", "2016-12-31" if "-b" in name else "2026-01-01", "--format", "json"
        ).stdout
    )
    found = ts.assess(
        ts.read(shared_data(name)), as_of="2016-12-31" if "-b" in name else "2026-01-01"
    )
    assert found["transformer"].tolist() == [row["transformer"] for row in printed]
    assert found["verdict"].tolist() == [row["verdict"] for row in printed]


@pytest.mark.parametrize(
    "verb", [ts.read, ts.diagnose, ts.assess, lambda o: ts.plot("duval-triangle", o)]
)
@pytest.mark.parametrize("value", [-3, "plenty", 2e6, float("inf")])
def test_an_impossible_value_is_an_error_that_names_its_column(oil, verb, value):
    oil["CH4"] = [6, value, 7, 130]
    with pytest.raises(ValueError, match="row 1, column “CH4”"):
        verb(oil)


def test_what_is_missing_or_open_is_an_error_that_says_how_to_go_on(oil):
    with pytest.raises(ValueError, match="transformer"):
        ts.assess(oil.drop(columns="Transformer ID"))
    with pytest.raises(ValueError, match=r"answers=.'date_order'"):
        ts.assess(INPUTS / "ambiguous-dates.csv")
    with pytest.raises(ValueError, match="no plot named"):
        ts.plot("pie", oil)


def test_a_files_impossible_values_are_left_out_with_a_warning():
    with pytest.warns(UserWarning, match="row 6, column “h2”, “-3”"):
        assert (ts.read(INPUTS / "cell-values.csv")["h2"].dropna() >= 0).all()


def test_the_triangle_places_samples_that_have_no_names_or_dates():
    figure = ts.plot("duval-triangle", pd.DataFrame({"CH4": [500], "C2H4": [250], "C2H2": [250]}))
    (point,) = [trace for trace in figure.data if trace.mode == "markers"]
    assert (point.x[0], point.y[0]) == pytest.approx((50, 43.3), abs=0.01)


def test_a_plot_of_one_unit_shows_the_worst_unless_told(oil):
    assert "Arc" in ts.plot("gas-trends", oil).layout.title.text
    assert "007" in ts.plot("gas-trends", oil, transformer="007").layout.title.text


def test_a_store_has_the_same_verbs(oil, run, tmp_path):
    oil.to_csv(tmp_path / "lab.csv", index=False)
    run("import", tmp_path / "lab.csv", "--db", tmp_path / "fleet.db")
    with ts.open(tmp_path / "fleet.db") as fleet:
        assert fleet.read()["h2"].tolist() == [12, 13, 15, 480]
        assert fleet.diagnose(transformer="Arc")["fault"].iloc[-1] == "D2"
        assert fleet.assess(as_of="2025-10-01")["verdict"].tolist() == ["Act now", "Normal"]
        assert isinstance(fleet.plot("duval-triangle", transformer="Arc"), go.Figure)
    with pytest.raises(FileNotFoundError):
        ts.open(tmp_path / "mistyped.db")
    assert not (tmp_path / "mistyped.db").exists()


def test_every_plot_is_a_valid_figure_marked_as_simulated(demo):
    simulated = next(info.name for info in demo.fleets() if info.kind == "simulated")
    fleet, titles = ts.Fleet(demo, simulated), {}
    for name in ts.plots():
        try:
            titles[name] = fleet.plot(name).layout.title.text
        except ValueError as error:
            assert "has no data" in str(error), name
    assert len(titles) >= len(ts.plots()) - 4
    assert all("Simulated data" in title for title in titles.values())


def test_the_worked_example_runs_without_dash(tmp_path):
    root = Path(__file__).parents[2]
    page = (root / "docs" / "notebooks.md").read_text(encoding="utf-8")
    example = page.split("```python\n")[1].split("```")[0]
    script = example.replace("docs/", f"{root.as_posix()}/docs/") + (
        "import sys\nassert not {'dash', 'flask'} & set(sys.modules)\n"
    )
    ran = subprocess.run(
        [sys.executable, "-c", f"import sys; sys.path.insert(0, {str(root)!r})\n{script}"],
        cwd=tmp_path,
        capture_output=True,
        text=True,
    )
    assert ran.returncode == 0, ran.stderr
    assert "Act now" in ran.stdout
    assert "Duval Triangle 1" in (tmp_path / "duval.html").read_text(encoding="utf-8")
