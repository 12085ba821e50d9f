"""Tell a header, a line of a form and a row of totals or limits from a row of readings."""

import re
from functools import lru_cache
from itertools import pairwise

from analytics.records.readers.cells import Cells
from analytics.records.readers.notation.dates import are_dates
from analytics.records.readers.notation.electrical import is_testers_header
from analytics.records.readers.notation.headers import match_header
from analytics.records.readers.notation.numbers import is_number
from analytics.records.readers.notation.roles import role_of
from analytics.records.readers.notation.units import unit_named
from analytics.records.readers.notation.words import fold, listed, root, squash, tokens
from analytics.records.readers.tables.measurements import measurement_named
from analytics.records.tables import TABLES

_TABLES = tuple(name for name, table in TABLES.items() if not table.compound)
_METHOD = re.compile(r"(ASTM|IEC|CEI|ISO|DIN|EN|NBR|ABNT|IS|BS|GB|DL|ГОСТ)\b.*\d|D ?-?\d{3}")
_DATE_SHAPE = re.compile(r"\d+[-/.]\w+[-/.]\d|\d{4}年\d")
YEAR = re.compile(r"(19[5-9]|20[0-4])\d")


def is_listed(text: str, *kinds: str) -> bool:
    """Whether a text is, in any language, in one of the lists of the section `layout`."""
    return any(root(text) in listed("layout", kind) for kind in kinds)


def mentions(text: str, *kinds: str) -> bool:
    return any(is_listed(word, *kinds) for word in (text, *tokens(fold(text[:200]))))


def is_value(text: str) -> bool:
    return is_number(text) or has_date_shape(text)


def has_date_shape(text: str) -> bool:
    """True of a mistyped date too."""
    return bool(_DATE_SHAPE.match(text))


def is_written_date(text: str) -> bool:
    """A date that is not a mere count of days."""
    written = has_date_shape(text) or (any(map(str.isdigit, text)) and not is_number(text))
    return written and bool(are_dates([text])[0])


def names_column(text: str) -> bool:
    if not text or is_value(text):
        return False
    return bool(role_of(text)) or any(match_header(text, table) for table in _TABLES)


@lru_cache(maxsize=20_000)
def column_named(text: str) -> str:
    """The column that a text surely names, oil samples first; else ""."""
    matches = (match_header(text, table) for table in dict.fromkeys(("oil", *_TABLES)))
    return next((match.column.name for match in matches if match and match.sure), "")


def names_transformer(header: str) -> bool:
    return column_named(header) == "transformer" and not role_of(header)


def holds_names(header: str, cells: Cells) -> bool:
    """The header "Unit" stands over names in one file and over ppm and kV in the next."""
    return column_named(header) == "transformer" and not (
        role_of(header) and cells.share(lambda text: len(text) > 1 and unit_named(text)) > 0.15
    )


def header_score(row: list[str]) -> float:
    """How much a row looks like a header: known names count for it, values against it."""
    cells = [cell for cell in dict.fromkeys(row) if cell]
    if len(cells) < 2 or has_form_labels(row):
        return 0
    named = len(cells) if is_testers_header(cells) else sum(map(names_column, cells))
    return named - sum(map(is_value, cells)) + 0.1 * len(cells)


def is_plain_header(row: list[str]) -> bool:
    """Whether a row heads a table of its own, whatever else the sheet holds."""
    cells = [cell for cell in row if cell]
    if any(map(is_value, cells)) or has_form_labels(row):
        return False
    if is_testers_header(cells):
        return True
    named = {column_named(cell) or role_of(cell) for cell in cells} - {None, ""}
    keyed = named & {"date", "transformer", "serial", "test"}
    tested = any(map(measurement_named, cells)) or "value" in named
    return bool(keyed) and len(named) >= (2 if tested else 3) and len(named) >= 0.5 * len(cells)


def has_form_labels(row: list[str]) -> bool:
    """A form's line, such as "Site: | North" or "Serial No | 7731 | Voltage: | 110"."""
    cells = [cell for cell in row if cell]
    labels = [cell.endswith((":", "：")) for cell in cells]
    answered = sum(label and not after for label, after in pairwise(labels))
    return labels[:2] == [True, False] or 0 < len(cells) <= 3 * answered


def is_label(text: str) -> bool:
    """The name of a column, and not a value that contains one, as "110 kV" does."""
    return bool(column_named(text)) and not any(map(str.isdigit, text))


def is_form_line(row: list[str]) -> bool:
    """Labels take turns with their values: Transformer | T1 | Site | North."""
    cells = [cell for cell in row if cell]
    labels = [column_named(cell) if is_label(cell) else "" for cell in cells[:3]]
    return len(cells) > 3 and not labels[1] and len({"", labels[0], labels[2]}) == 3


def are_form_lines(one: list[str], other: list[str]) -> bool:
    """Two rows in which labels with no colon take turns with their values."""
    rows = [[cell for cell in row if cell] for row in (one, other)]
    return all(
        len(cells) > 1
        and is_label(cells[0])
        and not any(map(is_label, cells[1::2]))
        and not any(map(is_value, cells[::2]))
        and not any(map(measurement_named, cells[:2] + cells[3::2]))
        for cells in rows
    )


def is_summary(row: list[str]) -> bool:
    """Numbers under a word such as "Total" and nothing else."""
    worded = [cell for cell in row if cell and not is_number(cell) and not cell.startswith("=")]
    return len(worded) == 1 and is_listed(worded[0], "totals", "limits")


def is_aside(row: list[str]) -> bool:
    """Statistics, limits, methods or a note, given that the row has no date."""
    cells = [cell for cell in row if cell]
    worded = [cell for cell in cells if not is_number(cell)]
    if sum(bool(_METHOD.match(cell)) for cell in worded) > 0.4 * len(cells):
        return True
    return any(mentions(cell, "totals", "limits", "asides") for cell in worded[:2])


def is_ruler(row: list[str]) -> bool:
    """A line of dashes, or the numbers 1, 2, 3, … that official forms print under the header."""
    marks = [squash(cell) for cell in row if cell]
    return not any(marks) or (len(marks) > 3 and marks == [str(n + 1) for n in range(len(marks))])
