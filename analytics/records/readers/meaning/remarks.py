"""Columns that say something about a result: its "<" sign, or its grade."""

import re

from analytics.records.readers.notation.headers import match_header
from analytics.records.readers.notation.words import squash
from analytics.records.readers.part import Block, Field
from analytics.records.readers.tables.measurements import bounded, holds_bounds

_GRADE = re.compile(r"[0-5](\.0)?(/[0-5])?")


def holds_grades(field: Field) -> bool:
    """A "level" or "result" of 0 to 5 may be a lab's condition code."""
    graded = squash(field.name).endswith(("result", "level"))
    return graded and all(_GRADE.fullmatch(text) for text in field.cells.sample())


def attach_bounds(block: Block) -> None:
    """A column "H2 flag" that holds "<" belongs to the column "H2"."""
    matches = [(field, match_header(field.name, "oil")) for field in block.fields]
    named = [(field, match) for field, match in matches if match and match.column.kind == "number"]
    for signs, about in named:
        if about.sure or not holds_bounds(signs):
            continue
        for field, match in named:
            if match.sure and match.column is about.column:
                field.cells = bounded(field.cells, signs.cells)
                block.fields = [other for other in block.fields if other is not signs]
