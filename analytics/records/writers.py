"""Write frames as CSV or xlsx in which no text can run as a formula."""

import io
import re
from collections.abc import Iterable, Iterator, Mapping
from datetime import datetime
from typing import Any

import numpy as np
import pandas as pd

from analytics.errors import UserError

_SHEET_ROWS = 1_048_576
# Text that already starts with the guarding apostrophe gets one more, so that reading is exact.
_RISKY = re.compile(r"'*[=+\-@\t\r]")


def inert(text: str) -> str:
    """Text that a spreadsheet opening a CSV will not run."""
    return f"'{text}" if _RISKY.match(text) else text


def csv_chunks(frames: Iterable[pd.DataFrame]) -> Iterator[str]:
    """CSV text with ISO dates, 1 and 0 for flags, and every digit; the header comes once."""
    for number, frame in enumerate(frames):
        cells = pd.DataFrame({at: _csv_cells(frame.iloc[:, at]) for at in range(frame.shape[1])})
        header = [inert(str(name)) for name in frame.columns] if number == 0 else False
        yield cells.to_csv(index=False, header=header, lineterminator="\n")


def csv_bytes(frame: pd.DataFrame) -> bytes:
    """With the byte-order mark that Excel needs to read UTF-8."""
    return "".join(csv_chunks([frame])).encode("utf-8-sig")


def xlsx_bytes(
    sheets: Mapping[str, pd.DataFrame | Iterable[pd.DataFrame]],
    colours: Mapping[str, str] | None = None,
) -> bytes:
    """A workbook with a sheet for each frame, or for each run of frames.

    With `colours` it is one to read: it has filters, and cells of those texts stand out.
    """
    import xlsxwriter

    output = io.BytesIO()
    with xlsxwriter.Workbook(output, {"constant_memory": True}) as book:
        styles = {
            "head": book.add_format({"bold": True, "bottom": 1}),
            "text": book.add_format({"num_format": "@"}),
            "day": book.add_format({"num_format": "yyyy-mm-dd"}),
            "time": book.add_format({"num_format": "yyyy-mm-dd hh:mm:ss"}),
        }
        for name, frames in sheets.items():
            sheet = book.add_worksheet(re.sub(r"[\[\]:*?/\\']", " ", name)[:31])
            _fill(sheet, [frames] if isinstance(frames, pd.DataFrame) else frames, styles)
            if colours is not None:
                _dress(book, sheet, colours)
    return output.getvalue()


def _dress(book: Any, sheet: Any, colours: Mapping[str, str]) -> None:
    cells = (0, 0, sheet.dim_rowmax or 0, sheet.dim_colmax or 0)
    sheet.autofilter(*cells)
    for text, colour in colours.items():
        style = book.add_format({"bold": True, "font_color": "#ffffff", "bg_color": colour})
        rule = {"type": "cell", "criteria": "==", "value": f'"{text}"', "format": style}
        sheet.conditional_format(*cells, rule)


def _csv_cells(column: pd.Series) -> Any:
    if column.dtype.kind == "M":
        return _iso_dates(column.to_numpy("datetime64[us]"))
    codes, distinct = pd.factorize(column)
    return np.array([*map(_csv_text, distinct.tolist()), ""], dtype=object)[codes]


def _iso_dates(stamps: np.typing.NDArray[np.datetime64]) -> Any:
    """Each to the day, second or microsecond, as it needs."""
    texts = np.full(len(stamps), "", dtype=object)
    for unit in ("us", "s", "D"):
        exact = stamps == stamps.astype(f"datetime64[{unit}]")
        texts[exact] = stamps[exact].astype(f"datetime64[{unit}]").astype(str)
    return texts


def _csv_text(value: object) -> str:
    if isinstance(value, bool):
        return str(int(value))
    if isinstance(value, float | int):
        return str(value).removesuffix(".0")
    return value.isoformat() if isinstance(value, datetime) else inert(str(value))


def _fill(sheet: Any, frames: Iterable[pd.DataFrame], styles: Mapping[str, Any]) -> None:
    row = 0
    for frame in frames:
        if row == 0:
            _write_header(sheet, frame, styles)
            row = 1
        if row + len(frame) > _SHEET_ROWS:
            raise UserError(f"A sheet holds at most {_SHEET_ROWS:,} rows. Export as CSV instead.")
        for values in frame.astype(object).where(frame.notna(), None).to_numpy().tolist():
            for place, value in enumerate(values):
                if value is not None:
                    _write_cell(sheet, row, place, value, styles)
            row += 1


def _write_header(sheet: Any, frame: pd.DataFrame, styles: Mapping[str, Any]) -> None:
    sheet.freeze_panes(1, 0)
    for place, (name, column) in enumerate(frame.items()):
        # In a column formatted as text, a name typed as 007 stays 007.
        style = styles["text"] if column.dtype == "str" else None
        longest = column.head(200).str.len().max() if style and column.notna().any() else 0
        width = 19 if column.dtype.kind == "M" else max(9, len(str(name)) + 2, min(60, longest + 2))
        sheet.set_column(place, place, width, styles["day"] if column.dtype.kind == "M" else style)
        sheet.write_string(0, place, str(name), styles["head"])


def _write_cell(sheet: Any, row: int, place: int, value: Any, styles: Mapping[str, Any]) -> None:
    if isinstance(value, pd.Timestamp) and value.microsecond:
        sheet.write_string(row, place, value.isoformat())  # a serial day lacks the digits
    elif isinstance(value, pd.Timestamp):
        style = styles["day" if value == value.normalize() else "time"]
        sheet.write_datetime(row, place, value.tz_localize(None).to_pydatetime(), style)
    elif isinstance(value, float | int) and np.isfinite(value):
        sheet.write_number(row, place, float(value))
    else:
        sheet.write_string(row, place, str(value))
