"""The list of actions, and the form of the one that is chosen."""

import pandas as pd
from dash import dcc, html

from analytics.fleet import work
from analytics.fleet.access import Role
from analytics.fleet.core import wording
from analytics.fleet.evidence import Verdict
from components import blocks, controls
from components.context import Context
from components.page import Node
from components.tables import Col, Row, paged_table, unit_col
from components.work import action_form, action_state, fields, flag
from pages.work.columns import site_col


def narrowed(ctx: Context, actions: pd.DataFrame) -> tuple[pd.DataFrame, Node]:
    """The actions that the address asks for, and the filters."""
    mine, late, of_unit = ctx.flag("mine"), ctx.flag("overdue"), ctx.params.get("of")
    owner = "" if mine else ctx.params.get("owner", "")
    names = sorted({*actions["owner"], owner} - {""}, key=str.casefold)
    if mine or owner:
        actions = actions[work.is_mine(actions["owner"], owner or ctx.actor.name)]
    if late:
        actions = actions[actions["overdue"]]
    if of_unit:
        actions = actions[actions["transformer"] == of_unit]
    owners = {"": "Anyone"} | {name: name for name in names}
    return actions, controls.toolbar(
        None if mine else controls.select("owner", "Owner", owners, owner),
        controls.switch("mine", "Mine", mine),
        controls.switch("overdue", "Overdue", late),
        of_unit and html.Span([f"{of_unit} only. ", dcc.Link("All units", ctx.href(of=None))]),
    )


def listing(ctx: Context, actions: pd.DataFrame, state: str, filters: Node) -> Node:
    """Those in one state; with none given, all that are unfinished."""
    rows = actions[actions["state"] == state if state else actions["state"] != work.DONE]
    title = html.H2(work.ACTION_STATES.get(state, "Under way"))
    head = html.Div([title, filters], className="work-head")
    if rows.empty:
        return blocks.card(None, head, blocks.note("No action matches."))
    cols = [
        unit_col(ctx),
        *site_col(rows),
        Col("level", "Verdict", show=blocks.badge),
        Col("task", "What to do", cell=_task, wide=True),
        Col("owner", "Owner"),
        *(
            [Col("done_at", "Closed", cell=_closed), Col("found", "What was found", wide=True)]
            if state == work.DONE
            else [Col("due", "Due", cell=_due), Col("state", "State", show=action_state)]
        ),
    ]
    if ctx.actor.may(Role.ENGINEER):
        cols.append(Col("next", "Next", cell=lambda row: _buttons(ctx, row)))
    return blocks.card(None, head, paged_table(ctx, rows, cols, label="Actions", size=10))


def _task(row: Row) -> Node:
    if row["state"] != work.REVIEW:
        return row["task"]
    found = row["reasons"] if row["level"] > Verdict.NORMAL else "no finding."
    result = f"Result of {wording.day(row['new_result'])}: {found}"
    return [row["task"], blocks.note(result)]


def _due(row: Row) -> Node:
    late = [html.Br(), flag("Overdue", pressing=True)] if row["overdue"] else []
    return [wording.day(row["due"]), *late]


def _closed(row: Row) -> Node:
    return [wording.day(row["done_at"]), blocks.note(f"by {row['done_by']}")]


def _buttons(ctx: Context, row: Row) -> Node:
    label = {work.REVIEW: "Review…", work.DONE: "Edit…"}.get(row["state"], "Update…")
    parts = [dcc.Link(label, href=ctx.href(action=row["id"], accept=None), className=fields.PLAIN)]
    if row["state"] == work.OPEN and row["id"] != ctx.params.get("action"):
        sent = fields.button(
            "Sent to lab", "await", row["id"], revision=row["revision"], about=row["transformer"]
        )
        parts.insert(0, sent)
    return html.Div(parts, className="work-buttons")


def editor(ctx: Context, action: Row) -> Node:
    made = f"Made by {action['made_by']} on {wording.day(action['made_at'])}. {action['finding']}"
    return blocks.card(
        f"Action on {action['transformer']}",
        html.P([blocks.badge(action["level"]), " ", action["reasons"]]),
        None if action["finding"].endswith(action["reasons"]) else blocks.note(made),
        action_form(ctx, action, focus=True),
        dcc.Link("Cancel", href=ctx.href(action=None), className=fields.PLAIN),
    )
