"""What the simulated units went through: load, through-faults and events."""

import numpy as np
import pandas as pd

from analytics.frames import cell_at
from analytics.records.demo.gases import DEGASSED_DAYS_AGO, PAST_FAULTS, YEAR
from analytics.records.demo.register import FAILURES, STORIES

_HOURS = 365 * 24
# Mean load in per unit, and the days before today between which the record is missing.
_LOADS = {
    STORIES["old paper on a strong grid"]: (0.80, (131, 149)),
    STORIES["hot joint"]: (0.70, (0, 0)),
    STORIES["healthy monitor"]: (0.55, (62, 66)),
}
# Faults on record, and their median current in per unit.
_THROUGH_FAULTS = {"Quarry T1": (70, 2.4), "Foundry T3": (110, 3.6), "Northgate T4": (45, 1.6)}
_FAULT_SHARES = {
    "single-phase": 0.81,
    "line-to-line": 0.10,
    "double line-to-ground": 0.06,
    "three-phase": 0.03,
}
_EVENTS = (
    ("degassing", DEGASSED_DAYS_AGO + 2, "repair", "Second core earth found and removed"),
    ("degassing", DEGASSED_DAYS_AGO, "degassing", "Oil degassed after the repair"),
    ("acetylene setting in", 30, "note", "Trace of acetylene; repeat sample ordered"),
    ("hot joint", 445, "repair", "Low-voltage bushing replaced"),
    ("hot joint", 90, "note", "Thermography shows nothing outside the tank"),
    ("loosening clamps", 1650, "note", "Close-in fault on the 132 kV busbar"),
    ("old paper on a strong grid", 900, "note", "Grid infeed reinforced; fault level rose"),
    ("high but stable gases", 8 * YEAR, "note", "Emergency overload for two days"),
    ("replaced bushing", 1290, "repair", "Bushing H1 replaced after a high power factor"),
    ("tap changer", 400, "repair", "Tap changer serviced; contacts within wear limits"),
)


def loading(rng: np.random.Generator, today: pd.Timestamp) -> pd.DataFrame:
    """A year of hourly load and ambient temperature, with a winter and an evening peak."""
    dates = pd.date_range(end=today.floor("h"), periods=_HOURS, freq="h")
    ago = np.arange(_HOURS)[::-1] / 24
    winter = np.cos(2 * np.pi * (dates.day_of_year.to_numpy() - 20) / YEAR)
    hour = 2 * np.pi * dates.hour.to_numpy() / 24
    ambient = 13 - 9 * winter - 4 * np.cos(hour - 0.8) + _wandering(rng, 3.0)
    daily = -0.17 * np.cos(hour - 0.9) - 0.08 * np.cos(2 * hour - 1.2)
    shape = (1 + 0.1 * winter + daily) * np.where(dates.day_of_week >= 5, 0.88, 1.0)
    parts = []
    for unit, (mean, (gap_end, gap_start)) in _LOADS.items():
        load = mean * shape * (1 + _wandering(rng, 0.04) + rng.normal(0, 0.012, _HOURS))
        rows = pd.DataFrame(
            {"transformer": unit, "date": dates, "load_pu": load, "ambient": ambient}
        )
        parts.append(rows[(ago <= gap_end) | (ago >= gap_start)])
    return pd.concat(parts, ignore_index=True).round({"load_pu": 3, "ambient": 1})


def _wandering(rng: np.random.Generator, spread: float) -> np.ndarray:
    """Hourly noise that changes over days, as weather does."""
    knots = np.arange(0, _HOURS + 72, 72)
    return np.interp(np.arange(_HOURS), knots, rng.normal(0, spread, len(knots)))


def fault_currents(
    rng: np.random.Generator, units: pd.DataFrame, today: pd.Timestamp
) -> pd.DataFrame:
    parts = []
    for unit, (count, median) in _THROUGH_FAULTS.items():
        # A current cannot pass what the unit's own impedance lets through.
        most = 100 / cell_at(units, unit, "impedance_percent")
        odds = median / (most - median) * np.exp(0.8 * rng.standard_normal(count))
        minutes = np.sort(rng.choice(int(12 * YEAR * 1440), count, replace=False))[::-1]
        rows = {
            "transformer": unit,
            "date": today.normalize() - pd.to_timedelta(minutes, "min"),
            "current_pu": (most * odds / (1 + odds)).round(2),
            "kind": rng.choice(list(_FAULT_SHARES), count, p=list(_FAULT_SHARES.values())),
        }
        parts.append(pd.DataFrame(rows))
    return pd.concat(parts, ignore_index=True)


def events(today: pd.Timestamp) -> pd.DataFrame:
    day = today.normalize()
    rows = [
        (STORIES[story], day - pd.Timedelta(days=round(ago)), kind, text)
        for story, ago, kind, text in _EVENTS
    ]
    rows += [
        (unit, day - pd.DateOffset(years=since), "failure", text)
        for unit, (_, since, text) in FAILURES.items()
    ]
    rows += [
        (unit, day - pd.Timedelta(days=int(repair * YEAR)), "degassing", "Hot spot repaired")
        for unit, (_, repair, _) in PAST_FAULTS.items()
    ]
    return pd.DataFrame(rows, columns=["transformer", "date", "kind", "text"])
