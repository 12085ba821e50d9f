"""Who has a unit, and how its work stands, in the room of a table's cell."""

import pandas as pd
from dash import html

from analytics.fleet import work
from analytics.fleet.core import wording
from components.page import Node
from components.tables import Row


def flag(text: str, title: str | None = None, *, pressing: bool = False) -> Node:
    return html.Span(text, className="work-flag" + " pressing" * pressing, title=title)


def action_state(state: str) -> Node:
    return flag(work.ACTION_STATES[state], pressing=state == work.REVIEW)


def work_mark(row: Row) -> Node:
    """For a row with the columns of `work.work_of`. None where nobody has touched the unit."""
    parts: list[Node] = []
    if pd.notna(row["owner"]):
        task = f"{row['action_task']}, due {wording.day(row['action_due'])}"
        parts.append(html.Span(row["owner"], className="work-owner", title=task))
        if row["action_state"] == work.REVIEW:
            parts.append(flag("Review", "A new result has come", pressing=True))
        elif row["action_overdue"]:
            parts.append(flag("Overdue", task, pressing=True))
        elif row["action_state"] == work.AWAITING:
            parts.append(flag("At lab", work.ACTION_STATES[work.AWAITING]))
    if row["accepted"]:
        until = wording.day(row["accepted_until"])
        parts.append(flag("Accepted", f"Until {until}: {row['accepted_reason']}"))
    elif pd.notna(row["returned"]):
        parts.append(flag("Returned", f"It was accepted. {row['returned']}.", pressing=True))
    return html.Span(parts, className="work-mark") if parts else None
