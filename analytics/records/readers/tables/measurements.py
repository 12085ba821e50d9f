"""Tell the names of tests, their units and their "<" signs from other cells."""

import re

import numpy as np

from analytics.records.readers.cells import TEXT, Cells
from analytics.records.readers.notation.headers import match_header
from analytics.records.readers.notation.numbers import is_number
from analytics.records.readers.notation.roles import role_of
from analytics.records.readers.notation.units import unit_named
from analytics.records.readers.part import Field
from analytics.records.tables import GASES, OIL_TESTS

MEASUREMENTS = (*GASES, *OIL_TESTS, "rms", "rmsd", "load_pu", "ambient", "hot_spot", "top_oil")


def measurement_named(text: str) -> str | None:
    """The measured column that a test's name or a header stands for."""
    if not text or is_number(text):
        return None
    for table in ("oil", "vibration", "loading"):
        match = match_header(text, table)
        if match and not match.objection and match.column.name in MEASUREMENTS:
            return match.column.name if match.sure or match.column.name in GASES else None
    return None


def is_unit_column(source: Field) -> bool:
    """The header "Unit" stands over ppm and kV in one file and T1 and T2 in the next."""
    share = source.cells.share(lambda text: len(text) > 1 and unit_named(text))
    return (role_of(source.name) == "unit" and share > 0.15) or share > 0.7


def holds_bounds(field: Field) -> bool:
    signs = field.cells.share(lambda text: text in ("<", ">", "=", "<=", ">="))
    return signs == 1 or (signs > 0 and role_of(field.name) == "bound")


def bounded(values: Cells, bounds: Cells) -> Cells:
    """Put a "<" from its own column in front of the value."""
    signs = bounds.map(lambda text: text if re.fullmatch("[<>]=?", text) else "", TEXT)
    texts = values.texts[values.codes]
    signs[np.strings.startswith(texts, "<") | np.strings.startswith(texts, ">")] = ""
    return Cells.of(np.strings.add(signs, texts), values.native[values.codes] & (signs == ""))
