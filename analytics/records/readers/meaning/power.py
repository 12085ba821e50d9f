"""Load that is logged as active and reactive power, as apparent power or as phase currents."""

import re
from dataclasses import replace

import numpy as np

from analytics.records.readers.cells import Cells
from analytics.records.readers.meaning.guessing import holds_numbers
from analytics.records.readers.meaning.quantities import QuantityReader
from analytics.records.readers.meaning.source import Source
from analytics.records.readers.notation.headers import match_header
from analytics.records.readers.notation.units import split_unit
from analytics.records.readers.notation.words import fold, split_humps, tokens
from analytics.records.readers.part import IGNORE, Block, Field, Part
from analytics.records.tables import LOADING

_KINDS = {
    "reactive": re.compile(
        r"\b([mk] ?v ?ar|[мк]вар|q|rea[ck]?tiv\w*|reaktif|reatt\w+|blind\w*|реактив\w*)\b|无 功"
    ),
    "active": re.compile(
        r"\b([mk] ?w|[мк]вт|p|a[ck]?tiv\w*|aktif|attiva|wirk\w*|актив\w*)\b|有 功"
    ),
    "apparent": re.compile(r"\b(apparente?|aparente|schein\w*|s [mk] ?va)\b|视 在"),
    "current": re.compile(
        r"\b(i ?l? ?[123abcrst]|current|strom|corriente|corrente|courant|arus|amps?)\b"
    ),
}
_NO_LOAD = re.compile(
    r"\b(rated|rating|nominal|limit|max|min|loss|losses|fault|neutral|factor|thd)\b"
)
_NAMES = ("transformer", "serial")
_MEGA = re.compile(r"\b(m ?(w|va|v ?ar)|мвт|мвар)\b")
_KILO = re.compile(r"\b(k ?(w|va|v ?ar)|квт|квар)\b")


def power_columns(fields: list[Field], part: Part) -> dict[str, list[Field]]:
    """The columns that the load can be worked out from, by kind; none if one gives it outright."""
    found: dict[str, list[Field]] = {}
    for field in fields:
        answer, words = part.answers.get(f"column:{field.header}"), _words(field)
        match = match_header(field.name, "loading")
        named = match is not None and match.sure and match.column.name == "load_pu"
        outright = named and answer != IGNORE and not _KINDS["active"].search(words)
        if answer == "load_pu" or outright:
            return {}
        kind = next((kind for kind, told in _KINDS.items() if told.search(words)), None)
        if match and match.column.name == "mva" and _varies_within_units(field, fields):
            kind = "apparent"
        if kind and not answer and not _NO_LOAD.search(words) and holds_numbers(field):
            found.setdefault(kind, []).append(field)
    if len(found.get("apparent", [])) == 1:
        return {"apparent": found["apparent"]}
    if len(found.get("active", [])) == 1:
        pair = {
            kind: found[kind] for kind in ("active", "reactive") if len(found.get(kind, [])) == 1
        }
        return pair if len(pair) == 2 or _scale(found["active"][0]) else {}
    currents = found.get("current", [])
    return {"current": currents} if len(currents) == 3 or is_plain_current(currents) else {}


def is_plain_current(fields: list[Field]) -> bool:
    """A lone "Current (A)" may be the load as well as the current of a fault."""
    if len(fields) != 1:
        return False
    rest, unit = split_unit(fold(fields[0].name))
    return unit == "A" and len(tokens(rest)) == 1


def with_load(block: Block, part: Part, separator: str) -> Block:
    """The block with one column of load in place of those that it comes from."""
    columns = power_columns(block.fields, part)
    used = [field for fields in columns.values() for field in fields]
    if not used:
        return block
    column = LOADING["load_pu"]
    numeric = [Source(field, column, 0) for field in block.fields if holds_numbers(field)]
    reader = QuantityReader(numeric, part, separator)
    values = [np.abs(reader.plain(Source(field, column, 0))) for field in used]
    header = " and ".join(field.header for field in used)
    if "current" in columns:
        load, unit = np.fmax.reduce(values), "kA" if "ka" in _words(used[0]).split() else "A"
        if len(used) > 1:
            part.warn(f"The load is the highest of the phase currents {header}.")
    else:
        scales = [_scale(field) or _scale(used[0]) or 1.0 for field in used]
        squares = [
            (value * scale / scales[0]) ** 2 for value, scale in zip(values, scales, strict=True)
        ]
        load = np.sqrt(np.sum(squares, axis=0))
        unit = {1.0: "MVA", 1e-3: "kVA", None: "MVA"}[_scale(used[0])]
        if len(used) == 2:
            part.warn(f"The load is the apparent power of {header}, whichever way it flows.")
        elif "active" in columns:
            part.warn(f"“{header}” gives active power alone, so the load is understated.")
        if not _scale(used[0]):
            part.warn(f"“{used[0].header}” names no unit: give the rating in the same unit.")
    distinct, codes = np.unique(np.round(load, 9), return_inverse=True)
    known = ~np.isnan(distinct)
    cells = replace(Cells.of(np.where(known, distinct.astype(str), ""), known), codes=codes)
    others = [field for field in block.fields if all(field is not source for source in used)]
    label = header if len(used) == 1 else f"Load from {header}"
    return replace(block, fields=[*others, Field(label, f"load ({unit})", cells, block.lines)])


def _varies_within_units(field: Field, fields: list[Field]) -> bool:
    """A bare "MVA" is a rating if each unit has one, and else a load."""
    names = [
        f for f in fields if (m := match_header(f.name, "loading")) and m.column.name in _NAMES
    ]
    units = max((len(f.cells.sample(2000)) for f in names), default=1)
    return len(field.cells.sample(2000)) > 2 * units


def _words(field: Field) -> str:
    return " ".join(tokens(fold(split_humps(field.name))))


def _scale(field: Field) -> float | None:
    words = " ".join(tokens(fold(field.name))) + " " + _words(field)
    return 1.0 if _MEGA.search(words) else 1e-3 if _KILO.search(words) else None
