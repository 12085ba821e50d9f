"""Find the header and the rows of each table on a sheet."""

from collections import Counter

import numpy as np

from analytics.records.readers.cells import Array, Cells, Sheet
from analytics.records.readers.grids.delimited import SPACES
from analytics.records.readers.notation.electrical import Said, is_testers_header, tests_titled
from analytics.records.readers.part import Block, Field
from analytics.records.readers.tables.header_text import header_at
from analytics.records.readers.tables.row_kinds import (
    are_form_lines,
    column_named,
    has_date_shape,
    has_form_labels,
    header_score,
    is_aside,
    is_plain_header,
    is_ruler,
    is_summary,
    is_value,
    is_written_date,
    names_column,
    names_transformer,
)
from analytics.records.readers.tables.sections import Section, split_sections
from analytics.records.readers.tables.titles import (
    heading_facts,
    is_nameplate_line,
    retitled,
    title_facts,
)

_SEARCH_ROWS = 80
_TITLE_ROWS = 12
_KEYS = ("transformer", "date")
_MOST_ODD_ROWS = 20_000


def find_blocks(sheet: Sheet) -> list[Block]:
    """One block for each different header; a header that is printed again continues its block."""
    first = first_header(sheet)
    if first is None:
        return []
    counts = np.zeros(sheet.height, np.int32)
    for column in sheet.columns:
        counts += column.filled
    heads = _heads(sheet, first)
    printed = Counter(headers for _, headers, _ in heads)
    sections: dict[tuple[tuple[str, ...], tuple[Said, ...]], list[Section]] = {}
    widths = {}
    above = [sheet.row(row) for row in range(heads[0][0])]
    letterhead = above if "transformer" in title_facts(above) else []
    titles: dict[str, str] = {}
    tests: tuple[Said, ...] = ()
    ends = [*(start for start, _, _ in heads[1:]), sheet.height]
    for (start, headers, body), end in zip(heads, ends, strict=True):
        # A heading over some of the columns is part of their names, and no title.
        above = [row for row in above if not _heads_columns(row, headers)]
        alike = printed[headers] > 1 and not (above and above[-1] in letterhead)
        if is_testers_header(headers):
            titled = tests_titled([" ".join(filter(None, row)) for row in above])
            tests, alike = titled or tests, alike and not titled
        told = heading_facts(
            above,
            several=len(heads) > 1,
            alike=alike,
            last=titles.get("transformer", ""),
        )
        titles = retitled(titles, told)
        rows = body + np.flatnonzero(counts[body:end])
        above = _trailing_titles(sheet, rows, counts[start], last=end == sheet.height)
        rows = rows[: len(rows) - len(above)]
        if len(heads) == 1:
            titles = title_facts(above) | titles  # a certificate may name its unit at the foot
        found = split_sections(sheet, headers, rows, counts, titles)
        sections.setdefault((headers, tests), []).extend(found)
        widths[headers] = 0 if sheet.widths is None else int(sheet.widths[start])
        titles = retitled(found[-1].titles, _nameplate(sheet, headers, rows))
    return [_block(sheet, names, found, widths[names]) for (names, _), found in sections.items()]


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


def first_header(sheet: Sheet) -> int | None:
    """The row that looks most like a header, near the top of the sheet."""
    scores: list[float] = []
    for index in range(min(sheet.height, _SEARCH_ROWS)):
        scores.append(0 if _in_form(sheet, index) else header_score(sheet.row(index)))
        if len(scores) > 5 and max(scores) >= 4 and max(scores[-5:]) < 0:
            break
    best = max(scores, default=0)
    if best <= 0:
        return None
    # Of two rows about as good, a header's own second line or a later block's, take the first.
    return next(
        index
        for index, score in enumerate(scores)
        if score == best or (score >= 0.8 * best and _values_in(sheet, index + 1) >= 3)
    )


def _in_form(sheet: Sheet, index: int) -> bool:
    near = [row for row in (index - 1, index + 1) if 0 <= row < sheet.height]
    return any(are_form_lines(sheet.row(index), sheet.row(row)) for row in near)


def _values_in(sheet: Sheet, index: int) -> int:
    return sum(map(is_value, sheet.row(index))) if index < sheet.height else 0


def _heads(sheet: Sheet, first: int) -> list[tuple[int, tuple[str, ...], int]]:
    """Each header on the sheet: its row, its names, and the first row below it."""
    labels = {cell.casefold() for cell in sheet.row(first) if names_column(cell)}
    words, numbers = np.zeros((2, sheet.height), np.int16)
    for column in sheet.columns:
        worded = np.asarray(column.texts >= "A")
        words += worded[column.codes]
        numbers += ((column.texts >= "0") & ~worded)[column.codes]
    # A header may have a name or two that start with a digit, such as 2-FAL, but no plain number.
    wordy = np.flatnonzero((words >= 2) & (words > 2 * numbers))
    for column in sheet.columns:
        texts = column.texts[column.codes[wordy]]
        wordy = wordy[(texts < "0") | (np.strings.lstrip(texts, "0123456789.,-/: ") != "")]
    heads: list[tuple[int, tuple[str, ...], int]] = []
    for index in np.union1d(wordy, [first]).tolist():
        if heads and index < heads[-1][2]:
            continue
        if index != first and (numbers[index] and _values_in(sheet, index)):
            continue
        row = sheet.row(index)
        again = index > first and sum(cell.casefold() in labels for cell in row) >= 2
        if index == first or (again and header_score(row) >= 2):
            heads.append((index, *header_at(sheet, index)))
        elif numbers[index + 1 : index + 5].any() and is_plain_header(row):
            headers, body = header_at(sheet, index)
            own_rows = index > first or (body < first and _values_in(sheet, body))
            if own_rows and not _in_form(sheet, index):
                heads.append((index, headers, body))
    return heads


def _trailing_titles(sheet: Sheet, rows: Array, width: int, *, last: bool) -> list[list[str]]:
    """The rows at a table's foot that are not its own: the next one's titles, or a form."""
    titles: list[list[str]] = []
    for index in rows[::-1][:_TITLE_ROWS]:
        cells = [cell for cell in sheet.row(index) if cell]
        labelled = ":" in cells[0] and not cells[0][0].isdigit()
        worded = len(cells) <= max(1, width / 2) and not any(map(is_value, cells[1:]))
        paired = len(cells) == 2 < width and names_column(cells[0])
        paired |= is_nameplate_line(cells) and not any(map(has_date_shape, cells))
        if last and not (has_form_labels(cells) and title_facts([cells])):
            break
        if not (labelled or worded or paired or _in_form(sheet, index)):
            break
        titles.insert(0, sheet.row(index))
    return titles


def _heads_columns(row: list[str], headers: tuple[str, ...]) -> bool:
    return any(
        cell and name.startswith(f"{cell} ")
        for cell, name in zip(row[1:], headers[1:], strict=True)
    )


def _nameplate(sheet: Sheet, headers: tuple[str, ...], rows: Array) -> dict[str, str]:
    """A table of one undated row that names a transformer is a title to the tables below it."""
    if len(rows) != 1 or "date" in map(column_named, headers):
        return {}
    pairs = zip(headers, sheet.row(rows[0]), strict=True)
    return title_facts([[header, cell] for header, cell in pairs if names_transformer(header)])


def _block(sheet: Sheet, headers: tuple[str, ...], sections: list[Section], width: int) -> Block:
    misshapen: dict[str, Array] = {}
    everything = np.concatenate([section.rows for section in sections])
    dropped = np.zeros(sheet.height, bool)
    summaries = _summary_rows(sheet, headers, everything)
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
    sizes = [int((~dropped[section.rows]).sum()) for section in sections]
    for told in dict.fromkeys(column for section in sections for column in section.titles):
        fields.append(
            title_field(told, [section.titles.get(told, "") for section in sections], sizes, lines)
        )
    return Block(fields, lines, misshapen=misshapen, summaries=len(summaries))


def _summary_rows(sheet: Sheet, headers: tuple[str, ...], rows: Array) -> Array:
    """Totals, limits and methods. A row with a date is never one."""
    edges = np.unique(np.concatenate([rows[:3], rows[-8:]])).tolist()
    found = {at for at in edges if is_summary(row := sheet.row(at)) or row[0].startswith("```")}
    found |= {at for at in rows[:3].tolist() if is_ruler(sheet.row(at))}
    dates = [
        c for c, name in zip(sheet.columns, headers, strict=True) if column_named(name) == "date"
    ]
    keys = [at for at, name in enumerate(headers) if column_named(name) in _KEYS]
    undated = np.full(len(rows), bool(dates))
    for column in dates:
        undated &= np.asarray((column.texts == "") | (column.texts >= "A"))[column.codes[rows]]
    # Where most rows have no date, the lack of one says nothing about a row.
    if undated.sum() <= max(8, 0.6 * len(rows)):
        for at in rows[undated][:_MOST_ODD_ROWS].tolist():
            row = sheet.row(at)
            # A remark such as "Alarm" further right does not make a sample a row of limits.
            label = (
                row[: keys[-1] + 1]
                if any(row[at] for at in keys) and any(map(is_value, row))
                else row
            )
            if is_aside(label) and not any(has_date_shape(c) or is_written_date(c) for c in row):
                found.add(at)
        # So are the signatures and remarks at the foot, which hold no number.
        for at, lacking in zip(rows[:-13:-1].tolist(), undated[:-13:-1], strict=True):
            if not lacking or (at not in found and any(map(is_value, sheet.row(at)))):
                break
            if not any(map(is_written_date, sheet.row(at))):
                found.add(at)
    return np.array(sorted(found), int)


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
        f"the row has more cells than the header's {width}; a value may hold a separator": spills,
        "the row has too few cells to tell which is which": short,
    }
    return {cause: rows[mask] for cause, mask in found.items() if mask.any()}
