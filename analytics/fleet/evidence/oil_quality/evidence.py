"""The oil's own condition as evidence. One result never condemns a unit: it asks for another."""

from typing import Any

import numpy as np
import pandas as pd

from analytics.fleet.core.view import FleetView
from analytics.fleet.evidence import parts
from analytics.fleet.evidence.insulating_oil import oil_treatments, with_gas_results
from analytics.fleet.evidence.kind import (
    FINDING_COLUMNS,
    AgeLimit,
    Aspect,
    Evidence,
    Key,
    Source,
    Verdict,
)
from analytics.fleet.evidence.oil_quality import words
from analytics.fleet.evidence.oil_quality.results import doubts_any, last_results
from analytics.fleet.evidence.oil_quality.settings import OilQualitySettings
from analytics.frames import named_rows
from analytics.methods.fluids.guides import FLOORS
from analytics.methods.fluids.quality import FAIR, GRADES, POOR
from analytics.methods.times import YEAR

_DIELECTRIC = ("water", "bdv")
_DRYNESS = (*_DIELECTRIC, "saturation")
# With no gas result, fewer tests than this are too little to call a unit Normal.
_CLEARS_FROM = 4
# Below any fault gas of the same verdict.
_MOST_SEVERE = 0.05


def standing_results(view: FleetView) -> pd.DataFrame:
    """Of `results`, each test's last that still counts beside the unit's last oil test.

    Of one day's results the worst counts. `current` is False for one that is old or `treated`,
    from before a treatment of the oil. `before` is the one before it, where that was poor too.
    """
    return view.memo("standing oil results", lambda: _standing(view))


def evaluate(view: FleetView) -> Evidence:
    rows = standing_results(view)
    units = rows.groupby("unit")
    grade, names = units["grade"].max(), view.units[np.unique(rows["unit"])]
    judged = rows[(rows["grade"] > 0) & (rows["test"] != "saturation")]
    # A bit for each test, so that the words are made once for each set of tests.
    made = (2 ** judged["test"].cat.codes.astype(int)).groupby(judged["unit"]).sum()
    made = made.reindex(grade.index, fill_value=0)
    summary = made.map({bits: words.good(bits) for bits in made.unique().tolist()}).to_dict()
    findings, noted = [], view.settings(OilQualitySettings).one_poor == "a note"
    worst = rows[(rows["grade"] >= FAIR) & (rows["grade"] == units["grade"].transform("max"))]
    for unit, found in _by_unit(worst).items():
        summary[unit] = words.fair(found) if found[0].grade == FAIR else words.poor(found)
        if found[0].grade == POOR and (not noted or _confirmed(found)):
            findings.append((view.units[unit], *_finding(found, summary[unit])))
    tests = judged.groupby("unit").size().reindex(grade.index, fill_value=0).to_numpy()
    wet = rows[rows["test"] == "saturation"].set_index("unit")["value"]
    values = {
        "date": units["date"].max().to_numpy(),
        "summary": pd.array(list(summary.values()), "str"),
        "counts": (tests >= _CLEARS_FROM) | ((tests > 0) & names.isin(with_gas_results(view))),
        "oil_quality_grade": pd.array([GRADES.get(each) for each in grade], "str"),
        "relative_saturation": wet.reindex(grade.index).to_numpy(),
    }
    return Evidence(
        pd.DataFrame(values, names),
        pd.DataFrame(findings, columns=[*FINDING_COLUMNS, "severity"]).astype({"level": int}),
    )


def _standing(view: FleetView) -> pd.DataFrame:
    rows = last_results(view)
    unit, test = rows["unit"].to_numpy(), rows["test"].cat.codes.to_numpy()
    days = rows["date"].to_numpy().astype("datetime64[D]").astype(int)
    order = np.lexsort((rows["grade"], days, unit, test))
    series = (test.astype(int) * len(view.units) + unit)[order]
    of_day = (np.diff(series, append=-1) != 0) | (np.diff(days[order], append=0) != 0)
    order, series = order[of_day], series[of_day]
    last = np.flatnonzero(np.diff(series, append=-1))
    latest, earlier = (
        rows.take(order[places]).reset_index(drop=True) for places in (last, last - 1)
    )

    span = view.settings(OilQualitySettings).years * YEAR + pd.Timedelta(days=1)
    treated = oil_treatments(view).groupby("transformer")["date"].max().reindex(view.units)
    treated_at = treated.to_numpy()[latest["unit"]]
    confirms = (
        (last > 0)
        & (series[last - 1] == series[last])
        & (earlier["grade"] == POOR)
        & ~(earlier["date"] < treated_at)
        & (latest["date"] - earlier["date"] <= span)
    )
    latest = latest.assign(
        before=earlier["value"].where(confirms), treated=latest["date"] < treated_at
    )
    recent = latest["date"] >= (view.judged_at() - span)[latest["unit"]]
    latest["current"] = recent & ~latest["treated"]
    # A later water result with no temperature leaves the saturation unknown.
    water = latest["date"].where(latest["test"] == "water").groupby(latest["unit"]).transform("max")
    stale = (latest["test"] == "saturation") & (
        latest["date"].dt.normalize() < water.dt.normalize()
    )
    last_test = latest.groupby("unit")["date"].transform("max")
    standing: pd.DataFrame = latest[~stale & (latest["date"] >= last_test - span)]
    return standing


def _by_unit(rows: pd.DataFrame) -> dict[int, list[Any]]:
    """Water and breakdown first, as they decide the most."""
    found: dict[int, list[Any]] = {}
    first = rows["test"].isin(_DIELECTRIC)
    for row in named_rows(pd.concat([rows[first], rows[~first]])):
        found.setdefault(row.unit, []).append(row)
    return found


def _grave(poor: list[Any]) -> bool:
    """Water and breakdown are both poor, or one of them twice running."""
    wet = [row for row in poor if row.current and row.test in _DIELECTRIC]
    return len(wet) > 1 or any(pd.notna(row.before) for row in wet)


def _confirmed(poor: list[Any]) -> bool:
    return _grave(poor) or any(pd.notna(row.before) for row in poor)


def _finding(poor: list[Any], reason: str) -> tuple[int, str, str, str, float]:
    """Level, code, reason, action and severity of a unit's poor results."""
    grave, twice = _grave(poor), [row for row in poor if row.current and pd.notna(row.before)]
    wet = any(row.test in _DRYNESS for row in poor)
    if grave:
        action = "Find where the water or particles come from, then filter and dry the oil"
        action = action if twice else f"Resample the oil soon. If it is poor again, f{action[1:]}"
    elif all(row.treated for row in poor):
        reason, action = f"{reason}, before the oil was treated", "Test the treated oil"
    elif not any(row.current for row in poor):
        reason, action = f"{reason}, and not tested since", "Repeat the oil tests"
    elif any(row.test in _DRYNESS for row in twice):
        action = "Check the breather and seals, and plan to dry the oil"
    elif twice:
        action = "Plan to reclaim or replace the oil"
    else:
        action = "Resample the oil to confirm it"
    level = Verdict.INVESTIGATE if grave else Verdict.WATCH
    severity = _MOST_SEVERE * max(_beyond(row) for row in poor)
    return level, "wet_oil" if wet else "aged_oil", reason, action, severity


def _beyond(row: Any) -> float:
    """0 on the limit, towards 1 far past it."""
    return float(1 - (row.value / row.poor if row.test in FLOORS else row.poor / row.value))


SOURCE = Source(
    "oil_quality",
    "Oil quality",
    "/health",
    "oil-quality",
    ("oil", "events"),
    evaluate,
    population=doubts_any,
    tab="index",
    order=20,
    places=("oil",),
    guidance={
        "wet_oil": parts.link(
            [parts.OIL, parts.PAPER, parts.TANK],
            ["A spent breather or a leak", "Wet paper", "Particles", "A sample taken badly"],
            [parts.TREAT_OIL, "Inspect the tank, seals and breather"],
        ),
        "aged_oil": parts.link(
            [parts.OIL, parts.PAPER],
            ["Oxidation by heat and air", "Spent inhibitor", "Contamination"],
            ["Reclaim or replace the oil", parts.CHECK_COOLING],
        ),
    },
    keys=(
        Key("oil_quality_grade", str | None, "Oil quality"),
        Key("relative_saturation", float | None, "Relative saturation, %", 0),
    ),
    age_limit=AgeLimit(3, "oil tests", "oil_years", "Oil tests are overdue after, years", 0.5),
    # Not by the health index: that holds the gases and furan too, and would count them twice.
    aspect=Aspect("Oil", {"oil_quality": 1}, by_verdict=False),
)
