"""Bytes to grids: code pages, what a workbook shows, JSON, and a CSV pasted into one column."""

import io
import json

import openpyxl
import pandas as pd
import pytest
import xlwt

from analytics.errors import UserError
from analytics.records.delivery import NeedsAnswerError
from analytics.records.readers.grids.number_formats import adds_meaning, shown
from tests.reading import Read, saved, workbook

NAMES = "transformer date h2 ch4"
HEAD = ["Transformer", "Date", "H2", "CH4"]
TWO = [["T1", "2024-03-18", 10, 5.125], ["T2", "2024-04-19", 20, 6]]
RECORDS = [dict(zip(HEAD, row, strict=True)) for row in TWO]


def named(names, encoding):
    rows = "".join(f"{name},2024-03-18,10\n" for name in names.split("; "))
    return f"Transformer,Date,H2\n{rows}".encode(encoding)


@pytest.mark.parametrize(
    ("names", "encoding"),
    [
        ("Přerov T1; Plzeň T2", "cp1250"),
        ("Přerov T1; Hradec Králové T2", "cp1250"),
        ("Mělník T1", "cp1250"),
        ("Poreč T1; Kočevje T2", "cp1250"),
        ("Gdańsk T1", "cp1250"),
        ("Będzin T1; Wrocław T2", "cp1250"),
        ("Győr T1", "cp1250"),
        ("Bacău T1; Iaşi T2", "cp1250"),
        ("Eskişehir T2; Aydın T1", "cp1254"),
        ("İzmir T1", "cp1254"),
        ("Šiauliai T1; Klaipėda T2", "cp1257"),
        ("Т1; Т2", "cp1251"),
        ("T-1а; T-1б", "cp1251"),
        ("Μ1; Μ2", "cp1253"),
    ],
)
def test_a_code_page_that_could_pass_for_western_is_asked_for(names, encoding):
    data = named(names, encoding)
    with pytest.raises(NeedsAnswerError) as asked:
        Read(data)
    assert any(n in asked.value.questions[0].choices[encoding] for n in names.split("; "))
    assert Read(data, {"encoding": encoding}).values("transformer") == names.split("; ")


@pytest.mark.parametrize(
    "names",
    [
        "Süd 1; Gießen 2",
        "Genève 1; Rivière à Pierre; Forêt 2; Isère",
        "La Coruña; Peñón Nº 2; Cádiz",
        "São João; Estação 1ª; Covilhã",
        "Forlì; Città 2; Cantù",
        "Tromsø; Næstved; Ålesund",
        "Västerås; Örebro",
    ],
)
def test_western_names_need_no_question(names):
    assert Read(named(names, "cp1252")).values("transformer") == names.split("; ")


@pytest.mark.parametrize("encoding", ["cp1251", "cp866", "koi8-r"])
def test_russian_headers_tell_their_code_page(encoding):
    data = "Transformer;Date;H2;Подстанция\nТ1;2024-03-18;10;Южная\n".encode(encoding)
    assert Read(data).values("transformer") == ["Т1"]


@pytest.mark.parametrize(
    ("number", "form", "text"),
    [
        ("0.005", "0.0%", "0.5%"),
        ("0.07", "0%", "7%"),
        ("-0.07", "0%", "-7%"),
        ("0.01125", "0.000%", "1.1250%"),
        ("0.5", '0.0"%"', "0.5%"),
        ("0.5", "0.0\\%", "0.5%"),
        ("2", '"<"0', "<2"),
        ("0.5", "\\<\\ 0.0", "< 0.5"),
        ("1", '[<=1]"<"0;0', "<1"),
        ("2", '[<=1]"<"0;0', None),
        ("0.2", '[Red][<1]"<1";General', "<1"),
        ("0", '0;-0;"ND"', "ND"),
        ("0", '_(* #,##0_);_(* (#,##0);_(* "-"_);_(@_)', None),
        ("7", "000", "007"),
        ("1234", "000", None),
        ("712", "000-00", "007-12"),
        ("7", '"TR-"00', "TR-07"),
        ("630", '0 "kVA"', "630 kVA"),
        ("31500", "0.0,", "31.5"),
        ("1850.26", "#,##0.0", None),
        ("0.00001", "0.00E+00", None),
        ("45369", "dd/mm/yyyy", None),
    ],
)
def test_what_a_number_format_adds(number, form, text):
    assert (shown(number, form) if adds_meaning(form) else None) == text


def styled(rows, **formats):
    book = openpyxl.load_workbook(io.BytesIO(workbook(Notes=[], Sheet1=rows)))
    for place, form in formats.items():
        book["Sheet1"][place].number_format = form
    return book


def test_cells_are_read_as_the_sheet_shows_them():
    rows = [["Transformer", "Date", "C2H2", "Dissipation factor"], [7, "2024-03-18", 2, 0.005]]
    rows = [[], *([None, *row] for row in [*rows, [12, "2024-03-18", 2, 0.012]])]
    read = Read(saved(styled(rows, B3="000", B4="000", D3='"<"0', E3="0.0%", E4="0.00%")))
    assert read.values("transformer c2h2 dissipation") == [["007", 0, 0.5], ["012", 2, 1.2]]
    assert read.values("qualifiers") == ['{"c2h2": "<2"}', None]


def test_an_old_workbook_is_read_as_it_shows_too():
    book = xlwt.Workbook()
    sheet = book.add_sheet("Sheet1")
    for column, header in enumerate(["Transformer", "Date", "C2H2", "Dissipation factor"]):
        sheet.write(0, column, header)
    cells = [(7, "000"), ("2024-03-18", "@"), (2, '"<"0'), (0.005, "0.00%")]
    for column, (value, form) in enumerate(cells):
        sheet.write(1, column, value, xlwt.easyxf(num_format_str=form))
        sheet.write(2, column, value) if column else sheet.row(2).set_cell_error(0, "#N/A!")
    sheet.row(1).hidden = True
    read = Read(saved(book))
    assert read.values("transformer c2h2 dissipation") == [["007", 0, 0.5]]
    assert ("hidden row" in read.warnings, [place[0] for place in read.refused]) == (True, [3])


def test_percentages_in_an_ods_file():
    from odf.opendocument import OpenDocumentSpreadsheet
    from odf.table import Table, TableCell, TableRow
    from odf.text import P

    table = Table(name="Sheet1")
    for cells in (["Transformer", "Date", "Dissipation factor"], ["T1", "2024-03-18", 0.012]):
        table.addElement(row := TableRow())
        for value in cells:
            given = {} if isinstance(value, str) else {"valuetype": "percentage", "value": value}
            row.addElement(cell := TableCell(**given or {"valuetype": "string"}))
            cell.addElement(P(text=value))
    book = OpenDocumentSpreadsheet()
    book.spreadsheet.addElement(table)
    assert Read(saved(book)).values("dissipation") == [1.2]


def test_hidden_rows_are_read_and_named():
    book = styled([HEAD, *TWO])
    book["Sheet1"].row_dimensions[3].hidden = True
    read = Read(saved(book))
    assert read.values(NAMES) == TWO
    assert "1 hidden row was read like the others: row 3." in read.warnings


@pytest.mark.parametrize("separator", [",", ";", "\t"])
def test_a_csv_pasted_into_one_column(separator):
    rows = [[separator.join(map(str, row))] for row in [HEAD, *TWO]]
    assert Read(workbook(Sheet1=[["Export"], *rows]), {"decimal": "point"}).values(NAMES) == TWO


def test_a_line_break_in_the_first_column_is_no_pasted_csv():
    assert Read(workbook(Sheet1=[["Transformer\nID", *HEAD[1:]], *TWO])).values(NAMES) == TWO


def test_pasted_lines_that_were_cut_at_decimal_commas_lose_no_zero_in_silence():
    rows = [["Transformer;Date;H2;C2H2"], ["T1;2024-03-18;10", "05;1"], ["T2;2024-04-19;20;0", 5]]
    read = Read(workbook(Sheet1=rows))
    assert read.values("h2 c2h2") == [[10.05, 1], [20, None]]
    assert [place[:2] for place in read.refused] == [(3, "C2H2")]


@pytest.mark.parametrize(
    "text",
    [
        json.dumps(RECORDS, indent=1),
        json.dumps([{**record, "O2": None} for record in RECORDS]).replace("null}", "NULL,}"),
        "\n".join(map(json.dumps, RECORDS)),
        json.dumps({"count": 2, "results": RECORDS}),
        json.dumps([HEAD, *TWO]),
        f"// exported today\n{json.dumps(RECORDS)}",
        *(pd.DataFrame(RECORDS).to_json(orient=way) for way in ("columns", "split", "index")),
        json.dumps({t: [{"date": d, "h2": h2, "ch4": ch4}] for t, d, h2, ch4 in TWO}),
        json.dumps(
            [
                {
                    "transformer": {"id": t},
                    "limits": {"H2": 100, "C2H2": 1},
                    "samples": [{"sampleDate": d, "gases": {"H2": h2, "CH4": {"value": ch4}}}],
                }
                for t, d, h2, ch4 in TWO
            ]
        ),
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_json_records(text, encoding):
    read = Read(text.encode(encoding))
    assert read.values(NAMES) == TWO
    assert "c2h2" not in read.rows()


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ('{"_module": "pandapower.auxiliary", "_class": "pandapowerNet"}', "pandapower"),
        ("0, 100.0, 33\n1,'A',110\n0 / END OF BUS DATA, BEGIN LOAD DATA\n", "PSS/E"),
        ('<?xml version="1.0"?><rdf:RDF xmlns:cim="http://iec.ch/TC57/CIM100#"/>', "CGMES"),
    ],
)
def test_networks_in_other_formats_are_refused_by_name(text, name):
    with pytest.raises(UserError, match=f"{name} network.*export a MATPOWER case"):
        Read(text)


def test_broken_json_names_the_line():
    with pytest.raises(UserError, match="JSON, but broken or cut off at line 9"):
        Read("\n".join(json.dumps(RECORDS, indent=1).splitlines()[:9]))
