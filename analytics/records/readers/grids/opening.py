"""Open a file of any format that holds tables, by its content."""

from collections.abc import Callable

from analytics.errors import UserError
from analytics.records.readers import limits
from analytics.records.readers.cells import Sheet
from analytics.records.readers.grids.delimited import read_text
from analytics.records.readers.grids.workbook import is_workbook, read_workbook

_NOT_TABLES = {
    b"%PDF": "it is a PDF. Ask the lab for the same results as CSV or Excel.",
    b"\x89PNG": "it is a picture, not a table.",
    b"\xff\xd8\xff": "it is a picture, not a table.",
    b"\x1f\x8b": "it is a compressed archive. Unpack it first.",
    b"7z\xbc\xaf": "it is a compressed archive. Unpack it first.",
    b"Rar!": "it is a compressed archive. Unpack it first.",
    b"{\\rtf": "it is a text document. Save the table as CSV or xlsx.",
}


def open_sheets(
    data: bytes, encoding: str | None, progress: Callable[[float], None]
) -> tuple[list[Sheet], list[str]]:
    """The file's sheets, and notes on the file. `encoding` is the user's answer, if any."""
    if len(data) > limits.MAX_FILE_BYTES:
        raise UserError(f"it is over {limits.MAX_FILE_BYTES // limits.MEGABYTE:,} MB, the limit.")
    if len(data) < 1000 and not data.strip(b" \t\r\n\0\xef\xbb\xbf\xff\xfe"):
        raise UserError("the file is empty.")
    for start, refusal in _NOT_TABLES.items():
        if data.startswith(start):
            raise UserError(refusal)
    if not is_workbook(data):
        return [read_text(data, encoding, progress)], []
    sheets, hidden = read_workbook(data, progress)
    return sheets, [f"Hidden sheets were not read: {', '.join(hidden)}."] if hidden else []
