"""Empty tables to fill in, and the description of each column, from the declarations."""

import pandas as pd

from analytics.records.columns import Column
from analytics.records.readers.meaning.blocks import exported_columns
from analytics.records.tables import TABLES

_TYPES = {"text": "str", "choice": "str", "date": "datetime64[us]", "flag": "bool"}


def empty_table(table: str, *, with_units: bool) -> pd.DataFrame:
    """A template's headers carry their units, so that nobody has to guess them."""
    columns = [TABLES[table][name] for name in exported_columns(table)]
    return pd.DataFrame(
        {
            f"{column.name} ({column.unit})" if with_units and column.unit else column.name: (
                pd.Series(dtype=_TYPES.get(column.kind, "float"))
            )
            for column in columns
        }
    )


def column_guide(table: str) -> pd.DataFrame:
    rows = [
        (column.name, column.label, column.unit, _allowed(column), "yes" if column.required else "")
        for column in (TABLES[table][name] for name in exported_columns(table))
    ]
    return pd.DataFrame(rows, columns=["Column", "Meaning", "Unit", "Allowed", "Required"])


def _allowed(column: Column) -> str:
    if column.kind == "choice":
        return ", ".join(column.choices) + (f" (empty: {column.default})" if column.default else "")
    if column.low is not None:
        top = "or more" if column.high is None else f"to {column.high:.10g}"
        return f"{column.low:.10g} {top}"
    words = {"date": "a date, with or without a time", "flag": "1 or 0", "number": "a number"}
    return words.get(column.kind, "text")
