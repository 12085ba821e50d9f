"""The oil's own condition as evidence. One result never condemns a unit: it asks for another."""

from typing import Any

import numpy as np
import pandas as pd

from analytics.fleet.core.view import FleetView
from analytics.fleet.core.wording import day, listing, number
from analytics.fleet.evidence import parts
from analytics.fleet.evidence.health import index
from analytics.fleet.evidence.health.breakdown import reading_words
from analytics.fleet.evidence.health.settings import HealthSettings, scheme_of
from analytics.fleet.evidence.insulating_oil import oil_treatments
from analytics.fleet.evidence.kind import (
    FINDING_COLUMNS,
    AgeLimit,
    Aspect,
    Evidence,
    Source,
    Verdict,
)
from analytics.frames import named_rows
from analytics.methods.health import score_tests
from analytics.methods.health.index import voltage_class
from analytics.methods.health.scheme import HIGHER_IS_BETTER, PASS_OR_FAIL
from analytics.methods.times import YEAR
from analytics.records.tables import OIL

# Colour is no ground for action on its own.
JUDGED = ("water", "bdv", "acidity", "ift", "dissipation")
LABELS = {test: f"{OIL[test].label}, {OIL[test].unit}" for test in JUDGED}
_NEAR, POOR = 3, 4
# Files seldom say that dissipation was measured hot, which reads far higher than at 25 °C. The
# default limit times this is the 5 % that IEEE C57.106 allows at 100 °C.
_HOT_TEST = 5
_DIELECTRIC = ("water", "bdv")
# Ours. Water follows the oil's temperature and breakdown tests scatter widely, so results just
# past a limit are common in sound units. This many times the limit is beyond that.
_FAR = 1.5
# Below any fault gas of the same verdict.
_MOST_SEVERE = 0.05
_MOST_QUOTED = 2


def results(view: FleetView) -> pd.DataFrame:
    """Each oil-quality result, oldest first within a unit and test.

    The columns are unit (its place in the register), date, test, value, method (of a breakdown
    test), score (1 to 4) and limit (beyond which it is poor).
    """

    def build() -> pd.DataFrame:
        samples, scheme = index.samples(view), scheme_of(view)
        kept = np.any([~np.isnan(samples[test]) for test in JUDGED], axis=0)
        rows = {name: samples[name][kept] for name in ("unit", "date", "bdv_method", *JUDGED)}
        kv = view.register["kv"].to_numpy(float)[rows["unit"]]
        scores = dict(score_tests(pd.DataFrame(rows), kv, scheme).scores)
        classes = voltage_class(kv)
        limits = {test: np.array(scheme.oil_limits[test])[classes, -1] for test in JUDGED}
        for method, floors in PASS_OR_FAIL.items():
            by_method = rows["bdv_method"] == method
            limits["bdv"] = np.where(by_method, np.array(floors)[classes], limits["bdv"])
        limits["dissipation"] = _HOT_TEST * limits["dissipation"]
        allowed = rows["dissipation"] <= limits["dissipation"]
        scores["dissipation"] = np.minimum(scores["dissipation"], POOR - allowed)
        values = np.array([rows[test] for test in JUDGED])
        test, row = np.nonzero(~np.isnan(values))
        return pd.DataFrame(
            {
                "unit": rows["unit"][row],
                "date": rows["date"][row],
                "test": pd.Categorical.from_codes(test, pd.Index(JUDGED)),
                "value": values[test, row],
                "method": pd.Series(rows["bdv_method"][row], dtype=object),
                "score": np.array([scores[name] for name in JUDGED])[test, row],
                "limit": np.array([limits[name] for name in JUDGED])[test, row],
            }
        )

    return view.memo("oil-quality results", build)


def oil_quality_evidence(view: FleetView) -> Evidence:
    latest = _latest(view)
    tested = latest.groupby("unit")["date"].max()
    names = view.units[tested.index]
    summary = pd.Series("Oil quality within its limits", tested.index, object)
    for score, opening in ((_NEAR, "Oil quality near its limits"), (POOR, "Oil quality poor")):
        for unit, rows in _by_unit(latest[latest["score"] == score]).items():
            summary.at[unit] = f"{opening}: {listing([_reading(row) for row in rows])}"
    enough = index.latest_index(view)["tested"].reindex(names) >= index.CLEARS_FROM
    values = {"date": tested.to_numpy(), "summary": summary.astype("str").array, "counts": enough}
    poor = _by_unit(latest[latest["score"] == POOR])
    findings = [(view.units[unit], *_finding(rows)) for unit, rows in poor.items()]
    return Evidence(
        pd.DataFrame(values, names),
        pd.DataFrame(findings, columns=[*FINDING_COLUMNS, "severity"]).astype({"level": int}),
    )


def _latest(view: FleetView) -> pd.DataFrame:
    """The last result of each test that still counts beside the unit's last oil test.

    `current` is False for one that is old or from before a treatment of the oil. `before` is
    the result before it, where that was poor too and confirms it.
    """
    rows = results(view).drop_duplicates(["test", "unit", "date"], keep="last")
    span = view.settings(HealthSettings).other_years * YEAR + pd.Timedelta(days=1)
    treated = oil_treatments(view).groupby("transformer")["date"].max().reindex(view.units)
    rows = rows.assign(treated=rows["date"].to_numpy() < treated.to_numpy()[rows["unit"]])
    earlier = rows[["unit", "date", "value", "score", "treated"]].shift()
    confirms = (
        rows.duplicated(["test", "unit"])
        & (earlier["score"] == POOR)
        & earlier["treated"].eq(False)
        & (rows["date"] - earlier["date"] <= span)
    )
    rows = rows.assign(
        before=earlier["value"].where(confirms),
        current=~rows["treated"] & (rows["date"] >= (view.judged_at() - span)[rows["unit"]]),
    ).drop_duplicates(["test", "unit"], keep="last")
    return rows[rows["date"] >= rows.groupby("unit")["date"].transform("max") - span]


def _by_unit(rows: pd.DataFrame) -> dict[int, list[Any]]:
    found: dict[int, list[Any]] = {}
    for row in named_rows(rows):
        found.setdefault(row.unit, []).append(row)
    return found


def _reading(row: Any) -> str:
    method = f" by {row.method}" if row.test == "bdv" and row.method else ""
    return f"{OIL[row.test].label.lower()} {reading_words(row.test, row.value)}{method}"


def _times(row: Any, value: float) -> float:
    """How many times worse than its limit a value is."""
    worse, better = (row.limit, value) if row.test in HIGHER_IS_BETTER else (value, row.limit)
    return float(worse / better) if better else np.inf


def _finding(poor: list[Any]) -> tuple[int, str, str, str, float]:
    """Level, code, reason, action and severity of a unit's poor results.

    Investigate needs, twice running, water and breakdown both poor or one far past its limit.
    """
    twice = [row for row in poor if row.current and pd.notna(row.before)]
    wet = [row for row in twice if row.test in _DIELECTRIC]
    grave = len(wet) > 1 or any(min(_times(r, r.value), _times(r, r.before)) > _FAR for r in wet)
    last = max(row.date for row in poor)
    said = [
        f"{_reading(row)} ({'lower limit' if row.test in HIGHER_IS_BETTER else 'limit'} "
        f"{number(row.limit)}"
        + ("" if pd.isna(row.before) else f"; {number(row.before)} the time before")
        + ("" if row.date == last else f"; tested {day(row.date)}")
        + ")"
        for row in poor[:_MOST_QUOTED]
    ]
    reason = f"Oil quality poor on {day(last)}: {listing(said)}"
    if others := [OIL[row.test].label.lower() for row in poor[_MOST_QUOTED:]]:
        reason += f"; also {listing(others)}"
    if grave:
        action = "Find where the water or particles come from, then filter and dry the oil"
    elif all(row.treated for row in poor):
        reason, action = f"{reason}, before the oil was treated", "Test the treated oil"
    elif not any(row.current for row in poor):
        reason, action = f"{reason}, and not tested since", "Repeat the oil tests"
    elif wet:
        action = "Plan to filter and dry the oil"
    elif twice:
        action = "Plan to reclaim or replace the oil"
    else:
        action = "Confirm it with a new oil sample"
    beyond = 1 - 1 / max(_times(row, row.value) for row in poor)
    level = Verdict.INVESTIGATE if grave else Verdict.WATCH
    return level, "health", reason, action, _MOST_SEVERE * beyond


SOURCE = Source(
    "oil_quality",
    "Oil quality",
    "/health",
    "oil-quality",
    ("oil", "events"),
    oil_quality_evidence,
    tab="index",
    order=20,
    places=("oil",),
    guidance={
        "health": parts.link(
            [parts.OIL, parts.PAPER, parts.TANK],
            ["Ageing", "Wet, acid or contaminated oil", "A leak letting in air and water"],
            [parts.TREAT_OIL, "Inspect the tank, seals and breather"],
        )
    },
    age_limit=AgeLimit(3, "oil tests", "oil_years", "Oil tests are overdue after, years"),
    # Not by the health index: that holds the gases and furan too, and would count them twice.
    aspect=Aspect("Oil", {"oil_quality": 1}, by_verdict=False),
)
