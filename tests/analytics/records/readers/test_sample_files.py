"""The sample files, the published cases and the public data sets."""

import json

import pandas as pd
import pytest

from tests.reading import INPUTS, Read

CLEAN = pd.read_csv(INPUTS / "clean.csv", dtype={"transformer": str}, parse_dates=["date"])


@pytest.mark.parametrize(
    "name",
    [
        "clean.csv",
        "german-excel.csv",
        "us-unicode-text.txt",
        "one-row-per-test.csv",
        "dates-across.xlsx",
        "toa-export.csv",
    ],
)
def test_every_spelling_of_the_four_samples_reads_the_same(name):
    read = Read((INPUTS / name).read_bytes())
    rows = read.rows("oil")
    rows = rows[
        (rows["compartment"] == "main") & ~rows.get("excluded", pd.Series(False, rows.index))
    ]
    ours, theirs = (r.sort_values("date", ignore_index=True) for r in (rows[list(CLEAN)], CLEAN))
    pd.testing.assert_frame_equal(ours, theirs, check_dtype=False, check_exact=True)
    assert read.refused == []


def test_toa_keeps_the_tap_changer_and_the_excluded_row_apart():
    read = Read((INPUTS / "toa-export.csv").read_bytes())
    assert read.values("compartment excluded h2")[4:] == [
        ["ltc", False, 9000],
        ["main", True, 99999],
    ]
    assert read.values("transformer site serial", "transformers") == [
        ["Süd 1", "North", "SN5"],
        ["007", "North", "SN3"],
    ]


def test_ambiguous_dates_are_asked_about():
    data = (INPUTS / "ambiguous-dates.csv").read_bytes()
    assert Read(data).questions == ["date_order"]
    assert Read(data, {"date_order": "day"}).values("date") == ["2025-04-03", "2025-07-06"]
    assert Read(data, {"date_order": "month"}).values("date") == ["2025-03-04", "2025-06-07"]


def test_cell_values():
    read = Read((INPUTS / "cell-values.csv").read_bytes())
    assert read.values("transformer h2 ch4 c2h6 c2h4 c2h2") == [
        ["A", 0, 0, 0, 0, 0],
        ["A", None, 12, None, None, None],
        ["A", 0, 0, 0, 0, 0],
        ["A", None, 10, 4, 2, 0],
        ["=1+1", 15, 10, 4, 2, 0],
        ["<b>B</b>", 50000, 10, 4, 2, 0],
    ]
    assert [json.loads(text or "{}") for text in read.values("qualifiers")] == [
        {"h2": "<5", "ch4": "ND", "c2h6": "n.d.", "c2h2": "< 0.5"},
        *[{}] * 4,
        {"h2": ">50000"},
    ]
    assert [place[:2] for place in read.refused] == [(6, "h2"), (7, "date")]
    assert (read.part.skipped, read.part.refused_rows, read.part.refused_values) == (1, 1, 1)
    assert "1 row with all gases zero" in read.warnings


@pytest.mark.parametrize(
    ("name", "table"),
    [
        ("vibration-hu.csv", "vibration"),
        ("gases-liu-t2.csv", "oil"),
        ("health-by-age-yahaya.csv", "health_by_age"),
    ],
)
def test_published_cases(cases, name, table):
    rows = Read((cases / name).read_bytes()).rows(table)
    numbers = pd.read_csv(cases / name).select_dtypes("number")
    pd.testing.assert_frame_equal(rows[list(numbers)], numbers, check_dtype=False)


def test_a_wide_ranking_becomes_aspects_and_importance(cases):
    read = Read((cases / "ranking-kth.csv").read_bytes())
    wide = pd.read_csv(cases / "ranking-kth.csv", index_col="transformer")
    ranks = read.rows("aspects").pivot(index="transformer", columns="aspect", values="rank")
    assert ranks.to_dict() == wide.drop(columns="importance").to_dict()
    assert read.values("importance", "transformers") == wide["importance"].tolist()


def test_five_years_of_a_monitor(shared_data):
    path = shared_data("uk-monitor.csv")
    read = Read(path.read_bytes(), {"transformer": "UK"})
    rows, peer = read.rows("oil"), pd.read_csv(path).dropna()
    assert (len(rows), read.part.skipped, set(rows["source"])) == (7936, 6356, {"monitor"})
    assert rows["date"].tolist() == pd.to_datetime(peer["Timestamp"], dayfirst=True).tolist()
    names = ["h2", "ch4", "c2h2", "c2h4", "c2h6", "co", "co2", "o2", "water"]
    assert rows[names].to_numpy().tolist() == peer.iloc[:, 1:].to_numpy().tolist()


def test_fault_cases_beside_their_legend(shared_data):
    rows = Read(shared_data("fault-cases.xlsm").read_bytes()).rows("fault_cases")
    assert len(rows) == 595
    assert rows.iloc[1].tolist() == [16000, 3600, 670, 14, 0, "PD"]
    assert rows["fault"].iloc[-1] == "T3"


def test_repeated_lifetimes_stay(shared_data):
    rows = Read(shared_data("lifetimes.csv").read_bytes()).rows("lifetimes")
    assert (len(rows), rows["event"].sum()) == (1650, 318)
