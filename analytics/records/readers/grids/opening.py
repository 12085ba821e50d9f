"""Open a file of any format that holds tables, by its content."""

from collections.abc import Callable

from analytics.errors import UserError
from analytics.records.networks.foreign import refuse_foreign_network
from analytics.records.readers import limits
from analytics.records.readers.cells import Sheet
from analytics.records.readers.grids.delimited import read_text, split_pasted
from analytics.records.readers.grids.json_records import is_json, read_json
from analytics.records.readers.grids.workbook import is_workbook, read_workbook

_PICTURE = "it is a picture, not a table. Ask the lab for the same results as CSV or Excel."
_NOT_TABLES = {
    b"%PDF": "it is a PDF. Ask the lab for the same results as CSV or Excel.",
    b"\x89PNG": _PICTURE,
    b"\xff\xd8\xff": _PICTURE,
    b"SQLite format 3": "it is a database. Export its tables as CSV; a backup is restored.",
    b"\0\x01\0\0Standard ": "it is an Access database. Export its tables as CSV or xlsx.",
    b"PAR1\x15": "it is a Parquet file. Save the table as CSV.",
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
        most = limits.MAX_FILE_BYTES // limits.MEGABYTE
        raise UserError(f"it is over {most:,} MB, the limit. Split the file.")
    if len(data) < 1000 and not data.strip(b" \t\r\n\0\xef\xbb\xbf\xff\xfe"):
        raise UserError("the file is empty. Export or download it again.")
    for start, refusal in _NOT_TABLES.items():
        if data.startswith(start):
            raise UserError(refusal)
    refuse_foreign_network(data)
    if is_json(data):
        return read_json(data, encoding), []
    if not is_workbook(data):
        return [read_text(data, encoding, progress)], []
    sheets, hidden = read_workbook(data, progress)
    notes = [f"Hidden sheets were not read: {', '.join(hidden)}. Unhide any that should be."]
    return [split_pasted(sheet) for sheet in sheets], notes if hidden else []
