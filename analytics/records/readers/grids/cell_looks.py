"""What a workbook shows beyond its values: number formats, error cells and hidden rows.

python-calamine hands over values only, so these are read from the file a second time.
"""

import io
import posixpath
import re
import zipfile
import zlib
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import lru_cache
from xml.parsers import expat

from analytics.records.readers import limits
from analytics.records.readers.grids.number_formats import BUILT_IN, adds_meaning

ERROR = "#N/A"
"""Stands for any error, both as a cell's format and as its text."""
UNREADABLE = (expat.ExpatError, zipfile.BadZipFile, zlib.error, EOFError, KeyError, ValueError)

_Start = Callable[[str, dict[str, str]], None]
_TRUE = ("1", "true")
_MOST_REPEATS = 1000  # an ods file repeats its last, empty row a million times


@dataclass
class Look:
    """Rows and columns count from 0. `formats` lists the telling cells of each row."""

    formats: dict[int, list[tuple[int, str]]] = field(default_factory=dict)
    hidden_rows: list[int] = field(default_factory=list)


def looks_of(data: bytes) -> dict[str, Look]:
    """The look of each sheet, by name. Raises one of UNREADABLE for a damaged file."""
    if not data.startswith(b"PK"):
        return _xls_looks(data)
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if "xl/workbook.xml" in archive.namelist():
            return _xlsx_looks(archive)
        return _ods_looks(archive) if "content.xml" in archive.namelist() else {}


@lru_cache(maxsize=20_000)
def column_number(letters: str) -> int:
    """1 for A, 27 for AA."""
    return sum((ord(letter) - 64) * int(26**at) for at, letter in enumerate(reversed(letters)))


def _walk(archive: zipfile.ZipFile, member: str, start: _Start) -> None:
    """Call `start` with each element's name, less its prefix, and its attributes."""
    parser = expat.ParserCreate()
    parser.StartElementHandler = lambda tag, given: start(tag.rpartition(":")[2], given)
    with archive.open(member) as stream:
        parser.ParseFile(stream)


def _elements(archive: zipfile.ZipFile, member: str) -> list[tuple[str, dict[str, str]]]:
    found: list[tuple[str, dict[str, str]]] = []
    if member in archive.namelist():
        _walk(archive, member, lambda tag, given: found.append((tag, given)))
    return found


def _xlsx_looks(archive: zipfile.ZipFile) -> dict[str, Look]:
    styles = _telling_styles(archive)
    members = {
        given["Id"]: posixpath.normpath(posixpath.join("/xl", given["Target"])).lstrip("/")
        for tag, given in _elements(archive, "xl/_rels/workbook.xml.rels")
        if tag == "Relationship"
    }
    looks = {}
    for tag, given in _elements(archive, "xl/workbook.xml"):
        member = next((members.get(v) for key, v in given.items() if key.endswith(":id")), None)
        if tag == "sheet" and member in archive.namelist() and _may_tell(archive, member, styles):
            looks[given["name"]] = _xlsx_look(archive, member, styles)
    return looks


def _telling_styles(archive: zipfile.ZipFile) -> dict[str, str]:
    """The number format of each cell style whose format adds meaning."""
    forms = {str(number): form for number, form in BUILT_IN.items()}
    used: list[str] = []
    within = ""
    for tag, given in _elements(archive, "xl/styles.xml"):
        if tag in ("numFmts", "cellStyleXfs", "cellXfs", "dxfs"):
            within = tag
        elif (within, tag) == ("numFmts", "numFmt"):
            forms[given["numFmtId"]] = given.get("formatCode", "")
        elif (within, tag) == ("cellXfs", "xf"):
            used.append(forms.get(given.get("numFmtId", "0"), ""))
    return {str(style): form for style, form in enumerate(used) if adds_meaning(form)}


def _may_tell(archive: zipfile.ZipFile, member: str, styles: dict[str, str]) -> bool:
    """A search of the bytes spares most sheets the slow walk."""
    marks = ["t=.e[\"']", "hidden=.[1t]", *([f"s=.(?:{'|'.join(styles)})[\"']"] if styles else [])]
    patterns = [re.compile(f" {mark}".encode()) for mark in marks]
    with archive.open(member) as stream:
        tail = b""
        while block := stream.read(limits.MEGABYTE):
            if any(pattern.search(tail + block) for pattern in patterns):
                return True
            tail = block[-20:]
    return "0" in styles


def _xlsx_look(archive: zipfile.ZipFile, member: str, styles: dict[str, str]) -> Look:
    look, row, column = Look(), -1, -1

    def start(tag: str, given: dict[str, str]) -> None:
        nonlocal row, column
        if tag == "c":
            letters = given.get("r", "").rstrip("0123456789")
            column = column_number(letters[:3]) - 1 if letters else column + 1
            if form := ERROR if given.get("t") == "e" else styles.get(given.get("s", "0")):
                look.formats.setdefault(row, []).append((column, form))
        elif tag == "row":
            row, column = int(given.get("r", row + 2)) - 1, -1
            if given.get("hidden") in _TRUE:
                look.hidden_rows.append(row)

    _walk(archive, member, start)
    return look


def _xls_looks(data: bytes) -> dict[str, Look]:
    import xlrd  # only old workbooks need it

    try:
        book = xlrd.open_workbook(
            file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
        )
    except MemoryError:
        raise
    except Exception:  # xlrd fails in many ways on files whose values can still be read
        return {}
    forms = [getattr(book.format_map.get(xf.format_key), "format_str", "") for xf in book.xf_list]
    styles = {style: form for style, form in enumerate(forms) if form and adds_meaning(form)}
    looks = {}
    for sheet in book.sheets():
        hidden = [row for row, about in sheet.rowinfo_map.items() if about.hidden]
        looks[sheet.name] = look = Look(hidden_rows=hidden)
        for row in range(sheet.nrows):
            for column, kind in enumerate(sheet.row_types(row)):
                style = sheet.cell_xf_index(row, column)
                if form := ERROR if kind == xlrd.XL_CELL_ERROR else styles.get(style):
                    look.formats.setdefault(row, []).append((column, form))
    return looks


def _ods_looks(archive: zipfile.ZipFile) -> dict[str, Look]:
    """An ods cell states that it is a percentage or an error, whatever its style."""
    looks: dict[str, Look] = {}
    look, rows, column = Look(), range(0), 0

    def start(tag: str, given: dict[str, str]) -> None:
        nonlocal look, rows, column
        if tag == "table":
            look, rows = looks.setdefault(given.get("table:name", ""), Look()), range(0)
        elif tag == "table-row":
            count = int(given.get("table:number-rows-repeated", 1))
            rows, column = range(rows.stop, rows.stop + count), 0
            if given.get("table:visibility", "visible") != "visible":
                look.hidden_rows += rows[:_MOST_REPEATS]
        elif tag in ("table-cell", "covered-table-cell"):
            columns = range(column, column + int(given.get("table:number-columns-repeated", 1)))
            column = columns.stop
            kind = given.get("calcext:value-type") or given.get("office:value-type", "")
            if form := {"percentage": "0%", "error": ERROR}.get(kind):
                for row in rows[:_MOST_REPEATS]:
                    look.formats.setdefault(row, []).extend((c, form) for c in columns[:100])

    _walk(archive, "content.xml", start)
    return looks
