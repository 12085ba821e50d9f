"""One unit's CNAIM score, step by step, in words."""

from typing import Any

import pandas as pd

from analytics.fleet.core.view import FleetView
from analytics.fleet.core.wording import GAS_FORMULAS, MISSING, day, number
from analytics.fleet.evidence.cnaim.scoring import YEARS_AHEAD, cnaim_of
from analytics.fleet.evidence.insulating_oil import other_fluids
from analytics.methods.cnaim import forecast, tables
from analytics.records.tables import FAULT_GASES, OIL, TRANSFORMERS

_PLACE = ("placement", "coast_km", "altitude_m", "corrosion_index")


def steps_of(view: FleetView, unit: str) -> pd.DataFrame:
    """Columns `step`, `main` and `tap_changer`, the last only if there may be one.

    It is empty where the method does not apply.
    """
    scored = cnaim_of(view.only([unit]))
    if scored.inputs.empty:
        return pd.DataFrame()
    given, fluid = scored.inputs.iloc[0], other_fluids(view).get(unit)
    untested = f"left out: the fluid is {fluid}" if pd.notna(fluid) else "no test"
    columns = {"main": _component(scored.scores.main, given, untested, tap=False)}
    if given["tap_changer"] != "none":
        columns["tap_changer"] = _component(scored.scores.tap_changer, given, untested, tap=True)
    return pd.DataFrame(columns).fillna(MISSING).rename_axis("step").reset_index()


def _component(rows: pd.DataFrame, given: pd.Series, untested: str, *, tap: bool) -> pd.Series:
    steps = rows.iloc[0]

    def shown(name: str, basis: str = "") -> str:
        return number(steps[name], 4) + (f" ({basis})" if basis else "")

    def modifier(kind: str, basis: str, lacking: str) -> str:
        if not basis:
            return f"× 1 ({lacking})"
        collar = steps[f"{kind}_collar"]
        least = f", score at least {number(collar)}" if collar > tables.NEW else ""
        return f"× {number(steps[f'{kind}_factor'], 4)}{least} ({basis})"

    def plate(*names: str) -> str:
        return _listed(
            {TRANSFORMERS[n].label.lower(): (given[n], TRANSFORMERS[n].unit) for n in names}
        )

    before = "tap_" * tap
    oil = _listed({OIL[n].label.lower(): (given[before + n], OIL[n].unit) for n in tables.OIL})
    oil = (
        oil and f"{oil}: oil score {number(steps['oil_score'])}; {day(given[f'{before}oil_date'])}"
    )
    observed = tables.TAP_OBSERVED if tap else tables.MAIN_OBSERVED
    measured = tables.TAP_MEASURED if tap else tables.MAIN_MEASURED
    duty = plate("taps_per_day" if tap else "peak_utilisation")
    own_age = not tap or pd.notna(given["tap_age"])
    words = {
        "Normal life, years": shown("normal_life"),
        "Location factor": shown("location_factor", plate(*_PLACE) or "not known"),
        "Duty factor": shown("duty_factor", duty or "not known"),
        "Expected life, years": shown("expected_life"),
        "Initial ageing rate β₁, a year": shown("beta1"),
        "Age, years": shown("age", "" if own_age else "the unit's"),
        "Initial score, at most 5.5": shown("initial_score"),
        "Observed condition": modifier("observed", plate(*observed), "no inspection"),
        "Measured condition": modifier("measured", plate(*measured), "no survey"),
        "Oil": modifier("oil", oil, untested),
        "Gases": None if tap else modifier("gas", _gases(given, steps), untested),
        "Furan": None if tap else modifier("furan", _furan(given), untested),
        "Health factor, all merged": shown("health_factor"),
        "Reliability factor": shown("reliability_factor"),
        "Score before cap and collar": shown("before_limits"),
        "Highest collar": shown("collar"),
        "Score today": shown("current_score"),
        "Forecast ageing rate β₂, a year": shown("beta2"),
        "Ageing reduction": shown("ageing_reduction"),
        "Score in ten years, at most 15": number(forecast(rows, YEARS_AHEAD)[0], 4),
    }
    return pd.Series(words)


def _listed(values: dict[str, tuple[Any, str]]) -> str:
    return ", ".join(
        f"{label}: {value}" if isinstance(value, str) else f"{label} {number(value)} {unit}".strip()
        for label, (value, unit) in values.items()
        if pd.notna(value)
    )


def _gases(given: pd.Series, steps: pd.Series) -> str:
    if pd.isna(steps["gas_score"]):
        return ""
    ppm = _listed({GAS_FORMULAS[gas]: (given[gas], "") for gas in FAULT_GASES})
    previous = steps["previous_gas_score"]
    since = "no earlier sample" if pd.isna(previous) else f"{number(previous)} before"
    return f"{ppm} ppm: gas score {number(steps['gas_score'])}, {since}; {day(given['gas_date'])}"


def _furan(given: pd.Series) -> str:
    ppm = given["furan"] / 1000
    return "" if pd.isna(ppm) else f"2-FAL {number(ppm)} ppm; {day(given['furan_date'])}"
