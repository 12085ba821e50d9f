"""In a sheet with the tests down the side, the row that heads the samples, and their columns."""

import re
from dataclasses import dataclass, replace

import numpy as np

from analytics.records.readers.cells import Sheet
from analytics.records.readers.notation.dates import are_dates
from analytics.records.readers.notation.headers import is_lookalike, match_header
from analytics.records.readers.notation.numbers import is_number
from analytics.records.readers.notation.roles import role_of
from analytics.records.readers.notation.words import fold
from analytics.records.readers.tables.row_kinds import (
    column_named,
    has_date_shape,
    is_aside,
    is_form_line,
    mentions,
    names_transformer,
)
from analytics.records.readers.tables.titles import heading_facts, is_unit_name, names_compartment

DATE, NAME, TANK, PHASE = "Sample date", "Transformer", "Compartment", "Phase"
_PHASE = re.compile(r"(ph(ase)?|fas[ae]|фаза)\W*(\w|l[123])|(\w|l[123])\W*(ph(ase)?|相)")


@dataclass(frozen=True)
class Head:
    """Rows of one table: after the last one's tests, of its dates or names, of its first test."""

    top: int
    key: int
    first: int
    label: str = DATE
    """What the cells of the row `key` are."""


def heads_of(sheet: Sheet, side: int, tests: list[int]) -> list[Head]:
    """Each table down the sheet. Under a new transformer's name, the dates above may still hold."""
    heads: list[Head] = []
    top = 0
    for row in tests:
        head = _head(sheet, side, top, row)
        if head and (not heads or head.label == heads[0].label):
            heads.append(head)
        elif not heads:
            break
        elif top < row:
            between = [sheet.row(line) for line in range(top, row)]
            told = heading_facts(between, several=True, alike=False)
            if told.keys() & {"transformer", "compartment"}:
                heads.append(replace(heads[-1], top=top, first=row))
        top = row + 1
    return heads


def sample_columns(sheet: Sheet, side: int, head: Head) -> dict[int, int]:
    """For each sample, the column of its date or name and the column of its results."""
    if head.label != DATE:
        return {column: column for column in _result_columns(sheet, head.key, side, head.first)}
    dated = _date_columns(sheet, head.key, side)
    below = sheet.row(head.key + 1) if head.key + 1 < head.first else [""] * len(sheet.columns)
    columns = {}
    for column, end in zip(dated, [*dated[1:], len(below)], strict=True):
        results = [c for c in range(column, end) if role_of(below[c]) == "value"]
        if not _is_limit(sheet, head.key, column):
            columns[column] = results[0] if results and below[column] else column
    return columns


def label_for(texts: list[str]) -> str:
    """What a row with no label of its own lists: tanks, phases or transformers; else ""."""
    kinds = {
        TANK: names_compartment,
        PHASE: lambda text: _PHASE.fullmatch(fold(text)),
        NAME: is_unit_name,
    }
    return next((label for label, fits in kinds.items() if texts and all(map(fits, texts))), "")


def _head(sheet: Sheet, side: int, top: int, first: int) -> Head | None:
    dated = [
        (len(columns), _label_merit(sheet.columns[side][row]), row)
        for row in range(top, first)
        if (columns := _date_columns(sheet, row, side))
    ]
    count, _, key = max(dated, default=(0, 0, -1))
    if count > 1:
        return Head(top, key, first)
    # A lone date is the title of all the columns below it, wherever it stands.
    heads = []
    for row in range(top, first):
        cells = sheet.row(row)
        texts = [cells[column] for column in _result_columns(sheet, row, side, first)]
        if not texts or not all(texts) or row == key or is_form_line(cells):
            continue
        labelled = names_transformer(cells[side])
        if len(texts) > 1 and (label := NAME if labelled else label_for(texts)):
            heads.append((int(labelled), row, label))
        elif len(texts) > 1 and column_named(cells[side]) == "sample_id":
            heads.append((-1, row, cells[side]))
        elif role_of(cells[side]) == "test" and row > key:
            key, dated = -1, []  # a certificate, with a row a test
    if heads:
        _, row, label = max(heads)
        return Head(top, row, first, label)
    return Head(top, key, first) if dated else None


def _date_columns(sheet: Sheet, row: int, side: int) -> list[int]:
    cells = sheet.row(row)
    if not any(cells[side + 1 :]):
        return []
    label = match_header(cells[side], "oil")
    # Serial days and years look like any number, so only a date row or a header may hold them.
    counts = not cells[side] or role_of(cells[side]) or (label and label.column.kind == "date")
    dated = [
        place
        for place in np.flatnonzero(are_dates(cells, partial=bool(counts))).tolist()
        if place > side and (counts or not cells[place].replace(".", "", 1).isdigit())
    ]
    # A mistyped date keeps its column, to be refused by name.
    mistyped = [at for at, cell in enumerate(cells) if dated and at > side and has_date_shape(cell)]
    return sorted({*dated, *mistyped})


def _result_columns(sheet: Sheet, row: int, side: int, first: int) -> list[int]:
    """The columns of numbers, less those that a row heads as limits or the like."""
    tests = range(first, min(first + 5, sheet.height))
    return [
        place
        for place, cell in enumerate(sheet.row(row))
        if place > side
        and any(is_number(sheet.columns[place][test]) for test in tests)
        and not (is_lookalike(cell) or is_aside([cell]))
    ]


def _label_merit(label: str) -> int:
    """Of two rows of dates, the header beats "Sampled", which beats "Reported"."""
    if not label or role_of(label):
        return 0
    match = match_header(label, "oil")
    return -1 - match.rank if match and match.sure else -1000


def _is_limit(sheet: Sheet, dated: int, column: int) -> bool:
    """A column of limits may be dated too, with the day that they were set."""
    near = range(max(0, dated - 1), min(sheet.height, dated + 2))
    return any(mentions(sheet.columns[column][row], "limits") for row in near)
