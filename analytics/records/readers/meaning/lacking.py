"""What a table lacks before it can be stored, and the way on: a question, or the next step."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd

from analytics.records.delivery import Question
from analytics.records.readers.cells import Cells
from analytics.records.readers.meaning.guessing import holds_numbers
from analytics.records.readers.meaning.source import GUESSED, Group, Source, known_numbers
from analytics.records.readers.meaning.which_column import COUNTER, UNREAD, assign
from analytics.records.readers.notation.choices import choice_named
from analytics.records.readers.notation.headers import columns_read
from analytics.records.readers.notation.words import shorten
from analytics.records.readers.part import IGNORE, Block, Field, Part
from analytics.records.readers.tables.measurements import MEASUREMENTS
from analytics.records.tables import FAULT_GASES, TABLES


def way_on(column: str, header: str = "HEADER") -> str:
    return f'in the preview, or with --answer "column:{header}={column}"'


def unknown_table(block: Block) -> str:
    headers = shorten(", ".join(field.name for field in block.fields if not field.target), 150)
    return (
        f"no known table has these columns: {headers}. Say what each column holds "
        f"{way_on('h2')}, or start from a template."
    )


def ask_for_identity(block: Block, groups: list[Group], part: Part, named: bool) -> None:
    """Offer a column for the transformer or the date, where no header names one."""
    columns, sources = columns_read(part.table), groups[0].sources
    if not TABLES[part.table].per_transformer:
        return
    named = named and part.table != "transformers"
    named = named or "transformer" in sources or "transformer" in groups[0].constants
    if not named and (names := _likely_names(block, part)):
        examples = shorten(", ".join(names.cells.sample()[:3]), 50)
        text = f"No header names the transformer. Does “{names.header}” ({examples})?"
        choices = {"transformer": "Yes", IGNORE: "No"}
        _offer(Source(names, columns["transformer"], GUESSED), text, choices, groups, part)
    years = sources.get("year", [])
    if "date" in columns and "date" not in sources and years and _are_recent(years[0].field, part):
        text = f"No column gives the date. Is “{years[0].field.header}” the year of the reading?"
        choices = {"date": "Yes", "year": "No, the year built"}
        for group in groups:
            del group.sources["year"]
        _offer(replace(years[0], column=columns["date"]), text, choices, groups, part)


def _offer(
    source: Source, text: str, choices: dict[str, str], groups: list[Group], part: Part
) -> None:
    part.ask(Question(f"column:{source.field.header}", text, choices))
    part.uses[source.field.header].target = source.column.name
    for group in groups:
        group.sources[source.column.name] = [source]


def _likely_names(block: Block, part: Part) -> Field | None:
    """An unused column of short labels, to the left of the readings."""
    for field in block.fields:
        use, cells = part.uses[field.header], field.cells
        if use.target in (*MEASUREMENTS, "mva", "kv"):
            return None
        texts = cells.sample()
        free = use.target in ("", "own_fields") and use.remark.strip() in ("", UNREAD, COUNTER)
        free &= f"column:{field.header}" not in part.answers
        if not free or len(texts) < 2 or max(map(len, texts)) > 60:
            continue
        if cells.share(lambda text: re.fullmatch(r"\d\d?:\d\d.*|[\d.,+-]*[.,]\d+|\d{1,3}", text)):
            continue
        if (
            not holds_numbers(field)
            or len(texts) < len(cells)
            or np.ptp(known_numbers(field)) >= len(cells)
        ):
            return field
    return None


def _are_recent(years: Field, part: Part) -> bool:
    values = known_numbers(years)
    return f"column:{years.header}" not in part.answers and len(values) > 0 and values.min() >= 1990


def add_answered_date(block: Block, part: Part) -> None:
    if (date := part.answers.get("date")) and not _has_dates(block, part):
        cells = replace(Cells.of([date]), codes=np.zeros(len(block.lines), int))
        block.fields.append(Field("Date (your answer)", "date", cells, block.lines))


def _has_dates(block: Block, part: Part) -> bool:
    """One typed date, given for all the files of an import, never replaces a file's own."""
    scratch = replace(part, uses={}, questions=[], warnings=[], learned={}, doubtful={})
    return len(block.lines) > 1 and "date" in assign(block.fields, scratch)[0].sources


def problem_with(block: Block, groups: list[Group], part: Part, for_store: bool) -> str:
    table = TABLES[part.table]
    found = {name for group in groups for name in group.sources}
    if not len(block.lines):
        return first_refusal(part) or "it has a header but no rows."
    if set(table.names) & set(MEASUREMENTS) and not found & set(MEASUREMENTS):
        causes = [f"“{u.header}” is {u.remark}" for u in part.uses.values() if u.remark.strip()]
        why = f" ({shorten('; '.join(causes), 200)})" if causes else ""
        example = next(name for name in table.names if name in MEASUREMENTS)
        return (
            f"no column holds a reading of {table.label.lower()}{why}. Import the measured values, "
            f"or name a column that holds one {way_on(example)}."
        )
    needed = [column.name for column in table.columns if column.required]
    needed += FAULT_GASES if part.table == "fault_cases" else ()
    optional = {"transformer", "date"} if not for_store else {"transformer"}
    if part.table == "transformers":
        optional = set()
        found -= {f.target for f in block.fields if part.uses[f.header].target}
    lacking = [name for name in needed if name not in found | optional]
    if lacking == ["date"] and set(FAULT_GASES) <= found and (kinds := _likely_faults(block, part)):
        examples = shorten(", ".join(kinds.cells.sample()[:3]), 50)
        text = f"The gases have no dates. Does “{kinds.header}” ({examples}) give the fault found?"
        choices = {"fault": "Yes, these are fault cases", IGNORE: "No"}
        part.ask(Question(f"column:{kinds.header}", text, choices))
        return "it gives no date."
    if lacking == ["date"] and _could_be_of_one_day(block, groups):
        taken = "was it" if len(block.lines) == 1 else "were these"
        part.ask(Question("date", f"The file gives no date. When {taken} taken (yyyy-mm-dd)?"))
        return "it gives no date."
    if lacking:
        wanted = " or ".join(table[name].label.lower() for name in lacking)
        hint = " `trafoscope diagnose` reads samples without dates." * (
            part.table == "oil" and "date" in lacking
        )
        return (
            f"it looks like {table.label.lower()}, but no column gives the {wanted}. Add one, or "
            f"name the one that does {way_on(lacking[0])}.{hint}"
        )
    return ""


def _likely_faults(block: Block, part: Part) -> Field | None:
    """The last unused column that names faults; T1 to T3 alone may be transformers."""
    for field in reversed(block.fields):
        if part.uses[field.header].target or f"column:{field.header}" in part.answers:
            continue
        named = [choice_named("fault", text) for text in field.cells.sample()]
        faults = set(filter(None, named))
        if len(faults) >= max(2, min(len(named), 6) / 2) and named.count(None) <= len(faults):
            return field if faults - {"T1", "T2", "T3"} else None
    return None


def _could_be_of_one_day(block: Block, groups: list[Group]) -> bool:
    """A round of sampling lists each unit once."""
    names = groups[0].sources.get("transformer")
    if len(block.lines) == 1 or not names:
        return len(block.lines) == 1
    others = [groups[0].sources[n][0] for n in ("site", "compartment") if n in groups[0].sources]
    rows = pd.DataFrame({s.column.name: s.field.cells.map(str) for s in [names[0], *others]})
    return not rows.duplicated().any()


def first_refusal(part: Part) -> str:
    listed = [frame for frame in part.refusals if len(frame)]
    if not listed:
        return ""
    row, column, value, cause = listed[-1].iloc[0][["row", "column", "value", "cause"]]
    place = f"Row {row}" + (f", column “{column}”, “{value}”" if column else "")
    step = " Mend the file, or give the column another meaning or unit." if column else ""
    return f"no row could be read. {place}: {cause}.{step}"
