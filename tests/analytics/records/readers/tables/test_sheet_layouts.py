"""Sheets in many layouts give the samples that they hold."""

import io
from datetime import datetime

import openpyxl
import pytest

from tests.reading import Read, as_bytes, saved, workbook
from tests.sheet_layouts import FOUR, LAYOUTS, ONE, TWO


def main_tank(read):
    rows = read.rows("oil")
    tanks = read.values("compartment", "oil") if "compartment" in rows else [None] * len(rows)
    samples = zip(read.values("transformer date h2 ch4", "oil"), tanks, strict=True)
    return sorted((row for row, tank in samples if tank in (None, "main")), key=lambda r: r[:2])


def book(merged=(), **sheets):
    """A workbook of sheets that are written as CSV."""
    lines = {name: as_bytes(text).decode().splitlines() for name, text in sheets.items()}
    cells = {n: [[c or None for c in row.split(",")] for row in rows] for n, rows in lines.items()}
    made = openpyxl.load_workbook(io.BytesIO(workbook(**cells)))
    for cells in merged:
        made.worksheets[0].merge_cells(cells)
    return saved(made)


@pytest.mark.parametrize("layout", LAYOUTS)
def test_layout(layout):
    expected, text = LAYOUTS[layout]
    read = Read(text)
    assert (main_tank(read), read.refused) == (sorted(expected), [])


def test_a_merged_header_of_three_rows():
    text = """
        Report
        Transformer,Date,Results
        ,,Combustible,,Other
        ,,H2,CH4,O2
        T1,2024-03-18,10,5,900
        T2,2024-04-19,20,6,900
        """
    assert main_tank(Read(book(["A1:E1", "A2:A4", "B2:B4", "C2:E2", "C3:D3"], Sheet1=text))) == TWO


def test_merged_names_over_dates():
    text = """
        No,Parameter,T1,,T2,
        ,,2024-03-18,2024-04-19,2024-03-20,2024-04-21
        1,Hydrogen,10,11,20,21
        2,Methane,5,7,6,8
        """
    assert main_tank(Read(book(["C1:D1", "E1:F1", "A1:A2", "B1:B2"], Sheet1=text))) == FOUR


def test_names_given_once_merged_or_not_and_one_that_heads_two_blocks():
    names = ["A", "", "", "B", "C", "", "C", ""]
    rows = "".join(f"{name},2024-03-{day + 13},{day}\n" for day, name in enumerate(names))
    read = Read(book(["A2:A4"], Sheet1="Transformer,Date,H2\n" + rows))
    assert read.values("transformer") == list("AAABCCCC")


@pytest.mark.parametrize("second", ["below", "above"])
def test_a_table_of_other_tests_never_lends_its_values_to_the_gases(second):
    gases = "Transformer,Date,H2,CH4,C2H6,C2H4\nT1,2024-03-18,10,5,1,1\n"
    oil = "Unit,Sampled,Water,BDV\nT1,2023-03-18,9,60\n"
    read = Read(f"{gases}\n{oil}" if second == "below" else f"{oil}\n{gases}")
    assert sorted(read.values("date h2 water bdv")) == [
        ["2023-03-18", None, 9, 60],
        ["2024-03-18", 10, None, None],
    ]


@pytest.mark.parametrize("error", ["#N/A", "#REF!", "#¡VALOR!", "#Н/Д"])
@pytest.mark.parametrize("form", [str, lambda text: book(Sheet1=text)])
def test_a_failed_lookup_never_takes_the_name_above(error, form):
    text = f"""
        Transformer,Date,H2,CH4
        T1,2024-03-18,10,5
        {error},2024-03-19,900,500
        ,2024-03-20,900,500
        T2,2024-04-19,20,6
        """
    read = Read(form(text))
    assert (main_tank(read), [place[0] for place in read.refused]) == (TWO, [3, 4])


def test_a_mistyped_date_across_is_refused_and_not_dropped():
    read = Read("Transformer: T1\nGas,2024-03-18,2024-02-31,2024-04-19\nH2,10,9,20\nCH4,5,9,6\n")
    assert (main_tank(read), len(read.refused)) == (ONE, 1)


def test_sheets_named_after_a_tank_a_date_or_a_unit_and_its_subject():
    head = "Transformer,Date,H2,CH4\n"
    tanks = book(Main=head + "T1,2024-03-18,10,5", OLTC=head + "T1,2024-03-19,900,500")
    assert main_tank(Read(tanks)) == TWO[:1]
    days = {
        "2024-03-18": "Transformer,H2,CH4\nT1,10,5",
        "19.04.2024": "Transformer,H2,CH4\nT2,20,6",
    }
    assert main_tank(Read(book(**days))) == TWO
    rows = {"T1 DGA": "2024-03-18,10,5", "T1 OLTC": "2024-03-19,900,500", "T2": "2024-04-19,20,6"}
    assert (
        main_tank(Read(book(**{name: f"Date,H2,CH4\n{row}" for name, row in rows.items()}))) == TWO
    )


def test_a_register_on_its_side():
    read = Read("Transformer,T1,T2\nManufacturer,A,B\nYear built,1988,1999\nMVA,40,20\n")
    assert read.values("transformer year mva") == [["T1", 1988, 40], ["T2", 1999, 20]]


def test_cases_sorted_by_their_fault():
    head, cases = "H2,CH4,C2H6,C2H4,C2H2\n", ["1430,92,24,1,0\n", "196,614,183,1270,12\n"]
    sections = Read(f"{head}Partial discharge\n{cases[0]}T3\n{cases[1]}")
    sheets = Read(book(PD=head + cases[0], T3=head + cases[1]))
    assert sections.values("h2 fault") == sheets.values("h2 fault") == [[1430, "PD"], [196, "T3"]]
    assert Read(book(T1=head + cases[0], T3=head + cases[1])).part.table == "oil"


def test_a_sheet_for_each_gas():
    read = Read(
        book(H2="Date,T1,T2\n2024-03-18,10,20", CH4="Transformer,2023-01-15,2024-03-18\nT1,4,5")
    )
    assert read.values("transformer date h2 ch4") == [
        ["T1", "2024-03-18", 10, None],
        ["T2", "2024-03-18", 20, None],
        ["T1", "2023-01-15", None, 4],
        ["T1", "2024-03-18", None, 5],
    ]


@pytest.mark.parametrize(
    ("name", "years"),
    [
        ("Survey_mix+b2", [2001, 2002]),
        ("Archive_v1_old", [2001, 2002]),
        ("Лист1", [2001, 2002]),
        ("Q1 2024", [2001, 2002]),
        ("Hasil Uji", [2001, 2002]),
        ("B2", [1994, 2011, 2003, 1999, 2007]),
    ],
)
def test_a_sheet_that_is_no_unit_is_asked_about(name, years):
    rows = [["Date", "H2", "CH4"], *([datetime(year, 3, 18), 10, 5] for year in years)]
    read = Read(workbook(**{name: rows, "T1": rows[:2]}))
    assert [[q.key for q in part.questions] for part in read.parts] == [["transformer"], []]


def test_a_sheet_that_explains_the_columns_is_no_table():
    about = (
        "Column,Meaning,Unit\ntransformer,Transformer\ndate,Date\nh2,Hydrogen,ppm\nch4,Methane,ppm"
    )
    read = Read(book(Data="Transformer,Date,H2,CH4\nT1,2024-03-18,10,5", About=about))
    assert (main_tank(read), len(read.parts)) == (TWO[:1], 1)


def test_a_sample_with_no_date_is_refused_whatever_its_remark():
    read = Read("Transformer,Date,H2,CH4,Remarks\nT1,2024-03-18,10,5,\nT2,,900,500,Alarm\n")
    assert (main_tank(read), [place[0] for place in read.refused]) == (TWO[:1], [3])


def test_numbered_cases_across():
    gases = "".join(f"{gas},1,2\n" for gas in ("CH4", "C2H6", "C2H4", "C2H2"))
    read = Read(f"Sample No.,1,2\nH2,900,40\n{gases}Fault,PD,T2\n")
    assert read.values("h2 fault") == [[900, "PD"], [40, "T2"]]


def test_a_sheet_name_is_kept_whole_where_main_is_part_of_it():
    read = Read(book(**{"Main Transformer 1": "Date,H2\n2024-03-18,10"}))
    assert read.values("transformer") == ["Main Transformer 1"]


def test_a_printed_form_beside_the_history_makes_no_unit():
    form = """
        Site:,Works A,Bay:,B1,Manufacturer:,Maker A
        Serial No,SN-1,Voltage:,110,Power:,40
        Advice:

        Site:,Works B,Bay:,B1,Manufacturer:,Maker A
        Serial No,SN-2,Voltage:,66,Power:,20
        Advice:
        """
    read = Read(book(Print=form, History="Serial No,Date,Water\nSN-1,2024-03-18,10"))
    assert (read.values("transformer water"), len(read.parts), read.refused) == (
        [["SN-1", 10]],
        1,
        [],
    )
