"""A field with the meaning given to it, and a glance at its numbers."""

from dataclasses import dataclass, field

import numpy as np

from analytics.records.columns import Column
from analytics.records.readers.cells import Array
from analytics.records.readers.notation.numbers import State, parse_numbers
from analytics.records.readers.part import Field, Part

# Ranks beside those of the header words: the lower, the better the claim to a column.
CORRECTED, GUESSED, FROM_TITLE, NO_DATES = -1, 500, 1000, 2000
_GLANCED = 2000


@dataclass(frozen=True)
class Source:
    """A field and how it is to be read."""

    field: Field
    column: Column
    rank: int
    unit: str | None = None
    extra: tuple[str, ...] = ()


@dataclass
class Group:
    """Each column's sources, best first. A prefix such as "LTC:" makes a group of its own."""

    sources: dict[str, list[Source]] = field(default_factory=dict)
    constants: dict[str, str] = field(default_factory=dict)


def is_answered(source: Field, part: Part) -> bool:
    """What the user says of a column is not doubted."""
    return any(part.answers.get(f"{kind}:{source.header}") for kind in ("column", "unit"))


def glance(source: Field) -> Array:
    """The plain numbers in some rows, else NaN. Fields of one block give the same rows."""
    cells = source.cells
    if len(cells) > _GLANCED:
        cells = cells.take(np.linspace(0, len(cells) - 1, _GLANCED).astype(int))
    numbers = parse_numbers(cells)
    values = numbers.with_comma if numbers.marks == {","} else numbers.with_point
    return np.asarray(np.where(numbers.states == State.NUMBER, values, np.nan)[cells.codes])


def known_numbers(source: Field) -> Array:
    values = glance(source)
    return np.asarray(values[np.isfinite(values)])


def usual_size(values: Array) -> float:
    """The median of what is above zero, or NaN."""
    positive = values[values > 0]
    return float(np.median(positive)) if len(positive) else np.nan
