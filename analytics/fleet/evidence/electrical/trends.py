"""A unit's electrical tests over time, each in the terms that it is judged in."""

import pandas as pd

from analytics.fleet.core.view import FleetView
from analytics.fleet.evidence.electrical import words
from analytics.fleet.evidence.electrical.rules import electrical_tests, rules, standing
from analytics.fleet.evidence.electrical.settings import ElectricalSettings
from analytics.fleet.evidence.kind import Trend
from analytics.frames import row_dicts
from analytics.records.electrical import UNIT_OF
from analytics.records.readers.notation.windings import BY_PHASE

_TERMS = {"change": "deviation", "spread": "phase spread", "off_mean": "from the phases' mean"}
_SHORT = {"winding resistance": "resistance", "ratio deviation": "turns ratio"}


def electrical_trends(view: FleetView) -> list[Trend]:
    """One for each test, the worst first. A test of phases shows its worst winding and tap."""
    if view.readings("electrical").empty:
        return []
    rows, settings = electrical_tests(view), view.settings(ElectricalSettings)
    worst = standing(view).dropna(subset="good").drop_duplicates("test")
    return [_trend(row, rows, settings) for row in row_dicts(worst)]


def _trend(worst: words.Row, rows: pd.DataFrame, settings: ElectricalSettings) -> Trend:
    test, on = str(worst["test"]), worst["on"] or "good"
    by_phase = test in BY_PHASE
    own = rows[rows["place"] == worst["place"]] if by_phase else rows[rows["test"] == test]
    # A first test is the reference itself.
    own = own.assign(change=own["change"].mask(own["is_reference"], 0)).dropna(subset=on)
    if on == "spread":
        own = own.drop_duplicates("set").assign(series=worst["series"])
    lines, leading = {}, ""
    for series, points in own.groupby("series"):
        last = row_dicts(points.tail(1))[0]
        side = "" if by_phase else words.winding(last)
        name = "" if on == "spread" else " ".join(filter(None, [side, words.phase(last)]))
        lines[name] = points.set_index("date")[on]
        leading = name if series == worst["series"] else leading
    held = rules(rows[rows["id"] == worst["id"]], settings)
    limits = [
        (rule.level, sign * float(pd.Series(rule.limit).iloc[0]))
        for rule in held
        if rule.on == on and rule.rows.all()
        for sign in ((1, -1) if on in ("change", "off_mean") else (1,))
    ]
    label = " ".join(filter(None, [_SHORT.get(test, test).capitalize(), _TERMS.get(on)]))
    if by_phase:
        label += words.where(worst | {"on": "spread"})
    return Trend(label, "%" if on in _TERMS else UNIT_OF[test], lines, leading, limits)
