"""Workbooks: xlsx, xlsm, xlsb, xls and ods."""

import io
import re
import zipfile
import zlib
from collections.abc import Callable, Iterator

from python_calamine import (
    CalamineError,
    CalamineSheet,
    CalamineWorkbook,
    PasswordError,
    SheetTypeEnum,
    SheetVisibleEnum,
)

from analytics.errors import UserError
from analytics.records.readers import limits
from analytics.records.readers.cells import NUMBER_MARK, Sheet, build_sheet, pack_rows
from analytics.records.readers.grids.cell_looks import (
    ERROR,
    UNREADABLE,
    Look,
    column_number,
    looks_of,
)
from analytics.records.readers.grids.number_formats import shown

_ZIP = b"PK\x03\x04"
_COMPOUND = b"\xd0\xcf\x11\xe0"
_LOCKED = "it is locked with a password. Save a copy without the password and import that."
_DAMAGED = "the workbook is damaged or cut off. Save or download it again."
_DIMENSION = re.compile(rb'<(?:\w+:)?dimension ref="[A-Z]+\d+:([A-Z]+)(\d+)"')
_FILLED_CELL = re.compile(rb'<(?:\w+:)?c r="([A-Z]+)(\d+)"[^>]*(?<!/)>')


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _COMPOUND))


def read_workbook(data: bytes, progress: Callable[[float], None]) -> tuple[list[Sheet], list[str]]:
    """The visible sheets, and the names of the hidden ones."""
    if data.startswith(_ZIP):
        check_archive(data)
    elif "EncryptedPackage".encode("utf-16-le") in data:
        raise UserError(_LOCKED)
    try:
        with CalamineWorkbook.from_filelike(io.BytesIO(data)) as book:
            listed = [s for s in book.sheets_metadata if s.typ == SheetTypeEnum.WorkSheet]
            visible = [s.name for s in listed if s.visible == SheetVisibleEnum.Visible]
            looks = looks_of(data)
            sheets = []
            for name in visible:
                sheets.append(_read_sheet(book.get_sheet_by_name(name), looks.get(name, Look())))
                progress(len(sheets) / len(visible))
            return sheets, [s.name for s in listed if s.name not in visible]
    except PasswordError:
        raise UserError(_LOCKED) from None
    except (CalamineError, OSError, OverflowError, *UNREADABLE):
        raise UserError(_DAMAGED) from None
    except BaseException as error:
        # The workbook library reports some damage as a Rust panic, which has no importable class.
        if type(error).__name__ == "PanicException":
            raise UserError(_DAMAGED) from None
        raise


def check_archive(data: bytes) -> None:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            names = archive.namelist()
            if not any(name.startswith("xl/") or name == "content.xml" for name in names):
                raise UserError(_not_a_workbook(names))
            size = sum(entry.file_size for entry in archive.infolist())
            if size > limits.MAX_UNPACKED_BYTES:
                raise UserError(
                    f"it unpacks to {size // limits.MEGABYTE:,} MB; the limit is "
                    f"{limits.MAX_UNPACKED_BYTES // limits.MEGABYTE:,} MB. Save it as CSV."
                )
            for name in names:
                if name.startswith("xl/worksheets/") and name.endswith(".xml"):
                    _check_extent(archive, name)
    except (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, ValueError):
        raise UserError(_DAMAGED) from None
    except RuntimeError:
        raise UserError(_LOCKED) from None


def _not_a_workbook(names: list[str]) -> str:
    if any(name.startswith(("word/", "ppt/")) for name in names):
        return "it is a document, not a workbook. Copy its table into a spreadsheet and save that."
    if any(name.endswith(".iwa") for name in names):
        return "it is an Apple Numbers file. In Numbers, export it to Excel or CSV."
    return "it is a zip archive, not a workbook. Unpack it and import the files inside."


def _check_extent(archive: zipfile.ZipFile, name: str) -> None:
    """A sheet is loaded as a full rectangle, so one stray far cell could use up all memory."""
    with archive.open(name) as stream:
        block = stream.read(limits.MEGABYTE)
        stated = _DIMENSION.search(block)
        if stated and column_number(stated[1].decode()) * int(stated[2]) <= limits.MAX_SHEET_CELLS:
            return
        width = height = 0
        while block:
            if found := _FILLED_CELL.findall(block):
                width = max(width, *(column_number(letters.decode()) for letters, _ in found))
                height = max(height, int(found[-1][1]))
            if width * height > limits.MAX_SHEET_CELLS:
                raise UserError(
                    f"a sheet spans {height:,} rows by {width:,} columns; the limit is "
                    f"{limits.MAX_SHEET_CELLS:,} cells. Delete stray cells, or save it as CSV."
                )
            block = stream.read(limits.MEGABYTE)


def _read_sheet(source: CalamineSheet, look: Look) -> Sheet:
    left = source.start[1] if source.start else 0
    rows = _rows(source, look, left) if source.height else []
    sheet = build_sheet(source.name, pack_rows(rows), lambda: None)
    sheet.widths, sheet.hidden_rows = None, look.hidden_rows
    for (top, first), (bottom, _) in source.merged_cell_ranges or []:
        # A name or date merged down a block belongs to every row of it.
        if top < min(bottom, sheet.height) and 0 <= first - left < len(sheet.columns):
            codes = sheet.columns[first - left].codes
            codes[top : bottom + 1] = codes[top]
            sheet.merged_down.add((top, first - left))
    return sheet


def _rows(source: CalamineSheet, look: Look, left: int) -> Iterator[list[str]]:
    for index, row in enumerate(source.iter_rows()):
        texts = [cell if isinstance(cell, str) else _text(cell) for cell in row]
        # Formulas copied down past the last sample leave rows of nothing but errors.
        for column, form in look.formats.get(index, []) if any(texts) else []:
            if not 0 <= (place := column - left) < len(row):
                continue
            if form == ERROR:
                texts[place] = ERROR
            elif texts[place].startswith(NUMBER_MARK):
                texts[place] = shown(texts[place][1:], form) or texts[place]
        yield texts


def _text(cell: object) -> str:
    if isinstance(cell, float | int) and not isinstance(cell, bool):
        return NUMBER_MARK + repr(cell).removesuffix(".0")
    return str(cell)
