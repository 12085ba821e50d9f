"""Text files: CSV, TSV and columns lined up with spaces."""

import csv
import io
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from itertools import chain, islice

import numpy as np

from analytics.errors import UserError
from analytics.records.readers import limits
from analytics.records.readers.cells import Piece, Sheet, build_sheet, pack_rows
from analytics.records.readers.grids.encoding import ENCODINGS, STRAY_BYTES, find_encoding
from analytics.records.readers.grids.fast_split import split_regular
from analytics.records.readers.grids.markup import is_markup, markup_rows

# In order of trust: commas also turn up inside numbers and names.
SEPARATORS = {"\t": "tabs", ";": "semicolons", "|": "bars", ",": "commas"}
SPACES = " "
_HEAD_LINES = 300
_CHUNK_BYTES = 6_000_000
_CONTROL = re.compile(r"[\x01-\x08\x0e-\x19\x1c-\x1f]")
_RULER = re.compile(r" *-{2,}( +-{2,})+\s*")  # as database consoles underline their columns
_OPEN_QUOTE = "a quotation mark {where} is never closed, so the rows after it run together."


def read_text(data: bytes, answer: str | None, progress: Callable[[float], None]) -> Sheet:
    """`answer` is the encoding, where the user named one."""
    if len(_CONTROL.findall(data[:4000].decode("latin-1"))) > 100 and data[:2] not in (
        b"\xff\xfe",
        b"\xfe\xff",
    ):
        raise UserError("it is neither text nor a workbook. Save the table as CSV or xlsx.")
    encoding = find_encoding(data, answer)
    raw = io.BytesIO(data)
    stream = io.TextIOWrapper(raw, encoding=encoding, errors=STRAY_BYTES, newline="")
    head = [line.lstrip("\ufeff") for line in islice(stream, _HEAD_LINES)]
    lines: Iterable[str] = chain(head, stream)
    if b"\0" in data and not encoding.startswith(("utf-16", "utf-32")):
        lines = (line.replace("\0", "") for line in lines)

    def tick() -> None:
        progress(raw.tell() / len(data))

    if is_markup("".join(head[:30])):
        sheet = build_sheet("", pack_rows(markup_rows(lines)), tick)
        sheet.widths = None
    else:
        _refuse_vast(data, head)
        sheet = _delimited(head, lines, tick)
        sheet.ends_mid_line = not data[-4:].strip(b"\0").endswith((b"\n", b"\r"))
    sheet.facts["encoding"] = ENCODINGS.get(encoding, encoding.upper())
    return sheet


def split_pasted(sheet: Sheet) -> Sheet:
    """The table in a sheet whose first column holds whole lines of a CSV; else the sheet itself.

    A spreadsheet that expects commas also cuts such lines at every decimal comma.
    """
    head = [row for at in range(min(sheet.height, _HEAD_LINES)) if any(row := sheet.row(at))]
    separator = _separator([" ".join(row[0].splitlines()) for row in head])
    whole = [row for row in head if separator and row[0].count(separator) >= 2]
    if len(whole) < max(2, 0.6 * len(head)) or any(whole[0][1:]):
        return sheet
    lines, doubtful = [], False
    for at in range(sheet.height):
        cells = sheet.row(at)
        while len(cells) > 1 and not cells[-1]:
            cells.pop()
        last = sheet.columns[len(cells) - 1]
        if len(cells) > 1 and separator != "," and last.native[last.codes[at]]:
            cells[-1], doubtful = f"?{cells[-1]}", True  # of "0,05" the number 5 is left
        lines.append(" ".join(",".join(cells).splitlines()) + "\n")
    split = _delimited(lines[:_HEAD_LINES], lines, lambda: None)
    split.name, split.hidden_rows = sheet.name, sheet.hidden_rows
    if doubtful:
        split.warnings.append(
            "The spreadsheet cut these lines at their decimal commas, and may have dropped zeros "
            "from the last value of each. Those values are refused: import the CSV itself."
        )
    return split


def _refuse_vast(data: bytes, head: list[str]) -> None:
    """Counting is quick, where splitting would take a gigabyte to find the same."""
    if len(data) > limits.MAX_TEXT_CELLS and (separator := _separator(head)):
        lines = data.count(b"\n")
        width = max(map(len, _fields(head, separator)))
        # Quoted cells may hold either mark, so both counts must agree.
        if min(lines * width, data.count(separator.encode()) + lines) > limits.MAX_TEXT_CELLS:
            raise UserError(f"it has more than {limits.MAX_TEXT_CELLS:,} cells. Split the file.")


def _delimited(head: list[str], lines: Iterable[str], tick: Callable[[], None]) -> Sheet:
    separator = _separator(head)
    if not separator and _separator(list(_unwrapped(head))):
        separator, lines = _separator(list(_unwrapped(head))), _unwrapped(lines)
    if separator:
        sheet = build_sheet("", _pieces(iter(lines), separator), tick)
        _check_quotes(sheet, separator)
    else:
        sheet = build_sheet("", pack_rows(_split_at_spaces(head, lines)), tick)
    sheet.separator = separator or SPACES
    sheet.facts["separator"] = SEPARATORS.get(separator, "spaces")
    return sheet


def _pieces(lines: Iterator[str], separator: str) -> Iterator[Piece]:
    """The head, with its titles, and any irregular chunk go through the csv module."""
    size, done = _HEAD_LINES, 0
    while chunk := list(islice(lines, size)):
        if done and (piece := split_regular(chunk, separator)):
            yield piece
        else:
            yield from pack_rows(_fields(chunk, separator, lines, done))
        done += len(chunk)
        size = 1 + _CHUNK_BYTES // max(40, *map(len, chunk[-20:]))


def _fields(
    lines: list[str], separator: str, later: Iterable[str] = (), skipped: int = 0
) -> Iterator[list[str]]:
    """The rows that start in `lines`; a quoted cell may run on into the `later` ones."""
    reader = csv.reader(chain(lines, later), delimiter=separator, skipinitialspace=True)
    try:
        while reader.line_num < len(lines):
            yield next(reader)
    except csv.Error:
        raise UserError(
            f"a cell near line {skipped + reader.line_num:,} is far too long. Most likely "
            + _OPEN_QUOTE.format(where="above it")
        ) from None


def _separator(head: list[str]) -> str:
    """The separator that splits most lines into the same number of fields."""
    if head and (declared := re.fullmatch(r'"?sep=(.)"?\s*', head[0], re.IGNORECASE)):
        return declared[1]
    found = {}
    for separator in SEPARATORS:
        widths = Counter(len(row) for row in _fields(head, separator) if len(row) > 1)
        found[separator] = max(((count, width) for width, count in widths.items()), default=(0, 0))
    best = max(found, key=lambda separator: found[separator])
    most, width = found[best]
    # A more trusted separator wins a close call, unless it also gives far fewer fields.
    close = (m for m, (n, w) in found.items() if n > 0.6 * most and (n == most or 2 * w > width))
    return next(close, "")


def _unwrapped(lines: Iterable[str]) -> Iterator[str]:
    """A CSV opened with the wrong separator and saved again has each line in quotes."""
    for line in lines:
        text = line.strip()
        yield text[1:-1].replace('""', '"') if text[:1] == text[-1:] == '"' else text


def _split_at_spaces(head: list[str], lines: Iterable[str]) -> Iterator[list[str]]:
    if ruler := next((line for line in head[:20] if _RULER.fullmatch(line)), None):
        starts = [dashes.start() for dashes in re.finditer("-+", ruler)]
        spans = [slice(*ends) for ends in zip(starts, [*starts[1:], None], strict=True)]
        return ([line[span] for span in spans] for line in lines)
    wide = Counter(len(re.split(r"\s{2,}", line.strip())) for line in head if line.strip())
    if wide and wide.most_common(1)[0][0] > 1:
        return (re.split(r"\s{2,}", line.strip()) for line in lines)
    return (row for line in lines for row in _fields([line.strip()], SPACES))


def _check_quotes(sheet: Sheet, separator: str) -> None:
    """A cell that holds whole rows means that a stray quotation mark swallowed them."""
    if sheet.widths is None or not sheet.widths.any():
        return
    usual = int(np.median(sheet.widths[sheet.widths > 0]))
    for column in sheet.columns:
        for code in np.flatnonzero(np.strings.find(column.texts, "\n") >= 0):
            later = str(column.texts[code]).split("\n")[1:]
            if any(line.count(separator) >= max(2, usual - 1) for line in later) and any(
                re.search(rf"{re.escape(separator)}\d", line) for line in later
            ):
                row = int(np.argmax(column.codes == code)) + 1
                raise UserError(_OPEN_QUOTE.format(where=f"in row {row:,}"))
