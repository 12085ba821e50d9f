"""What a table and a column are. The tables themselves are declared in `tables`."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal

Kind = Literal["text", "number", "integer", "date", "flag", "choice"]


@dataclass(frozen=True)
class Column:
    """One column, declared once; readers, templates, forms and docs derive from it.

    In a frame, text and choices are strings, numbers and integers are floats, dates are naive
    `datetime64[us]` (UTC where the file gave a zone) and flags are booleans. Missing is NaN.
    """

    name: str
    label: str
    kind: Kind = "number"
    unit: str = ""
    low: float | None = None
    high: float | None = None
    choices: tuple[str, ...] = ()
    default: str | bool | None = None
    required: bool = False
    aliases: Sequence[str] = ()
    since: int = 1
    """The store format that brought the column. Exports of earlier formats lack it."""


@dataclass(frozen=True)
class Table:
    """A kind of record. `key` names the columns that say which record a row is."""

    name: str
    label: str
    columns: tuple[Column, ...]
    key: tuple[str, ...]
    noun: str = ""
    """What one row is, such as "vibration survey". It marks a table of a unit's dated results."""
    repeatable: bool = False
    """Whether two different records may share a key, such as two samples of one day."""
    compound: bool = False
    """Whether one header names a test, a terminal and a unit together, as "H1 Cap (pF)" does.

    Such a table has a reader of its own. Its plain words, such as "value" and "type", say nothing
    about any other file.
    """
    objection: Callable[[Mapping[str, Any]], str] | None = None
    """Why the fields of a typed row make no record together, or ""."""

    @property
    def title(self) -> str:
        """The name in words, for tabs and lanes."""
        return self.name.replace("_", " ").capitalize()

    @property
    def measured(self) -> tuple[str, ...]:
        return tuple(column.name for column in self.columns if column.kind == "number")

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(column.name for column in self.columns)

    @property
    def per_transformer(self) -> bool:
        """False for tables that belong to a fleet as a whole."""
        return "transformer" in self.names

    def __getitem__(self, name: str) -> Column:
        for column in self.columns:
            if column.name == name:
                return column
        raise KeyError(name)
