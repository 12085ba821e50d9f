"""Find every table in a file's sheets, whichever way each is laid out."""

import re
from dataclasses import dataclass, field

import numpy as np

from analytics.errors import UserError
from analytics.records.readers.cells import Sheet
from analytics.records.readers.notation.choices import choice_named
from analytics.records.readers.notation.electrical import is_testers_header
from analytics.records.readers.notation.roles import role_of
from analytics.records.readers.notation.words import shorten, tidy
from analytics.records.readers.part import Block, Field, counted
from analytics.records.readers.tables.dates_across import read_across
from analytics.records.readers.tables.fill_down import fill_down
from analytics.records.readers.tables.header_rows import find_blocks, title_field
from analytics.records.readers.tables.measurements import measurement_named
from analytics.records.readers.tables.row_kinds import column_named, is_value
from analytics.records.readers.tables.sheet_names import sheet_facts
from analytics.records.readers.tables.side_by_side import panels_of, stacked
from analytics.records.readers.tables.titles import title_facts

_GLOSSARY_ROWS = 100
_FORM_ROWS = 25


@dataclass
class FoundTable:
    """A block, and what the file says around it."""

    block: Block
    sheet: Sheet
    """Without its cells: the block holds all that is still needed."""
    label: str
    implied_name: str = ""
    """The transformer that the sheet's name or a cover sheet gives."""
    warnings: list[str] = field(default_factory=list)
    titles: list[str] = field(default_factory=list)
    """The text above the header, a line each."""


def find_tables(sheets: list[Sheet]) -> tuple[list[FoundTable], list[str]]:
    """The tables in file order, and notes on the sheets that were passed over."""
    found = [(sheet, _blocks(sheet)) for sheet in sheets]
    count = sum(len(blocks) for _, blocks in found)
    if not count:
        raise UserError(
            "it holds no table: no row looks like a header. Put a row of column names, such as "
            "Transformer, Date, H2, above the values."
        )
    others = [sheet for sheet, blocks in found if not blocks and sheet.height]
    cover = _cover_name(others) if count == 1 else ""
    _label_faults(found)
    tables = []
    for sheet, blocks in found:
        for number, block in enumerate(blocks, 1):
            label = sheet.name if len(blocks) == 1 else f"{sheet.name} (table {number})".strip()
            told = sheet_facts(tidy(sheet.name), block, alone=count == 1)
            name = told.pop("transformer", "")
            _add_titles(block, told)
            warnings = _warnings(sheet, block) + fill_down(block, sheet)
            tables.append(
                FoundTable(block, sheet, label, cover or name, warnings, _titles(sheet, block))
            )
        sheet.columns.clear()
    passed = shorten(", ".join(sheet.name for sheet in others), 150)
    return tables, [f"Sheets that hold no table were not read: {passed}."] * bool(
        others and not cover
    )


def _cover_name(sheets: list[Sheet]) -> str:
    """The transformer that the sheets around the only table name, if they name just one."""
    rows = [sheet.row(row) for sheet in sheets for row in range(sheet.height)[:40]]
    halves = (title_facts(rows), title_facts(rows[::-1]))
    names = {facts.get("transformer", "") for facts in halves}
    return names.pop() if len(names) == 1 else ""


def _label_faults(found: list[tuple[Sheet, list[Block]]]) -> None:
    """Undated cases may be sorted by their fault, into sheets or under section lines."""
    labelled = []
    for sheet, block in ((sheet, block) for sheet, blocks in found for block in blocks):
        if any(column_named(field.name) in ("date", "fault") for field in block.fields):
            continue
        whole = title_field("fault", [sheet.name], [len(block.lines)], block.lines)
        labels = next((field for field in block.fields if field.target == "transformer"), whole)
        if labels.cells.share(lambda text: not text.isdigit() and choice_named("fault", text)) == 1:
            labelled.append((block, labels))
    # On their own, T1, T2 and T3 are transformers.
    if any(f.cells.share(lambda text: re.fullmatch(r"T\d", text)) < 1 for _, f in labelled):
        for block, labels in labelled:
            block.fields = [field for field in block.fields if field is not labels]
            block.fields.append(Field("Fault (from the title)", "fault", labels.cells, block.lines))


def _add_titles(block: Block, told: dict[str, str]) -> None:
    for column, value in told.items():
        if all(field.target != column for field in block.fields):
            block.fields.append(title_field(column, [value], [len(block.lines)], block.lines))


def _warnings(sheet: Sheet, block: Block) -> list[str]:
    if not sheet.hidden_rows:
        return list(sheet.warnings)
    read = np.concatenate([block.lines, *(field.lines for field in block.fields)])
    hidden = np.intersect1d(np.array(sheet.hidden_rows) + 1, read)
    verb, noun = ("was", "row") if len(hidden) == 1 else ("were", "rows")
    text = (
        f"{counted(len(hidden), 'hidden row')} {verb} read like the others: {noun} "
        f"{shorten(', '.join(map(str, hidden[:30])), 60)}. Delete any that should not count."
    )
    return [*sheet.warnings, *[text] * bool(len(hidden))]


def _titles(sheet: Sheet, block: Block) -> list[str]:
    """The sparse lines above the block's first row; a header fills more of its line."""
    first = int(block.lines.min()) - 1 if len(block.lines) else 0
    rows = [list(filter(None, sheet.row(row))) for row in range(max(0, first - 15), first)]
    # "OLTC" over some of the columns has become part of their names.
    names = [field.name for field in block.fields[1:]]
    # A test report gives the temperature once, in the form above all its tables.
    form = range(min(first, _FORM_ROWS)) if _is_a_testers(block) else ()
    lines = [sheet.row(row) for row in form]
    told = [" ".join(row) for row in lines if any(map(is_value, row)) or ":" in "".join(row)]
    return [line for line in told if "temp" in line.casefold()] + [
        " ".join(cells)
        for cells in rows
        if 0 < len(cells) <= 2 and not any(name.startswith(f"{cells[-1]} ") for name in names)
    ]


def _is_a_testers(block: Block) -> bool:
    return is_testers_header([field.name for field in block.fields if not field.target])


def _blocks(sheet: Sheet) -> list[Block]:
    if _is_glossary(sheet):
        return []
    panels = panels_of(sheet)
    if not panels:
        return _panel_blocks(sheet)
    _check_not_cut_off(sheet)
    blocks = []
    for panel in panels:
        for block in _panel_blocks(panel.sheet):
            _add_titles(block, panel.titles)
            blocks.append(block)
    return stacked(blocks)


def _is_glossary(sheet: Sheet) -> bool:
    """A sheet that lists the names of columns and explains them, and holds no value."""
    if not 3 < sheet.height <= _GLOSSARY_ROWS or len(sheet.columns) < 2:
        return False
    rows = [sheet.row(row) for row in range(sheet.height)]
    if any(is_value(cell) for row in rows for cell in row):
        return False
    return len({column_named(row[0]) for row in rows} - {""}) > max(2, 0.5 * len(rows))


def _panel_blocks(sheet: Sheet) -> list[Block]:
    blocks = find_blocks(sheet)
    headers = [field.name for block in blocks for field in block.fields if not field.target]
    # Bays may be named H2 or N2; a header of tests shows that they are not tests themselves.
    tests = set(map(measurement_named, headers)) - {None}
    # A test's own row, "Hydrogen | H2 | ppm", may look like a header over results.
    results = [role_of(header) for header in headers].count("value") == 1 and not tests
    results |= any(map(_is_a_testers, blocks))
    if not results and len(tests) < 3 and (across := read_across(sheet)):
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
