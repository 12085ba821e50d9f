"""Which column a header names.

A header matches only if every word in it is accounted for: "H2 (ppm)" is hydrogen, while
"H2 rate", "H2 limit" and "CH4/H2" are not. Words that are neither harmless nor telling are
reported as `extra`, for the caller to judge against the other headers.
"""

import re
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import NamedTuple

from analytics.records.aliases import GROUP
from analytics.records.columns import Column
from analytics.records.readers.notation import units
from analytics.records.readers.notation.choices import breakdown_method
from analytics.records.readers.notation.misspelt_gases import gas_meant
from analytics.records.readers.notation.short_forms import corrected, taken_apart, written_out
from analytics.records.readers.notation.vocabulary import (
    COMPARTMENT,
    FILLER,
    JOINING,
    LOOKALIKES,
    NAMING,
    NOT_A_READING,
    NOT_THE_DATE,
    OWNERS,
    PADDING,
    PHASE,
    PHRASES,
    STANDARDS,
    TIME,
    Named,
    Words,
    columns_read,
    keys_of,
    vocabulary,
)
from analytics.records.readers.notation.words import fold, listed, split_humps, stem, tokens
from analytics.records.tables import BDV_METHODS, GASES, HOT_DISSIPATION, OIL_TESTS, TABLES

__all__ = [
    "COMPARTMENT",
    "PHASE",
    "TIME",
    "Match",
    "columns_read",
    "is_lookalike",
    "is_name_on_site",
    "match_header",
    "temperature_in",
]

_DATE = listed("words", "date")
_FOR_DATES = (listed("words", "in_dates") | FILLER) - {"by"}
_FOR_REGISTER = OWNERS | JOINING | listed("words", "numbering")
_FOR_LABELS = OWNERS | JOINING | NAMING | listed("words", "oil")
_GENERAL = OWNERS | NAMING | FILLER
_NUMBERED_METHOD = re.compile(
    rf"(?:{'|'.join(STANDARDS)})d?\d{{3,5}}[a-z]?|d\d{{3,4}}[a-z]?|siml\d+"
    r"|6[0-2]\d{3}|877|924|971|974|1500|1533|1816|3612|5837"
)
_RATE = re.compile(r"(pp[mb]|/l)\)?\s?/\s?[adhjmwy][a-z]?\b")
_LIMIT_IN_BRACKETS = re.compile(
    r"(?<=[(\[（])(?:m[aá]x|m[ií]n|limit|макс|мин|не более|не менее|[<≤≥])[.: ]*\d[\d.,]*"
    r"(?=\s?(?:[)\]）%]|pp[mb]|kv|mg|mn))",
    re.IGNORECASE,
)
_TEST_TEMPERATURE = re.compile(r"(2[035]|70|80|90|100)[cс]?")
_PREFIX = "[pnuµμmkMG]"
_LONGEST_NAME = 10  # tokens
_AFTER_ALL_ALIASES = 8 * GROUP


@dataclass(frozen=True)
class Match:
    """`rank` orders rival headers, lowest first. With an `objection` the header is not used."""

    column: Column
    rank: int
    unit: str | None = None
    extra: tuple[str, ...] = ()
    objection: str = ""
    rival: Column | None = None
    """Another gas that the same header names, as in "Ethane (C2H4)"."""

    @property
    def sure(self) -> bool:
        return not (self.extra or self.objection)


class _Segment(NamedTuple):
    """A known name or another word: as written, as listed, and the column that it names."""

    text: str
    root: str
    named: Named | None
    words: Words


@lru_cache(maxsize=50_000)
def match_header(header: str, table: str) -> Match | None:
    if not 0 < len(header) <= 150:
        return None
    readings = [match for text in _spacings(header) for match in _readings(text, table)]
    match = min(readings, key=_doubts, default=None)
    if match and match.column.name == "dissipation":
        return _by_temperature(header, table, match)
    if match and match.column.name == "bdv":
        return replace(match, rank=_breakdown_rank(header, match.rank))
    if match and match.column.unit and not units.unit_named(match.column.unit):
        return _with_declared_unit(header, table, match)
    return match


def temperature_in(header: str) -> str:
    """The temperature of a dissipation test that a header names, such as "90"; else ""."""
    words = (word for text in _spacings(header) for word in _split(text)[2])
    return next((found[1] for word in words if (found := _TEST_TEMPERATURE.fullmatch(word))), "")


def _by_temperature(header: str, table: str, match: Match) -> Match:
    celsius = temperature_in(header)
    if int(celsius or 0) <= 25:
        return match
    if celsius not in HOT_DISSIPATION:
        return replace(match, objection=f"measured at {celsius} °C, for which there is no limit")
    extra = tuple(word for word in match.extra if not _TEST_TEMPERATURE.fullmatch(word))
    return replace(match, column=columns_read(table)[HOT_DISSIPATION[celsius]], extra=extra)


def _with_declared_unit(header: str, table: str, match: Match) -> Match | None:
    """A unit that only its column knows, such as pF, counts as declared; nF is then refused."""
    own = match.column.unit
    base = re.escape(re.sub(rf"^{_PREFIX}(?=.)", "", own))
    stated = re.search(rf"[ ,_(\[]+({_PREFIX}?{base})[)\]]?$", header)
    if stated is None:
        return match
    if stated[1] != own:
        return replace(match, objection=f"in {stated[1]}, which is not a unit of this column")
    return match_header(header[: stated.start()], table)


def is_lookalike(text: str) -> bool:
    """Whether a heading over several columns says that they hold limits, rates or the like."""
    return any(part.root in LOOKALIKES for part in _segments(_split(fold(text))[2], "oil"))


def is_name_on_site(header: str) -> bool:
    """Whether a header such as "Designation" names a unit as its crew does, and not by an id."""
    match = match_header(header, "transformers")
    if match is None or not match.sure:
        return False
    return match.column.name == "transformer" and match.rank > 2 * GROUP


def _doubts(match: Match) -> tuple[bool, int]:
    return bool(match.objection), len(match.extra)


@lru_cache(maxsize=20_000)
def _spacings(header: str) -> Words:
    """The header as it is, with its humps apart, and with "PF100" or "BDV2" apart."""
    header = _LIMIT_IN_BRACKETS.sub("", re.sub(r"^\d\d?[.)] ", "", header))
    humps = fold(split_humps(header))
    numbered = re.sub(
        r"(?<![a-z])(pf|d?df|fp|bdv|tand|delta|tg|fal|diel[a-z]*)(?=\d)", r"\1 ", humps
    )
    return tuple(dict.fromkeys((fold(header), humps, numbered)))


@lru_cache(maxsize=20_000)
def _split(folded: str) -> tuple[Words, str | None, Words]:
    """The words beside the unit, the unit, and all the words."""
    rest, unit = units.split_unit(folded)
    return tuple(tokens(rest)), unit, tuple(tokens(folded))


def _readings(folded: str, table: str) -> list[Match]:
    """The header with its unit set aside, and whole, since "kV" may be the name itself."""
    rest, unit, words = _split(folded)
    found = []
    if match := _match_alone(rest, unit, table) or _match_any_form(rest, folded, table):
        if not units.accepts(match.column, unit):
            match = replace(match, objection=f"in {unit}, which is not a unit of this column")
        found.append(replace(match, unit=unit))
    if rest != words:
        whole = _match_words(words, folded, table)
        if whole and whole.sure and (unit != "%" or whole.column.unit == "%"):
            found.append(replace(whole, unit=unit if units.accepts(whole.column, unit) else None))
    return found


def _match_alone(words: Words, unit: str | None, table: str) -> Match | None:
    """Two letters may stand for anything, unless a unit or a test method bears them out."""
    beside = _methods(words) | {word for word in words[1:] if word[0].isdigit()}
    name = tuple(word for word in words if word not in beside)
    found = vocabulary(table).alone.get(keys_of(name)[0])
    if found is None:
        return None
    column, rank = found
    others = tuple(
        word
        for word in words
        if word in beside - _methods(words) and word not in PADDING.get(column.name, ())
    )
    if (
        column.name in ("mva", "kv")
        and len(name[0]) < 4
        and not (unit and units.accepts(column, unit))
    ):
        return None
    if column.name in OIL_TESTS and not (unit or beside):
        return Match(column, rank, extra=name)
    if others and column.name not in OIL_TESTS:
        return None
    return Match(column, rank, extra=others, objection=_objection(column, others))


def _match_any_form(words: Words, folded: str, table: str) -> Match | None:
    match = _match_words(words, folded, table)
    if match is None or not (match.sure or match.rival):
        spelt = tuple(map(corrected, words))
        longer = spelt if spelt != words else written_out(words, folded, table)
        full = _match_words(longer, folded, table) if longer else None
        if full and all(word[0].isdigit() for word in full.extra):
            return full
    return match or _match_slip(words, table)


@lru_cache(maxsize=20_000)
def _runs(words: Words) -> list[list[tuple[Words, Words]]]:
    """From each word on, the runs of words and their keys, longest first."""
    return [
        [
            (words[start:end], keys_of(words[start:end]))
            for end in range(min(len(words), start + _LONGEST_NAME), start, -1)
        ]
        for start in range(len(words))
    ]


def _segments(words: Words, table: str) -> list[_Segment]:
    """Cut a header into the longest known names and single other words."""
    known = vocabulary(table).within
    runs = _runs(tuple(piece for word in words for piece in taken_apart(word)))
    segments: list[_Segment] = []
    start = 0
    while start < len(runs):
        for run, keys in runs[start]:
            named = known.get(keys[0]) or known.get(keys[-1])
            if named or (len(run) > 1 and "".join(map(stem, run)) in PHRASES):
                break
        segments.append(_Segment("".join(run), "".join(map(stem, run)), named, run))
        start += len(run)
    return segments


def _match_words(words: Words, folded: str, table: str) -> Match | None:
    segments = _segments(words, table)
    named = [(part.root, *part.named) for part in segments if part.named]
    if not named:
        return None
    # In "Transformer serial" or "Tank H2" the subject is the most specific name.
    _, column, _ = min(named, key=lambda n: (_generality(n[0], n[1]), -len(n[0])))
    if column.name == "furan":  # "DP from furan" is DP
        column = next((other for _, other, _ in named if other.name == "dp"), column)
    rank = min(rank for _, other, rank in named if other is column)
    gases = [other for _, other, _ in named if other is not column and other.name in GASES]
    if column.name in GASES and gases:
        formulas = sum(word in GASES for word, _, _ in named)
        if formulas == 1 and len(named) == 2 and not re.search(r"[/+]", folded):
            return Match(column, rank, objection="names two different gases", rival=gases[0])
        return Match(column, rank, objection="a ratio or sum of gases")
    if column.name in GASES and _RATE.search(folded):
        return Match(column, rank, objection="a rate")
    methods = _methods(words) if column.kind == "number" else set()
    others = [
        part
        for part in segments
        if not (part.named and part.named[0] is column)
        and not _is_harmless(part.root, column)
        and part.text not in methods
    ]
    if column.kind == "number" and all(part.root in OWNERS - NOT_A_READING for part in others):
        others = []
    telling = tuple(word for part in others for word in _telling_words(part))
    extra = tuple(part.text for part in others)
    return Match(column, rank, extra=extra, objection=_objection(column, telling))


def _telling_words(part: _Segment) -> Words:
    """A name such as "oil temperature" tells by each of its words; Chinese ones do not."""
    return (part.text,) if part.text >= "一" else (part.text, *part.words)


def _methods(words: Words) -> set[str]:
    """The words that cite a test method, as in "ASTM D3612-02 C" or "GB/T 507"."""
    for at, word in enumerate(words):
        numbered = _NUMBERED_METHOD.fullmatch(word)
        later = words[at + 1 :]
        cites = word in STANDARDS or (word == "d" and later and len(later[0]) > 2)
        if numbered or (cites and (word not in JOINING or any(map(str.isdigit, later[:1])))):
            parts = (
                w
                for w in later
                if w.isdigit()
                or _NUMBERED_METHOD.fullmatch(w)
                or w in STANDARDS
                or w in tuple("abcdt")
            )
            return {word, *parts}
    return set()


def _match_slip(words: Words, table: str) -> Match | None:
    name = "".join(word for word in words if word not in FILLER)
    gas, certain = gas_meant(name) or ("", False)
    if gas not in columns_read(table):
        return None
    return Match(columns_read(table)[gas], _AFTER_ALL_ALIASES, extra=() if certain else (name,))


def _breakdown_rank(header: str, rank: int) -> int:
    """The better method comes first, and the mean of a test before its single shots."""
    if method := breakdown_method(header):
        return GROUP + 2 * BDV_METHODS.index(method)
    if "1816" in header:
        return GROUP + 3
    return rank + 2 * GROUP * bool(re.search(r"(?<![\d.,])\d\)?$", header))


def _generality(root: str, column: Column) -> int:
    if column.name == "date" and root in _DATE:
        return -1
    if column.name in GASES:
        return 0
    if root in _GENERAL or column is TIME:
        return 3
    return 1 if column.name in OIL_TESTS else 2


def _is_harmless(root: str, column: Column) -> bool:
    if root in PADDING.get(column.name, ()):
        return True
    if column.kind == "date" or column is TIME:
        return root in _FOR_DATES
    if column.kind == "text" and root in NAMING:
        return True
    if column.name in TABLES["transformers"].names:
        return root in _FOR_REGISTER
    if column.name == "furan" and root in ("total", "totale"):
        return False
    return root in (FILLER if column.kind in ("number", "integer") else _FOR_LABELS)


def _objection(column: Column, others: Words) -> str:
    for word in others:
        if stem(word) in NOT_A_READING or (column.kind == "date" and stem(word) in NOT_THE_DATE):
            return f"“{word}” says that it is something else"
    return ""
