"""A unit's bushing tests over time."""

import pandas as pd

from analytics.fleet.core.view import FleetView
from analytics.fleet.evidence.bushings.replacements import named
from analytics.fleet.evidence.bushings.series import bushing_tests
from analytics.fleet.evidence.bushings.settings import (
    BONDED,
    MULTIPLE,
    PAPER,
    RISE,
    BushingSettings,
)
from analytics.fleet.evidence.kind import Trend, Verdict

_LEVELS = (Verdict.WATCH, Verdict.INVESTIGATE, Verdict.ACT_NOW)


def bushing_trends(view: FleetView) -> list[Trend]:
    if view.readings("bushings").empty:
        return []
    tests, settings = bushing_tests(view), view.settings(BushingSettings)
    names = tests.groupby("series")["bushing"].transform("last").map(named)
    until = tests.groupby("series")["date"].transform("max").dt.strftime(", until %b %Y")
    tests = tests.assign(line=names.where(tests["fitted"], names + until))
    found = [_power_factor(tests, settings), _capacitance(tests, settings)]
    return [trend for _, trend in sorted(filter(None, found), key=lambda pair: -pair[0])]


def _worst(rows: pd.DataFrame, name: str) -> pd.Series:
    order = [f"{name}_latest", f"{name}_level", f"{name}_change", name]
    return rows.sort_values(order, na_position="first").iloc[-1]


def _lines(rows: pd.DataFrame, column: str) -> dict[str, pd.Series]:
    return {str(name): own[column] for name, own in rows.set_index("date").groupby("line")}


def _power_factor(tests: pd.DataFrame, settings: BushingSettings) -> tuple[int, Trend] | None:
    """Each bushing has limits of its own, so only the worst one's are given."""
    rows = tests[tests["power_factor"] > 0]
    if rows.empty:
        return None
    worst = _worst(rows, "power_factor")
    by_type = settings.power_factor[BONDED if worst["type"] == "RBP" else PAPER]
    relative = pd.Series(settings.changes[MULTIPLE]) * worst["power_factor_reference"]
    lowest = pd.concat([relative, pd.Series(by_type)], axis=1).min(axis=1).dropna()
    limits = [(level, lowest[level.label]) for level in _LEVELS if level.label in lowest]
    lines = _lines(rows, "power_factor")
    whose = worst["line"] if len(lines) > 1 else ""
    trend = Trend("Power factor", "%", lines, worst["line"], limits, whose)
    return worst["power_factor_level"], trend


def _capacitance(tests: pd.DataFrame, settings: BushingSettings) -> tuple[int, Trend] | None:
    # A first test is the reference itself.
    rows = tests.dropna(subset="capacitance").fillna({"capacitance_change": 0})
    if rows.empty:
        return None
    worst = _worst(rows, "capacitance")
    limits = [(level, settings.changes[RISE][level.label]) for level in _LEVELS]
    if rows["capacitance_change"].min() < -settings.capacitance_fall / 2:
        limits.append((Verdict.INVESTIGATE, -settings.capacitance_fall))
    lines = _lines(rows, "capacitance_change")
    trend = Trend("Capacitance change", "%", lines, worst["line"], limits)
    return worst["capacitance_level"], trend
