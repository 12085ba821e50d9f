"""Cells that stand for the one above, and names that a spreadsheet has lost."""

import re
from collections.abc import Callable
from dataclasses import replace
from functools import cache

import numpy as np
import pandas as pd

from analytics.records.aliases import entries
from analytics.records.readers.cells import Array, Cells, Sheet
from analytics.records.readers.notation.words import is_missing
from analytics.records.readers.part import Block, Field, counted
from analytics.records.readers.tables.measurements import measurement_named
from analytics.records.readers.tables.row_kinds import column_named, holds_names

_DITTO_MARKS = re.compile(r"""["”“〃„]|''|,,|-+ ?("|//) ?-+""")
# A spreadsheet's errors, in any of its languages: #N/A, #REF!, #NV, #¡VALOR!, #Н/Д.
_ERROR = re.compile(r"#(N/[AD]|NV|Н/Д|[¡¿]?[^\W\d]+(/0)?[!?])")
_KEYS = ("transformer", "site", "serial", "date", "compartment")


def fill_down(block: Block, sheet: Sheet) -> list[str]:
    """Complete the block's names and dates in place; return what the user should be told."""
    keys = [f for f in block.fields if not f.target and column_named(f.name) in _KEYS]
    warnings = []
    for field in keys:
        if (ditto := _matching(field.cells, _is_ditto)).any():
            _carry(field, ditto)
    names = [field for field in keys if holds_names(field.name, field.cells)]
    dates = [field for field in keys if column_named(field.name) == "date"]
    if not names or not len(block.lines):
        return []
    if len(names) == 1 and _is_merged(names[0], sheet):
        gaps = ~names[0].cells.filled & np.maximum.accumulate(names[0].cells.filled)
        if count := int((gaps & _has_readings(block)).sum()):
            _carry(names[0], gaps)
            warnings.append(f"{counted(count, 'row')} without a name took the name above.")
    if dates and keys[0] is dates[0] and (gaps := _under_a_date(dates[0], names[0])).any():
        _carry(dates[0], gaps)
        warnings.append(f"{counted(int(gaps.sum()), 'row')} without a date took the date above.")
    _refuse_lost_names(block, [f for f in keys if column_named(f.name) == "serial"], names)
    return warnings


@cache
def _ditto_words() -> frozenset[str]:
    """As written: "-do-" is one, while DO may be a name."""
    return frozenset(entries("layout", "ditto"))


def _is_ditto(text: str) -> bool:
    return bool(_DITTO_MARKS.fullmatch(text)) or text.casefold() in _ditto_words()


def _matching(cells: Cells, test: Callable[[str], object]) -> Array:
    """The rows whose text passes a test that only short texts with no leading digit can pass."""
    found = np.zeros(len(cells.texts), bool)
    worded = np.flatnonzero((cells.texts < "0") | (cells.texts >= "A"))
    short = worded[np.strings.str_len(cells.texts[worded]) <= 9]
    found[short] = [bool(test(text)) for text in cells.texts[short].tolist()]
    return np.asarray(found[cells.codes])


def _above(gaps: Array) -> Array:
    return np.maximum.accumulate(np.where(gaps, 0, np.arange(len(gaps))))


def _carry(field: Field, gaps: Array) -> None:
    field.cells = field.cells.take(_above(gaps))


def _has_readings(block: Block) -> Array:
    filled = [field.cells.filled for field in block.fields if measurement_named(field.name)]
    return np.asarray(np.logical_or.reduce([np.zeros(len(block.lines), bool), *filled]))


def _is_merged(names: Field, sheet: Sheet) -> bool:
    """One name merged over its samples shows that names head blocks, if no other is typed twice."""
    if not sheet.merged_down:
        return False
    texts = names.cells.map(str)
    again = np.append(False, (texts[1:] == texts[:-1]) & (texts[1:] != ""))
    tops = np.flatnonzero(~again[:-1] & again[1:])
    merged = {(row + 1, sheet.columns[column][row]) for row, column in sheet.merged_down}
    return bool(len(tops)) and all((names.lines[top], texts[top]) in merged for top in tops)


def _under_a_date(dates: Field, names: Field) -> Array:
    """The rows of a sampling round whose date stands once, before several different units."""
    gaps = ~dates.cells.filled
    if gaps[0] or gaps.mean() < 0.4 or not names.cells.filled[gaps].all():
        return np.zeros(len(gaps), bool)
    rounds = pd.DataFrame({"round": _above(gaps), "name": names.cells.map(str)})
    heads = dates.cells.map(str)[~gaps]
    plain = not rounds.duplicated().any() and len(set(heads)) == len(heads) > 1
    return gaps if plain else np.zeros(len(gaps), bool)


def _refuse_lost_names(block: Block, serials: list[Field], names: list[Field]) -> None:
    """A failed lookup is no gap: its row, and the nameless ones under it, are a stranger's."""
    lost = np.zeros(len(block.lines), bool)
    for field in names:
        errors = _matching(field.cells, _ERROR.fullmatch)
        if errors.any():
            lost |= errors[_above(~field.cells.filled)]
            field.cells = field.cells.take(np.where(errors, -1, np.arange(len(errors))))
    for field in (*names, *serials) if lost.any() else ():
        lost &= field.cells.map(is_missing, bool)
    if lost.any():
        cause = (
            f"“{names[0].header}” holds a spreadsheet error in place of a name; the row is refused"
        )
        block.misshapen[cause], kept = block.lines[lost], np.flatnonzero(~lost)
        block.lines = block.lines[kept]
        block.fields = [
            replace(
                f,
                cells=f.cells.take(kept),
                lines=f.lines[kept],
                units=f.units and f.units.take(kept),
            )
            for f in block.fields
        ]
