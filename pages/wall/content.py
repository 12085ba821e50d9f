"""All that the wall shows of a fleet, as plain data for its script."""

from typing import Any

import pandas as pd

from analytics.errors import UserError
from analytics.fleet.core import FleetView, Workspace, name_on_site, wording
from analytics.fleet.evidence import Verdict
from analytics.fleet.verdict import Assessment, assessment_of
from analytics.fleet.work import alarms, units_with_work, work_words
from components.summary import tally
from pages.wall.overview import QUIET, SILENT, look, overview_slides
from pages.wall.plots import plot_stamp

_UNIT_SLIDES = 6
_ALARM_LINES = 2
_REASONS = 2
_MARKS = {"user": "", "simulated": "Simulated data", "published": "Published case"}


def wall_content(view: FleetView, site: str | None, watching: bool) -> dict[str, Any]:
    assessment = assessment_of(view)
    units = units_with_work(view)
    units = units[~units["retired"]]
    if site is not None:
        units = units[units["site"] == site]
        if units.empty:
            raise UserError(f"{view.name} has no transformer in service at a site named “{site}”.")
    units = units.assign(quiet_since=alarms.quiet_monitors(view).reindex(units.index))
    # What was found years ago must not stand on a wall as today's state.
    units = units.assign(level=units["level"].mask(units["silent"], int(Verdict.NO_DATA)))
    worst = units[(units["level"] >= Verdict.WATCH) & ~units["accepted"]].head(_UNIT_SLIDES)
    return {
        "title": " · ".join(filter(None, [view.name, site])),
        "mark": _MARKS[view.kind],
        "pending": bool(assessment.pending),
        "counts": _counts(units, monitored=bool(units.index.isin(view.monitors.index).any())),
        "slides": [
            *overview_slides(units),
            *(_unit_slide(view, assessment, row) for _, row in worst.iterrows()),
        ],
        "alarms": _alarms(view, units.index if site else None, watching),
    }


def _counts(units: pd.DataFrame, monitored: bool) -> list[dict[str, Any]]:
    counts = [look(level) | {"count": count} for level, count in reversed(tally(units).items())]
    if units["silent"].any():
        counts.append(SILENT | {"count": int(units["silent"].sum())})
    quiet = QUIET | {"count": int(units["quiet_since"].notna().sum())}
    return [*counts, quiet] if monitored else counts


def _unit_slide(view: FleetView, assessment: Assessment, row: pd.Series) -> dict[str, Any]:
    unit = str(row.name)
    findings = assessment.findings_of(unit)
    dated = f"Evidence of {wording.day(row[row['kind'] + '_date'])}"
    if pd.notna(row["quiet_since"]):
        dated += f" · monitor quiet since {wording.day(row['quiet_since'])}"
    dated = " · ".join(filter(None, [dated, work_words(row)]))
    rating = [
        f"{wording.number(row[name])} {symbol}"
        for name, symbol in (("mva", "MVA"), ("kv", "kV"))
        if pd.notna(row[name])
    ]
    about = [name_on_site(unit, row["local_name"]), row["site"], *rating]
    return look(row["level"], row["provisional"]) | {
        "type": "unit",
        "name": unit,
        "about": " · ".join(part for part in about if pd.notna(part) and part),
        "reasons": [f"{reason}." for reason in findings["reason"].head(_REASONS)],
        "action": f"{row['action']}.",
        "dated": dated,
        "plot": plot_stamp(view, unit, row["kind"]),
    }


def _alarms(view: FleetView, units: pd.Index | None, watching: bool) -> dict[str, Any]:
    listed = alarms.list_alarms(Workspace.of(view), view.name)
    if units is not None:
        listed = listed[listed["transformer"].isin(units)]
    waiting = listed[listed["acknowledged_at"].isna()]
    waiting = waiting.sort_values("level", ascending=False, kind="stable")
    shown = waiting.head(_ALARM_LINES)
    if len(waiting) > _ALARM_LINES and waiting["raised_at"].max() > shown["raised_at"].max():
        # The newest always shows, or old high alarms would hide what has just happened.
        shown = pd.concat([shown.iloc[:-1], waiting.loc[[waiting["raised_at"].idxmax()]]])
    others = listed[listed["acknowledged_at"].notna()]["state"].value_counts()
    return {
        "count": len(waiting),
        "tone": look(waiting["level"].max())["tone"] if len(waiting) else "",
        "lines": [_alarm_line(row) for _, row in shown.iterrows()],
        "others": " · ".join(f"{count:,} {state}" for state, count in others.items()),
        "warning": "" if watching else "Alarms are not being checked: see the server's log",
    }


def _alarm_line(alarm: pd.Series) -> dict[str, Any]:
    return look(alarm["level"]) | {
        "name": alarm["transformer"] or alarm["fleet"],
        "text": alarm["message"] if alarm["active"] else f"Cleared. Was: {alarm['message']}",
        "at": f"{alarm['raised_at']:%Y-%m-%dT%H:%M:%SZ}",
    }
