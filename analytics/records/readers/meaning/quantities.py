"""Turn the fields of number columns into values in the columns' own units."""

import re
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from analytics.errors import UserError
from analytics.records.columns import Column
from analytics.records.delivery import Question
from analytics.records.readers.cells import Array, Cells
from analytics.records.readers.meaning.source import Source, glance, usual_size
from analytics.records.readers.meaning.which_unit import evident_unit, unit_doubt
from analytics.records.readers.notation import units
from analytics.records.readers.notation.dates import parse_dates
from analytics.records.readers.notation.numbers import Numbers, State, parse_numbers
from analytics.records.readers.notation.words import is_missing
from analytics.records.readers.part import IGNORE, Field, Part, counted
from analytics.records.tables import GASES

DECIMAL_MARKS = {"point": "Decimal point: 1,850.5", "comma": "Decimal comma: 1.850,5"}
_CONCENTRATIONS = (*GASES, "water", "furan", "acidity")
_NEVER_ZERO = ("bdv", "ift", "dp", "year", "mva", "kv", "impedance_percent", "mains_hz")
_PREFIXES = {"k": 1e3, "m": 1e6}
_TWO_YEARS = re.compile(r"((?:19|20)\d\d)\D{1,20}((?:19|20)\d\d)\D{0,12}")
_YEAR_WORD = re.compile(
    r"^(?:ca?\.?|circa|approx\.?|~) ?|(?<=\d{4}) ?(?:\?|г\.?(?: ?в\.?)?|года?|年)$"
)
_IN_THOUSANDS = (("mva", "kVA"), ("kv", "V"))
_PLENTIFUL = ("co2", "o2", "n2")
_PER_MVA = {"MVA": 1, "MW": 1, "kVA": 1000, "kW": 1000}
_CONNECTION = re.compile(r"(?<=[\dV]) ?(?:gr?n?d\.? ?y|wye|delta|Δ)", re.IGNORECASE)
_MOST_RATINGS = 20
_RATINGS = re.compile(r"(\d[\d.,]*)\s*([kM]?VA?)?", re.IGNORECASE)


@dataclass
class Quantity:
    """For each row: the value, the cell as typed if it was a bound, and whether it was refused."""

    values: Array
    typed: Array | None
    refused: Array
    zeros: Array
    """The rows that hold a plain 0."""


class QuantityReader:
    """Reads a block's numbers together, since one column's 12,5 explains another's 1.850."""

    def __init__(
        self, sources: list[Source], part: Part, separator: str, names: Field | None = None
    ) -> None:
        self._names = names
        self._part = part
        self._separator = separator
        self._beside = {source.column.name: source for source in reversed(sources)}
        self._parsed = {s.field.header: parse_numbers(_prepared(s)) for s in sources}
        self._marks = {mark for numbers in self._parsed.values() for mark in numbers.marks}
        if len(self._marks) == 1:
            part.facts["decimal"] = "point" if "." in self._marks else "comma"

    def read(self, source: Source) -> Quantity:
        column, cells = source.column, source.field.cells
        numbers = self._parsed[source.field.header]
        comma = self._decimal_mark(source, numbers) == "comma"
        values = (numbers.with_comma if comma else numbers.with_point)[cells.codes]
        states = numbers.states[cells.codes]
        if column.name == "load_pu" and (values < 0).any() and self._is_power(source):
            self._part.warn(f"“{source.field.header}” flows both ways; its size is the load.")
            values = np.abs(values)
        values, alien, rescaled = self._converted(source, numbers, values)
        typed = _as_typed(cells, states, values, rescaled) if self._part.table == "oil" else None
        if column.name == "year" and (two := list(filter(_TWO_YEARS.fullmatch, cells.sample()))):
            header = source.field.header
            self._part.warn(f"Of two years in “{header}”, as in {two[0]}, the earlier was taken.")
        zeros = (values == 0) & (states == State.NUMBER)
        if column.name in _CONCENTRATIONS:
            values[states == State.BELOW] = 0
        if column.name in _NEVER_ZERO and not self._part.is_export and (values == 0).any():
            count = counted(int((values == 0).sum()), "zero")
            self._part.warn(f"{count} in “{source.field.header}” taken as not measured.")
            values[values == 0] = np.nan
        refused = self._refuse(source, values, states, alien)
        values[refused] = np.nan
        if typed is not None:
            typed[np.isnan(values)] = ""
        return Quantity(values, typed, refused, zeros)

    def plain(self, source: Source, among: Array | bool = True) -> Array:
        """The numbers as they stand, with no regard to unit or range."""
        numbers, codes = self._parsed[source.field.header], source.field.cells.codes
        comma = self._decimal_mark(source, numbers) == "comma"
        unread = (numbers.states == State.UNREADABLE)[codes] & among
        self._part.refuse(source.field, unread, "not a number")
        self._part.refused_values += int(unread.sum())
        return np.asarray((numbers.with_comma if comma else numbers.with_point)[codes])

    def _is_power(self, source: Source) -> bool:
        return (self._part.answers.get(f"unit:{source.field.header}") or source.unit) in (
            "MW",
            "kW",
        )

    def _decimal_mark(self, source: Source, numbers: Numbers) -> str:
        doubtful = numbers.doubtful
        if not doubtful.any():
            return "point"
        marks = numbers.marks or self._marks
        example = str(source.field.cells.texts[doubtful.argmax()])
        if given := self._part.answer("decimal", DECIMAL_MARKS):
            mark = given
        elif len(marks) == 1 and (own := self._mark_against_the_file(source, numbers)):
            return own
        elif len(marks) == 1:
            mark = "point" if "." in marks else "comma"
        elif not marks and self._separator == "," and _reads_as_english(source, numbers):
            mark = "point"
        else:
            text = (
                f"“{example}” in column “{source.field.header}” reads as "
                f"{numbers.with_point[doubtful][0]:g} or {numbers.with_comma[doubtful][0]:g}. "
                "Which decimal mark does the file use?"
            )
            mark = self._part.ask(Question("decimal", text, DECIMAL_MARKS)) or "point"
        self._part.facts |= {"decimal": mark, "decimal_matters": "yes"}
        return mark

    def _mark_against_the_file(self, source: Source, numbers: Numbers) -> str | None:
        """25,000 kVA, pasted among decimal commas, is not 25 kVA to three decimals."""
        name, header, doubtful = source.column.name, source.field.header, numbers.doubtful
        is_gas = name in GASES and source.unit in (None, "ppm")
        unit = "ppm" if is_gas else next(iter(numbers.units), source.unit)
        if numbers.marks or not (is_gas or (name, unit) in _IN_THOUSANDS):
            return None
        usual, other, mark = numbers.with_comma, numbers.with_point, "point"
        if "." in self._marks:
            usual, other, mark = other, usual, "comma"
        if not (usual[doubtful] < other[doubtful]).all():
            return None
        example = f"“{source.field.cells.texts[doubtful.argmax()]}” in “{header}”"
        small, large, wholes = usual[doubtful][0], other[doubtful][0], usual[~doubtful]
        if is_gas:
            evident = (name in _PLENTIFUL and (wholes >= 100).any()) or self._groups_co2()
        else:
            evident = unit == "V" or (wholes >= 100).any() or self._size_of("kv") > 40
        if evident:
            self._part.warn(f"{example} was read as {large:g}, going by the values beside it.")
            return mark
        if is_gas and not (wholes >= 10).any():
            return None
        text = f"{example} reads as {small:g} or {large:g} {unit}. Which decimal mark does it use?"
        return self._part.ask(Question("decimal", text, DECIMAL_MARKS)) or mark

    def _groups_co2(self) -> bool:
        """Beside some tens of ppm of carbon monoxide, 1,850 of the dioxide is thousands."""
        co2 = self._beside.get("co2")
        if co2 is None or co2.unit == "%":
            return False
        numbers = self._parsed[co2.field.header]
        return not numbers.marks and bool(numbers.doubtful.any()) and self._size_of("co") > 30

    def _size_of(self, name: str) -> float:
        return usual_size(glance(self._beside[name].field)) if name in self._beside else np.nan

    def _converted(
        self, source: Source, numbers: Numbers, values: Array
    ) -> tuple[Array, Array, Array]:
        """The values in the column's unit; which are in an alien unit; which were rescaled."""
        stated = _stated_units(source, numbers)
        bare = ~np.logical_or.reduce([np.zeros(len(values), bool), *stated.values()])
        default = self._default_unit(source, values[bare], list(stated))
        shown = [unit for unit in [default, *stated] if unit]
        self._part.uses[source.field.header].unit = shown[0] if shown else source.column.unit
        alien, rescaled = np.zeros(len(values), bool), np.zeros(len(values), bool)
        for unit, rows in [(default, bare), *stated.items()]:
            conversion = self._conversion(source, unit)
            if conversion is None:
                alien |= rows & ~np.isnan(values)
            elif conversion != (0, 1):
                values[rows] = np.round((values[rows] - conversion[0]) * conversion[1], 9)
                rescaled |= rows
            if source.column.unit == "pu" and unit in units.NEED_RATING and rows.any():
                values[rows] /= self._ratings(source, unit, rows)
                values[rows] = np.round(values[rows], 9)
        return values, alien, rescaled

    def _conversion(self, source: Source, unit: str | None) -> tuple[float, float] | None:
        if source.column.unit != "pu" or unit not in units.NEED_RATING:
            return units.conversion(source.column, unit)
        return 0.0, 1.0

    def _ratings(self, source: Source, unit: str, rows: Array) -> Array:
        """Each row's rating in the unit: the user's, else from a column of ratings beside it."""
        part, header = self._part, source.field.header
        names = self._names.cells.map(str)[rows] if self._names else np.full(rows.sum(), "", object)
        codes, named = pd.factorize(names)
        plate = self._beside.get("mva")
        if plate and unit in _PER_MVA and "rating" not in part.answers:
            listed = pd.Series(self.read(plate).values[rows]).groupby(codes).median()
            if listed.notna().all():
                return np.asarray(listed.to_numpy()[codes] * _PER_MVA[unit])
        if len(named) <= 1:
            text = f"“{header}” is in {unit}. What is the transformer's rating in {unit}?"
            asked = [Question("rating", text)]
        elif len(named) > _MOST_RATINGS or "rating" in part.answers:
            raise UserError(
                "one rating cannot serve several transformers. Give the load in per unit or "
                "percent, add a column of ratings, or answer rating:NAME for each."
            )
        else:
            text = f"“{header}” is in {unit}. What is the rating in {unit} of"
            asked = [Question(f"rating:{name}", f"{text} “{name}”?") for name in named]
        given = [part.ask(question) for question in asked]
        if len(named) <= 1:
            part.facts["rating"] = f"{given[0] or 1} {unit}"
        return np.asarray(np.array([_rating(text) if text else np.nan for text in given])[codes])

    def _default_unit(self, source: Source, values: Array, stated: list[str]) -> str | None:
        """The unit of the cells that name none."""
        column, header = source.column, source.field.header
        choices = {unit: unit for unit in unit_choices(column)}
        if given := self._part.answer(f"unit:{header}", choices):
            return given
        values = values[values > 0]
        if self._part.is_export or not len(values):
            return source.unit
        if source.unit is None and len(stated) == 1 and source.field.units:
            return stated[0]
        if column.name in GASES and source.unit == self._part.answers.get("gases", ""):
            return source.unit
        if doubt := unit_doubt(source, values, bool(stated), self._beside):
            text, offered = doubt
            key = f"column:{header}" if IGNORE in offered else f"unit:{header}"
            if self._part.answers.get(key) != column.name:
                self._part.ask(Question(key, f"“{header}” {text}", offered))
            return source.unit
        return source.unit or evident_unit(source, values, self._beside, self._part)

    def _refuse(self, source: Source, values: Array, states: Array, alien: Array) -> Array:
        column = source.column
        low = -np.inf if column.low is None else column.low
        high = np.finfo(float).max if column.high is None else column.high
        unit = f" {column.unit}" if column.unit else ""
        causes = {
            "not a number": states == State.UNREADABLE,
            f"not in a unit of {column.label.lower()}": alien,
            f"below {low:,.10g}{unit}, the least possible": (values < low) & ~alien,
            f"above {high:,.10g}{unit}, the most possible": (values > high) & ~alien,
        }
        if column.kind == "integer":
            causes["not a whole number"] = (
                (np.round(values) != values) & (low <= values) & (values <= high)
            )
        for cause, rows in causes.items():
            self._part.refuse(source.field, rows, cause)
        return np.asarray(np.logical_or.reduce(list(causes.values())))


def _rating(text: str) -> float:
    rating = float(parse_numbers(Cells.of([text])).with_point[0])
    if not rating > 0:
        raise UserError(f"the rating “{text}” is not a number above zero.")
    return rating


def unit_choices(column: Column) -> list[str]:
    return [*units.units_for(column), *(units.NEED_RATING if column.unit == "pu" else ())]


def _prepared(source: Source) -> Cells:
    """Nameplates list ratings (132/33 kV, 30/40/50) and give a date for a year."""
    cells = source.field.cells
    if source.column.name in ("kv", "mva"):
        return replace(cells, texts=Cells.of([_highest(t) for t in cells.texts.tolist()]).texts)
    if source.column.name == "year":
        cells = replace(cells, texts=Cells.of([_built(t) for t in cells.texts.tolist()]).texts)
        dates = parse_dates(cells)
        days = np.where(np.isnat(dates.read("day")), dates.read("month"), dates.read("day"))
        years = np.datetime_as_string(days, "Y")
        return replace(cells, texts=np.where(np.isnat(days), cells.texts, years))
    return cells


def _built(text: str) -> str:
    """A rebuilt unit has two years, "2016 (1978)"; its tank and core are of the earlier."""
    both = _TWO_YEARS.fullmatch(text)
    return min(both.groups()) if both else _YEAR_WORD.sub("", text)


def _highest(text: str) -> str:
    text = _CONNECTION.sub("", text).replace(", ", "/")
    ratings = _RATINGS.findall(text)
    if len(ratings) < 2 or not re.fullmatch(r" *[/xYD-][/ xYD-]*", _RATINGS.sub("", text)):
        return text
    numbers = parse_numbers(Cells.of([number for number, _ in ratings]))
    sizes = np.nan_to_num(np.fmin(numbers.with_point, numbers.with_comma))
    stated = [unit or ratings[-1][1] for _, unit in ratings]
    best = int((sizes * [_PREFIXES.get(unit[:1].lower(), 1) for unit in stated]).argmax())
    return f"{ratings[best][0]} {stated[best]}".strip()


def _reads_as_english(source: Source, numbers: Numbers) -> bool:
    """In a comma-separated file 1.850 has a decimal point; 1,850 is thousands only for gases."""
    doubtful = numbers.doubtful
    with_commas = numbers.with_point[doubtful] > numbers.with_comma[doubtful]
    if not with_commas.any():
        return True
    ungrouped = (numbers.with_point[~doubtful] >= 1000).any()
    return source.column.name in (*GASES, "furan", "dp", "mva", "kv") and not ungrouped


def _stated_units(source: Source, numbers: Numbers) -> dict[str, Array]:
    """The rows in each unit that a cell itself, or else a unit column, names."""
    cells = source.field.cells
    stated = {}
    for unit, places in numbers.units.items():
        texts = np.zeros(len(cells.texts), bool)
        texts[np.concatenate(places)] = True
        stated[unit] = texts[cells.codes]
    beside = source.field.units
    if beside is not None and source.column.unit:
        free = ~np.logical_or.reduce([~cells.filled, *stated.values()])
        for text in set(beside.texts.tolist()):
            rows = np.asarray(beside.texts == text)[beside.codes] & free
            if rows.any() and (text == "%" or not is_missing(text)):
                unit = units.unit_named(text) or text
                stated[unit] = stated.get(unit, False) | rows
    return stated


def _as_typed(cells: Cells, states: Array, values: Array, rescaled: Array) -> Array | None:
    """Bounds as typed, unless that text would mean another number in an export."""
    rows = np.flatnonzero((states == State.BELOW) | (states == State.ABOVE))
    if not len(rows):
        return None
    typed = np.full(len(values), "", dtype=object)
    typed[rows] = cells.take(rows).map(str)
    plain = cells.take(rows).map(lambda text: not re.search(r",|\.\d{3}\b", text), bool)
    for row in rows[(rescaled[rows] | ~plain) & ~np.isnan(values[rows])]:
        typed[row] = f"{'<' if states[row] == State.BELOW else '>'}{values[row]:.12g}"
    return typed
