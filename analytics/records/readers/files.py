"""Read a file of any supported format into parts."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field

from analytics.errors import UserError
from analytics.records.delivery import NeedsAnswerError
from analytics.records.readers import limits
from analytics.records.readers.cells import Sheet
from analytics.records.readers.grids.delimited import read_text
from analytics.records.readers.grids.workbook import is_workbook, read_workbook
from analytics.records.readers.meaning.blocks import Recall, read_block
from analytics.records.readers.meaning.rows import Setting
from analytics.records.readers.meaning.which_column import measurement_named
from analytics.records.readers.meaning.which_table import also_holds_load
from analytics.records.readers.notation.roles import role_of
from analytics.records.readers.notation.words import tidy
from analytics.records.readers.part import Block, Part, answers_within, scoped
from analytics.records.readers.tables.dates_across import read_across
from analytics.records.readers.tables.header_rows import find_blocks
from analytics.records.readers.tables.titles import names_a_transformer, title_facts

_NOT_TABLES = {
    b"%PDF": "it is a PDF. Ask the lab for the same results as CSV or Excel.",
    b"\x89PNG": "it is a picture, not a table.",
    b"\xff\xd8\xff": "it is a picture, not a table.",
    b"\x1f\x8b": "it is a compressed archive. Unpack it first.",
    b"7z\xbc\xaf": "it is a compressed archive. Unpack it first.",
    b"Rar!": "it is a compressed archive. Unpack it first.",
    b"{\\rtf": "it is a text document. Save the table as CSV or xlsx.",
}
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
        sheets = _open(data, own, reading, lambda done: progress(_OPENING_SHARE * done))
        tables = list(_tables(name, sheets, everyone, for_store))
        for done, (block, part, setting) in enumerate(tables, 1):
            reading.parts += _read(block, part, setting, recall)
            progress(_OPENING_SHARE + (1 - _OPENING_SHARE) * done / len(tables))
    except NeedsAnswerError:
        raise
    except UserError as error:
        raise UserError(f"{name}: {error}") from None
    if settled := _settled_by_other_sheets(reading.parts):
        return read_file(name, data, everyone | settled, for_store=for_store, recall=recall)
    return reading


def _tables(
    name: str, sheets: list[Sheet], answers: Mapping[str, str], for_store: bool
) -> Iterator[tuple[Block, Part, Setting]]:
    found = [(sheet, _blocks(sheet)) for sheet in sheets]
    count = sum(len(blocks) for _, blocks in found)
    if not count:
        raise UserError("it holds no table: no row looks like a header.")
    covers = [sheet for sheet, blocks in found if not blocks and count == 1]
    cover = title_facts([sheet.row(n) for sheet in covers for n in range(sheet.height)[:40]])
    for sheet, blocks in found:
        sheet.columns.clear()  # the blocks hold all that is still needed
        for number, block in enumerate(blocks, 1):
            label = sheet.name if len(blocks) == 1 else f"{sheet.name} (table {number})".strip()
            scope = f"{name}#{label}"
            own = answers_within(answers, scope)
            part = Part(name, label, scope, {**answers, **answers_within(answers, name), **own})
            part.facts |= sheet.facts
            implied = tidy(sheet.name) if names_a_transformer(sheet.name) else ""
            implied = cover.get("transformer", implied) if for_store or count > 1 else ""
            unit = _name_for(block, part, implied, alone=count == 1 or "transformer" in own)
            if count == 1 and unit == implied:
                part.facts["implied_name"] = unit
            yield block, part, Setting(sheet.separator, unit, for_store)


def _read(block: Block, part: Part, setting: Setting, recall: Recall) -> list[Part]:
    answers = part.answers | {"table": "loading"}
    read_block(block, part, setting, recall)
    if (unit := part.facts.get("implied_name")) and part.facts.get("transformer") == unit:
        part.warn(f"No column names the transformer; “{unit}” was taken from the workbook.")
    if part.questions or not also_holds_load(block.fields, part):
        return [part]
    sheet = f"{part.sheet} (load)".strip()
    load = Part(part.file, sheet, part.scope, answers, signature="load")
    read_block(block, load, setting, recall)
    return [part, load]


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


def _open(
    data: bytes, answers: Mapping[str, str], reading: FileReading, progress: Callable[[float], None]
) -> list[Sheet]:
    if len(data) > limits.MAX_FILE_BYTES:
        raise UserError(f"it is over {limits.MAX_FILE_BYTES // limits.MEGABYTE:,} MB, the limit.")
    if len(data) < 1000 and not data.strip(b" \t\r\n\0\xef\xbb\xbf\xff\xfe"):
        raise UserError("the file is empty.")
    for start, refusal in _NOT_TABLES.items():
        if data.startswith(start):
            raise UserError(refusal)
    if not is_workbook(data):
        return [read_text(data, answers.get("encoding"), progress)]
    sheets, hidden = read_workbook(data, progress)
    if hidden:
        reading.notes.append(f"Hidden sheets were not read: {', '.join(hidden)}.")
    return sheets


def _blocks(sheet: Sheet) -> list[Block]:
    blocks = find_blocks(sheet)
    roles = [role_of(field.name) for block in blocks for field in block.fields]
    # Bays may be named H2 or N2; a header of tests shows that they are not tests themselves.
    tests = {measurement_named(field.name) for block in blocks for field in block.fields} - {None}
    if roles.count("value") != 1 and len(tests) < 3 and (across := read_across(sheet)):
        return [across]
    _check_not_cut_off(sheet)
    return blocks


def _check_not_cut_off(sheet: Sheet) -> None:
    """A last line that stops short, with no line end, is where a download broke off."""
    if sheet.widths is None or not sheet.ends_mid_line or sheet.height < 2:
        return
    before, last = sheet.widths[:-1], sheet.widths[-1]
    values = any(cell[:1].isdigit() for cell in sheet.row(sheet.height - 1))
    if values and last < before[-1] and (before[-3:] == before[-1]).all():
        raise UserError(
            f"it seems cut off: the last row, {sheet.height:,}, has {last} of {before[-1]} cells "
            "and no line end. Export or download it again."
        )


def _name_for(block: Block, part: Part, implied: str, *, alone: bool) -> str:
    """The name for rows that have none. One typed name must not merge a workbook's many units."""
    typed = " ".join(tidy(part.answers.get("transformer", "")).split())
    if len(typed) > limits.MAX_NAME_LENGTH:
        raise UserError(f"a transformer's name may have {limits.MAX_NAME_LENGTH} characters.")
    if typed and alone:
        block.fields[:] = [field for field in block.fields if field.target != "transformer"]
        return typed
    return implied or typed
