"""What each column of a tester's sheet holds, and whether the block is such a sheet at all."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from analytics.records.electrical import BUSHING_TYPES, TEST_UNITS
from analytics.records.readers.meaning.guessing import holds_numbers
from analytics.records.readers.notation.electrical import (
    Said,
    bushing_type,
    meant_test,
    said_in,
    split_unit,
)
from analytics.records.readers.notation.numbers import is_number
from analytics.records.readers.notation.roles import role_of
from analytics.records.readers.notation.words import fold, split_humps, tokens
from analytics.records.readers.part import Field, Part
from analytics.records.readers.tables.measurements import measurement_named

_TEMPERATURE = r"(temp\w*|t|温 度|температура)( deg\w*)?( [cf])?"
# Where several columns fit one name, the earlier pattern wins.
_DESCRIBED = (
    ("test", r"(test|measurement) (type|name|kind)|type of test|test|prufung|prueba|ensaio|essai"),
    ("bushing_serial", r"bushing (serial|s ?n)( no| number| num)?"),
    ("bushing", r"bushing( (id|position|pos|designation|name|no|terminal|phase|location))?"),
    ("bushing", r"durchfuhrung|bucha|boquilla|traversee|ввод|套 管"),
    (
        "winding",
        r"windings?( tested| pair| side)?|wicklung|devanado|enrol\w+|enroul\w+|обмотка|绕 组",
    ),
    ("winding", r"insulation( tested)?|specimen|side|measurement|connection|configuration"),
    ("winding", r"(test )?mode"),
    ("phase", r"phases?( or terminals)?|ph|fase|фаза|相 别|term(inals?)?|designation"),
    (
        "tap",
        r"((oltc|ltc) )?(tap|taps)( (position|pos|no|number))?|stufe|toma|分 接( 位 置)?|档 位",
    ),
    ("position", r"position|pos"),
    ("reference_temperature", rf"(ref|reference|factory) {_TEMPERATURE}"),
    ("temperature", rf"(winding|wdg) {_TEMPERATURE}"),
    ("temperature", rf"((test|oil|top oil|apparatus) )?{_TEMPERATURE}"),
    (
        "conclusion",
        r"(tester s )?(conclusion|assessment|finding|remarks?|comments?|notes?|verdict)",
    ),
)
_UNIT_HEADER = re.compile(r"value unit|units?( of measure)?|uom|einheit|unidad|单 位")
_TOLD_TEMPERATURE = re.compile(
    r"(?i)\b(?:winding|wdg|oil|test)\W{1,2}temp\w*[^\w-]{0,6}(?:C|(?P<before>F))?[^\w-]{0,6}"
    r"(?P<degrees>-?\d{1,3}(?:[.,]\d+)?)(?![\d/-])(?P<after> ?°? ?F\b)?"
)
_ANSWERED = {
    "value": Said(marks=frozenset({"value"})),
    "reference": Said(marks=frozenset({"reference"})),
    "power_factor": Said("power factor"),
    "capacitance": Said("capacitance"),
    "nameplate_power_factor": Said("power factor", marks=frozenset({"reference"})),
    "nameplate_capacitance": Said("capacitance", marks=frozenset({"reference"})),
}
_OWN = {name for name, _ in _DESCRIBED} | {"type", "value_unit"}
# Oil, load and nameplates go by these words too.
_SHARED = ("", "power factor", "ratio", "resistance", "impedance")
# A gas's formula is a terminal only beside its neighbours.
_NEIGHBOURS = {"H2": {"H1", "H3"}, "CO": {"AO", "BO"}}


@dataclass
class Layout:
    """`about` holds the columns that describe a row, and `results` those of numbers."""

    title: Said
    about: dict[str, Field] = field(default_factory=dict)
    results: list[tuple[Field, Said]] = field(default_factory=list)
    references: list[tuple[Field, Said]] = field(default_factory=list)
    aside: list[Field] = field(default_factory=list)
    """Results of no use here, such as the test tap's capacitance or a limit."""
    unclear: list[Field] = field(default_factory=list)
    """Numbers under a header that names a test or a phase, and something unknown too."""
    temperature: float | None = None
    """Of the winding, °C, where the lines above the table give it."""

    @property
    def measured(self) -> list[Field]:
        return [*(field for field, _ in (*self.results, *self.references)), *self.aside]

    def names_tests(self, said: Said) -> bool:
        """Whether a result can only be that of an electrical test."""
        labelled = bool(said.phase or said.winding or "bushing" in said.marks)
        if said.test not in _SHARED or (meant_test(said) and (labelled or "Ω" in said.unit)):
            return True
        return meant_test(said) == "capacitance"

    def is_evident(self) -> bool:
        own = [said for _, said in self.results]
        if any(map(self.names_tests, own)):
            return True
        placed = any(self._names_places(name) for name in ("winding", "bushing", "phase", "tap"))
        supported = placed or "bushing" in self.title.marks or bool(self.title.winding)
        if any(said.test for said in own):
            compared = any(said.test != "power factor" for _, said in self.references)
            return supported or compared or self.title.test not in _SHARED
        if "test" in self.about and own:
            named = [s for s in map(said_in, self.about["test"].cells.sample()) if not s.unknown]
            if any(self.names_tests(s) or (s.test and supported) for s in named):
                return True
            if any(s.test == "impedance" or (s.test and self.references) for s in named):
                return True
            # Unknown tests of a winding are refused by name, not taken for something else.
            return "winding" in self.about and placed
        phases = [said.phase for said in own if said.phase]
        between = sum(bool(re.fullmatch(r"([HXY]\d-?|\d[UVWN]-?){2,}", p)) for p in phases) > 1
        between |= {"H1", "H2", "H3"} <= set(phases)
        titled = self.title.test not in _SHARED or (
            bool(self.title.test) and (supported or len(phases) > 1)
        )
        return bool(own) and (titled or between or (len(phases) > 2 and "tap" in self.about))

    def _names_places(self, name: str) -> bool:
        if name not in self.about:
            return False
        cells = self.about[name].cells
        if name == "phase":  # A bank of single-phase units has phases too.
            return (
                cells.share(lambda text: re.search(r"\d", said_in(text).phase) and text[0] != "L")
                > 0.5
            )
        return bool(cells.sample())


def layout_of(fields: list[Field], part: Part, titles: Sequence[str]) -> Layout:
    own, wider = _title(titles[::-1]), _title([part.sheet, part.file.rpartition(".")[0]])
    alike = (own.test,) if own.test else ("power factor", "capacitance") if own.marks else None
    layout = Layout(own.within(wider) if not alike or wider.test in ("", *alike) else own)
    described: list[tuple[int, str, Field]] = []
    for source in (column for column in fields if not column.target):
        answered = part.answers.get(f"column:{source.header}", "")
        if answered in _OWN:
            described.append((-1, answered, source))
        elif answered in _ANSWERED:
            said = replace(said_in(source.name), test="", marks=frozenset())
            _add(layout, source, _ANSWERED[answered].within(said))
        elif answered:
            continue
        elif found := _described(source):
            described.append((*found, source))
        elif not (said := said_in(source.name)).unknown and said != Said():
            _add(layout, source, said)
        elif (meant_test(said) or said.phase) and holds_numbers(source):
            layout.unclear.append(source)
    for _, name, source in sorted(described, key=lambda item: item[0]):
        layout.about.setdefault(name, source)
    if told := next(filter(None, map(_TOLD_TEMPERATURE.search, titles[::-1])), None):
        degrees = float(told["degrees"].replace(",", "."))
        layout.temperature = (degrees - 32) / 1.8 if told["before"] or told["after"] else degrees
    _drop_gases(layout)
    _settle_symbols(layout)
    _name_conclusions(layout)
    return layout


def is_as_stored(table: str, fields: list[Field]) -> bool:
    """False for a template of these tests that is filled in with a tester's own words."""
    cells = {source.name: source.cells for source in fields}
    if table == "bushings":
        return set(cells["type"].map(str)) <= {"", *BUSHING_TYPES}
    if table != "electrical":
        return True
    named = set(zip(cells["test"].map(str), cells["value_unit"].map(str), strict=True))
    return all(test in TEST_UNITS and unit in ("", *TEST_UNITS[test]) for test, unit in named)


def _title(lines: Sequence[str]) -> Said:
    """A title is prose: only its test, its winding, its unit and the word "bushing" count.

    The nearest line comes first. What lies beyond a line that names the subject is another table's.
    """
    title = Said()
    for said in map(said_in, lines):
        several = any(" " in word or word == "capacitance" for word in said.unknown)
        winding = said.winding if said.winding in ("HV", "LV", "TV") else ""
        if said.test and not several and "aside" not in said.marks:
            title = title.within(Said(said.test, said.unit, winding))
        elif not (said.test or said.unknown):
            title = title.within(Said(winding=winding))
        title = title.within(Said(marks=said.marks & {"bushing"}))
        if title.test or title.marks:
            break
    return title


def _described(source: Field) -> tuple[int, str] | None:
    words, cells = " ".join(tokens(fold(split_humps(source.name[:200])))), source.cells
    if _UNIT_HEADER.fullmatch(words):
        units = cells.share(lambda text: split_unit(text)[1] or text in ("-", "A", "ratio", "PF"))
        return (0, "value_unit") if units > 0.3 or not cells.sample() else None
    if re.search(r"type|typ|tipo|insulation|construction", words):
        kinds = cells.share(bushing_type) > 0.3
        if (
            kinds
            or words in ("bushing type", "insulation type")
            or (words == "type" and not cells.sample())
        ):
            return 0, "type"
    for rank, (name, pattern) in enumerate(_DESCRIBED):
        if re.fullmatch(pattern, words) and (words != "t" or "temperature" not in name):
            if name == "position":
                return rank, "tap" if cells.share(is_number) > 0.5 else "phase"
            if words == "measurement" and cells.share(lambda text: said_in(text).test) > 0.5:
                return rank, "test"
            return (rank, name) if name != "winding" or not holds_numbers(source) else None
    return (len(_DESCRIBED), "test") if role_of(source.name) == "test" else None


def _add(layout: Layout, source: Field, said: Said) -> None:
    if "aside" in said.marks:
        layout.aside += [source] * bool(
            meant_test(said) and (said.unit == "pF" or not measurement_named(source.name))
        )
    elif "reference" in said.marks:
        layout.references.append((source, said))
    elif said.test or said.phase or said.winding or said.tap or said.marks or meant_test(said):
        layout.results.append((source, said))


def _drop_gases(layout: Layout) -> None:
    phases = {said.phase for _, said in layout.results}
    layout.results = [
        (source, said)
        for source, said in layout.results
        if said.test or said.unit or phases & _NEIGHBOURS.get(said.phase, phases)
    ]


def _settle_symbols(layout: Layout) -> None:
    """In "C (pF)" and "R (Ω)" the letter is the quantity, except beside a phase B, or S or Y."""
    results = [said for _, said in layout.results]
    phases = {(said.winding, said.phase) for said in results if meant_test(said) == "capacitance"}
    lettered = any(said.phase in ("S", "Y") for said in results)
    for columns in (layout.results, layout.references):
        for at, (source, said) in enumerate(columns):
            if said.test == "capacitance" and not said.phase and (said.winding, "B") in phases:
                columns[at] = source, replace(said, phase="C" * ("C" in tokens(source.name)))
            elif said.phase == "R" and not (said.test or lettered):
                columns[at] = source, replace(said, test="resistance", phase="")


def _name_conclusions(layout: Layout) -> None:
    """A "Result" in words is the tester's conclusion; other columns of words are no results."""
    worded = [
        (source, said)
        for source, said in layout.results
        if source.cells.sample()
        and not source.cells.share(lambda text: is_number(split_unit(text)[0].strip("() ")))
        and "frequency response" not in (said.test, layout.title.test)
    ]
    if "test" in layout.about and len(worded) == len(layout.results):
        return
    for source, said in worded:
        layout.results = [pair for pair in layout.results if pair[0] is not source]
        if said == _ANSWERED["value"]:
            layout.about.setdefault("conclusion", source)
    told = layout.title.test == "frequency response" or "test" in layout.about
    if not layout.results and told and "conclusion" in layout.about:
        layout.results.append((layout.about.pop("conclusion"), _ANSWERED["value"]))
