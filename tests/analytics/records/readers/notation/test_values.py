"""Numbers, units and dates, decided from the whole column."""

from datetime import datetime

import pytest

from analytics.errors import UserError
from tests.reading import Read, workbook


def column(header, *cells, separator=";", answers=None):
    lines = [["Transformer", "Date", header, "CH4"]]
    lines += [["T1", f"{2001 + n}-01-15", f'"{cell}"', "1"] for n, cell in enumerate(cells)]
    return Read("".join(separator.join(line) + "\n" for line in lines), answers)


def dates(*cells, answers=None):
    return Read("Transformer;Date;H2\n" + "".join(f"T1;{cell};1\n" for cell in cells), answers)


@pytest.mark.parametrize(
    ("cells", "values"),
    [
        (["1.850", "12,5"], [1850, 12.5]),
        (["1,850", "12.5"], [1850, 12.5]),
        (["1,850", "0,125"], [1.85, 0.125]),
        (["1.850", "1234.567"], [1.85, 1234.567]),
        (["1 850,5", "12\xa0000", "1'200"], [1850.5, 12000, 1200]),
        (["1,00,000", "2.5"], [100000, 2.5]),
        (["1.25E+03", "1,5e2", "+7", ".5", "5."], [1250, 150, 7, 0.5, 5]),
        (["１２．５", "15ppm", "2000 ppb", "12*"], [12.5, 15, 2, 12]),
        (["BDL", "<LOD", "未检出", "≤0.1", "trace"], [0, 0, 0, 0, 0]),
        (["NULL", "#N/A", "--", "N/D", "I/O Timeout"], [None] * 5),
    ],
)
def test_numbers(cells, values):
    read = column("H2", *cells)
    assert (read.values("h2"), read.refused) == (values, [])


@pytest.mark.parametrize(
    "cell", ["about 12", "12-15", "1,2,3", "12 34", "inf", "1e999", "#DIV/0!", "12 kV", "-9999"]
)
def test_a_bad_value_is_refused_and_its_row_kept(cell):
    read = column("H2", cell, "7")
    assert read.values("h2 ch4") == [[None, 1], [7, 1]]
    assert [place[:2] for place in read.refused] == [(2, "H2")]


def test_a_doubtful_mark_is_asked_about():
    assert column("H2", "1.850", "12").questions == ["decimal"]
    assert column("H2", "1.850", "12", answers={"decimal": "comma"}).values("h2") == [1850, 12]
    assert column("H2", "1.850", "12", separator=",").values("h2") == [1.85, 12]
    assert column("H2", "1,850", "12", separator=",").values("h2") == [1850, 12]
    assert column("H2", "1,850", "2400", separator=",").questions == ["decimal"]


def test_a_workbook_number_is_beyond_doubt():
    rows = [["Trafo", "Datum", "H2"], ["T1", "18.03.2024", 1.234], ["T1", "18.03.2025", "12,5"]]
    assert Read(workbook(Sheet1=rows)).values("h2") == [1.234, 12.5]


@pytest.mark.parametrize(
    ("header", "cells", "name", "values"),
    [
        ("Furan", ["40", "5"], "furan", [40, 5]),
        ("Furan", ["40.5", "0.5"], "furan", [40.5, 0.5]),
        ("Furan mg/kg", ["0.055", "<0.01"], "furan", [55, 0]),
        ("N2 (%)", ["6.5"], "n2", [65000]),
        ("Colour", ["L0.5", "<1.5"], "colour", [0.5, 1.5]),
        ("BDV", ["0", ">60", "ND"], "bdv", [None, 60, None]),
    ],
)
def test_units_and_bounds(header, cells, name, values):
    assert column(header, *cells).values(name) == values


def test_furan_that_looks_like_ppm_is_asked_about():
    assert column("Furan", "0.04", "1.2").questions == ["unit:Furan"]
    assert column("Furan", "0.04", answers={"unit:Furan": "ppm"}).values("furan") == [40]
    with pytest.raises(UserError, match="no answer to unit:Furan"):
        column("Furan", "0.04", answers={"unit:Furan": "kV"})


def test_a_bound_is_kept_in_the_stored_unit():
    assert column("2FAL (ppm)", "<0,01", ">5").values("qualifiers") == [
        '{"furan": "<10"}',
        '{"furan": ">5000"}',
    ]


@pytest.mark.parametrize(
    "cell",
    [
        *["2024-03-18", "2024/3/18", "2024.03.18", "20240318", "18032024", "18.03.24", "3/18/24"],
        *["18-Mar-24", "18MAR2024", "March 18th, 2024", "Mon, 18 Mar 2024", "18. März 2024"],
        *["18 mars 2024", "18 de marzo de 2024", "2024年3月18日", "45369", "45369.0"],
        *["3/18/2024 12:00:00 AM", "2024-03-18T00:00:00.000Z", "18MAR2024:00:00:00", "1710720000"],
        *["18-MAR-24 12.00.00.000000 AM", "2024-03-18-00.00.00", "2024-Mar-18", "1710720000000"],
    ],
)
def test_spellings_of_one_day(cell):
    assert dates(cell).values("date") == ["2024-03-18"]


@pytest.mark.parametrize(
    "cell",
    [
        *["2024-03-18 14:30", "3/18/2024 2:30 PM", "18/03/2024 14h30", "20240318143000"],
        *["2024-03-18T15:30:00+01:00", "2024-03-18 09:30:00 -0500", "2024-03-18 15:30 CET"],
        *["45369.604166667", "45369,604166667", "2024年3月18日 14:30", "2024/03/18 14:30:00+00"],
    ],
)
def test_spellings_of_one_moment(cell):
    assert dates(cell).values("date") == ["2024-03-18 14:30:00"]


@pytest.mark.parametrize(
    "cell", ["2023-02-29", "1900-01-01", "9999-12-31", "1234", "soon", "2024-03-18 25:00", "0", ""]
)
def test_a_bad_date_refuses_its_row(cell):
    read = dates(cell, "2024-03-18")
    assert (read.values("date"), read.part.refused_rows) == (["2024-03-18"], 1)
    assert [place[:2] for place in read.refused] == [(2, "Date")]


def test_the_order_comes_from_the_whole_column():
    assert dates("03/04/2024", "13/04/2024").values("date")[0] == "2024-04-03"
    assert dates("03/04/2024", "04/13/2024").values("date")[0] == "2024-03-04"
    assert dates("03.04.2024").values("date") == ["2024-04-03"]
    assert dates("04/04/2024").values("date") == ["2024-04-04"]
    assert dates("5/18/98").values("date") == ["1998-05-18"]
    assert dates("03/04/2024", "13/04/2024", "04/13/2024").questions == ["date_order"]
    assert dates("24-03-05", "25-01-17").questions == ["date_order"]


def test_a_file_that_proves_its_order_overrules_the_flag_and_says_so():
    read = dates("03/04/2024", "04/13/2024", answers={"date_order": "day"})
    assert read.values("date") == ["2024-03-04", "2024-04-13"]
    assert "can only be month first" in read.warnings


def test_one_sheet_settles_the_order_for_the_next():
    head = ["Date", "H2"]
    book = workbook(T1=[head, ["03/04/2024", 1]], T2=[head, ["18/04/2024", 1]])
    assert Read(book).values("transformer date") == [["T1", "2024-04-03"], ["T2", "2024-04-18"]]


def test_dates_that_a_spreadsheet_half_converted_are_asked_about():
    cells = [datetime(2020, 3, 4), "18/04/2021", datetime(2022, 5, 4), datetime(2023, 1, 4)]
    book = workbook(T1=[["Date", "H2"], *([cell, 1] for cell in cells)])
    assert Read(book).questions == ["swapped_dates"]
    swapped = Read(book, {"swapped_dates": "swap"}).values("date")
    assert swapped == ["2020-04-03", "2021-04-18", "2022-04-05", "2023-04-01"]


def test_date_and_time_in_separate_columns():
    read = Read("Unit,Date,Time,H2\nT1,2024-03-18,2:30 pm,1\nT1,2024-03-19,,2\n")
    assert read.values("date") == ["2024-03-18 14:30:00", "2024-03-19"]
    read = Read("Unit,Year,Month,Day,H2\nT1,2024,3,4,1\nT1,2025,12,1,2\n")
    assert read.values("date") == ["2024-03-04", "2025-12-01"]
    assert [batch.table for batch in read.part.batches] == ["oil"]
