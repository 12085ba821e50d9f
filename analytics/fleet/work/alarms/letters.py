"""The subject and text of each kind of mail. They are plain text, so no name can be markup."""

from collections.abc import Sequence
from typing import Any
from urllib.parse import quote, urlencode

import pandas as pd

from analytics.fleet.core import wording
from analytics.fleet.core.view import FleetView
from analytics.fleet.evidence import Verdict
from analytics.fleet.verdict.assessment import assessment_of
from analytics.fleet.work.actions import REVIEW, list_actions
from analytics.fleet.work.alarms.listing import list_alarms
from analytics.fleet.work.standing import short_list, work_words

_MOST_UNITS = 25


def one_line(text: object) -> str:
    """Line breaks in a name must not start a header, or forge a line of the text."""
    return " ".join("".join(c if c.isprintable() else " " for c in str(text)).split())


def of_alarms(rows: Sequence[dict[str, Any]], dashboard: str) -> tuple[str, str]:
    """`rows` are of one fleet, worst first."""
    first, fleet = rows[0], rows[0]["fleet"]
    units = len({row["transformer"] for row in rows if row["transformer"]} | {first["transformer"]})
    others = f" and {units - 1:,} more" if units > 1 else ""
    news = f"{wording.count(len(rows), 'new alarm')} in {fleet}"
    lines = [f"{news}."]
    for row in rows:
        lines += ["", f"{row['transformer'] or 'Summary'} ({row['priority']} priority)"]
        lines += _about(row["message"], row["action"])
        if unit := row["transformer"]:
            lines += _link(dashboard, "/transformer", fleet=fleet, transformer=unit)
        else:
            lines += _link(dashboard, "/work", fleet=fleet)
    lines += ["", "Acknowledge alarms on the Alarms page."]
    lines += _link(dashboard, "/alarms", fleet=fleet)
    worst = first["transformer"] or "First results"
    subject = f"Trafoscope: {worst}{others}, {first['priority']} priority ({news})"
    return subject, _text(lines)


def digest(views: Sequence[FleetView], dashboard: str) -> tuple[str, str]:
    lines = [line for view in views for line in _fleet(view, dashboard)]
    counts = [assessment_of(view).counts() for view in views]
    urgent, doubtful = (sum(c[v] for c in counts) for v in (Verdict.ACT_NOW, Verdict.INVESTIGATE))
    subject = f"Trafoscope weekly digest: {urgent:,} to act on now, {doubtful:,} to investigate"
    return subject, _text(lines)


def _fleet(view: FleetView, dashboard: str) -> list[str]:
    assessment, alarms = assessment_of(view), list_alarms(view.workspace, view.name)
    units, actions = assessment.in_service, list_actions(view)
    counts = sorted(assessment.counts().items(), reverse=True)
    unseen = int(alarms["state"].str.endswith("unacknowledged").sum())
    new = set(alarms["transformer"][alarms["raised_at"] > view.as_of - pd.Timedelta(days=7)])
    lines = [
        f"{view.name}, {wording.day(view.as_of)}",
        " | ".join(f"{verdict.label}: {number:,}" for verdict, number in counts if number),
        f"Alarms not yet acknowledged: {unseen:,}",
        f"Transformers with overdue tests: {int((units['overdue'] != '').sum()):,}",
        f"Actions overdue: {int(actions['overdue'].sum()):,}; "
        f"with a new result to review: {int((actions['state'] == REVIEW).sum()):,}",
        *_link(dashboard, "/", fleet=view.name),
    ]
    listed = short_list(view)
    for name, unit in listed.head(_MOST_UNITS).iterrows():
        fresh = " (new alarm this week)" if name in new else ""
        lines += ["", f"{name}: {unit['verdict']}{fresh}"]
        lines += [*_about(unit["reasons"], unit["action"]), *filter(None, [work_words(unit)])]
        lines += _link(dashboard, "/transformer", fleet=view.name, transformer=str(name))
    if len(listed) > _MOST_UNITS:
        lines += ["", f"{len(listed) - _MOST_UNITS:,} more are on the Fleet page."]
    return [*lines, "", ""]


def _about(why: str, action: str) -> list[str]:
    return [why, f"Next: {action}"] if action else [why]


def _link(dashboard: str, path: str, **params: str) -> list[str]:
    return [f"{dashboard}{path}?{urlencode(params, quote_via=quote)}"] if dashboard else []


def _text(lines: list[str]) -> str:
    return "\n".join(map(one_line, lines)).strip() + "\n"
