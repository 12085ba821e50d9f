"""Formats, encodings, limits and files that must be refused."""

import io
import zipfile
from datetime import datetime

import openpyxl
import pandas as pd
import pytest
import xlwt

from analytics.errors import UserError
from analytics.records.delivery import NeedsAnswerError
from analytics.records.readers import limits
from tests.reading import INPUTS, Read, saved, workbook

ROWS = [["Transformer", "Date", "H2"], ["007", datetime(2024, 3, 18), 1.234]]
EXPECTED = [["007", "2024-03-18", 1.234]]
NAMES = "transformer date h2"


def test_xls():
    book, output = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("Sheet1")
    for row, cells in enumerate(ROWS):
        for place, cell in enumerate(cells):
            form = "yyyy-mm-dd" if isinstance(cell, datetime) else "General"
            sheet.write(row, place, cell, xlwt.easyxf(num_format_str=form))
    book.save(output)
    assert Read(output.getvalue()).values(NAMES) == EXPECTED


def test_ods():
    output = io.BytesIO()
    pd.DataFrame(ROWS[1:], columns=ROWS[0]).to_excel(output, engine="odf", index=False)
    assert Read(output.getvalue()).values(NAMES) == EXPECTED


@pytest.mark.parametrize(
    "text",
    [
        "<html><table><tr><th>Transformer<th>Date<th>H2</tr>"
        "<tr><td>007</td><td>2024-03-18</td><td>1.2340&nbsp;</td></tr></table></html>",
        '<?xml version="1.0"?><Workbook><Table><Row><Cell><Data>Transformer</Data></Cell><Cell>'
        '<Data>Date</Data></Cell><Cell ss:Index="4"><Data>H2</Data></Cell></Row><Row><Cell><Data>'
        "007</Data></Cell><Cell><Data>2024-03-18T00:00:00.000</Data></Cell><Cell/><Cell>"
        '<Data ss:Type="Number">1.234</Data></Cell></Row></Table></Workbook>',
        "| Transformer | Date | H2 |\n|---|---|---|\n| 007 | 2024-03-18 | 1.2340 |\n",
        "Transformer   Date         H2\n007           2024-03-18   1.2340\n",
        "Transformer Date H2\n007 2024-03-18 1.2340\n",
        'sep=;\nTransformer;Date;H2\n="007";2024-03-18;1,2340',
        '"Transformer,Date,H2"\n"007,2024-03-18,1.234"\n',
    ],
)
def test_text_formats(text):
    assert Read(text).values(NAMES) == EXPECTED


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_encodings(encoding):
    text = "Transformer,Date,H2 (µl/l)\r\nSubestação Süd,2024-03-18,1\r\n"
    assert Read(text.encode(encoding)).values("transformer") == ["Subestação Süd"]


@pytest.mark.parametrize(
    ("encoding", "name"),
    [("cp1251", "Южная 1"), ("cp932", "東変電所"), ("gb18030", "厕拔抉壕"), ("cp1250", "Łódź 1")],
)
def test_a_doubtful_code_page_is_asked_about(encoding, name):
    data = f"Transformer,Date,H2\n{name},2024-03-18,1\n".encode(encoding)
    with pytest.raises(NeedsAnswerError) as asked:
        Read(data)
    assert name in asked.value.questions[0].choices[encoding]
    assert Read(data, {"encoding": encoding}).values("transformer") == [name]


def _zip(name, content):
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w") as archive:
        archive.writestr(name, content)
    return output.getvalue()


CLEAN = (INPUTS / "clean.csv").read_bytes()


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "empty"),
        (b"\xef\xbb\xbf\r\n", "empty"),
        (b"%PDF-1.7 ...", "PDF"),
        (bytes(range(256)) * 20, "neither text nor a workbook"),
        (b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"), "password"),
        (b"\xd0\xcf\x11\xe0" + bytes(600), "damaged"),
        (workbook(Sheet1=ROWS)[:-200], "cut off"),
        (_zip("results.csv", CLEAN), "zip archive"),
        (CLEAN[:-15], "cut off"),
        (CLEAN.replace(b"007", b'"007', 1), "quotation mark in row 4"),
        (b"1,2,3\n4,5,6\n", "no row looks like a header"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_refusals_name_the_file_and_the_cause(data, cause):
    with pytest.raises(UserError, match=f"^file: .*{cause}"):
        Read(data)


@pytest.mark.parametrize(
    ("limit", "data"),
    [
        ("MAX_FILE_BYTES", CLEAN),
        ("MAX_ROWS", CLEAN),
        ("MAX_COLUMNS", CLEAN),
        ("MAX_UNPACKED_BYTES", workbook(Sheet1=ROWS)),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_limits(monkeypatch, limit, data):
    monkeypatch.setattr(limits, limit, 3)
    with pytest.raises(UserError, match="limit"):
        Read(data)


def test_a_stray_far_cell_is_refused_before_it_fills_the_memory():
    book = openpyxl.load_workbook(io.BytesIO(workbook(Sheet1=ROWS)))
    book.active["CV400000"] = "x"
    with pytest.raises(UserError, match="400,000 rows by 100 columns"):
        Read(saved(book))
