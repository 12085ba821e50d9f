"""Read a file of any supported format into parts."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field

from analytics.errors import UserError
from analytics.records.delivery import NeedsAnswerError
from analytics.records.readers import limits
from analytics.records.readers.grids.opening import open_sheets
from analytics.records.readers.meaning.blocks import Recall, read_block
from analytics.records.readers.meaning.captions import split_name
from analytics.records.readers.meaning.faults import drop_repeated_cases
from analytics.records.readers.meaning.rows import Setting
from analytics.records.readers.meaning.which_column import OF_ANOTHER_TABLE
from analytics.records.readers.meaning.which_table import further_tables
from analytics.records.readers.notation.words import tidy
from analytics.records.readers.part import Block, Part, answers_within, scoped
from analytics.records.readers.tables.finding import FoundTable, find_tables
from analytics.records.tables import TABLES

_OPENING_SHARE = 0.7


@dataclass
class FileReading:
    parts: list[Part] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


def read_file(
    name: str,
    data: bytes,
    answers: Mapping[str, str] | None = None,
    *,
    for_store: bool = True,
    recall: Recall = lambda signature: {},
    progress: Callable[[float], None] = lambda fraction: None,
) -> FileReading:
    """Every table in the file. Open questions and unusable sheets are reported in the parts.

    Raises UserError, naming the file, if it cannot be opened at all.
    """
    everyone = dict(answers or {})
    own = everyone | answers_within(everyone, name)
    reading = FileReading()
    try:
        sheets, notes = open_sheets(
            data, own.get("encoding"), lambda done: progress(_OPENING_SHARE * done)
        )
        found, passed_over = find_tables(sheets)
        reading.notes += notes + passed_over
        tables = list(_tables(name, found, everyone, for_store))
        for done, (block, part, setting) in enumerate(tables, 1):
            reading.parts += _read(block, part, setting, recall)
            progress(_OPENING_SHARE + (1 - _OPENING_SHARE) * done / len(tables))
    except NeedsAnswerError:
        raise
    except UserError as error:
        raise UserError(f"{name}: {error}") from None
    if settled := _settled_by_other_sheets(reading.parts):
        return read_file(name, data, everyone | settled, for_store=for_store, recall=recall)
    drop_repeated_cases(reading.parts)
    return reading


def _tables(
    name: str, found: list[FoundTable], answers: Mapping[str, str], for_store: bool
) -> Iterator[tuple[Block, Part, Setting]]:
    only = len(found) == 1
    for table in found:
        scope = f"{name}#{table.label}"
        own = answers_within(answers, scope)
        part = Part(name, table.label, scope, {**answers, **answers_within(answers, name), **own})
        part.facts |= table.sheet.facts
        for warning in table.warnings:
            part.warn(warning)
        implied = split_name(table.implied_name)[0] if for_store or not only else ""
        unit = _name_for(table.block, part, implied, alone=only or "transformer" in own)
        if only and unit == implied:
            part.facts["implied_name"] = unit
        setting = Setting(table.sheet.separator, unit, for_store, tuple(table.titles))
        yield table.block, part, setting


def _read(block: Block, part: Part, setting: Setting, recall: Recall) -> list[Part]:
    read_block(block, part, setting, recall)
    if (unit := part.facts.get("implied_name")) and part.facts.get("transformer") == unit:
        part.warn(f"No column names the transformer; “{unit}” was taken from the workbook.")
    parts = [part]
    if part.table and setting.for_store and not (part.questions or part.is_export):
        for table in further_tables(block.fields, part):
            kind = "load" if table == "loading" else TABLES[table].label.lower()
            sheet, answers = f"{part.sheet} ({kind})".strip(), part.answers | {"table": table}
            answers |= {"beside_oil": "yes"} if "beside_oil" in part.facts else {}
            parts.append(Part(part.file, sheet, part.scope, answers, signature=kind))
            read_block(block, parts[-1], setting, recall)
    _note_other_tables(parts)
    return parts


def _note_other_tables(parts: list[Part]) -> None:
    read = {use.header for part in parts for use in part.uses.values() if use.target}
    for part in parts:
        for use in (use for use in part.uses.values() if use.remark == OF_ANOTHER_TABLE):
            if use.header in read:
                use.remark = "read into its own table"
            elif part is parts[0] and part.facts.get("source") == "monitor":
                part.warn(f"“{use.header}” belongs to another table. Map it to store it too.")


def _settled_by_other_sheets(parts: list[Part]) -> dict[str, str]:
    """A workbook is written one way: the 18/03 on one sheet explains the 05/03 on the next."""
    settled: dict[str, str] = {}
    for key in ("date_order", "decimal"):
        asking = [part for part in parts if any(q.key == key for q in part.questions)]
        shown = {p.facts[key] for p in parts if key in p.facts and all(p is not a for a in asking)}
        if len(shown) == 1:
            (answer,) = shown
            settled |= {scoped(p.scope, key): answer for p in asking if key not in p.answers}
    return settled


def _name_for(block: Block, part: Part, implied: str, *, alone: bool) -> str:
    """The name for rows that have none. One typed name must not merge a workbook's many units."""
    typed = " ".join(tidy(part.answers.get("transformer", "")).split())
    if len(typed) > limits.MAX_NAME_LENGTH:
        raise UserError(f"a transformer's name may have {limits.MAX_NAME_LENGTH} characters.")
    if typed and alone:
        block.fields[:] = [field for field in block.fields if field.target != "transformer"]
        return typed
    return implied or typed
