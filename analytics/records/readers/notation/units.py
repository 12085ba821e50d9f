"""Units as they are written, and what each is worth in a column's own unit."""

import re
from functools import lru_cache

from analytics.records.aliases import entries, section
from analytics.records.columns import Column
from analytics.records.readers.notation.words import fold

_PER = r"[\s.·∙⋅*]{{0,3}}{}\^?-1"
_SYMBOLS = {
    "ppm": r"ppm(?:\s?\(?[vw]/[vw]\)?|\s?[vw])?|vpm|ul\s?[/_ ]\s?l|ml/m3|umol/mol|x?10\^?-6"
    + "|ul"
    + _PER.format("l"),
    "ppb": r"ppb(?:\s?\(?[vw]/[vw]\)?|\s?[vw])?|nl\s?/\s?l",
    "mg/kg": r"mg\s?[/_ ]\s?kg|ug\s?/\s?g|g/t|mg" + _PER.format("kg"),
    "µg/kg": r"ug\s?[/_ ]\s?kg|ng\s?/\s?g",
    "mg/L": r"mg\s?/\s?l|ug\s?/\s?ml|mg" + _PER.format("l"),
    "µg/L": r"ug\s?/\s?l",
    "mL/L": r"ml\s?/\s?l",
    "mg KOH/g": r"mg\s?koh"
    + _PER.format("g")
    + r"|koh\s?mg\s?/\s?g"
    + r"|mg[\s_.]{0,2}(?:d[ei] |of )?koh\s?[/_ ]?\s?gm?|mg\s?/\s?g(?:\s?koh)?|mg\s?koh",
    "mN/m": r"m\s?n\s?[/_ ]\s?m|d[yi]n(?:es?|as?)?\s?[/_ ]\s?cm|dynes?|mn" + _PER.format("m"),
    "N/m": r"n/m",
    "m/s²": r"m?m\s?/\s?s\^?2",
    "mm/s": r"mm\s?[/_ ]\s?s(?:ec)?|mmps",
    "µm/s": r"um\s?/\s?s",
    "cm/s": r"cm\s?/\s?s",
    "m/s": r"m\s?/\s?s",
    "in/s": r"in(?:ch)?\s?[/_]\s?s(?:ec)?|ips",
    "kV/cm": r"kv\s?/\s?[cm]m",
    "kV": r"k\s?v(?:\s?/\s?2[.,]5\s?mm)?|kilo[ _]?volts?",
    "MVAr": r"mvar",
    "kVAr": r"kvar",
    "MVA": r"mva",
    "kVA": r"k\s?va",
    "MW": r"mw",
    "kW": r"k\s?w",
    "kA": r"k\s?a",
    "pu": r"p\.?u\.?|per[ _]unit",
    "Hz": r"hz",
    "°C": r"[°o]\s?c|deg(?:rees)?[ _.]?c|celsius",
    "°F": r"°\s?f|deg(?:rees)?[ _.]?f|fahrenheit",
    "%": r"vol\.?[ -]?%|%\s?(?:vol|v/v)|%",
}
# Too short to pick out of running text: these count only alone, in brackets or as a last word.
_LETTERS = {"a": "A", "v": "V", "va": "VA", "c": "°C", "f": "°F", "k": "K", "g": "g", "um": "µm"}
_LETTERS |= {"а": "A", "в": "V"}  # Cyrillic
_LENGTHS = {"km": "km", "m": "m", "ft": "ft", "feet": "ft", "mi": "miles", "miles": "miles"}
_ALONE = {**_LETTERS, "h": "hours", "db": "dB", **_LENGTHS} | dict.fromkeys(
    ("year", "yr", "y", "tahun", "年"), "years"
)


def _pattern(written: str) -> str:
    """A listed spelling, whose dots and spaces may be left out."""
    loose = {" ": r"\s?", ".": r"\.?\s?", "/": r"\s?/\s?"}
    pattern = "".join(loose.get(letter) or re.escape(letter) for letter in fold(written))
    return pattern.removesuffix(r"\s?")


_IN_WORDS = [(written, unit) for unit in section("units") for written in entries("units", unit)]
_SPELLINGS = [
    *((_pattern(text), unit) for text, unit in sorted(_IN_WORDS, key=lambda pair: -len(pair[0]))),
    *((pattern, unit) for unit, pattern in _SYMBOLS.items()),
]
_UNITS = tuple(unit for _, unit in _SPELLINGS)
_ANY = "|".join(f"({pattern})" for pattern, _ in _SPELLINGS)
_WHOLE = re.compile(_ANY)
_WITHIN = re.compile(rf"(?:(?<![a-zа-я])|(?=%|°|pp[mb]))(?:{_ANY})(?:(?![a-zа-я])|(?<=%))")
_TRAILING = re.compile(rf"[(\[]({'|'.join(_ALONE)})[)\]]|[ _]({'|'.join(_LETTERS)})$")

_GAS = {"ppm": 1.0, "ppb": 1e-3, "mL/L": 1e3, "%": 1e4, "% of oil": 1e4}
# Per litre of oil is taken as per kilogram, as labs do; the two differ by about a tenth.
_WATER = {"ppm": 1.0, "mg/kg": 1.0, "mg/L": 1.0, "% by mass": 1e4}
_FURAN = {"ppb": 1, "ppm": 1e3, "µg/kg": 1, "mg/kg": 1e3, "µg/L": 1, "mg/L": 1e3}
_FACTORS: dict[str, dict[str, float]] = {
    "ppm": _GAS,
    "ppb": _FURAN | {"% by mass": 1e7},
    "kV": {"kV": 1, "V": 1e-3},
    "MVA": {"MVA": 1, "kVA": 1e-3, "VA": 1e-6},
    "mN/m": {"mN/m": 1, "N/m": 1e3},
    "%": {"%": 1, "pu": 100, "fraction": 100},
    "pu": {"pu": 1, "%": 0.01},
    "mm/s": {"mm/s": 1, "µm/s": 1e-3, "cm/s": 10, "m/s": 1e3, "in/s": 25.4},
    "°C": {"°C": 1, "°F": 5 / 9, "K": 1},
    "K": {"K": 1, "°C": 1},
    "m": {"m": 1, "ft": 0.3048, "km": 1e3},
    "km": {"km": 1, "m": 1e-3, "miles": 1.609344},
    "years": {"years": 1, "months": 1 / 12, "days": 1 / 365.25, "hours": 1 / 8766},
}
_ZERO_CELSIUS = {"°F": 32.0, "K": 273.15}

NEED_RATING = ("MVA", "MW", "kVA", "kW", "A", "kA")
"""Units that become per unit only when divided by the transformer's rating."""


@lru_cache(maxsize=2_000)
def unit_named(text: str) -> str | None:
    """The unit that a whole cell names."""
    folded = fold(text).strip(" ()[].*").removeprefix("in ").replace("_per_", "/")
    found = _WHOLE.fullmatch(folded)
    return _UNITS[found.lastindex - 1] if found and found.lastindex else _ALONE.get(folded)


def split_unit(folded: str) -> tuple[str, str | None]:
    """A folded header without its unit, and the unit. A test temperature is not the unit."""
    found = list(_WITHIN.finditer(folded))
    named = [
        _UNITS[hit.lastindex - 1]
        for hit in found
        if hit.lastindex
        and not (
            _UNITS[hit.lastindex - 1] in ("°C", "°F")
            and folded[: hit.start()].strip()[-1:].isdigit()
        )
    ]
    rest = _WITHIN.sub(" ", folded)
    if not named and (letter := _TRAILING.search(rest)):
        before = rest[: letter.start()]
        return before + " " + rest[letter.end() :], (
            None if letter[2] == "c" and before[-1:].isdigit() else _ALONE[letter[1] or letter[2]]
        )
    return rest, named[-1] if named else None


def units_for(column: Column) -> dict[str, float]:
    """The units that a column may come in, each with its factor."""
    if column.name == "water":
        return _WATER
    return _FACTORS.get(column.unit, {column.unit: 1.0} if column.unit else {})


def accepts(column: Column, unit: str | None) -> bool:
    if unit is None or (column.name == "year" and unit == "years"):
        return True
    return unit in units_for(column) or (column.unit == "pu" and unit in NEED_RATING)


def conversion(column: Column, unit: str | None) -> tuple[float, float] | None:
    """`(zero, factor)` such that (value − zero) × factor is in the column's unit."""
    if unit is None or column.name == "year":
        return 0.0, 1.0
    factor = units_for(column).get(unit)
    if factor is None:
        return None
    return _ZERO_CELSIUS.get(unit, 0.0) if column.unit == "°C" else 0.0, factor
