"""Text files and workbooks as grids of cells. A glance at the top decides whether to read on."""

import codecs
import csv
import io
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import Any

import pandas as pd

from analytics.errors import UserError
from analytics.records.readers.grids.workbook import check_archive, is_workbook

HEAD_ROWS = 200
_HEAD_BYTES = 1 << 19
_NUMBER = re.compile(r"[+-]?(\d[\d.,]*|[.,]\d+)([eE][+-]?\d+)?")
_DOTTED_DATE = re.compile(r"\d{1,4}\.\d{1,2}\.\d{1,4}")
_DECIMAL_COMMA = re.compile(r"[+-]?[\d.]*,\d+([eE][+-]?\d+)?")


@dataclass(frozen=True)
class Grid:
    """`head` is the first rows as text.

    `body(first, width, labels)` reads all rows from `first` on, the `labels` columns as text.
    """

    sheet: str
    head: list[list[str]]
    body: Callable[[int, int, list[int]], pd.DataFrame]
    decimal: str = "."

    def numbers(self, cells: pd.Series) -> pd.Series:
        """Floats, with NaN for what is no number."""
        if cells.dtype.kind not in "fiu":
            group = "." if self.decimal == "," else ","
            text = cells.astype("str").str.strip()
            text = text.str.replace(rf"(?<=\d)[{group} ](?=\d{{3}}(\D|$))", "", regex=True)
            cells = pd.to_numeric(text.str.replace(self.decimal, "."), errors="coerce")
        return cells.astype(float)


def is_number(cell: str) -> bool:
    return _NUMBER.fullmatch(cell) is not None and not _DOTTED_DATE.fullmatch(cell)


def grids(data: bytes) -> Iterator[Grid]:
    """Nothing for a file that does not open: the table readers explain that better."""
    if is_workbook(data):
        yield from _sheets(data)
    elif grid := _text(data):
        yield grid


def _sheets(data: bytes) -> Iterator[Grid]:
    from python_calamine import CalamineError, CalamineWorkbook

    try:
        if data.startswith(b"PK"):
            check_archive(data)
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        for name in book.sheet_names:
            sheet = book.get_sheet_by_name(name)
            if sheet.height:
                rows = sheet.to_python(skip_empty_area=False, nrows=HEAD_ROWS)
                head = [[_as_text(cell) for cell in row] for row in rows]
                yield Grid(name, head, partial(_sheet_body, sheet))
    except (CalamineError, UserError):
        return


def _as_text(cell: Any) -> str:
    return str(cell).removesuffix(".0") if isinstance(cell, float) else str(cell).strip()


def _sheet_body(sheet: Any, first: int, width: int, labels: list[int]) -> pd.DataFrame:
    rows = pd.DataFrame(sheet.to_python(skip_empty_area=False)).iloc[first:, :width]
    for column in labels:
        rows[column] = rows[column].map(_as_text)
    return rows.mask(rows.eq("")).infer_objects()


def _text(data: bytes) -> Grid | None:
    top = data[:_HEAD_BYTES]
    encoding = _encoding(top)
    text = top.decode(encoding, errors="replace")
    lines = re.split(r"\r\n|\n|\r", text, maxsplit=HEAD_ROWS)
    lines = lines[:-1] if len(lines) > HEAD_ROWS or len(data) > len(top) else lines
    last = [line for line in lines if line.strip()][-20:]
    if not last or "\0" in text:
        return None
    separator = _separator(lines, last)
    try:
        split = [_cells(line, separator) for line in lines]
    except csv.Error:
        return None
    tail = [cell for line in last for cell in _cells(line, separator)]
    pointed = any(re.fullmatch(r"[+-]?[\d,]*\.(\d{1,2}|\d{4,})([eE].*)?", cell) for cell in tail)
    comma = not pointed and any(_DECIMAL_COMMA.fullmatch(cell) for cell in tail)
    decimal = "," if comma else "."
    return Grid("", split, partial(_text_body, data, encoding, separator, decimal), decimal)


def _encoding(top: bytes) -> str:
    if top.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    try:
        codecs.getincrementaldecoder("utf-8")().decode(top)
    except UnicodeDecodeError:
        # Western text has single accented letters, where Chinese has runs of high bytes.
        return "gb18030" if re.search(rb"[\xa1-\xfe]{4}", top) else "cp1252"
    return "utf-8-sig"


def _separator(lines: list[str], last: list[str]) -> str:
    """A space stands for any run of blanks; a single column is read as if split by tabs."""
    for separator in "\t;|":
        if sum(separator in line for line in last) > len(last) / 2:
            return separator
    if all(_DECIMAL_COMMA.fullmatch(line.strip()) for line in last):
        labels = [line for line in lines if re.search(r"[^\W\deE]", line)]
        if any(re.search(r",0\d", line) for line in last) or (labels and "," not in labels[-1]):
            return "\t"
    parts = last[-1].split()
    if len(parts) > 1 and all(is_number(part) and not part.endswith(",") for part in parts):
        return " "
    return "," if "," in last[-1] else "\t"


def _cells(line: str, separator: str) -> list[str]:
    if separator == " ":
        # A unit in brackets belongs to the name before it.
        return re.findall(r"\S+(?: [(\[][^)\]]*[)\]])?", line.lstrip("#% "))
    return [cell.strip() for cell in next(csv.reader([line], delimiter=separator), [])]


def _text_body(
    data: bytes,
    encoding: str,
    separator: str,
    decimal: str,
    first: int,
    width: int,
    labels: list[int],
) -> pd.DataFrame:
    try:
        rows = pd.read_csv(
            io.BytesIO(data),
            sep=r"\s+" if separator == " " else separator,
            header=None,
            names=range(width),
            index_col=False,
            skiprows=first,
            decimal=decimal,
            encoding=encoding,
            encoding_errors="replace",
            skip_blank_lines=False,
            skipinitialspace=True,
            low_memory=False,
            dtype=dict.fromkeys(labels, "str"),
        )
    except pd.errors.ParserError as error:
        line = re.search(r"line (\d+)", str(error))
        where = f"row {line[1]}" if line else "a row"
        raise UserError(f"{where} has more cells than the header.") from None
    return rows.set_axis(rows.index + first)
