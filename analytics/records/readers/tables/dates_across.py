"""Sheets with the tests down the side and a column for each sample."""

from dataclasses import dataclass, replace

import numpy as np

from analytics.records.readers.cells import Cells, Sheet
from analytics.records.readers.notation.dates import are_dates
from analytics.records.readers.notation.headers import is_lookalike, match_header
from analytics.records.readers.notation.numbers import is_number
from analytics.records.readers.notation.roles import role_of
from analytics.records.readers.notation.units import unit_named
from analytics.records.readers.notation.words import fold, tokens
from analytics.records.readers.part import Block, Field
from analytics.records.readers.tables.header_rows import title_field
from analytics.records.readers.tables.measurements import measurement_named
from analytics.records.readers.tables.row_kinds import (
    LIMIT_WORDS,
    YEAR,
    column_named,
    has_date_shape,
    is_aside,
    names_transformer,
)
from analytics.records.readers.tables.titles import heading_facts, is_unit_name, retitled

_LABEL_COLUMNS = 5
_SEARCH_ROWS = 80
_DATE, _NAME = "Sample date", "Transformer"
_SECTIONS = {"transformer", "compartment"}


@dataclass(frozen=True)
class _Cell:
    text: str = ""
    native: bool = False
    line: int = 0
    unit: str = ""


@dataclass
class _Sample:
    cells: dict[str, _Cell]
    titles: dict[str, str]
    line: int


@dataclass(frozen=True)
class _Head:
    """Rows of one table: after the last one's tests, of its dates or names, of its first test."""

    top: int
    key: int
    first: int
    label: str = _DATE


def read_across(sheet: Sheet) -> Block | None:
    """The sheet turned on its side, or None if it is not laid out this way."""
    side = _label_column(sheet)
    if side is None:
        return None
    is_test = sheet.columns[side].map(lambda text: measurement_named(text) is not None, bool)
    first_test = int(is_test.argmax())
    if _head(sheet, side, 0, first_test) is None:
        return None
    samples: list[_Sample] = []
    titles: dict[str, str] = {}
    heads = _heads(sheet, side, np.flatnonzero(is_test).tolist())
    for head, end in zip(heads, [*(head.top for head in heads[1:]), sheet.height], strict=True):
        columns = _sample_columns(sheet, side, head)
        above = [row for row in range(head.top, head.first) if row != head.key]
        listed = [row for row in above if _belongs_to_samples(sheet, side, row, head.key, columns)]
        lines = [sheet.row(row) for row in above if row not in listed]
        lines.append([sheet.columns[side][head.key]] * (head.key >= head.top))
        several = len(heads) > 1
        titles = retitled(titles, heading_facts(lines, several=several, alike=False))
        samples += _samples(sheet, side, head, columns, listed, range(head.first, end), titles)
    return _block(samples) if samples else None


def _label_column(sheet: Sheet) -> int | None:
    rows = range(min(sheet.height, _SEARCH_ROWS))
    counts = [
        len({measurement_named(column[row]) for row in rows} - {None})
        for column in sheet.columns[:_LABEL_COLUMNS]
    ]
    return counts.index(max(counts)) if max(counts, default=0) >= 2 else None


def _date_columns(sheet: Sheet, row: int, side: int) -> list[int]:
    cells = sheet.row(row)
    label = match_header(cells[side], "oil")
    # Serial days look like any five-digit number, so only a date row or a header may hold them.
    serials = not cells[side] or role_of(cells[side]) or (label and label.column.kind == "date")
    if not any(cells[side + 1 :]):
        return []
    dated = [
        place
        for place in np.flatnonzero(are_dates(cells)).tolist()
        if place > side and (serials or not cells[place].replace(".", "", 1).isdigit())
    ]
    # A mistyped date keeps its column, to be refused by name.
    odd = [
        place
        for place, cell in enumerate(cells)
        if place > side and ((dated and has_date_shape(cell)) or (serials and YEAR.fullmatch(cell)))
    ]
    return sorted({*dated, *odd})


def _name_columns(sheet: Sheet, row: int, side: int, first: int) -> list[int]:
    """The columns of numbers under transformers' names, if all such columns have one."""
    tests = range(first, min(first + 5, sheet.height))
    cells = sheet.row(row)
    columns = [
        place
        for place in range(side + 1, len(cells))
        if any(is_number(sheet.columns[place][test]) for test in tests)
        and not is_lookalike(cells[place])
        and not is_aside([cells[place]])
    ]
    labelled = names_transformer(cells[side])
    named = all(cells[place] if labelled else is_unit_name(cells[place]) for place in columns)
    return columns if named and len(columns) > 1 else []


def _head(sheet: Sheet, side: int, top: int, first: int) -> _Head | None:
    dated = [
        (len(columns), _label_merit(sheet.columns[side][row]), row)
        for row in range(top, first)
        if (columns := _date_columns(sheet, row, side))
    ]
    named = [row for row in range(top, first) if _name_columns(sheet, row, side, first)]
    # One date above several named columns is the title of them all.
    if named and max(dated, default=(0,))[0] < 2:
        labelled = [row for row in named if names_transformer(sheet.columns[side][row])]
        return _Head(top, (labelled or named)[-1], first, _NAME)
    return _Head(top, max(dated)[2], first) if dated else None


def _heads(sheet: Sheet, side: int, tests: list[int]) -> list[_Head]:
    """Each table down the sheet. Under a new transformer's name, the dates above may still hold."""
    heads: list[_Head] = []
    top = 0
    for row in tests:
        head = _head(sheet, side, top, row)
        if head and (not heads or head.label == heads[0].label):
            heads.append(head)
        elif top < row:
            between = [sheet.row(line) for line in range(top, row)]
            if heading_facts(between, several=True, alike=False).keys() & _SECTIONS:
                heads.append(replace(heads[-1], top=top, first=row))
        top = row + 1
    return heads


def _sample_columns(sheet: Sheet, side: int, head: _Head) -> dict[int, int]:
    """For each sample, the column of its date or name and the column of its results."""
    if head.label == _NAME:
        return {c: c for c in _name_columns(sheet, head.key, side, head.first)}
    dated = _date_columns(sheet, head.key, side)
    below = sheet.row(head.key + 1) if head.key + 1 < head.first else [""] * len(sheet.columns)
    columns = {}
    for column, end in zip(dated, [*dated[1:], len(below)], strict=True):
        results = [c for c in range(column, end) if role_of(below[c]) == "value"]
        if not _is_limit(sheet, head.key, column):
            columns[column] = results[0] if results and below[column] else column
    return columns


def _label_merit(label: str) -> int:
    """Of two rows of dates, the header beats "Sampled", which beats "Reported"."""
    if not label or role_of(label):
        return 0
    match = match_header(label, "oil")
    return -1 - match.rank if match and match.sure else -1000


def _is_limit(sheet: Sheet, dated: int, column: int) -> bool:
    """A column of limits may be dated too, with the day that they were set."""
    near = range(max(0, dated - 1), min(sheet.height, dated + 2))
    return any(LIMIT_WORDS & set(tokens(fold(sheet.columns[column][row]))) for row in near)


def _belongs_to_samples(
    sheet: Sheet, side: int, row: int, key: int, columns: dict[int, int]
) -> bool:
    cells = sheet.row(row)
    filled = sum(bool(cells[column]) for column in columns)
    labels = sum(cell.endswith(":") for cell in cells)
    if any(column_named(cells[c]) and not measurement_named(cells[c]) for c in columns):
        return False  # a form's line: Transformer | T1 | Site | North
    if filled == len(columns) and (
        row > key or (filled > 1 and labels == cells[side].endswith(":"))
    ):
        return True
    return filled > 1 and not labels


def _listed_rows(
    sheet: Sheet, side: int, listed: list[int], columns: dict[int, int]
) -> dict[str, int]:
    """The rows above the tests that say something of each sample, by their label."""
    rows = {sheet.columns[side][row].rstrip(": "): row for row in listed}
    for label, row in list(rows.items()):
        names = [text for column in columns if (text := sheet.columns[column][row])]
        unlabelled = not label or role_of(label) == "test"
        if unlabelled and not any(map(names_transformer, rows)) and all(map(is_unit_name, names)):
            rows[_NAME] = rows.pop(label)
    return rows


def _samples(
    sheet: Sheet,
    side: int,
    head: _Head,
    columns: dict[int, int],
    listed: list[int],
    rows: range,
    titles: dict[str, str],
) -> list[_Sample]:
    def cell(row: int, column: int, unit: str = "") -> _Cell:
        cells = sheet.columns[column]
        return _Cell(cells[row], bool(cells.native[cells.codes[row]]), row + 1, unit)

    dated, about = head.key, _listed_rows(sheet, side, listed, columns)
    beside = [c for c in range(min(columns, default=0)) if c != side]
    others = [c for c in range(len(sheet.columns)) if c != side and c not in columns]
    units = max(others, key=lambda c: _unit_count(sheet.columns[c], rows), default=None)
    if units is not None and not _unit_count(sheet.columns[units], rows):
        units = None
    owners = [c for c in beside if c != units and match_header(sheet.columns[c][dated], "oil")]
    samples: dict[tuple[object, ...], _Sample] = {}
    owner = [""] * len(owners)
    for row in rows:
        label = sheet.columns[side][row]
        owner = [sheet.columns[c][row] or last for c, last in zip(owners, owner, strict=True)]
        for column in columns if label else []:
            if (*owner, column) not in samples:
                shared = {name: cell(r, column) for name, r in about.items()}
                for place, name in zip(owners, owner, strict=True):
                    shared[sheet.columns[place][dated]] = _Cell(name, False, row + 1)
                shared[head.label] = cell(dated, column)
                samples[*owner, column] = _Sample(shared, titles, dated + 1)
            cells = samples[*owner, column].cells
            unit = "" if units is None else sheet.columns[units][row]
            # A label that comes again, under "Rates" say, is not the same test.
            cells[f"{label} (again)" if label in cells else label] = cell(
                row, columns[column], unit
            )
    return list(samples.values())


def _unit_count(cells: Cells, rows: range) -> int:
    return sum(bool(unit_named(cells[row])) for row in rows[:_SEARCH_ROWS])


def _block(samples: list[_Sample]) -> Block:
    lines = np.array([sample.line for sample in samples])
    fields = []
    for label in dict.fromkeys(label for sample in samples for label in sample.cells):
        found = [sample.cells.get(label, _Cell()) for sample in samples]
        cells = Cells.of([c.text for c in found], np.array([c.native for c in found]))
        units = Cells.of([c.unit for c in found])
        if label and cells.sample():
            fields.append(Field(label, label, cells, np.array([c.line for c in found]), units))
    for told in dict.fromkeys(column for sample in samples for column in sample.titles):
        values = [sample.titles.get(told, "") for sample in samples]
        fields.append(title_field(told, values, [1] * len(samples), lines))
    return Block(fields, lines, "dates across")
