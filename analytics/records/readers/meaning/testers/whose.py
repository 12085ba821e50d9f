"""The transformer and the date of each row of a tester's sheet."""

from dataclasses import replace

import numpy as np
import pandas as pd

from analytics.records.delivery import Question
from analytics.records.readers.cells import Array
from analytics.records.readers.meaning.labels import read_choice, read_text
from analytics.records.readers.meaning.lacking import ask_for_identity
from analytics.records.readers.meaning.quantities import QuantityReader
from analytics.records.readers.meaning.rows import Setting
from analytics.records.readers.meaning.source import CORRECTED, Source, known_numbers
from analytics.records.readers.meaning.testers.layout import Layout
from analytics.records.readers.meaning.timestamps import mistyped_year, read_timestamps
from analytics.records.readers.meaning.transformer_names import first_names, name_rows
from analytics.records.readers.meaning.which_column import assign, note_unread_numbers
from analytics.records.readers.notation.electrical import meant_test
from analytics.records.readers.notation.words import shorten
from analytics.records.readers.part import Block, Part, Use

_WHOSE = ("transformer", "date", "time_of_day", "site", "serial", "fleet", "region")
# The limits depend on these. In a sheet of bushings they are the bushing's.
_RATINGS = ("kv", "year", "mva", "fluid")
_HIGHEST_TEST_KV = 15


def whose_and_when(
    block: Block, layout: Layout, part: Part, setting: Setting
) -> pd.DataFrame | None:
    """By place in the block, for the rows that have both; with what they add to the register."""
    own = [*layout.measured, *layout.about.values()]
    others = replace(block, fields=[f for f in block.fields if all(f is not o for o in own)])
    table, part.table = part.table, "vibration"  # The plainest of the dated tables.
    group = assign(others.fields, part)[0]
    note_unread_numbers(others.fields, part)
    if setting.for_store:
        ask_for_identity(others, [group], part, named=bool(setting.fallback_name))
    part.table = table
    part.uses = {
        f.header: part.uses.get(f.header)
        or Use(f.header, shorten("".join(f.cells.sample()[:1]), 24))
        for f in block.fields
        if f.target != "compartment"
    }
    sources = _of_the_transformer(group.sources, layout, part)
    if not len(block.lines):
        return None
    if "date" not in sources and setting.for_store:
        part.ask(Question("date", "The file gives no date. When were the tests made (yyyy-mm-dd)?"))
        part.problem = "it gives no date."
        return None
    values = {"line": block.lines} | {
        name: _read(found, sources, part, setting)
        for name, found in sources.items()
        if name != "time_of_day"
    }
    if "date" in values:
        _date_continued_rows(values, sources)
    name_rows(values, part, setting.fallback_name, setting.for_store)
    keep = _identified(values, sources, layout, part) if setting.for_store else slice(None)
    del values["line"]
    columns = {
        name: pd.Series(cells, dtype="str").mask(cells == "") if cells.dtype == object else cells
        for name, cells in values.items()
    }
    return pd.DataFrame(columns)[keep]


def _of_the_transformer(
    sources: dict[str, list[Source]], layout: Layout, part: Part
) -> dict[str, list[Source]]:
    """Without a test voltage, and without the maker, year or serial number of a bushing."""
    by_row = bool({"bushing", "type"} & layout.about.keys()) or (
        "phase" in layout.about
        and any(meant_test(said) in ("capacitance", "power factor") for _, said in layout.results)
    )
    kept = {}
    for name, found in sources.items():
        first = found[0]
        wanted = name in _WHOSE or (name in _RATINGS and not by_row)
        if name == "kv":
            wanted &= bool((known_numbers(first.field) > _HIGHEST_TEST_KV).all())
        named = sources.get("transformer", found)[0].field is not first.field
        if name == "serial" and by_row and named and not first.field.target:
            layout.about.setdefault("bushing_serial", first.field)
        elif wanted or first.rank == CORRECTED or first.field.target:
            kept[name] = found
        else:
            for use in (part.uses[source.field.header] for source in found):
                use.target, use.remark = "", "may describe the test or a part, not the transformer"
    return kept


def _read(
    found: list[Source], sources: dict[str, list[Source]], part: Part, setting: Setting
) -> Array:
    source = found[0]
    match source.column.kind:
        case "date":
            clock = sources["time_of_day"][0].field if "time_of_day" in sources else None
            return read_timestamps(source.field, clock, part, setting.for_store)
        case "text":
            return first_names([read_text(s, part, bool(setting.separator)) for s in found])
        case "choice":
            return read_choice(source, part)
    return QuantityReader([source], part, setting.separator).read(source).values


def _date_continued_rows(values: dict[str, Array], sources: dict[str, list[Source]]) -> None:
    """The name and the date may be written once, over a row for each tap or bushing."""
    blank = ~sources["date"][0].field.cells.filled
    names = sources["transformer"][0].field if "transformer" in sources else None
    if names is None or not blank.any():
        return
    heads = np.maximum.accumulate(np.where(blank, 0, np.arange(len(blank))))
    continued = blank & ~names.cells.filled
    # Only up to the next row that has a name of its own.
    latest_name = np.maximum.accumulate(np.where(names.cells.filled, np.arange(len(blank)), 0))
    continued &= latest_name <= heads
    values["date"] = np.where(continued, values["date"][heads], values["date"])


def _identified(
    values: dict[str, Array], sources: dict[str, list[Source]], layout: Layout, part: Part
) -> Array:
    holds = np.any([source.cells.filled for source, _ in layout.results], axis=0)
    causes = {
        ("transformer", "no transformer"): values["transformer"] == "",
        ("date", "not a date"): np.isnat(values["date"]),
        ("date", "over a year in the future"): mistyped_year(values["date"]),
    }
    keep = np.ones(len(values["date"]), bool)
    for (name, cause), wrong in causes.items():
        if (rows := wrong & keep & holds).any():
            part.refuse(sources[name][0].field, rows, f"{cause}; the row is refused")
            part.refused_rows += int(rows.sum())
        keep &= ~wrong
    return keep
