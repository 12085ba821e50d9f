"""Sheets with the tests down the side and a column for each sample."""

from dataclasses import dataclass

import numpy as np

from analytics.records.readers.cells import Cells, Sheet
from analytics.records.readers.notation.dates import are_dates
from analytics.records.readers.notation.headers import match_header
from analytics.records.readers.notation.roles import role_of
from analytics.records.readers.notation.units import unit_named
from analytics.records.readers.notation.words import fold, tokens, word_set
from analytics.records.readers.part import Block, Field
from analytics.records.readers.tables.header_rows import title_field
from analytics.records.readers.tables.measurements import measurement_named
from analytics.records.readers.tables.titles import title_facts

_LABEL_COLUMNS = 5
_SEARCH_ROWS = 80
_LIMIT_WORDS = word_set("limit, limits, limite, grenzwert, threshold, alarm, typical")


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


def read_across(sheet: Sheet) -> Block | None:
    """The sheet turned on its side, or None if it is not laid out this way."""
    side = _label_column(sheet)
    if side is None:
        return None
    labels = sheet.columns[side]
    is_test = labels.map(lambda text: measurement_named(text) is not None, bool)
    first_test = int(is_test.argmax())
    if not any(_date_columns(sheet, row, side) for row in range(first_test)):
        return None
    samples: list[_Sample] = []
    titles: dict[str, str] = {}
    heads = _heads(sheet, side, is_test.tolist())
    ends = [*(top for top, _, _ in heads[1:]), sheet.height]
    for (top, dated, first), end in zip(heads, ends, strict=True):
        columns = [c for c in _date_columns(sheet, dated, side) if not _is_limit(sheet, dated, c)]
        above = [row for row in range(top, first) if row != dated]
        listed = [row for row in above if _belongs_to_samples(sheet, row, dated, columns)]
        titles = title_facts([sheet.row(row) for row in above if row not in listed]) or titles
        samples += _samples(sheet, side, dated, columns, listed, range(first, end), titles)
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
    return [
        place
        for place in np.flatnonzero(are_dates(cells)).tolist()
        if place > side and (serials or not cells[place].replace(".", "", 1).isdigit())
    ]


def _heads(sheet: Sheet, side: int, is_test: list[bool]) -> list[tuple[int, int, int]]:
    """For each table down the sheet: the row after the last one's tests, its dates, its tests."""
    heads, top = [], 0
    for row in np.flatnonzero(is_test).tolist():
        dated = [
            (len(columns), _label_merit(sheet.columns[side][above]), above)
            for above in range(top, row)
            if (columns := _date_columns(sheet, above, side))
        ]
        if dated:
            heads.append((top, max(dated)[2], row))
        top = row + 1
    return heads


def _label_merit(label: str) -> int:
    """Of two rows of dates, the header beats "Sampled", which beats "Reported"."""
    if not label or role_of(label):
        return 0
    match = match_header(label, "oil")
    return -1 - match.rank if match and match.sure else -1000


def _is_limit(sheet: Sheet, dated: int, column: int) -> bool:
    """A column of limits may be dated too, with the day that they were set."""
    near = range(max(0, dated - 1), min(sheet.height, dated + 2))
    return any(_LIMIT_WORDS & set(tokens(fold(sheet.columns[column][row]))) for row in near)


def _belongs_to_samples(sheet: Sheet, row: int, dated: int, columns: list[int]) -> bool:
    filled = sum(bool(sheet.columns[column][row]) for column in columns)
    labelled = any(cell.endswith(":") for cell in sheet.row(row))
    return (filled > 1 and not labelled) or (row > dated and filled == len(columns))


def _samples(
    sheet: Sheet,
    side: int,
    dated: int,
    columns: list[int],
    listed: list[int],
    rows: range,
    titles: dict[str, str],
) -> list[_Sample]:
    def cell(row: int, column: int, unit: str = "") -> _Cell:
        cells = sheet.columns[column]
        return _Cell(cells[row], bool(cells.native[cells.codes[row]]), row + 1, unit)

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
                shared = {sheet.columns[side][r]: cell(r, column) for r in listed}
                for place, name in zip(owners, owner, strict=True):
                    shared[sheet.columns[place][dated]] = _Cell(name, False, row + 1)
                shared["Sample date"] = cell(dated, column)
                samples[*owner, column] = _Sample(shared, titles)
            cells = samples[*owner, column].cells
            unit = "" if units is None else sheet.columns[units][row]
            # A label that comes again, under "Rates" say, is not the same test.
            cells[f"{label} (again)" if label in cells else label] = cell(row, column, unit)
    return list(samples.values())


def _unit_count(cells: Cells, rows: range) -> int:
    return sum(bool(unit_named(cells[row])) for row in rows[:_SEARCH_ROWS])


def _block(samples: list[_Sample]) -> Block:
    lines = np.array([sample.cells["Sample date"].line for sample in samples])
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
