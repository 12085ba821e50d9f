"""Numbers as they are typed: 1.850,5 · 1,850.5 · <5 · ND · 15 ppm."""

import re
import unicodedata
from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from analytics.records.aliases import entries
from analytics.records.readers.cells import Array, Cells
from analytics.records.readers.notation.digit_patterns import Shape, shapes_of
from analytics.records.readers.notation.units import unit_named
from analytics.records.readers.notation.words import is_missing, listed, root


class State(IntEnum):
    MISSING = 0
    NUMBER = 1
    BELOW = 2
    ABOVE = 3
    UNREADABLE = 4


_LESS_THAN, _MORE_THAN = (
    "|".join(map(re.escape, entries("words", kind))) for kind in ("less_than", "more_than")
)
_NUMBER = re.compile(
    rf"'?(?P<bound>(?P<above>>=?|≥|GT |(?iu:{_MORE_THAN}))"
    rf"|<=?|≤|L(?= ?\d[.,]\d$|\d)|LT |ND ?< ?|(?iu:{_LESS_THAN}))?\s*"
    r"(?P<number>[+-]?(?P<digits>\d(?:[\d.,'’]| (?=\d{3}(?!\d)))*|[.,]\d+)(?:[eE][+-]?\d+)?)"
    r"(?: ?(?:±|\+/-) ?[\d.,]+(?: ?%)?)?"
    r"\s*?(?P<rest>(?:\S.*?)??)(?:\s\(?(?:HH?|L|J)\)?|[↑↓!])?[\s*]*",  # H and L are flags
    re.ASCII,
)
_GROUPED = re.compile(r"[1-9]\d{0,2}(?:(\D)\d{3})(?:\1\d{3})*|[1-9]\d?(?:,\d\d)+,\d{3}")
_DOTTED_DATE = re.compile(r"\d{1,4}\.\d\d?\.\d{1,4}")
_BELOW_IN_WORDS = re.compile(r"<\s*[^\W\d](?:[^\W\d]|\.)*|N\.?D\.? ?\(< ?[\d.,]+\)")
_NOT_DETECTED = listed("words", "not_detected")


@dataclass
class Numbers:
    """Each text of a column, read both ways; the two differ only for the likes of 1,850."""

    with_point: Array
    with_comma: Array
    states: Array
    units: dict[str, list[Array]]
    """The places of the texts that carry each unit."""
    marks: set[str]
    """The decimal marks that some text proves."""

    @property
    def doubtful(self) -> Array:
        return np.asarray((self.with_point != self.with_comma) & ~np.isnan(self.with_point))


def is_number(text: str) -> bool:
    found = _NUMBER.fullmatch(unicodedata.normalize("NFKC", text))
    if found is None or _DOTTED_DATE.fullmatch(found["digits"]):
        return False
    return not found["rest"] or bool(unit_named(found["rest"]))


def parse_numbers(cells: Cells) -> Numbers:
    count = len(cells.texts)
    numbers = Numbers(
        np.full(count, np.nan), np.full(count, np.nan), np.zeros(count, np.int8), {}, set()
    )
    native = np.flatnonzero(cells.native)
    numbers.with_point[native] = numbers.with_comma[native] = cells.texts[native].astype(float)
    numbers.states[native] = State.NUMBER
    typed = np.flatnonzero(~cells.native)
    for shape in shapes_of(cells.texts[typed] if len(native) else cells.texts):
        where = typed[shape.where]
        numbers.states[where] = _read_shape(shape, where, numbers)
    return numbers


def _read_shape(shape: Shape, where: Array, numbers: Numbers) -> State:
    text = shape.example
    found = _NUMBER.fullmatch(text)
    if found is None:
        if is_missing(text):
            return State.MISSING
        below = root(text) in _NOT_DETECTED or _BELOW_IN_WORDS.fullmatch(text)
        return State.BELOW if below else State.UNREADABLE
    unit = unit_named(found["rest"]) if found["rest"] else None
    marks = _decimal_marks(found["digits"])
    if not marks or (found["rest"] and unit is None):
        return State.UNREADABLE
    if len(marks) == 2 and found["digits"] != found["number"].lstrip("+-"):
        marks = [mark for mark in marks if mark in found["digits"]]  # 1.250E+03 has no thousands
    values = [shape.floats(found.span("number"), mark, ".,'’ ".replace(mark, "")) for mark in marks]
    numbers.with_point[where], numbers.with_comma[where] = values[0], values[-1]
    if len(marks) == 1 and re.search("[.,]", found["digits"]):
        numbers.marks.add(marks[0])
    if unit:
        numbers.units.setdefault(unit, []).append(where)
    if not found["bound"]:
        return State.NUMBER
    return State.ABOVE if found["above"] else State.BELOW


def _decimal_marks(digits: str) -> list[str]:
    """The decimal marks under which the digits are a well-formed number."""
    if digits.isdigit():
        return ["."]
    fitting = []
    for mark in ".,":
        whole, _, fraction = digits.partition(mark)
        if (not fraction or fraction.isdigit()) and (
            not whole or whole.isdigit() or _GROUPED.fullmatch(whole)
        ):
            fitting.append(mark)
    return fitting
