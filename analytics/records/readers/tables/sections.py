"""Lines among a table's rows that speak for the rows below: a unit, a site, a tank or a date."""

import re
from dataclasses import dataclass, field

import numpy as np

from analytics.records.readers.cells import Array, Sheet
from analytics.records.readers.tables.measurements import measurement_named
from analytics.records.readers.tables.row_kinds import (
    column_named,
    has_form_labels,
    holds_names,
    is_written_date,
)
from analytics.records.readers.tables.titles import are_alike, bare_facts, retitled, title_facts

_MOST_LINES = 20_000
_LABELLED = re.compile(r"[^:]*\D:")


@dataclass
class Section:
    """Some rows under one header, and what the titles above them say."""

    rows: Array
    titles: dict[str, str] = field(default_factory=dict)


def split_sections(
    sheet: Sheet, headers: tuple[str, ...], rows: Array, counts: Array, titles: dict[str, str]
) -> list[Section]:
    """`counts` are the filled cells of each row of the sheet. The last section may be empty."""
    own = {column_named(header) for header in headers} - {"transformer"}
    named = (at for at, header in enumerate(headers) if holds_names(header, sheet.columns[at]))
    place = next(named, None)
    own |= {"transformer"} if place is not None else set()
    marked = np.zeros(len(rows), bool)
    for column in sheet.columns[:3]:
        marked |= np.asarray(column.texts >= "A")[column.codes[rows]] & (counts[rows] <= 2)
        marked |= np.asarray(np.strings.endswith(column.texts, ":"))[column.codes[rows]]
    if "date" not in own:
        marked |= counts[rows] == 1
    places = np.flatnonzero(marked)[:_MOST_LINES].tolist()
    # A note among the rows is no name: those head sections only from the table's first line on.
    opens = places[:1] == [0] and len(places) > 1 and "transformer" not in titles
    shared = opens and place is not None and _shares_names(sheet, place, rows, places)
    sections, start = [], 0
    for at in places:
        cells = [cell for cell in sheet.row(rows[at]) if cell]
        told = _told(cells, own, titles, opens=opens, sites=shared)
        if told := {column: value for column, value in told.items() if column not in own}:
            sections.append(Section(rows[start:at], titles))
            start, titles = at + 1, retitled(titles, told)
    return [*sections, Section(rows[start:], titles)]


def _told(
    cells: list[str], own: set[str], titles: dict[str, str], *, opens: bool, sites: bool
) -> dict[str, str]:
    if len(cells) > 1:
        return title_facts([cells]) if has_form_labels(cells) or _LABELLED.match(cells[0]) else {}
    (text,) = cells
    if "date" not in own and is_written_date(text):
        return {"date": text}
    if measurement_named(text):
        return {}
    if labelled := title_facts([cells]):
        return labelled
    told = {} if ":" in text else bare_facts(text, wordy=opens)
    if "transformer" not in told:
        return told
    if own & {"transformer", "serial"}:
        # In a table with names this is a unit that has no sample, unless it must be a site.
        return {"site": text} if sites and not any(map(str.isdigit, text)) else {}
    return told if opens or are_alike(told["transformer"], titles.get("transformer", "")) else {}


def _shares_names(sheet: Sheet, place: int, rows: Array, lines: list[int]) -> bool:
    """Whether a name comes again under another line, as every substation's T1 does."""
    names = sheet.columns[place].take(rows).map(str)
    under = np.searchsorted(lines, np.arange(len(rows)), "right")
    listed = (names != "") & ~np.isin(np.arange(len(rows)), lines)
    pairs = set(zip(names[listed], under[listed], strict=True))
    return len(pairs) > len({name for name, _ in pairs})
