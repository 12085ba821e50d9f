"""Vibration as evidence for the verdict: grade B is Watch and grade C, if firm, is Act now."""

from typing import Any

import pandas as pd

from analytics.fleet.core.view import FleetView
from analytics.fleet.core.wording import day, number
from analytics.fleet.evidence.kind import FINDING_COLUMNS, AgeLimit, Aspect, Evidence, Key, Source
from analytics.fleet.evidence.parts import CHECK_COOLING, CHECK_SHAPE, COOLING, CORE, WINDINGS, link
from analytics.fleet.evidence.vibration.grading import Grades, grades
from analytics.fleet.evidence.vibration.reference import FROZEN_KIND
from analytics.fleet.evidence.vibration.wording import HORIZON, h_text, years_text
from analytics.frames import row_dicts


def evaluate(view: FleetView) -> Evidence:
    graded = grades(view)
    latest = graded.latest.sort_index()
    life = graded.life[graded.life["clear"]]
    parts = (latest[name].tolist() for name in ("label", "h", "lone"))
    summaries = [
        f"Vibration grade {label}, h {h_text(h, lone)}"
        for label, h, lone in zip(*parts, strict=True)
    ]
    values = pd.DataFrame(
        {
            "date": latest["date"],
            "summary": pd.Series(summaries, latest.index, "str"),
            "counts": ~latest["lone"] | latest.index.isin(graded.life.index),
            "vibration_h": latest["h"],
            "vibration_grade": latest["label"],
            "vibration_rms": latest["rms"],
            "vibration_rmsd": latest["rmsd"],
            "vibration_life_years": life["end"].reindex(latest.index),
        }
    )
    return Evidence(values, _findings(graded))


def _findings(graded: Grades) -> pd.DataFrame:
    rows = graded.deciding
    rows = rows[rows["grade"] != "A"]
    life, settings = graded.life, graded.settings
    rows = rows.assign(
        superseded=rows["date"] < graded.latest["date"].reindex(rows.index),
        to_c=life["c"][life["clear"]].reindex(rows.index),
    ).reset_index()
    limit = rows["grade"].map({"B": settings.limit_b, "C": settings.limit_c}).astype(float)
    doubt = "" if graded.firm else f"; the model rests on only {graded.reference.surveys} surveys"
    found = rows.assign(
        level=rows["grade"].map(graded.levels).astype(int),
        code="vibration",
        reason=[_reason(row) + doubt * (row["grade"] == "C") for row in row_dicts(rows)],
        action=rows["grade"].map(graded.actions),
        severity=1 - rows["h"] / limit,
    )
    return found[[*FINDING_COLUMNS, "severity"]]


def _reason(row: dict[str, Any]) -> str:
    metrics = [f"{name.upper()} {number(row[name])}" for name in ("rms", "rmsd") if row[name] > 0]
    alone = " alone" if row["lone"] else ""
    reason = (
        f"Vibration grade {row['label']}: {' and '.join(metrics)} mm/s{alone}, "
        f"h {h_text(row['h'], row['lone'])} (the share of its peers that vibrate more)"
    )
    if row["superseded"]:
        return f"{reason} on {day(row['date'])}; the later survey has one metric only"
    if 0.1 <= row["to_c"] <= HORIZON:
        return f"{reason}; on its trend, grade C {years_text(row['to_c'])} years after the survey"
    return reason


SOURCE = Source(
    kind="vibration",
    label="Vibration",
    page="/vibration",
    plot="vibration-map",
    reads=("vibration", "events", f"document:{FROZEN_KIND}"),
    evaluate=evaluate,
    population=lambda view: True,
    order=60,
    places=("windings", "core"),
    guidance={
        "vibration": link(
            [WINDINGS, CORE, COOLING],
            ["Loose clamping", "Movement of the unit", "DC magnetisation", "Worn fans or pumps"],
            [CHECK_SHAPE, "Re-tighten winding and core clamps", CHECK_COOLING],
        )
    },
    keys=(
        Key("vibration_h", float | None, "Vibration h", 3),
        Key("vibration_grade", str | None, "Vibration grade"),
    ),
    age_limit=AgeLimit(
        2, "vibration survey", "vibration_years", "A vibration survey is overdue after, years"
    ),
    aspect=Aspect("Vibration", {"vibration_h": -1}, alike_when_normal=True),
    first_test="A vibration survey: oil tests cannot see loose windings or core clamps.",
    report_plots=("vibration-trend",),
    fleet_plots=("vibration-map",),
)
