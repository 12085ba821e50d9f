"""An electrical test's result in words."""

import math
from typing import Any

import pandas as pd

from analytics.fleet.core.wording import count, day, fixed, number
from analytics.records.electrical import UNIT_OF

Row = dict[str, Any]

_NO_LIMIT = ("insulation resistance", "excitation current")


def amount(value: float, test: str) -> str:
    unit = UNIT_OF[test]
    if unit == "Ω" and 0 < value < 0.1:
        value, unit = 1000 * value, "mΩ"
    return f"{number(value, 5)} {unit}".strip()


def winding(row: Row) -> str:
    """As the tester names it, unless that name is one phase's or there is none."""
    by_phase = row["ends"] and not row["phase"]
    return str(row["side"].replace(" ", "–") if by_phase or not row["winding"] else row["winding"])


def phase(row: Row) -> str:
    return str(row["phase"] or row["ends"].upper().replace(" ", "-"))


def where(row: Row) -> str:
    which = "" if row["on"] == "spread" else phase(row)
    which = f"phase {which}" if 0 < len(which) <= 2 else which
    told = ", ".join(filter(None, [winding(row), which, row["step"] and f"tap {row['step']}"]))
    return f" ({told})" if told else ""


def _reference(row: Row) -> str:
    value = amount(row["reference"], row["test"])
    if row["basis"] == "first":
        return f"the {value} of {day(row['since'])}"
    plated = row["basis"] == "register" or row["test"] == "turns ratio"
    return f"the nameplate's {value}" if plated else f"the reference of {value}"


def comparison(row: Row) -> str:
    """What a judged result was held against, and how far off it is."""
    test, limit = row["test"], number(row["limit"], 4)
    if row["on"] == "good":
        side = "above" if row["value"] > row["limit"] else "under"
        side = "on" if math.isclose(row["value"], row["limit"]) else side
        return f"{side} the limit of {amount(row['limit'], test)}"
    if row["on"] == "spread":
        return f"phases {fixed(row['spread'], 2)} % apart (limit {limit} %)"
    off = row[row["on"]]
    if row["on"] == "off_mean":
        against = f"the phases' mean of {amount(row['mean'], test)}"
    else:
        against = "the nameplate" if test == "ratio deviation" else _reference(row)
    said = f"{fixed(abs(off), 2)} % {'below' if off < 0 else 'above'} {against}"
    if row["on"] == "change" and pd.notna(row["corrected_to"]):
        said += f" once corrected to {number(row['corrected_to'])} °C"
    elif row["on"] == "change" and test == "winding resistance":
        said += " with no temperature to correct by"
    if row["by_design"]:
        return f"{said}: a middle tap, with the phases alike and the end taps right"
    if row["on"] == "change" and row["slip"]:
        return f"{said}, which looks like a slip in {row['slip']}"
    return f"{said} (limit {limit} %)"


def reason(row: Row, more: int) -> str:
    """A result at Watch or worse. `more` counts the others of its test that are too."""
    test = row["test"]
    value = amount(row["value"], test)
    if row["on"] == "spread":
        value = f"{amount(row['lowest'], test)} to {amount(row['highest'], test)}"
    if test == "ratio deviation":
        test, value = "turns ratio", "tested"
    said = comparison(row)
    if test == "power factor" and abs(row["temperature"] - 20) > 5:
        said += f"; tested at {number(row['temperature'])} °C and taken as corrected to 20 °C"
    if more:
        said += f"; {count(more, 'more result')} beyond the limits"
    part = "Core: insulation" if test == "core insulation" else f"Windings: {test}"
    part = part.replace("winding resistance", "resistance")
    return f"{part}{where(row)} {value} on {day(row['date'])}, {said}"


def why_not_judged(row: Row) -> str:
    test = row["test"]
    causes = (
        (row["alien"], "not in a unit of this test"),
        (row["bad"], "at or below 0, a bad measurement"),
        (test == "frequency response" or pd.isna(row["value"]), "the tester's conclusion only"),
        (test in _NO_LIMIT, "no limit exists; follow the trend"),
        (test == "power factor", "no limit for this fluid"),
        (test == "polarisation index", "the unit was too new"),
        (row["unsure"], "give the reference's temperature"),
        (test == "winding resistance" and row["lower"], "low voltage, and no reference"),
    )
    return next((cause for holds, cause in causes if holds), "no reference yet")
