"""Readings whose headers share a prefix: another tank, another transformer, or mere padding."""

import re
from dataclasses import replace

import numpy as np

from analytics.records.delivery import Question
from analytics.records.readers.cells import Cells
from analytics.records.readers.meaning.source import (
    Group,
    Source,
)
from analytics.records.readers.notation.choices import choice_named
from analytics.records.readers.notation.words import shorten
from analytics.records.readers.part import Field, Part, Use
from analytics.records.tables import OIL

_YEAR = re.compile(r"(19[5-9]|20[0-4])\d")


def measurement_groups(sources: list[Source], part: Part) -> list[Group]:
    by_prefix: dict[tuple[str, ...], list[Source]] = {}
    for source in sources:
        by_prefix.setdefault(source.extra, []).append(source)
    main = by_prefix.pop((), [])
    others: list[tuple[dict[str, str], list[Source]]] = []
    for prefix in list(by_prefix):
        named = [choice_named("compartment", word) for word in prefix]
        apart = [compartment for compartment in ("ltc", "bushing", "other") if compartment in named]
        if part.table == "oil" and apart:
            others.append(({"compartment": apart[0]}, by_prefix.pop(prefix)))
        elif all(named) and not any(re.search(r"\d", word) for word in prefix):
            main += [replace(s, rank=s.rank + ("top" in prefix)) for s in by_prefix.pop(prefix)]
    have = {source.column.name for source in main}
    least = 3 if part.table == "oil" else 2
    families = {
        _prefix_text(found): found
        for found in by_prefix.values()
        if len({source.column.name for source in found} - have) >= least
    }
    for source in (source for found in by_prefix.values() for source in found):
        part.uses[source.field.header].remark = f"perhaps {source.column.label.lower()}"
    if len(families) > 1 and not (main or others) and all(map(_YEAR.fullmatch, families)):
        return [_of_year(year, found, part) for year, found in families.items()]
    chosen = _choose_family(families, part)
    if chosen == "each":
        others += [({"transformer": name}, main + found) for name, found in families.items()]
        main = []
    elif chosen:
        main += families[chosen]
        part.warn(f"The columns with “{chosen}” in their header were taken as the readings.")
    listed = [({}, main), *others] if main or not others else others
    return [Group(_by_column(found), constants) for constants, found in listed]


def _of_year(year: str, family: list[Source], part: Part) -> Group:
    """Under "H2 2021, H2 2022" each year is a sample."""
    lines = family[0].field.lines
    cells = Cells.of([year]).take(np.zeros(len(lines), int))
    field = Field(f"The headers with {year}", "date", cells, lines)
    part.uses[field.header] = Use(field.header, year)
    return Group(_by_column([*family, Source(field, OIL["date"], 0)]), {})


def _prefix_text(family: list[Source]) -> str:
    """The words that a family of headers shares, as the file spells them."""
    extra = family[0].extra
    pattern = r"[\W_]*".join(map(re.escape, extra))
    written = re.search(pattern, family[0].field.name, re.IGNORECASE)
    return written[0] if written else " ".join(extra)


def _choose_family(families: dict[str, list[Source]], part: Part) -> str | None:
    if len(families) <= 1:
        return next(iter(families), None)
    choices = {"each": "Each prefix is a transformer"} | {n: f"Read only “{n}”" for n in families}
    text = f"The same tests come under {len(families)} prefixes ({shorten(', '.join(families))})."
    return part.ask(Question("prefix", f"{text} What are they?", choices)) or "each"


def _by_column(sources: list[Source]) -> dict[str, list[Source]]:
    by_column: dict[str, list[Source]] = {}
    for source in sources:
        by_column.setdefault(source.column.name, []).append(source)
    return by_column
