"""Cut a sheet whose tables stand side by side into panels, and stack their rows again."""

import re
from collections import Counter
from dataclasses import dataclass, field, replace

import numpy as np

from analytics.records.readers.cells import Cells, Sheet, join_cells
from analytics.records.readers.notation.roles import role_of
from analytics.records.readers.notation.words import squash
from analytics.records.readers.part import Block, Field
from analytics.records.readers.tables.header_rows import first_header
from analytics.records.readers.tables.measurements import measurement_named
from analytics.records.readers.tables.row_kinds import (
    YEAR,
    column_named,
    is_aside,
    is_plain_header,
    is_written_date,
    names_transformer,
)
from analytics.records.readers.tables.titles import heading_facts, is_unit_name, title_facts

_SEARCH_ROWS = 80
_COUNTER = re.compile(r"(?<=\S)(?:[ _.#]+|(?<=[a-z]{4}))\(?\d{1,2}\)?$")


@dataclass
class Panel:
    """Some of a sheet's columns, and what the cells over them say."""

    sheet: Sheet
    titles: dict[str, str] = field(default_factory=dict)


def panels_of(sheet: Sheet) -> list[Panel]:
    """The sheet's tables from left to right; none if it is all one table."""
    if beside := _by_form(sheet):
        return [beside]
    start = first_header(sheet)
    found = [] if start is None else _by_keys(sheet, start) or _by_headings(sheet, start)
    found = found or _by_test_columns(sheet) or _by_subject(sheet)
    return found or ([] if start is None else _without_legend(sheet, start))


def stacked(blocks: list[Block]) -> list[Block]:
    """One block for all that have the same headers."""
    alike: dict[tuple[str, ...], list[Block]] = {}
    for block in blocks:
        alike.setdefault(tuple(f.header for f in block.fields if not f.target), []).append(block)
    return [_stack(found) for found in alike.values()]


def _by_form(sheet: Sheet) -> Panel | None:
    """A form, with labels that end in a colon, stands to one side across an empty column."""
    rows = range(min(sheet.height, _SEARCH_ROWS))
    used = [at for at, column in enumerate(sheet.columns) if any(column[row] for row in rows)]
    gaps = [at for at in range(1, len(used)) if used[at] > used[at - 1] + 1]
    for form, table in ((used[:g], used[g:])[::way] for g in gaps[:9] for way in (1, -1)):
        lines = [[sheet.columns[at][row] for at in form] for row in rows]
        labels = [line[0] for line in lines if line[0]]
        if len(table) > 2 and 1 < sum(label.endswith(":") for label in labels) > len(labels) / 2:
            rest = _columns(sheet, table)
            start = first_header(rest)
            if start is not None and is_plain_header(rest.row(start)):
                many = title_facts(lines) != title_facts(lines[::-1])
                return Panel(rest, {} if many else title_facts(lines))
    return None


def _by_keys(sheet: Sheet, start: int) -> list[Panel]:
    """Each table has its own column of dates, of names or of tests, under the same header."""
    row = sheet.row(start)
    numbered = [_COUNTER.sub("", cell) for cell in row]
    if sum(column_named(bare) == "date" and bare not in row for bare in numbered) > 1:
        row = numbered  # Date 1, H2 1, Date 2, H2 2
    keys = [squash(cell) if _is_key(cell) else "" for cell in row]
    counts = Counter(keys)
    anchor = next((key for key in keys if key and counts[key] > 1), None)
    if anchor is None:
        return []
    places = [at for at, key in enumerate(keys) if key == anchor]
    while places[0] and all(row[at - 1] == row[places[0] - 1] != "" for at in places):
        places = [at - 1 for at in places]  # a running number before the key
    spans = [range(*ends) for ends in zip(places, [*places[1:], len(row)], strict=True)]
    if not all(any(_holds_results(row[at]) for at in span) for span in spans):
        return []
    tests = [{measurement_named(row[at]) for at in span} - {None} for span in spans]
    repeated = [at for at, key in enumerate(keys) if key and counts[key] > 1]
    if not (tests[0] & tests[1]) and all(
        _agree(sheet, keys.index(keys[at]), at) for at in repeated
    ):
        return []  # one table, which shows its keys again
    return _cut(sheet, start, row, range(places[0]), spans)


def _is_key(header: str) -> bool:
    return column_named(header) == "date" or names_transformer(header) or role_of(header) == "test"


def _holds_results(header: str) -> bool:
    return bool(measurement_named(header)) or role_of(header) == "value"


def _agree(sheet: Sheet, first: int, other: int) -> bool:
    one, two = (sheet.columns[at].map(str) for at in (first, other))
    return bool(((one == two) | (two == "")).all())


def _by_headings(sheet: Sheet, start: int) -> list[Panel]:
    """The same tests come again under each date, or under each transformer's name."""
    for top in (start - 1, start):
        if not 0 <= top < sheet.height - 1:
            continue
        above, row = sheet.row(top), sheet.row(top + 1)
        places = [at for at, cell in enumerate(above) if cell and measurement_named(row[at])]
        if len(places) < 2 or len({row[at] for at in places}) > 1:
            continue
        header = [cell or above[at] * (at < places[0]) for at, cell in enumerate(row)]
        if told := _kind_of([above[at] for at in places], header):
            spans = [range(*ends) for ends in zip(places, [*places[1:], len(row)], strict=True)]
            panels = _cut(_with_row(sheet, top, []), top + 1, header, range(places[0]), spans)
            for panel, at in zip(panels, places, strict=True):
                panel.titles[told] = above[at]
            return panels
    return []


def _by_subject(sheet: Sheet) -> list[Panel]:
    """One test, which the title or the sheet names, with dates one way and units the other."""
    rows = [sheet.row(at) for at in range(min(sheet.height, 10))]
    start = next((at for at, row in enumerate(rows) if sum(map(bool, row)) > 2), None)
    if start is None:
        return []
    titles = [sheet.name, *(cell for row in rows[:start] for cell in row)]
    tests = [title for title in titles if measurement_named(title) and column_named(title)]
    key, *places = [at for at, cell in enumerate(rows[start]) if cell]
    labels = [rows[start][at] for at in places]
    told = _kind_of(labels, [rows[start][key]]) if tests else ""
    if not (told and column_named(rows[start][key]) in ("date", "transformer")):
        return []
    header = [rows[start][key], tests[-1]]
    return [
        Panel(_with_row(_columns(sheet, [key, at]), start, header), {told: label})
        for at, label in zip(places, labels, strict=True)
    ]


def _without_legend(sheet: Sheet, start: int) -> list[Panel]:
    """A key to the limits may stand to the right of the samples, across an empty column."""
    row = sheet.row(start)
    for at in range(3, len(row)):
        legend = not row[at - 1] and (role_of(row[at]) == "test" or is_aside([row[at]]))
        if legend and any(map(measurement_named, row[:at])):
            listed = role_of(row[at]) == "test" or any(
                measurement_named(cell) and cell in row[:at] for cell in row[at:]
            )
            if listed and not sheet.columns[at - 1].filled.any():
                return [Panel(_columns(sheet, list(range(at))))]
    return []


def _kind_of(labels: list[str], header: list[str]) -> str:
    """Whether the labels are dates or transformers, of which the header has no column."""
    kinds = {"date": _is_day, "transformer": is_unit_name}
    own = set(map(column_named, header))
    return next((k for k, fits in kinds.items() if k not in own and all(map(fits, labels))), "")


def _is_day(text: str) -> bool:
    return bool(YEAR.fullmatch(text)) or is_written_date(text)


def _by_test_columns(sheet: Sheet) -> list[Panel]:
    """Tables with dates across each have their own column of tests, after an empty column."""
    rows = range(min(sheet.height, _SEARCH_ROWS))
    places = [
        at
        for at, column in enumerate(sheet.columns)
        if (not at or not any(sheet.columns[at - 1][row] for row in rows[-2:]))
        and len({measurement_named(column[row]) for row in rows} - {None}) >= 2
        and any(
            _is_day(other[row]) for other in sheet.columns[at + 1 : at + 4] for row in rows[:20]
        )
    ]
    ends = zip(places, [*places[1:], len(sheet.columns)], strict=False)
    panels = [Panel(_columns(sheet, list(range(*pair)))) for pair in ends]
    return panels if len(panels) > 1 else []


def _cut(
    sheet: Sheet, start: int, header: list[str], shared: range, spans: list[range]
) -> list[Panel]:
    """Every panel has the `shared` columns on the left, and the titles that only the first has."""
    above = [sheet.row(row) for row in range(start)]
    sheet = _with_row(sheet, start, header)
    told = [
        heading_facts([row[span.start : span.stop] for row in above], several=True, alike=False)
        for span in spans
    ]
    common = heading_facts(above, several=False, alike=False)
    common = {k: v for k, v in common.items() if sum(k in own for own in told) < 2}
    if not any("transformer" in own for own in told[1:]):
        told = [own | common for own in told]
    return [
        Panel(_columns(sheet, [*shared, *span]), own) for span, own in zip(spans, told, strict=True)
    ]


def _columns(sheet: Sheet, places: list[int]) -> Sheet:
    while len(places) > 1 and not sheet.columns[places[-1]].filled.any():
        places.pop()
    merged = {(row, places.index(at)) for row, at in sheet.merged_down if at in places}
    columns = [sheet.columns[at] for at in places]
    return replace(sheet, columns=columns, widths=None, merged_down=merged)


def _with_row(sheet: Sheet, index: int, row: list[str]) -> Sheet:
    columns = []
    for at, column in enumerate(sheet.columns):
        joined = join_cells([column, Cells.of(row[at : at + 1] or [""])])
        joined.codes[index] = joined.codes[-1]
        columns.append(replace(joined, codes=joined.codes[:-1]))
    return replace(sheet, columns=columns)


def _stack(blocks: list[Block]) -> Block:
    if len(blocks) == 1:
        return blocks[0]
    fields = []
    for header, model in {f.header: f for block in blocks for f in block.fields}.items():
        parts = [
            next((f for f in block.fields if f.header == header), None) or _empty(model, block)
            for block in blocks
        ]
        units = join_cells([f.units for f in parts if f.units]) if model.units else None
        cells, lines = (
            join_cells([f.cells for f in parts]),
            np.concatenate([f.lines for f in parts]),
        )
        fields.append(replace(model, cells=cells, lines=lines, units=units))
    misshapen = {
        cause: np.concatenate([b.misshapen[cause] for b in blocks if cause in b.misshapen])
        for block in blocks
        for cause in block.misshapen
    }
    lines = np.concatenate([block.lines for block in blocks])
    return Block(fields, lines, blocks[0].shape, misshapen, sum(b.summaries for b in blocks))


def _empty(model: Field, block: Block) -> Field:
    cells = Cells.of([""]).take(np.zeros(len(block.lines), int))
    return replace(model, cells=cells, lines=block.lines, units=model.units and cells)
