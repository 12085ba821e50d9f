"""Check values typed by hand, and put stored ones into words for the log."""

import math
from typing import Any

import pandas as pd

from analytics.errors import UserError
from analytics.records import own_fields
from analytics.records.columns import Column, Table
from analytics.records.store.queries import microseconds

_LONGEST_NAME = 200
_FLAGS = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}


def check_name(name: str, what: str) -> str:
    if not name.strip():
        raise UserError(f"A {what} needs a name.")
    if len(name) > _LONGEST_NAME:
        raise UserError(f"The {what} name “{name[:40]}…” is over {_LONGEST_NAME} characters long.")
    if "\0" in name:
        raise UserError(f"The {what} name {name!r} holds a null character.")
    return name


def checked(table: Table, values: dict[str, Any]) -> dict[str, Any]:
    """Values as SQL takes them. None, NaN or an empty text clears a cell."""
    if unknown := sorted(values.keys() - set(table.names)):
        raise UserError(f"{table.label}: there is no column “{unknown[0]}”.")
    return {name: _checked(table[name], value) for name, value in values.items()}


def in_words(column: Column, value: Any) -> str:
    if pd.isna(value):
        return "empty"
    if column.kind == "date":
        return f"{pd.Timestamp(value, unit='us'):%Y-%m-%d %H:%M}".removesuffix(" 00:00")
    if column.kind == "flag":
        return "yes" if value else "no"
    if column.name == "own_fields":
        return f"“{own_fields.in_words(value)}”"
    return f"“{value}”" if isinstance(value, str) else f"{value:.10g}"


def cell_change(column: Column, old: Any, new: Any) -> str:
    return f"{column.label} from {in_words(column, old)} to {in_words(column, new)}"


def row_title(table: Table, date: Any) -> str:
    return table.label if date is None else f"{table.label}, {in_words(table['date'], date)}"


def row_in_words(table: Table, row: dict[str, Any]) -> str:
    cells = [
        f"{column.label} {in_words(column, row[column.name])}"
        for column in table.columns
        if column.name != "date" and pd.notna(row.get(column.name))
    ]
    return f"{row_title(table, row.get('date'))}: {', '.join(cells)}"


def _checked(column: Column, value: Any) -> Any:
    if not pd.api.types.is_scalar(value):
        raise UserError(f"{column.label} takes a single value.")
    if pd.isna(value) or (isinstance(value, str) and not value.strip()):
        if column.required:
            raise UserError(f"{column.label} cannot be empty.")
        return column.default
    if column.kind == "text":
        return str(value)
    if column.kind == "choice":
        if value not in column.choices:
            raise UserError(f"{column.label} is one of {', '.join(column.choices)}, not “{value}”.")
        return str(value)
    try:
        if column.kind == "flag":
            return _FLAGS[str(value).lower().removesuffix(".0")]
        if column.kind == "date":
            return _date(value)
        return _number(column, float(value))
    except (KeyError, TypeError, ValueError, OverflowError):
        wanted = {"flag": "yes or no", "date": "a date such as 2024-03-05"}
        cause = f"“{value}” is not {wanted.get(column.kind, 'a number')}"
        raise UserError(f"{column.label}: {cause}.") from None


def _date(value: Any) -> int:
    # Only the ISO form is taken as text: 03/05/2024 reads two ways.
    moment = pd.to_datetime(value, format="ISO8601")
    if pd.isna(moment) or not 1880 <= moment.year <= 2200:
        raise ValueError(value)
    return microseconds(moment)


def _number(column: Column, number: float) -> float:
    if not math.isfinite(number):
        raise ValueError(number)
    if column.low is not None and number < column.low:
        raise UserError(f"{column.label} cannot be below {column.low:.10g}; it is {number:.10g}.")
    if column.high is not None and number > column.high:
        raise UserError(f"{column.label} cannot be above {column.high:.10g}; it is {number:.10g}.")
    if column.kind != "integer":
        return number
    if not number.is_integer():
        raise UserError(f"{column.label} is a whole number, not {number:.10g}.")
    return int(number)
