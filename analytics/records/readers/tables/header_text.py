"""Join the rows of a header into one name for each column."""

import re
from collections import Counter

from analytics.records.readers.cells import Sheet
from analytics.records.readers.notation.choices import choice_named
from analytics.records.readers.notation.headers import is_lookalike, match_header
from analytics.records.readers.notation.roles import role_of
from analytics.records.readers.notation.units import unit_named
from analytics.records.readers.notation.words import squash, tidy
from analytics.records.readers.tables.row_kinds import (
    are_form_lines,
    column_named,
    has_date_shape,
    is_aside,
    is_ruler,
    is_value,
    is_written_date,
    names_column,
)
from analytics.records.tables import GASES

_ROWS_ABOVE = 3
_ROWS_BELOW = 6


def header_at(sheet: Sheet, start: int) -> tuple[tuple[str, ...], int]:
    """The header's text, joined over its rows, and the first row below it."""
    names = [tidy(cell) for cell in sheet.row(start)]
    for row in range(start - 1, max(-1, start - 1 - _ROWS_ABOVE), -1):
        above = sheet.row(row)
        if not _is_group_row(above) or (row and are_form_lines(sheet.row(row - 1), above)):
            break
        if row == start - 1 or _adds_to(above, names):
            names = _under_groups(above, names)
    body = start + 1
    for row in range(start + 1, min(start + 1 + _ROWS_BELOW, sheet.height)):
        below = sheet.row(row)
        if _continues_header(below) and (row == body or any(map(unit_named, below))):
            names = [
                _joined(name, cell) if name else _under_groups([group], [cell])[0] if cell else ""
                for name, group, cell in zip(names, spread(names), below, strict=True)
            ]
            body = row + 1
        elif not (is_ruler(below) or _is_about_columns(below)):
            break
    return tuple(" ".join(name.split()) for name in names), body


def _adds_to(above: list[str], names: list[str]) -> bool:
    """Whether a higher row names a column that has no name yet, or sets some columns apart."""
    return any(
        (not name and column_named(cell)) or is_lookalike(cell) or _is_other_oil(cell)
        for cell, name in zip(above, names, strict=True)
        if cell
    )


def _is_other_oil(text: str) -> bool:
    return choice_named("compartment", text) in ("ltc", "bushing")


def _is_about_columns(row: list[str]) -> bool:
    """Methods or limits, which may stand between the names and their units."""
    return is_aside(row) and not any(has_date_shape(c) or is_written_date(c) for c in row)


def _joined(upper: str, lower: str) -> str:
    if (not squash(lower) and lower != "%") or (role_of(lower) == "unit" and _is_sure(upper)):
        return upper
    if unit_named(lower):
        return f"{upper} ({lower.strip('()[]')})"
    joined = f"{upper} {lower}"
    if upper == lower or (_is_sure(upper) and not _is_sure(joined) and not names_column(lower)):
        return joined if is_lookalike(lower) else upper
    return _under_groups([upper], [lower])[0] if _is_sure(lower) else joined


def _is_sure(text: str) -> bool:
    return bool(column_named(text))


def _is_group_row(row: list[str]) -> bool:
    cells = [cell for cell in row if cell]
    if any(is_value(cell) or ":" in cell or "=" in cell for cell in cells):
        return False
    return len(cells) > 1 or (len(cells) == 1 and not row[0])


def spread(row: list[str]) -> list[str]:
    """A merged heading stands in the first of the columns that it covers."""
    cells: list[str] = []
    for cell in row:
        cells.append(cell or (cells[-1] if cells else ""))
    return cells


def _under_groups(groups: list[str], names: list[str]) -> list[str]:
    """Add the heading above a name only where it changes what the name means."""
    repeated = {name for name, count in Counter(names).items() if count > 1}
    result = []
    for own, group, name in zip(groups, spread(groups), names, strict=True):
        joined = f"{group} {name}".strip()
        match = match_header(name, "oil")
        gas = bool(match and match.column.name in GASES)
        if not name or name == own:
            result.append(own)
        elif unit_named(name) and (not _is_sure(name) or _is_sure(f"{group} ({name})")):
            result.append(f"{group} ({name})")
        elif (
            name in repeated
            or (gas and (is_lookalike(group) or _is_other_oil(group)))
            or (not _is_sure(name) and not role_of(name) and _is_sure(joined))
            or _adds_unit(joined, name)
        ):
            result.append(joined)
        else:
            result.append(name)
    return result


def _adds_unit(joined: str, name: str) -> bool:
    alone, together = match_header(name, "oil"), match_header(joined, "oil")
    if not (alone and together and together.sure and together.column is alone.column):
        return False
    return alone.unit is None and together.unit is not None


def _continues_header(row: list[str]) -> bool:
    cells = [cell for cell in row if squash(cell) or cell == "%"]
    if not cells or any(is_value(cell) and not unit_named(cell) for cell in cells):
        return False
    units = sum((len(cell) > 1 and bool(unit_named(cell))) or cell == "%" for cell in cells)
    known = sum(
        bool(unit_named(cell) or role_of(cell) or re.match(r"[(\[]", cell)) or _is_sure(cell)
        for cell in cells
    )
    return known > 0.5 * len(cells) and (units > 0 or len(cells) > 1)
