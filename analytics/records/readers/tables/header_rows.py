"""Find the header and the rows of each table on a sheet."""

import re
from collections import Counter
from dataclasses import dataclass, field

import numpy as np

from analytics.records.readers.cells import Array, Cells, Sheet
from analytics.records.readers.grids.delimited import SPACES
from analytics.records.readers.notation.choices import choice_named
from analytics.records.readers.notation.headers import is_lookalike, match_header
from analytics.records.readers.notation.numbers import is_number
from analytics.records.readers.notation.roles import role_of
from analytics.records.readers.notation.units import unit_named
from analytics.records.readers.notation.words import squash, tidy, word_set
from analytics.records.readers.part import Block, Field
from analytics.records.readers.tables.titles import title_facts
from analytics.records.tables import GASES, TABLES

_SEARCH_ROWS = 80
_TITLE_ROWS = 12
_BARE_NAME = re.compile(r"(?!page|seite|p[aá]gina|(19|20)\d\d$)(?=.*\d)[^:]{1,30}", re.IGNORECASE)
_SUMMARY_WORDS = word_set(
    """total, totals, grand total, subtotal, sum, average, avg, mean, median, min, max, minimum,
    maximum, count, limit, limits, summe, gesamt, mittelwert, grenzwert, moyenne, promedio, média,
    合计, 总计, 平均, 注意值"""
)


@dataclass
class _Run:
    """The rows under one header, and what the titles above it say."""

    rows: Array
    titles: dict[str, str] = field(default_factory=dict)


def find_blocks(sheet: Sheet) -> list[Block]:
    """One block for each different header; a header that is printed again continues its block."""
    first = _first_header(sheet)
    if first is None:
        return []
    counts = np.zeros(sheet.height, np.int32)
    for column in sheet.columns:
        counts += column.filled
    starts = [first, *_later_headers(sheet, first)]
    runs: dict[tuple[str, ...], list[_Run]] = {}
    widths = {}
    above = [sheet.row(row) for row in range(first)]
    titles = _block_titles(above) if len(starts) > 1 else title_facts(above)
    for start, end in zip(starts, [*starts[1:], sheet.height], strict=True):
        headers, body = _headers(sheet, start)
        rows = body + np.flatnonzero(counts[body:end])
        above = _trailing_titles(sheet, rows, counts[start]) if end < sheet.height else []
        rows = rows[: len(rows) - len(above)]
        named = any(_names_transformer(header) for header in headers)
        found = [_Run(rows, titles)] if named else _split_at_titles(sheet, rows, counts, titles)
        runs.setdefault(headers, []).extend(found)
        widths[headers] = 0 if sheet.widths is None else int(sheet.widths[start])
        titles = _block_titles(above) or titles
    return [_block(sheet, headers, found, widths[headers]) for headers, found in runs.items()]


def unique_labels(names: list[str]) -> list[str]:
    seen: Counter[str] = Counter()
    labels = []
    for place, name in enumerate(names, 1):
        label = name or f"Column {place}"
        seen[label] += 1
        labels.append(label if seen[label] == 1 else f"{label} ({seen[label]})")
    return labels


def title_field(column: str, values: list[str], repeats: list[int], lines: Array) -> Field:
    cells = Cells.of(values).take(np.repeat(np.arange(len(values)), repeats))
    label = f"{column.capitalize()} (from the title)"
    return Field(label, column, cells, lines, target=column)


def _is_value(text: str) -> bool:
    return is_number(text) or bool(re.match(r"\d+[-/.]\w+[-/.]\d", text))


def _names_column(text: str) -> bool:
    if not text or _is_value(text):
        return False
    return bool(role_of(text)) or any(match_header(text, table) for table in TABLES)


def _score(row: list[str]) -> float:
    """How much a row looks like a header: known names count for it, values against it."""
    cells = [cell for cell in dict.fromkeys(row) if cell]
    labels = [cell.endswith(":") for cell in cells]
    if labels[:2] == [True, False]:
        return 0  # a form's line, such as "Site: | North"
    known = sum(map(_names_column, cells))
    return known - sum(map(_is_value, cells)) + 0.1 * len(cells) if len(cells) > 1 else 0


def _first_header(sheet: Sheet) -> int | None:
    scores: list[float] = []
    for index in range(min(sheet.height, _SEARCH_ROWS)):
        scores.append(_score(sheet.row(index)))
        if len(scores) > 5 and max(scores) >= 4 and max(scores[-5:]) < 0:
            break
    best = max(scores, default=0)
    if best <= 0:
        return None
    # Of two rows about as good, a header's own second line or a later block's, take the first.
    return next(
        index
        for index, score in enumerate(scores)
        if score == best or (score >= 0.8 * best and _value_follows(sheet, index))
    )


def _value_follows(sheet: Sheet, index: int) -> bool:
    below = sheet.row(index + 1) if index + 1 < sheet.height else []
    return sum(map(_is_value, below)) >= 3


def _later_headers(sheet: Sheet, first: int) -> list[int]:
    labels = {cell.casefold() for cell in sheet.row(first) if _names_column(cell)}
    hits = np.zeros(sheet.height, np.int16)
    for column in sheet.columns:
        worded = np.flatnonzero(column.texts >= "A")
        repeated = np.zeros(len(column.texts), bool)
        repeated[worded] = [text.casefold() in labels for text in column.texts[worded].tolist()]
        hits += repeated[column.codes]
    body = _headers(sheet, first)[1]
    return [
        row
        for row in np.flatnonzero(hits >= 2).tolist()
        if row >= body and not any(map(_is_value, sheet.row(row))) and _score(sheet.row(row)) >= 2
    ]


def _headers(sheet: Sheet, start: int) -> tuple[tuple[str, ...], int]:
    """The header's text, joined over its rows, and the first row below it."""
    names = [tidy(cell) for cell in sheet.row(start)]
    if start and _is_group_row(above := sheet.row(start - 1)):
        names = _under_groups(above, names)
    body = start + 1
    while body < min(start + 3, sheet.height) and _continues_header(below := sheet.row(body)):
        spread = _spread(names)
        names = [
            _joined(name, cell) if name else _under_groups([group], [cell])[0] if cell else ""
            for name, group, cell in zip(names, spread, below, strict=True)
        ]
        body += 1
    return tuple(" ".join(name.split()) for name in names), body


def _joined(upper: str, lower: str) -> str:
    if not squash(lower) and lower != "%":
        return upper
    if unit_named(lower):
        return f"{upper} ({lower.strip('()[]')})"
    joined = f"{upper} {lower}"
    if upper == lower or (_is_sure(upper) and not _is_sure(joined) and not _names_column(lower)):
        return joined if is_lookalike(lower) else upper
    return _under_groups([upper], [lower])[0] if _is_sure(lower) else joined


def _is_sure(text: str) -> bool:
    return any((match := match_header(text, table)) and match.sure for table in TABLES)


def _is_group_row(row: list[str]) -> bool:
    cells = [cell for cell in row if cell]
    if any(_is_value(cell) or ":" in cell or "=" in cell for cell in cells):
        return False
    return len(cells) > 1 or (len(cells) == 1 and not row[0])


def _spread(row: list[str]) -> list[str]:
    """A merged heading stands in the first of the columns that it covers."""
    spread: list[str] = []
    for cell in row:
        spread.append(cell or (spread[-1] if spread else ""))
    return spread


def _under_groups(groups: list[str], names: list[str]) -> list[str]:
    """Add the heading above a name only where it changes what the name means."""
    repeated = {name for name, count in Counter(names).items() if count > 1}
    result = []
    for own, group, name in zip(groups, _spread(groups), names, strict=True):
        joined = f"{group} {name}".strip()
        match = match_header(name, "oil")
        gas = bool(match and match.column.name in GASES)
        if not name or name == own:
            result.append(own)
        elif unit_named(name) and (not _is_sure(name) or _is_sure(f"{group} ({name})")):
            result.append(f"{group} ({name})")
        elif (
            name in repeated
            or (gas and (is_lookalike(group) or choice_named("compartment", group) == "ltc"))
            or (not _is_sure(name) and not role_of(name) and _is_sure(joined))
            or _adds_unit(joined, name)
        ):
            result.append(joined)
        else:
            result.append(name)
    return result


def _adds_unit(joined: str, name: str) -> bool:
    alone, together = match_header(name, "oil"), match_header(joined, "oil")
    if not (alone and together and together.sure and together.column is alone.column):
        return False
    return alone.unit is None and together.unit is not None


def _continues_header(row: list[str]) -> bool:
    cells = [cell for cell in row if squash(cell) or cell == "%"]
    if not cells or any(_is_value(cell) and not unit_named(cell) for cell in cells):
        return False
    units = sum((len(cell) > 1 and bool(unit_named(cell))) or cell == "%" for cell in cells)
    known = sum(
        bool(unit_named(cell) or role_of(cell) or re.match(r"[(\[]", cell)) or _is_sure(cell)
        for cell in cells
    )
    return known > 0.5 * len(cells) and (units > 0 or len(cells) > 1)


def _names_transformer(header: str) -> bool:
    match = match_header(header, "oil")
    return bool(match and match.sure and match.column.name == "transformer" and not role_of(header))


def _trailing_titles(sheet: Sheet, rows: Array, width: int) -> list[list[str]]:
    """The rows just above the next header that belong to it, not to this table."""
    titles: list[list[str]] = []
    for index in rows[::-1][:_TITLE_ROWS]:
        cells = [cell for cell in sheet.row(index) if cell]
        labelled = ":" in cells[0] and not cells[0][0].isdigit()
        worded = len(cells) <= max(1, width / 2) and not any(map(_is_value, cells[1:]))
        if not (labelled or worded or (len(cells) == 2 < width and _names_column(cells[0]))):
            break
        titles.insert(0, cells)
    return titles


def _block_titles(rows: list[list[str]]) -> dict[str, str]:
    """Where a sheet has several blocks, a short lone line over one is its transformer's name."""
    titles = title_facts(rows)
    lone = [cells[0] for row in rows if len(cells := [cell for cell in row if cell]) == 1]
    if "transformer" not in titles and lone and _BARE_NAME.fullmatch(lone[-1]):
        titles["transformer"] = lone[-1]
    return titles


def _split_at_titles(
    sheet: Sheet, rows: Array, counts: Array, titles: dict[str, str]
) -> list[_Run]:
    """A line "Transformer: T2" among the rows names those below it."""
    runs, start = [], 0
    worded = np.zeros(len(rows), bool)
    for column in sheet.columns[:2]:
        worded |= np.asarray(column.texts >= "A")[column.codes[rows]]
    for place in np.flatnonzero(worded & (counts[rows] <= 2))[:20_000]:
        cells = [cell for cell in sheet.row(rows[place]) if cell]
        told = title_facts([cells]) if ":" in cells[0] or len(cells) == 1 else {}
        if "transformer" in told:
            runs.append(_Run(rows[start:place], titles))
            start, titles = int(place) + 1, told
    return [*runs, _Run(rows[start:], titles)]


def _block(sheet: Sheet, headers: tuple[str, ...], runs: list[_Run], width: int) -> Block:
    misshapen: dict[str, Array] = {}
    everything = np.concatenate([run.rows for run in runs])
    dropped = np.zeros(sheet.height, bool)
    summaries = _summary_rows(sheet, everything)
    dropped[summaries] = True
    for cause, rows in _misshapen(sheet, everything[~dropped[everything]], width).items():
        dropped[rows] = True
        misshapen[cause] = rows + 1
    rows = everything[~dropped[everything]]
    lines = rows + 1
    fields = [
        Field(label, name, cells, lines)
        for label, name, column in zip(
            unique_labels(list(headers)), headers, sheet.columns, strict=True
        )
        if (cells := column.take(rows)).sample() or name
    ]
    sizes = [int((~dropped[run.rows]).sum()) for run in runs]
    for told in dict.fromkeys(column for run in runs for column in run.titles):
        fields.append(title_field(told, [run.titles.get(told, "") for run in runs], sizes, lines))
    return Block(fields, lines, misshapen=misshapen, summaries=len(summaries))


def _summary_rows(sheet: Sheet, rows: Array) -> Array:
    """Totals and limits at the head or foot of a table. A row with a date is never one."""
    edges = np.unique(np.concatenate([rows[:3], rows[-8:]]))
    summaries = []
    for index in edges:
        cells = [cell for cell in sheet.row(index) if cell]
        worded = [cell for cell in cells if not is_number(cell) and not cell.startswith("=")]
        if cells[0].startswith("```") or (len(worded) == 1 and squash(worded[0]) in _SUMMARY_WORDS):
            summaries.append(index)
    return np.array(summaries, int)


def _misshapen(sheet: Sheet, rows: Array, width: int) -> dict[str, Array]:
    """Lines of a text file whose cells may have slid into the wrong columns."""
    if sheet.widths is None or not len(rows):
        return {}
    widths = sheet.widths[rows]
    usual = int(np.bincount(widths).argmax())
    spills = np.zeros(len(rows), bool)
    for column in sheet.columns[width:]:
        spills |= column.filled[rows]
    spills |= (widths > max(width, usual)) & (sheet.separator == ",") & (widths < usual + 3)
    short = (widths < width) & (widths > 1) & (sheet.separator == SPACES)
    found = {
        f"the row has more cells than the header's {width}; is a separator inside a value?": spills,
        "the row has too few cells to tell which is which": short,
    }
    return {cause: rows[mask] for cause, mask in found.items() if mask.any()}
