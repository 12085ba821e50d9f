"""Oil-quality results and the next step, in words. A row is one of `standing_results`."""

from typing import Any

import pandas as pd

from analytics.fleet.core.view import FleetView
from analytics.fleet.core.wording import day, listing, number
from analytics.fleet.evidence.oil_quality.results import (
    TESTS,
    UNKNOWN_HEAT,
    guides_of,
    typed_results,
)
from analytics.frames import named_rows, row_at
from analytics.methods.fluids.guides import FLOORS
from analytics.methods.fluids.profiles import MINERAL
from analytics.methods.fluids.quality import GRADES

DOUBT = "most of the fleet failed this test then, so check the test"
_MOST_QUOTED = 2


def basis(view: FleetView, unit: str) -> str:
    """Which limits a unit's oil is held to."""
    plate = row_at(view.register, unit)
    fluid = MINERAL if pd.isna(plate["fluid"]) else plate["fluid"]
    if not (guides := guides_of(view, fluid)):
        return "No limits are known for this fluid"
    said = f"Limits for {fluid}{' oil' * (fluid == MINERAL)}"
    if guides[0].classes != "any":
        unknown = " of the lowest voltage class, as its voltage is not known"
        said += unknown if pd.isna(plate["kv"]) else f" at {number(plate['kv'])} kV"
    weak = any(row.standing for guide in guides for row in guide.rows.values())
    return f"{said}, after {listing([g.name for g in guides])}{' (some from one source)' * weak}"


def of_sample(view: FleetView, sample: pd.DataFrame) -> str:
    """Each oil test of a typed sample with its grade; "" if it has none."""
    said = [
        reading(row) + f": {GRADES.get(row.grade)}" * bool(row.grade)
        for row in named_rows(typed_results(view, sample))
    ]
    return f"Oil quality: {'; '.join(said)}." * bool(said)


def name(test: str) -> str:
    label = TESTS[test].label
    return label[0].lower() + label[1:]


def reading(row: Any) -> str:
    said = f"{name(row.test)} {number(row.value)} {TESTS[row.test].unit}"
    if row.test == "saturation":
        return f"{said} at {number(row.celsius)} °C"
    return said + f" by {row.method}" * bool(row.test == "bdv" and row.method)


def good(bits: int) -> str:
    """Given a bit for each of `TESTS` that was judged. Thin evidence is named."""
    tests = [name(test) for place, test in enumerate(TESTS) if bits >> place & 1]
    if not tests:
        return "No limit is known for its oil tests"
    return "Oil quality good" + f", by {listing(tests)} alone" * (len(tests) <= _MOST_QUOTED)


def fair(rows: list[Any]) -> str:
    return f"Oil quality fair: {_quoted([_fair(row) for row in rows[:_MOST_QUOTED]], rows)}"


def poor(rows: list[Any]) -> str:
    last = max(row.date for row in rows)
    said = [
        f"{reading(row)} ({'lower limit' if row.test in FLOORS else 'limit'} {number(row.poor)}"
        + ("" if pd.isna(row.before) else f"; {number(row.before)} the time before")
        + ("" if row.date == last else f"; tested {day(row.date)}")
        + ")"
        for row in rows[:_MOST_QUOTED]
    ]
    return f"Oil quality poor on {day(last)}: {_quoted(said, rows)}"


def _fair(row: Any) -> str:
    if row.doubted:
        return f"{reading(row)} (lower limit {number(row.poor)}, but {DOUBT})"
    limit = f"good {'from' if row.test in FLOORS else 'up to'} {number(row.good)}"
    return (
        f"{reading(row)} ({limit}{' at 25 °C; perhaps tested hot' * (row.method == UNKNOWN_HEAT)})"
    )


def _quoted(said: list[str], rows: list[Any]) -> str:
    others = [name(row.test) for row in rows[_MOST_QUOTED:]]
    return listing(said) + (f"; also {listing(others)}" if others else "")
