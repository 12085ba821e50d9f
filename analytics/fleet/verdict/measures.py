"""The papers' own numbers beside a verdict: what each measures, and why it may seem to disagree."""

from dataclasses import dataclass

import pandas as pd

from analytics.fleet.core.view import FleetView
from analytics.fleet.core.wording import percent
from analytics.fleet.evidence.health import CONDITION_FLOORS, index_percent
from analytics.fleet.evidence.kind import Verdict
from analytics.fleet.evidence.kinds import sources
from analytics.fleet.evidence.reliability import failure_chances, life_model
from analytics.fleet.verdict.assessment import assessment_of
from analytics.frames import row_at

BY_AGE = "An average for units of its age, whatever their tests show."

_GOOD_INDEX = CONDITION_FLOORS[1]
_MUCH_ALIKE = 0.5
_IN_THE_INDEX = ("gas", "oil_quality", "paper")


@dataclass(frozen=True)
class Measure:
    """`differs` says why it points another way than the verdict, or is "" where it does not."""

    label: str
    value: str
    meaning: str
    differs: str = ""


def measures(view: FleetView, unit: str) -> dict[str, Measure]:
    """Those that the unit has, of "oil" (the health index), "age" and "failure" (Liu's)."""
    row = row_at(assessment_of(view).units, unit)
    found = {"oil": health_measure(row), "age": _by_age(view, row), "failure": likeness(row)}
    return {key: measure for key, measure in found.items() if measure}


def health_measure(row: pd.Series) -> Measure | None:
    """For a row of the assessment."""
    if pd.isna(row["hi"]):
        return None
    differs = ""
    if row["hi"] >= _GOOD_INDEX and row["level"] >= Verdict.WATCH and row["kind"] != "oil":
        differs = (
            f"Sound results dilute the finding in {_deciding(row)}; the verdict goes by the worst."
            if row["kind"] in _IN_THE_INDEX
            else f"It leaves out {_deciding(row)}, which decides the verdict."
        )
    elif row["hi"] < _GOOD_INDEX and row["level"] == Verdict.NORMAL:
        differs = "It loses points for wear and for standing gas that call for no action."
    value = index_percent(row["hi"]) + " (thin evidence)" * bool(row["hi_thin"])
    return Measure(sources()["oil"].label, value, sources()["oil"].caveat, differs)


def likeness(row: pd.Series) -> Measure | None:
    """For a row of the assessment."""
    if pd.isna(share := row["failure_probability"]):
        return None
    differs = ""
    if share >= _MUCH_ALIKE and row["gas_level"] < Verdict.INVESTIGATE:
        differs = "It goes by amounts alone; the verdict also asks which gases, and if they rise."
    elif share < _MUCH_ALIKE and row["gas_level"] >= Verdict.INVESTIGATE:
        differs = "It goes by amounts alone, and misses a fault that has made little gas so far."
    elif share < _MUCH_ALIKE and row["level"] >= Verdict.INVESTIGATE:
        differs = f"It sees only gases, and {_deciding(row)} decides the verdict."
    elif share >= 0.05 and row["gas_level"] == Verdict.NORMAL:
        differs = "Sound oil holds some gas too, so a figure like this is usual."
    source = sources()["failure"]
    return Measure(source.label, percent(min(max(share, 0.001), 0.999)), source.caveat, differs)


def _by_age(view: FleetView, row: pd.Series) -> Measure | None:
    chances = failure_chances(view.only([str(row.name)]), life_model(view))
    if chances.empty:
        return None
    shares = [percent(chances[f"within_{years}"].iloc[0], 1) for years in (1, 5, 10)]
    differs = ""
    if row["level"] >= Verdict.INVESTIGATE:
        differs = f"With its finding in {_deciding(row)}, this unit's own chance is higher."
    label = "Chance of failing in 1 / 5 / 10 years, by age alone"
    return Measure(label, " / ".join(shares), BY_AGE, differs)


def _deciding(row: pd.Series) -> str:
    return sources()[row["kind"]].label.lower()
