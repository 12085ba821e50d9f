"""Find the tap changers and breakers of a file whose headers do not point them out."""

import re
from collections.abc import Iterable
from dataclasses import replace

import numpy as np
import pandas as pd

from analytics.records.readers.cells import Array, Cells
from analytics.records.readers.meaning.captions import split_name
from analytics.records.readers.meaning.which_compartment import refine
from analytics.records.readers.notation.choices import choice_named, names_only_a_compartment
from analytics.records.readers.notation.words import fold, shorten
from analytics.records.readers.part import Field, Part, counted

_ABOUT_SOMETHING_ELSE = re.compile(r"tap|ltc|remark|comment|note|diagnos|recommend|bemerk|observ")
_TAP_CHANGER_NAME = re.compile(
    r"(.{1,150}?)(?:[\s_/.:(-]{1,5}(?:o?ltc|tc|cbc|tap[ _-]?changer|diverter|selector)\)?){1,2}",
    re.IGNORECASE,
)
_MAIN_TANK = re.compile(r"[\s_/.:(-]{1,5}main(?:[ _]?tank)?\)?$|本体$", re.IGNORECASE)
# Chinese names have no spaces to cut at. One that goes on to 变 is a transformer that has the part.
_CHINESE_PART = re.compile(
    r"(.{2,60}?)[ _-]?(?:[高中低]压侧?|中性点|[ABC]相){0,3}"
    r"((?:有载|分接|(?:调压|切换)开关|套管)[^变]*)"
)
_TWO_PARTS = re.compile(r"[^\W\d_]{3}.*[\W_]|[\W_].*[^\W\d_]{3}")
_HAS_ONE = re.compile(r"(?<![a-z])ltc|\b(with|w|without|non|mit|con|com|avec)\b", re.IGNORECASE)
_DESCRIBES = re.compile("desc|name|text|position|bezeichnung")
_LEAST_KNOWN = 0.7
_PARTS = ("diverter", "selector")


def compartments_in(source: Field, names: Field | None) -> Field | None:
    """The field as a column of compartments, if it tells them."""
    if _ABOUT_SOMETHING_ELSE.search(fold(source.name)):
        return None
    if _tells_compartments(source, names):
        return source
    if _DESCRIBES.search(fold(source.name)):
        owners = _owners(source.cells.texts.tolist())
        if (owners != "").any():
            kinds = Cells.of(np.where(owners != "", _beyond(source.cells.texts, owners), "main"))
            return replace(source, cells=replace(kinds, codes=source.cells.codes))
    return None


def _owners(names: list[str]) -> Array:
    """For each "T1 OLTC", the "T1" that is also listed, bare or as "T1 main tank"; else ""."""
    known = {_MAIN_TANK.sub("", name) for name in names}
    matches = [_TAP_CHANGER_NAME.fullmatch(name) for name in names]
    return np.array([m[1] if m and m[1] in known else "" for m in matches], dtype=object)


def _beyond(names: Iterable[str], owners: Array) -> Array:
    """What each name says besides its owner's."""
    pairs = zip(names, owners, strict=True)
    return np.array([name.replace(owner, "", 1) if owner else "" for name, owner in pairs], object)


def _tells_compartments(source: Field, names: Field | None) -> bool:
    """Whether most cells name a compartment, some of them the main tank and some a tap changer.

    A description such as "Bank LTC" may stand for a transformer that has one. So such a cell must
    say nothing else, or its unit must have main-tank rows too.
    """
    cells = source.cells
    if cells.share(_compartment) < _LEAST_KNOWN:
        return False
    named = cells.map(_compartment)
    main, ltc = named == "main", named == "ltc"
    if not (main.any() and ltc.any()):
        return False
    if cells.take(np.flatnonzero(ltc)).share(names_only_a_compartment) == 1:
        return True
    return names is not None and bool(of_the_same_units(main, names.cells.map(str))[ltc].all())


def of_the_same_units(rows: Array, names: Array) -> Array:
    """All the rows of the units that `rows` are from."""
    units = pd.factorize(names)[0]
    return np.isin(units, units[rows])


def join_tap_changers(values: dict[str, Array], part: Part) -> None:
    """Beside a "T1", a "T1 OLTC" is its tap changer and no transformer of its own."""
    codes, names = pd.factorize(values["transformer"])
    owners = _owners(names.tolist())
    places = np.where(owners != "", "ltc", "").astype(object)
    units = {_MAIN_TANK.sub("", name): name for name in names}
    for at in np.flatnonzero((owners == "") & pd.Series(names).str.contains(_TWO_PARTS)):
        owner, place = split_name(names[at])
        # A "Bank LTC" may be a transformer that has one.
        if (
            owner
            and place in ("ltc", "bushing")
            and (owner in units or not _HAS_ONE.search(names[at]))
        ):
            owners[at], places[at] = owner, place
    for at in np.flatnonzero(owners == ""):
        if found := _CHINESE_PART.fullmatch(names[at]):
            owners[at], places[at] = found[1], _compartment(found[2])
    if not (owners != "").any():
        return
    rows, words = (owners != "")[codes], _beyond(names, owners)[codes]
    owners = np.array([units.get(owner, owner) for owner in owners], dtype=object)
    values["transformer"] = np.where(rows, owners[codes], values["transformer"])
    others = values.get("compartment", np.full(len(rows), "main", dtype=object))
    values["compartment"] = np.where(rows & ~np.isin(others, _PARTS), places[codes], others)
    refine(values, words)
    listed = shorten(", ".join(names[owners != ""]), 60)
    kinds = "tap changer or bushing" if "bushing" in places else "tap changer"
    part.warn(f"{counted(int(rows.sum()), 'row')} named as a unit's {kinds}: {listed}.")


def _compartment(text: str) -> str:
    return choice_named("compartment", text) or ""
