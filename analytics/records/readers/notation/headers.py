"""Which column a header names.

A header matches only if every word in it is accounted for: "H2 (ppm)" is hydrogen, while
"H2 rate", "H2 limit" and "CH4/H2" are not. Words that are neither harmless nor telling are
reported as `extra`, for the caller to judge against the other headers.
"""

import re
from dataclasses import dataclass, replace
from functools import cache, lru_cache

from analytics.records.aliases import aliases_of, split_names
from analytics.records.columns import Column
from analytics.records.readers.notation import units
from analytics.records.readers.notation.misspelt_gases import gas_meant
from analytics.records.readers.notation.words import (
    fold,
    spelling,
    split_humps,
    squash,
    tokens,
    word_set,
)
from analytics.records.tables import GASES, OIL, TABLES

TIME = Column(
    "time_of_day",
    "Time of day",
    "text",
    aliases=split_names(
        "time, sample time, time sampled, uhrzeit, zeit, heure, hora, 时间, 时刻, hour"
    ),
)
PHASE = Column("phase", "Phase", "text", aliases=aliases_of("oil", "phase"))
COMPARTMENT = replace(OIL["compartment"], aliases=aliases_of("oil", "compartment"))

_HARMLESS = word_set(
    """dissolved, gas, gases, dga, in, of, oil, the, value, val, result, res, reading, measured,
    meas, concentration, conc, content, level, lab, test, sample, current, new, mag, f, siml, astm,
    iec, iso, din, en, nbr, method, by, at, vol, volume, wt, number, num, no, total, gehalt, gelöst,
    wert, im, öl, teneur, dissous, dans, huile, l, d, de, del, do, da, du, contenido, disuelto,
    aceite, teor, em, óleo, dissolvido, 含量, 浓度, 油中, 溶解, 气体, 值"""
)
_FOR_NAMES = word_set("id, name, nr, nbr, code, ref, reference, tag, identifier, key, n")
_FOR_NAMES |= word_set("nummer, kennung, numéro, código, nombre, nome, nom")
_FOR_DATES = word_set("utc, gmt, local, time, and, iso, 8601, yyyy, yy, mm, dd, hh, ss, tt, jjjj")
_HARMLESS_FOR = {
    "bdv": word_set("avg, average, mean, voltage, down, gap, mm, 1, 2, 5, 1mm, 2mm, 5mm"),
    "dissipation": word_set("20, 23, 25, 20c, 25c, liquid"),
    "ift": word_set("20, 23, 25, 27, 20c, 25c, 27c"),
    "water": word_set("abs, absolute"),
    "furan": word_set("2"),
    "site": word_set("primary, grid, description, desc, functionallocation"),
    "dp": word_set("paper, est, estimated, calc, calculated"),
    "rms": word_set("velocity, vibration, overall"),
    "rmsd": word_set("velocity, vibration"),
    "kv": word_set("hv, primary, rated, nameplate"),
    "mva": word_set("rated, nameplate, max, onan, onaf"),
    "hi": word_set("mean, average, avg, computed"),
    "load_pu": word_set("mean, average, avg"),
}
_NOT_A_READING = word_set(
    """rate, roc, per, day, daily, week, month, year, yr, annual, ppd, ppy, limit, limits, lim,
    threshold, alarm, alm, warning, warn, caution, alert, setpoint, norm, typical, reference, ref,
    ratio, prev, previous, prior, old, pre, before, baseline, base, delta, diff, difference, change,
    chg, increase, increment, trend, growth, gen, generation, status, flag, code, condition, cond,
    score, rating, grade, class, index, diagnosis, comment, remark, qualifier, unit,
    units, uom, min, max, minimum, maximum, std, stdev, sd, error, uncertainty, lod, loq, mdl,
    percentile, rs, rh, rel, relative, sat, saturation, activity, aw, temp, temperature, pressure,
    predicted, forecast, log, normalized, normalised, corrected, corr, tdcg, tcg, sum, headspace,
    free, cal, calibration, next, due, grenzwert, vorwert, verhältnis, anstieg, limite, seuil, taux,
    rapport, précédent, tasa, taxa, anterior, relación, relação, 注意值, 限值, 速率, 比值, 上次,
    增量, 告警"""
)
_NOT_THE_DATE = word_set(
    """install, installed, installation, manufacture, manufactured, mfg, commissioning, service,
    purchase, created, modified, updated, change, changed, export, exported, print, printed, entry,
    entered, retest, resample, warranty, import, upload, load, extract, refresh, publication"""
)
_OWNERS = word_set("transformer, equipment, equip, asset, unit, xfmr, trafo, tx, device, id, name")
_METHOD = re.compile(r"(astm|iec|iso|en|nbr)?d?\d{3,5}[a-z]?|siml\d+")
_GLUED = re.compile(r"(?:dga|diss|gas|oil)?(.+?)(?:value|val|result|conc|gehalt)?")
_LONGEST_NAME = 8  # tokens
_AFTER_ALL_ALIASES = 100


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


@cache
def columns_read(table: str) -> dict[str, Column]:
    """A table's columns, and those that help to read it or that fill the register."""
    own = [column for column in TABLES[table].columns if column.name != "qualifiers"]
    if "date" in TABLES[table].names:
        own.append(TIME)
    if table == "transformers":
        own.append(COMPARTMENT)
    if table in ("oil", "transformers"):
        own.append(PHASE)
    columns = {column.name: column for column in own}
    if TABLES[table].per_transformer:
        columns |= {c.name: c for c in TABLES["transformers"].columns if c.name not in columns}
    return columns


@cache
def _vocabulary(table: str) -> dict[str, tuple[Column, int]]:
    known: dict[str, tuple[Column, int]] = {}
    for column in columns_read(table).values():
        listed = [squash(alias) for alias in column.aliases]
        # A column's own name comes first, unless its aliases give it a place.
        own = [name for name in (squash(column.name), squash(column.label)) if name not in listed]
        for rank, name in [*((0, name) for name in own), *enumerate(listed, 1)]:
            known.setdefault(spelling(name), (column, rank))
    return known


@lru_cache(maxsize=50_000)
def match_header(header: str, table: str) -> Match | None:
    if not 0 < len(header) <= 150:
        return None
    readings = [
        match
        for text in dict.fromkeys((fold(header), fold(split_humps(header))))
        for match in _readings(text, table)
    ]
    return min(readings, key=lambda m: (bool(m.objection), len(m.extra)), default=None)


def is_lookalike(text: str) -> bool:
    """Whether a heading over several columns says that they hold limits, rates or the like."""
    return bool(
        {word for word, _ in _segments(tokens(fold(text)), "oil")}
        & (_NOT_A_READING - word_set("unit, units, condition, status, rating, class"))
    )


def _readings(folded: str, table: str) -> list[Match]:
    """The header with its unit set aside, and whole, since "kV" may be the name itself."""
    rest, unit = units.split_unit(folded)
    found = []
    if match := _match_words(tokens(rest), folded, table):
        if not units.accepts(match.column, unit):
            match = replace(match, objection=f"in {unit}, which is not a unit of this column")
        found.append(replace(match, unit=unit))
    if tokens(rest) != tokens(folded):
        whole = _match_words(tokens(folded), folded, table)
        if whole and whole.sure and (unit != "%" or whole.column.unit == "%"):
            found.append(replace(whole, unit=unit if units.accepts(whole.column, unit) else None))
    return found


def _segments(words: list[str], table: str) -> list[tuple[str, tuple[Column, int] | None]]:
    """Cut a header into the longest known names and single other words."""
    known = _vocabulary(table)
    segments: list[tuple[str, tuple[Column, int] | None]] = []
    start = 0
    while start < len(words):
        for end in range(min(len(words), start + _LONGEST_NAME), start, -1):
            run = "".join(words[start:end])
            named = known.get(spelling(run))
            if named or (not run.isascii() and (run in _HARMLESS or run in _NOT_A_READING)):
                break
        else:
            glued = _GLUED.fullmatch(run)
            named = known.get(spelling(glued[1])) if glued else None
            named = named if named and named[0].name in (*GASES, "water", "date") else None
        segments.append((run, named))
        start = end
    return segments


def _match_words(words: list[str], folded: str, table: str) -> Match | None:
    segments = _segments(words, table)
    named = [(word, *found) for word, found in segments if found]
    if not named:
        return _match_slip(words, table)
    # In "Transformer serial" or "Tank H2" the subject is the most specific name.
    _, column, _ = min(named, key=lambda n: (_generality(n[0], n[1]), -len(n[0])))
    rank = min(rank for _, other, rank in named if other is column)
    others = [
        word
        for word, found in segments
        if not (found and found[0] is column) and not _is_harmless(word, column)
    ]
    gases = [other for _, other, _ in named if other is not column and other.name in GASES]
    if column.name in GASES and gases:
        formulas = sum(word in GASES for word, _, _ in named)
        if formulas == 1 and len(named) == 2 and not re.search(r"[/+]", folded):
            return Match(column, rank, objection="names two different gases", rival=gases[0])
        return Match(column, rank, objection="a ratio or sum of gases")
    return Match(column, rank, extra=tuple(others), objection=_objection(column, others))


def _match_slip(words: list[str], table: str) -> Match | None:
    name = "".join(word for word in words if word not in _HARMLESS)
    gas, certain = gas_meant(name) or ("", False)
    if gas not in columns_read(table):
        return None
    return Match(columns_read(table)[gas], _AFTER_ALL_ALIASES, extra=() if certain else (name,))


def _generality(word: str, column: Column) -> int:
    if column.name == "date" and word in ("date", "datum", "fecha"):
        return -1
    if column.name in GASES:
        return 0
    if word in _OWNERS or word in _HARMLESS or column.name == "time_of_day":
        return 3
    return 1 if column.name in TABLES["oil"].names and column.kind == "number" else 2


def _is_harmless(word: str, column: Column) -> bool:
    if word in _HARMLESS_FOR.get(column.name, ()):
        return True
    if column.kind == "date" or column is TIME:
        return word in _FOR_DATES or (word in _HARMLESS and word != "by")
    if column.kind == "text" and word in _FOR_NAMES:
        return True
    if column.name in TABLES["transformers"].names:
        owner = word in _OWNERS and word not in ("id", "name")
        return owner or word in ("of", "the", "de", "del", "do", "du", "no", "num", "number")
    if column.name == "furan" and word == "total":
        return False
    if column.kind in ("number", "integer"):
        return word in _HARMLESS or (bool(_METHOD.fullmatch(word)) and word[:3] != "100")
    return word in _OWNERS or word in ("oil", "sample")


def _objection(column: Column, others: list[str]) -> str:
    if column.name == "dissipation" and any(re.fullmatch(r"(70|90|100)c?", w) for w in others):
        return "measured hot, while the limits are for 25 °C"
    for word in others:
        if word in _NOT_A_READING or (column.kind == "date" and word in _NOT_THE_DATE):
            return f"“{word}” says that it is something else"
    return ""
