"""Headers, titles, blocks and the three shapes."""

import io
from datetime import datetime

import openpyxl

from tests.reading import Read, saved, workbook

TWO = [["T1", "2024-03-18", 10, 5], ["T2", "2024-04-19", 20, 6]]
NAMES = "transformer date h2 ch4"


def test_titles_a_group_row_a_units_row_and_a_footer():
    read = Read("""
        Oil laboratory,,,,,,
        Date:,2025-01-01,,,,,
        ,,,,,,
        Sample,,Dissolved gases,,Limits,,Paper
        Transformer,Date,H2,CH4,H2,CH4,2-FAL
        ,,ppm,ppm,ppm,ppm,mg/kg
        T1,2024-03-18,10,5,100,120,0.1

        T2,2024-04-19,20,6,100,120,0.2
        Total,,30,11,,,
        End of report,,,,,,
        """)
    assert (read.values(NAMES), read.values("furan"), read.refused) == (TWO, [100, 200], [])


def test_names_over_formulas():
    read = Read("""
        Transformer,Sample,Hydrogen,Methane,Power
        ID,Date,H2,CH4,Factor
        T1,2024-03-18,10,5,0.1
        T2,2024-04-19,20,6,0.2
        """)
    assert (read.values(NAMES), read.values("dissipation")) == (TWO, [0.1, 0.2])


def test_value_and_rate_under_each_gas():
    read = Read("""
        Transformer,Date,H2,,CH4,
        ,,ppm,ppm/day,ppm,ppm/day
        T1,2024-03-18,10,0.1,5,0.2
        T2,2024-04-19,20,0.1,6,0.2
        """)
    assert read.values(NAMES) == TWO


def test_a_name_on_the_first_row_of_its_block():
    read = Read("Unit,Date,H2\nT1,2023-01-15,1\n,2024-01-15,2\nT2,,\n,2023-01-15,3\n")
    assert read.values("transformer h2") == [["T1", 1], ["T1", 2], ["T2", 3]]


def test_one_lost_name_is_not_filled_in():
    read = Read("Unit,Date,H2\nT1,2022-01-15,1\nT1,2023-01-15,2\n,2024-01-15,3\n")
    assert (read.values("h2"), read.refused[0][:2]) == ([1, 2], (4, "Unit"))


def test_blocks_under_titles_with_their_own_column_order():
    read = Read("""
        Transformer: T1
        Date,H2,CH4
        2024-03-18,10,5

        Transformer:,T2
        Date,CH4,H2
        2024-04-19,6,20
        """)
    assert read.values(NAMES) == TWO


def test_a_title_line_among_the_rows():
    read = Read("Date,H2,CH4\nTransformer: T1\n2024-03-18,10,5\nTransformer: T2\n2024-04-19,20,6\n")
    assert read.values(NAMES) == TWO


def test_bare_names_over_blocks():
    read = Read("T1\nDate,H2,CH4\n2024-03-18,10,5\n\nT2\nDate,H2,CH4\n2024-04-19,20,6\n")
    assert read.values(NAMES) == TWO


def test_a_header_repeated_on_each_page():
    head = "Unit,Date,H2,CH4\n"
    assert (
        Read(f"{head}T1,2024-03-18,10,5\nPage 2\n{head}T2,2024-04-19,20,6\n").values(NAMES) == TWO
    )


def test_sheets_name_their_transformers_and_one_typed_name_does_not_merge_them():
    head = ["Date", "H2", "CH4"]
    book = workbook(
        T1=[head, TWO[0][1:]], T2=[head, TWO[1][1:]], Limits=[["H2", "CH4"], [9, 8], [7, 6]]
    )
    assert Read(book, {"transformer": "X"}).values(NAMES) == TWO
    assert Read(workbook(Sheet1=[head, TWO[0][1:]])).questions == ["transformer"]
    assert Read(workbook(T1=[head, TWO[0][1:]]), {"transformer": "X"}).values("transformer") == [
        "X"
    ]


def test_merged_cells_a_margin_and_a_hidden_sheet():
    rows = [[], [None, "Unit", "Date", "H2"], [None, "T1", "2023-01-15", 1]]
    rows += [[None, None, "2024-01-15", 2], *([None, "T2", f"202{n}-01-15", 3] for n in range(4))]
    book = openpyxl.load_workbook(io.BytesIO(workbook(Data=rows, Old=rows)))
    book["Data"].merge_cells("B3:B4")
    book["Old"].sheet_state = "hidden"
    assert Read(saved(book)).values("transformer") == ["T1", "T1", *["T2"] * 4]


def test_a_row_a_test_with_units_bounds_and_two_samples_on_one_day():
    read = Read("""
        Result ID,Asset,Sample Date,Test Date,Determinand,Qualifier,Result,Limit,UoM
        1,T1,2024-03-18,2024-03-20,Hydrogen,,10,100,ppm
        2,T1,2024-03-18,2024-03-21,Acetylene,<,0.5,1,ppm
        3,T1,2024-03-18,2024-03-22,Furfural,,0.2,1,mg/kg
        4,T1,2024-03-18,2024-03-22,TDCG,,500,720,ppm
        5,T1,2024-03-18,2024-03-20,Hydrogen,,12,100,ppm
        6,T2,2024-04-19,2024-04-20,H2,,20,100,µl/l
        7,T2,2024-04-19,2024-04-20,Furfural,,30,1,ppb
        8,T2,2024-04-19,2024-04-20,Acetylene,,-1,1,ppm
        """)
    assert read.values("transformer h2 c2h2 furan") == [
        ["T1", 10, 0, 200],
        ["T1", 12, None, None],
        ["T2", 20, None, 30],
    ]
    assert [place[:2] for place in read.refused] == [(9, "Acetylene")]


def test_water_in_two_units_is_not_two_samples():
    read = Read("""
        Asset,Date,Test,Value,Unit
        T1,2024-03-18,Water,7,%
        T1,2024-03-18,Water,12,mg/kg
        T1,2024-03-18,H2,10,ppm
        T1,2024-03-18,H2,0.2,ppm/day
        """)
    assert (read.values("h2 water"), read.refused) == ([[10, 12]], [])


def test_a_row_a_test_with_name_and_date_on_the_first_only():
    read = Read("""
        Unit,Date,Gas,ppm
        T1,2024-03-18,H2,10
        ,,CH4,5
        T2,2024-04-19,H2,20
        ,,CH4,6
        """)
    assert read.values(NAMES) == TWO


def test_a_certificate_of_one_sample():
    read = Read("""
        Equipment No:,T1,,Report date:,2024-04-01
        Sample date:,2024-03-18
        Test,Method,Unit,Result,Limit
        Hydrogen,D3612,ppm,10,100
        Methane,D3612,ppm,5,120
        """)
    assert read.values(NAMES) == TWO[:1]


def test_dates_across_with_a_column_of_names():
    read = Read("""
        Transformer,Gas,2024-03-18,2024-04-19
        T1,H2,10,
        ,CH4,5,
        T2,H2,,20
        ,CH4,,6
        """)
    assert read.values(NAMES) == TWO


def test_a_table_on_its_side():
    read = Read("""
        Transformer,T1,T2
        Report date,2024-05-01,2024-05-01
        Sample date,2024-03-18,2024-04-19
        Hydrogen,10,20
        Methane,5,6
        """)
    assert read.values(NAMES) == TWO


def test_tables_across_one_under_the_other():
    rows = []
    for unit, date, h2, ch4 in TWO:
        head = ["Test", "Limit", datetime.fromisoformat(date)]
        rows += [["Transformer:", unit], head, ["H2", 100, h2], ["CH4", 120, ch4], []]
    assert Read(workbook(Sheet1=rows)).values(NAMES) == TWO


def test_a_separator_inside_a_value_never_shifts_the_columns():
    read = Read(
        "Unit,Date,H2,CH4,C2H2\nT1,2023-01-15,12,5,4,\nT1,2024-01-15,1,2,\nT1,2025-01-15,1,2,3\n"
    )
    assert read.values("h2 ch4") == [[1, 2], [1, 2]]
    assert read.refused[0][0] == 2


def test_a_cover_sheet_is_no_register_but_names_the_transformer():
    cover = [["Transformer:", "T1", "Site:", "North"], ["Serial:", "123", "MVA:", 40]]
    read = Read(workbook(Cover=cover, Results=[["Date", "H2", "CH4"], TWO[0][1:]]))
    assert (read.values(NAMES), len(read.parts)) == (TWO[:1], 1)


def test_a_group_row_over_a_register():
    read = Read("Details,,Values,\ntransformer,year,mva,kv\nT1,1988,40,132\n")
    assert read.values("year mva kv") == [[1988, 40, 132]]
