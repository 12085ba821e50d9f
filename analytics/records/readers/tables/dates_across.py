"""Sheets with the tests down the side and a column for each sample."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from analytics.records.readers.cells import Cells, Sheet
from analytics.records.readers.notation.headers import match_header
from analytics.records.readers.notation.numbers import is_number
from analytics.records.readers.notation.roles import role_of
from analytics.records.readers.notation.units import unit_named
from analytics.records.readers.part import Block, Field
from analytics.records.readers.tables.across_heads import (
    NAME,
    TANK,
    Head,
    heads_of,
    label_for,
    sample_columns,
)
from analytics.records.readers.tables.header_rows import title_field
from analytics.records.readers.tables.measurements import measurement_named
from analytics.records.readers.tables.row_kinds import column_named, is_form_line, names_transformer
from analytics.records.readers.tables.titles import heading_facts, retitled

_LABEL_COLUMNS = 5
_SEARCH_ROWS = 80
_NAMEPLATE = ("mva", "kv", "year")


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


def read_across(sheet: Sheet) -> Block | None:
    """The sheet turned on its side, or None if it is not laid out this way."""
    for named in (measurement_named, _nameplate_named):
        if (side := _label_column(sheet, named)) is not None:
            break
    else:
        return None
    tests = np.flatnonzero(sheet.columns[side].map(lambda text: bool(named(text)), bool))
    heads = heads_of(sheet, side, tests.tolist())
    if not heads or (named is _nameplate_named and heads[0].label != NAME):
        return None
    samples: list[_Sample] = []
    titles: dict[str, str] = {}
    for head, end in zip(heads, [*(head.top for head in heads[1:]), sheet.height], strict=True):
        columns = sample_columns(sheet, side, head)
        above = [row for row in range(head.top, head.first) if row != head.key]
        listed = [row for row in above if _belongs_to_samples(sheet, side, row, head.key, columns)]
        lines = [sheet.row(row) for row in above if row not in listed]
        lines.append([sheet.columns[side][head.key]] * (head.key >= head.top))
        titles = retitled(titles, heading_facts(lines, several=len(heads) > 1, alike=False))
        samples += _samples(sheet, side, head, columns, listed, range(head.first, end), titles)
    return _block(samples) if samples else None


def _nameplate_named(text: str) -> str | None:
    match = None if is_number(text) else match_header(text, "transformers")
    return match.column.name if match and match.sure and match.column.name in _NAMEPLATE else None


def _label_column(sheet: Sheet, named: Callable[[str], str | None]) -> int | None:
    rows = range(min(sheet.height, _SEARCH_ROWS))
    counts = [
        len({named(column[row]) for row in rows} - {None})
        for column in sheet.columns[:_LABEL_COLUMNS]
    ]
    return counts.index(max(counts)) if max(counts, default=0) >= 2 else None


def _belongs_to_samples(
    sheet: Sheet, side: int, row: int, key: int, columns: dict[int, int]
) -> bool:
    cells = sheet.row(row)
    texts = [cells[column] for column in columns if cells[column]]
    labels = sum(cell.endswith(":") for cell in cells)
    if is_form_line(cells):
        return False
    if len(texts) == len(columns) and (
        row > key or (len(texts) > 1 and labels == cells[side].endswith(":"))
    ):
        return True
    # "OLTC" over some of the columns says nothing of those to its left.
    return (len(texts) > 1 and not labels) or (label_for(texts) == TANK and not cells[min(columns)])


def _listed_rows(
    sheet: Sheet, side: int, key: int, listed: list[int], columns: dict[int, int]
) -> dict[str, dict[int, tuple[int, int]]]:
    """For each row above the tests, by its label, the cell that speaks for each sample."""
    labels = [sheet.columns[side][row].rstrip(": ") for row in listed]
    found = {}
    for label, row in zip(labels, listed, strict=True):
        filled = [column for column in columns if sheet.columns[column][row]]
        kind = ""
        if not label or role_of(label) == "test":
            kind = label_for([sheet.columns[column][row] for column in filled])
        if kind == NAME and any(map(names_transformer, labels)):
            kind = ""
        # A heading that is merged over several samples stands in the first of their columns.
        merged = row < key and column_named(kind or label) in ("compartment", "phase", "site")
        found[kind or label] = {
            column: (row, max((c for c in filled if c <= column and merged), default=column))
            for column in columns
        }
    return found


def _samples(
    sheet: Sheet,
    side: int,
    head: Head,
    columns: dict[int, int],
    listed: list[int],
    rows: range,
    titles: dict[str, str],
) -> list[_Sample]:
    def cell(row: int, column: int, unit: str = "") -> _Cell:
        cells = sheet.columns[column]
        return _Cell(cells[row], bool(cells.native[cells.codes[row]]), row + 1, unit)

    dated, about = head.key, _listed_rows(sheet, side, head.key, listed, columns)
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
                shared = {name: cell(*places[column]) for name, places in about.items()}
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
