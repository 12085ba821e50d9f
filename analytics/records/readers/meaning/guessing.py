"""Columns of numbers that no header word settles, but that may be a reading."""

import re
from difflib import SequenceMatcher
from functools import cache

import numpy as np

from analytics.records.columns import Column
from analytics.records.delivery import Question
from analytics.records.readers.meaning.source import GUESSED, Source, known_numbers, usual_size
from analytics.records.readers.notation import units
from analytics.records.readers.notation.headers import columns_read, is_lookalike, match_header
from analytics.records.readers.notation.numbers import is_number
from analytics.records.readers.notation.roles import role_of
from analytics.records.readers.notation.words import (
    fold,
    listed,
    root,
    split_humps,
    tokens,
)
from analytics.records.readers.part import IGNORE, Field, Part
from analytics.records.tables import FAULT_GASES, GASES, HOT_DISSIPATION, TABLES

# The least, the commonest and the greatest median of a real column, in its own unit.
_USUAL = {
    **dict.fromkeys(FAULT_GASES, (0.0, 15.0, 50_000.0)),
    "co": (5, 300, 3000),
    "co2": (50, 2500, 30_000),
    "o2": (100, 10_000, 40_000),
    "n2": (5000, 60_000, 150_000),
    "water": (1, 14, 120),
    "bdv": (10, 55, 110),
    "acidity": (0.003, 0.05, 0.8),
    "ift": (10, 32, 55),
    "colour": (0.5, 1.5, 8),
    "dissipation": (0.0001, 0.1, 20),
    **dict.fromkeys(HOT_DISSIPATION.values(), (0.0001, 1, 60)),
    "furan": (0.005, 100, 10_000),
    "dp": (150, 700, 1400),
    "load_pu": (0.01, 0.6, 1.5),
    "ambient": (1, 18, 42),
    "top_oil": (15, 50, 110),
    "hot_spot": (20, 65, 150),
    "mva": (0.01, 30, 1500),
    "kv": (3, 110, 800),
    "year": (1920, 1995, 2050),
}
_CORE_TESTS = ("water", "bdv", "acidity", "ift")
_OTHER_THINGS = listed("words", "other_quantities")
_OTHER_SHAPES = re.compile(
    r"c[3-6]h\d+|[rsfx]\d|\d?(hmf|fol|acf|mef)|.*(temp|count|index|result).*"
)


def guesses(fields: list[Field], found: list[Source], table: str) -> list[list[Source]]:
    """For each of the unused `fields` that may be a reading, what it may be, likeliest first."""
    have = {source.column.name for source in found}
    lacking = [c for c in TABLES[table].columns if c.name in _USUAL and c.name not in have]
    ranked = [options for field in fields if (options := _options(field, lacking, have, table))]
    taken: set[str] = set()
    chosen = []
    for options in sorted(ranked, key=lambda options: options[0].rank):
        if free := [source for source in options if source.column.name not in taken]:
            taken.add(free[0].column.name)
            chosen.append(free)
    return chosen


def ask_about(guessed: list[list[Source]], part: Part) -> list[Source]:
    """One question for them all. Until it is answered the likeliest meanings fill the preview."""
    likeliest = [options[0] for options in guessed]
    part.doubtful |= {source.field.header: source.column.name for source in likeliest}
    answer: str | None = "each"
    if len(guessed) > 1:
        listed = ", ".join(f"“{s.field.header}” as {s.column.label.lower()}" for s in likeliest)
        choices = {
            "yes": "Yes, read them so",
            "no": "No, leave them out",
            "each": "Ask me for each",
        }
        text = f"Some headers are not known here. Shall these be read: {listed}?"
        answer = part.ask(Question("guesses", text, choices))
    if answer == "each":
        for options in guessed:
            part.ask(_question(options))
    elif answer:
        for source in likeliest:
            meant = source.column.name if answer == "yes" else IGNORE
            part.learned[f"column:{source.field.header}"] = meant
            part.uses[source.field.header].remark = "" if answer == "yes" else "left out by you"
    return [] if answer == "no" else likeliest


def holds_numbers(source: Field) -> bool:
    return source.cells.share(is_number) > 0.5


def _question(options: list[Source]) -> Question:
    header, labels = options[0].field.header, [source.column.label.lower() for source in options]
    choices = {
        s.column.name: s.column.label + (f" in {unit}" if (unit := s.unit or s.column.unit) else "")
        for s in options
    }
    text = f"Does “{header}” hold {' or '.join(labels[:3])}?"
    return Question(f"column:{header}", text, choices | {IGNORE: "No, leave it out"})


def _options(source: Field, lacking: list[Column], have: set[str], table: str) -> list[Source]:
    match = match_header(source.name, table)
    rest, unit = units.split_unit(fold(source.name))
    if match and not match.objection and match.column.name in FAULT_GASES:
        # A fault gas left out could turn a verdict, so its values need not look usual.
        wanted = match.column in lacking and source.cells.sample()
        return [Source(source, match.column, GUESSED, match.unit)] if wanted else []
    words = tokens(rest)
    spelt = set(map(root, [*words, *tokens(fold(split_humps(source.name)))]))
    spelt |= {word for word in _OTHER_THINGS if word >= "一" and word in source.name}
    if (
        not source.name
        or role_of(source.name)
        or not holds_numbers(source)
        or (match and match.objection)
    ):
        return []
    if spelt & _OTHER_THINGS or any(map(_OTHER_SHAPES.fullmatch, words)) or is_lookalike(rest):
        own = {root(word) for c in lacking for alias in _spellings(c) for word in alias}
        if not (match and spelt & _OTHER_THINGS <= own | {"load"} and match.column in lacking):
            return []
    values = known_numbers(source)
    if len(values) > 2 and (np.diff(values) == 1).all():
        return []
    scored = []
    for column in lacking:
        size = _size_in(column, usual_size(values), unit)
        low, commonest, high = _USUAL[column.name]
        named = match is not None and match.column.name == column.name
        cue = 0 if named else _cue(words, unit, column, have)
        if cue is not None and low <= size <= high:
            scored.append((cue, abs(np.log(size / commonest)), column))
    best = min((cue for cue, _, _ in scored), default=0)
    scored.sort(key=lambda entry: entry[:2])
    return [
        Source(source, column, GUESSED + cue, unit if units.accepts(column, unit) else None)
        for cue, _, column in scored
        if cue == best
    ]


def _size_in(column: Column, size: float, unit: str | None) -> float:
    """The size in the column's own unit, or NaN if the header's unit is foreign to it."""
    conversion = units.conversion(column, unit)
    return np.nan if conversion is None else (size - conversion[0]) * conversion[1]


def _cue(words: list[str], unit: str | None, column: Column, have: set[str]) -> int | None:
    """How a header hints at a column: 1 by its spelling, 2 by its unit, 3 by filling a gap."""
    gas_is_missed = column.name in FAULT_GASES and len(have & set(FAULT_GASES)) >= 3
    if column.name in GASES and len(have & set(GASES)) < 2:
        return None
    if words and any(_is_short_for(words, alias) for alias in _spellings(column)):
        return 1
    if unit and unit not in ("%", "fraction", "pu", "years"):
        return 2 if gas_is_missed or column.name not in (*GASES, "year") else None
    test_is_missed = column.name in _CORE_TESTS and len(have & set(_CORE_TESTS)) >= 2
    return 3 if unit is None and (gas_is_missed or test_is_missed) else None


@cache
def _spellings(column: Column) -> list[list[str]]:
    return [tokens(fold(name)) for name in (column.label, column.name, *column.aliases)]


def _is_short_for(words: list[str], alias: list[str]) -> bool:
    """Initials ("BV"), beginnings ("Ac", "Int. tens."), consonants ("Wtr") or a slip of the pen."""
    header, whole = "".join(words), "".join(alias)
    if len(header) < 2 or header[0] != whole[:1]:
        return False
    telling = [word for word in alias if len(word) > 3]
    return (
        header in ("".join(w[0] for w in alias), "".join(w[0] for w in telling))
        or whole.startswith(header)
        or (len(words) == len(telling) and all(map(str.startswith, telling, words)))
        or (len(header) > 2 and re.sub("(?<=.)[aeiou]", "", whole).startswith(header))
        or (len(header) > 4 and SequenceMatcher(None, header, whole).ratio() >= 0.8)
    )


def breakdown_beside_samples(found: list[Source]) -> list[Source]:
    """Among oil tests a bare "kV" that varies within a unit is no rating."""
    by_name = {source.column.name: source for source in reversed(found)}
    voltage, names = by_name.get("kv"), by_name.get("transformer")
    if voltage is None or "bdv" in by_name or voltage.rank < 0 or voltage.field.target:
        return []
    values = known_numbers(voltage.field)
    units_named = len(names.field.cells.sample(10_000)) if names else 1
    varied = len(set(values.tolist())) > min(units_named, 12)
    if not varied or not _USUAL["bdv"][0] <= usual_size(values) <= values.max() <= _USUAL["bdv"][2]:
        return []
    return [Source(voltage.field, columns_read("oil")["bdv"], GUESSED), voltage]
