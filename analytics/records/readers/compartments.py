"""Find the tap changers and breakers of a file whose headers do not point them out."""

import re

import numpy as np
import pandas as pd

from analytics.records.readers.cells import Array
from analytics.records.readers.choices import choice_named, names_only_a_compartment
from analytics.records.readers.part import Field, Part, counted
from analytics.records.readers.words import fold, shorten

_ABOUT_SOMETHING_ELSE = re.compile(r"tap|ltc|remark|comment|note|diagnos|recommend|bemerk|observ")
_TAP_CHANGER_NAME = re.compile(
    r"(.+?)[\s_/.:(-]+(?:o?ltc|tc|tap[ _-]?changer|diverter|selector)\)?", re.IGNORECASE
)
_LEAST_KNOWN = 0.7


def tells_compartments(source: Field, names: Field | None) -> bool:
    """Whether most cells name a compartment, some of them the main tank and some a tap changer.

    A description such as "Bank LTC" may stand for a transformer that has one. So such a cell must
    say nothing else, or its unit must have main-tank rows too.
    """
    cells = source.cells
    if _ABOUT_SOMETHING_ELSE.search(fold(source.name)) or cells.share(_compartment) < _LEAST_KNOWN:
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
    known = set(names)
    matches = [_TAP_CHANGER_NAME.fullmatch(name) for name in names]
    owners = np.array([m[1] if m and m[1] in known else "" for m in matches], dtype=object)
    if not (owners != "").any():
        return
    rows = (owners != "")[codes]
    values["transformer"] = np.where(rows, owners[codes], values["transformer"])
    others = values.get("compartment", np.full(len(rows), "main", dtype=object))
    values["compartment"] = np.where(rows, "ltc", others)
    listed = shorten(", ".join(names[owners != ""]), 60)
    part.warn(f"{counted(int(rows.sum()), 'row')} named as a unit's tap changer: {listed}.")


def _compartment(text: str) -> str:
    return choice_named("compartment", text) or ""
