"""Unfold a tester's sheet to a row for each result, in the unit that its test is stored in."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd

from analytics.records.delivery import Question
from analytics.records.electrical import TEST_UNITS, UNIT_OF
from analytics.records.readers.cells import Array, Cells
from analytics.records.readers.meaning.labels import read_text
from analytics.records.readers.meaning.quantities import QuantityReader
from analytics.records.readers.meaning.source import Source, usual_size
from analytics.records.readers.meaning.testers.layout import Layout
from analytics.records.readers.notation.electrical import (
    Said,
    factor_of,
    meant_test,
    said_in,
    split_unit,
)
from analytics.records.readers.notation.words import is_missing, shorten
from analytics.records.readers.part import IGNORE, Field, Part
from analytics.records.readers.tables.measurements import measurement_named
from analytics.records.tables import ELECTRICAL

_TESTS = {test: test.capitalize() for test in TEST_UNITS}
_TEMPERATURES = ("temperature", "reference_temperature")
_BOUNDS = {"<": -1, "≤": -1, ">": 1, "≥": 1}
_WORDS_ONLY = "frequency response"
# Medians outside these ranges, in the stored unit, suggest another unit. They are ours.
_USUAL = {"power factor": (0.1, 10), "capacitance": (50, np.inf), "impedance": (0.5, np.inf)}


class Unfolder:
    """`beside_oil` passes over all that could be an oil test, where the rows hold those too."""

    def __init__(self, layout: Layout, part: Part, separator: str, beside_oil: bool) -> None:
        self.layout, self.part, self.separator = layout, part, separator
        self.beside_oil = beside_oil
        self.count = len(layout.results[0][0].cells)
        self.bare = {f.header: _without_units(f) for f, _ in (*layout.results, *layout.references)}
        sources = [Source(bare, ELECTRICAL["value"], 0) for bare in self.bare.values()]
        self.degrees = {
            name: Source(field, ELECTRICAL[name], 0, _scale(field.name))
            for name in _TEMPERATURES
            if (field := layout.about.get(name))
        }
        self.reader = QuantityReader([*sources, *self.degrees.values()], part, separator)
        self.refused = np.zeros(self.count, bool)

    def text(self, name: str) -> Array:
        """What a describing column says of each row, or ""."""
        if name not in self.layout.about:
            return np.full(self.count, "", dtype=object)
        column = replace(ELECTRICAL["winding"], name=name)
        return read_text(
            Source(self.layout.about[name], column, 0), self.part, bool(self.separator)
        )

    def results(self) -> pd.DataFrame:
        """`row` is the place in the block. Of results that are alike, the lowest `rank` counts."""
        names = self.text("test")
        parts = [
            self._unfolded(source, said, np.flatnonzero(names == name), name, place)
            for place, (source, said) in enumerate(self.layout.results)
            for name in dict.fromkeys(names)
        ]
        found = [part for part in parts if part is not None and len(part)]
        if not found:
            return pd.DataFrame()
        rows = pd.concat(found, ignore_index=True)
        for name in _TEMPERATURES:
            read = self.reader.read(self.degrees[name]).values if name in self.degrees else None
            titled = self.layout.temperature if name == "temperature" else None
            stated = read[rows["row"]] if read is not None else np.nan if titled is None else titled
            rows[name] = rows[name].where(rows.pop(f"own_{name}"), stated)
        return rows

    def _meaning(self, header: Said, name: str) -> Said:
        """A header, with what the row's test and the title add."""
        said, cell = header, said_in(name)
        if answer := self.part.answer(f"value:{name}", _TESTS | {IGNORE: ""}) if name else None:
            cell = Said(marks=frozenset({"aside"})) if answer == IGNORE else Said(answer)
        own = said.test or (meant_test(said) if cell.unknown or not cell.test else "")
        if cell.unknown or "reference" in cell.marks:
            return said.within(Said(marks=cell.marks)) if own else Said(unknown=(name,))
        if cell.test == "ratio deviation":
            cell = Said("ratio", marks=frozenset({"deviation"}))
        said = said.within(cell)
        title = self.layout.title
        by_unit = meant_test(said) and said.unit not in TEST_UNITS.get(title.test, ())
        if title.test and (said.test not in title.test if said.test else by_unit):
            title = Said(marks=title.marks)
        said = said.within(title)
        if not said.test and "deviation" in said.marks and self._follows_a_ratio(header):
            said = said.within(Said("ratio"))
        if not meant_test(said) and not name and "test" not in self.layout.about:
            # "A, B, C" beside "Nominal ratio" are ratios.
            others = {s.test for _, s in (*self.layout.results, *self.layout.references) if s.test}
            said = said.within(Said(others.pop() if len(others) == 1 else self._asked_test()))
        return said

    def _follows_a_ratio(self, deviation: Said) -> bool:
        """A bare "Error" is that of the nearest result to its left."""
        own = [said for _, said in self.layout.results]
        before = own[: own.index(deviation)] if deviation in own else []
        return "ratio" in next((said.test for said in before[::-1] if said.test), "")

    def _asked_test(self) -> str:
        if any(meant_test(said) for _, said in self.layout.results):
            return ""
        headers = shorten(", ".join(source.header for source, _ in self.layout.results), 60)
        return self.part.ask(Question("test", f"Which test gave {headers}?", _TESTS)) or ""

    def _unfolded(
        self, source: Field, header: Said, rows: Array, name: str, place: int
    ) -> pd.DataFrame | None:
        said = self._meaning(header, name)
        test, conclusions = meant_test(said), self.text("conclusion")
        filled = ~source.cells.map(is_missing, bool)
        rows = rows[filled[rows] | ((conclusions[rows] != "") & (test == _WORDS_ONLY))]
        if self.beside_oil and not self.layout.names_tests(header if header.test else said):
            return None
        if not test and "test" in self.layout.about and not measurement_named(source.name):
            cause = "not a test that is known here" if name else "no test"
            self.refuse(self.layout.about["test"], rows, f"{cause}; the row is refused")
            if name and len(rows):
                self.part.warn(
                    f"“{shorten(name)}” is not a test that is known here. If it is one of "
                    f"{', '.join(_TESTS)}, an answer such as value:WORD=capacitance says which."
                )
        if not test or not len(rows):
            return None
        if "aside" in said.marks or ("deviation" in said.marks and test != "ratio deviation"):
            if name and "aside" not in header.marks and "deviation" not in header.marks:
                self.part.warn(f"Rows of “{shorten(name)}” were left out: no limit here is for it.")
            return None
        use = self.part.uses[source.header]
        use.target = "value"
        use.remark = (
            ""
            if "test" in self.layout.about
            else ", ".join(filter(None, [test, said.winding, said.phase]))
        )
        found = {"row": rows, "test": test, "conclusion": conclusions[rows], "value": np.nan}
        reference, plate = np.full(len(rows), np.nan), None
        if test == _WORDS_ONLY:
            told = read_text(
                Source(source, ELECTRICAL["conclusion"], 0), self.part, bool(self.separator)
            )
            both = zip(np.where(filled, told, "")[rows], conclusions[rows], strict=True)
            found["conclusion"] = ["; ".join(filter(None, texts)) for texts in both]
        else:
            found["value"] = self._numbers(source, rows, test, said.unit, "")
            if test != "ratio deviation" and (plate := self._reference_for(said, test)):
                self.part.uses[plate[0].header].target = "reference"
                units = self._stated(source, rows, said.unit)
                reference = self._numbers(plate[0], rows, test, plate[1].unit, units)
        corrected = "corrected" in said.marks
        return pd.DataFrame(
            found
            | {"winding": said.winding, "phase": said.phase, "tap": said.tap}
            | {"reference": reference, "header": source.header}
            | {"temperature": said.at or np.nan, "own_temperature": corrected}
            | {"reference_temperature": (plate and plate[1].at) or np.nan}
            | {"own_reference_temperature": bool(plate and plate[1].at)}
            | {"of_bushing": "bushing" in said.marks, "place": place}
            | {"rank": 0 if corrected else 2 if "measured" in said.marks else 1}
        )

    def _reference_for(self, said: Said, test: str) -> tuple[Field, Said] | None:
        """The column that names the most of this result, and nothing else."""
        tests = {meant_test(own) for _, own in self.layout.results} - {"", "ratio deviation"}
        main = len(tests) < 2 or test == "turns ratio"
        fitting = [
            (source, plate)
            for source, plate in self.layout.references
            if (
                meant_test(plate.within(Said(said.test))) == test
                if plate.test
                else meant_test(plate) == test or (main and not meant_test(plate))
            )
            and all(
                getattr(plate, n) in ("", getattr(said, n)) for n in ("winding", "phase", "tap")
            )
        ]
        return max(fitting, key=lambda p: bool(p[1].phase) + bool(p[1].winding), default=None)

    def _stated(self, source: Field, rows: Array, unit: str) -> Array:
        """Each row's unit: the cell's own, else the header's, else that of a column of units."""
        units = source.cells.take(rows).map(lambda text: split_unit(text)[1])
        units[units == ""] = unit
        if column := self.layout.about.get("value_unit"):
            beside = column.cells.take(rows).map(_unit_in_cell)
            units = np.where(units == "", beside, units)
        return np.asarray(units)

    def _numbers(
        self, source: Field, rows: Array, test: str, unit: str, usual: Array | str
    ) -> Array:
        """`usual` is the unit of the result, for a reference that names none."""
        among = np.zeros(self.count, bool)
        among[rows] = True
        before = self.part.refused_values
        values = self.reader.plain(Source(self.bare[source.header], ELECTRICAL["value"], 0), among)[
            rows
        ]
        self.refused[rows] |= np.isnan(values) & (self.part.refused_values > before)
        values = self._within_bounds(source, rows, test, values)
        units = self._stated(source, rows, unit)
        units = np.where(units == "", usual, units).astype(object)
        choices = {name: name for name in TEST_UNITS[test] if name}
        answered = self.part.answers.get(f"unit:{source.header}", "")
        if answered and "test" not in self.layout.about:
            units[:] = split_unit(answered)[1] or answered
        else:
            open_ = (units == "") | ((units == "%") & (test == "power factor"))
            if UNIT_OF[test] and (open_ & ~np.isnan(values)).any():
                units[open_] = self._unit_of(test, values[open_], choices, "" in units[open_])
        factors = np.array([factor_of(test, name) for name in units])
        alien = np.isnan(factors) & ~np.isnan(values)
        self.refuse(source, rows[alien], f"not in a unit of {test}")
        self.part.uses[source.header].unit = "" if "test" in self.layout.about else units[0]
        converted = [float(f"{value:.12g}") for value in values * factors]
        return np.where(factors == 1, values, converted)

    def _within_bounds(self, source: Field, rows: Array, test: str, values: Array) -> Array:
        """A megger may read "> 100", which passes where 100 does not. No other bound is of use."""
        signs = source.cells.take(rows).map(lambda text: _BOUNDS.get(text[:1], 0), int)
        if not signs.any():
            return values
        if "insulation" not in test:
            self.refuse(source, rows[signs != 0], "a bound, and no result")
            return np.where(signs == 0, values, np.nan)
        self.part.warn("An insulation resistance with < or > was stored 0.1 % beyond its bound.")
        return np.asarray((values * (1 + signs / 1000)).round(9))

    def _unit_of(self, test: str, values: Array, choices: dict[str, str], bare: bool) -> str:
        """For results that name no unit, or a power factor that does not look like its "%"."""
        key, usual = f"unit:{test}", usual_size(values)
        low, high = _USUAL.get(test, (0, np.inf))
        # 5 is a sound core in GΩ and a faulty one in MΩ; only our own table implies the unit.
        unsure = test == "core insulation" and usual <= 100 and "test" not in self.layout.about
        if usual < low or (bare and usual > high) or unsure:
            text = f"The {test} is about {usual:.3g}. Which unit is it in?"
            return self.part.ask(Question(key, text, choices)) or UNIT_OF[test]
        if test not in _USUAL and (given := self.part.answer(key, choices)):
            return given
        if test not in (*_USUAL, "ratio deviation"):
            self.part.warn(f"No unit is given for the {test}; it was taken as {UNIT_OF[test]}.")
        return UNIT_OF[test]

    def refuse(self, source: Field, rows: Array, cause: str) -> None:
        mask = np.zeros(self.count, bool)
        mask[rows] = True
        self.part.refuse(source, mask & ~self.refused, cause)
        self.part.refused_values += int((mask & ~self.refused).sum())
        self.refused |= mask


def _without_units(source: Field) -> Field:
    cells = source.cells
    texts = [text if is_missing(text) else split_unit(text)[0] for text in cells.texts.tolist()]
    bare = [re.sub(r"\s*(:\s*1|\(\s*\))$", "", text) for text in texts]
    return replace(source, cells=replace(cells, texts=Cells.of(bare).texts))


def _unit_in_cell(text: str) -> str:
    """A word that is no known unit stays, and fits no test."""
    if (is_missing(text) and text != "%") or text.casefold() in ("ratio", "index", "1", "none"):
        return ""
    return {"A": "A", "pf": "pF", "PF": "pF"}.get(text) or split_unit(text)[1] or text


def _scale(header: str) -> str | None:
    return "°F" if re.search(r"(?i)(°|deg\w*|[ _(])\s?f\)?$", header) else None
