"""The Actions tab: what is under way, and the units that nobody has yet."""

import pandas as pd
from dash import dcc, html

from analytics.fleet import work
from analytics.fleet.access import Role
from analytics.fleet.core import wording
from analytics.fleet.verdict import assessment_of
from analytics.frames import row_dicts
from components import blocks, controls
from components.context import Context
from components.page import Node
from components.tables import Col, Row, paged_table, unit_col
from components.work import action_form, action_state, fields, flag, pick_col, selection_bar

_SHOWN = {"": "Unfinished", "review": "To review", "overdue": "Overdue", "done": "Done"}


def render(ctx: Context) -> Node:
    if ctx.view.units.empty:
        return blocks.empty(ctx, "No transformers yet", "Import a laboratory file.", ["oil"])
    actions = work.list_actions(ctx.view)
    units = assessment_of(ctx.view).units
    actions = actions.join(units[["level", "reasons"]], on="transformer")
    waiting = work.short_list(ctx.view)
    waiting = waiting[waiting["owner"].isna()]
    chosen = row_dicts(actions[actions["id"] == ctx.params.get("action")])
    return [
        _finding(actions, len(waiting)),
        _editor(ctx, chosen[0]) if chosen and ctx.actor.may(Role.ENGINEER) else None,
        _actions(ctx, actions) if len(actions) else None,
        _unassigned(ctx, waiting) if len(waiting) else None,
        selection_bar(ctx, list(waiting.index)) if len(waiting) else None,
    ]


def _finding(actions: pd.DataFrame, waiting: int) -> Node:
    unfinished = int((actions["state"] != work.DONE).sum())
    counts = {
        "overdue": int(actions["overdue"].sum()),
        "with a new result to review": int((actions["state"] == work.REVIEW).sum()),
        "awaiting the laboratory": int((actions["state"] == work.AWAITING).sum()),
    }
    among = wording.listing([f"{n:,} {words}" for words, n in counts.items() if n])
    sentence = f"{wording.count(unfinished, 'action')} under way{f': {among}' * bool(among)}."
    nobody = f"Waiting for an owner: {wording.count(waiting, 'unit')} at Investigate or Act now."
    return blocks.finding(
        sentence if unfinished else "No action is under way.",
        detail=nobody if waiting else "No unit at Investigate or Act now is waiting for an owner.",
    )


def _actions(ctx: Context, actions: pd.DataFrame) -> Node:
    show, mine = ctx.choice("show", _SHOWN), ctx.flag("mine")
    owners = {"": "Anyone"} | {name: name for name in sorted(set(actions["owner"]))}
    owner = "" if mine else ctx.choice("owner", owners)
    by_state = {"": actions["state"] != work.DONE, "overdue": actions["overdue"]}
    wanted = by_state.get(show, actions["state"] == show)
    if mine or owner:
        wanted = wanted & work.is_mine(actions["owner"], owner or ctx.actor.name)
    of_unit = ctx.params.get("of")
    rows = actions[wanted & ((actions["transformer"] == of_unit) | (of_unit is None))]
    bar = controls.toolbar(
        controls.segments("show", "Show", _SHOWN, show),
        None if mine else controls.select("owner", "Owner", owners, owner),
        controls.switch("mine", "Mine", mine),
        of_unit and html.Span([f"{of_unit} only. ", dcc.Link("All units", ctx.href(of=None))]),
    )
    if rows.empty:
        return blocks.card(None, bar, blocks.note("No action matches."))
    cols = [
        unit_col(ctx),
        Col("site", "Site", minor=True),
        Col("level", "Verdict", show=blocks.badge),
        Col("task", "What to do", cell=_task, wide=True),
        Col("owner", "Owner"),
        *(
            [Col("done_at", "Closed", cell=_closed), Col("found", "What was found", wide=True)]
            if show == work.DONE
            else [Col("due", "Due", cell=_due), Col("state", "State", show=action_state)]
        ),
    ]
    if ctx.actor.may(Role.ENGINEER):
        cols.append(Col("next", "Next", cell=lambda row: _buttons(ctx, row)))
    return blocks.card(None, bar, paged_table(ctx, rows, cols, label="Actions", size=15))


def _task(row: Row) -> Node:
    if row["state"] != work.REVIEW:
        return row["task"]
    result = f"Result of {wording.day(row['new_result'])}: {row['reasons']}"
    return [row["task"], blocks.note(result)]


def _due(row: Row) -> Node:
    late = [html.Br(), flag("Overdue", pressing=True)] if row["overdue"] else []
    return [wording.day(row["due"]), *late]


def _closed(row: Row) -> Node:
    return [wording.day(row["done_at"]), blocks.note(f"by {row['done_by']}")]


def _buttons(ctx: Context, row: Row) -> Node:
    label = {work.REVIEW: "Review…", work.DONE: "Edit…"}.get(row["state"], "Update…")
    parts = [dcc.Link(label, href=ctx.href(action=row["id"]), className=fields.PLAIN)]
    if row["state"] == work.OPEN and row["id"] != ctx.params.get("action"):
        sent = fields.button(
            "Sent to lab", "await", row["id"], revision=row["revision"], about=row["transformer"]
        )
        parts.insert(0, sent)
    return html.Div(parts, className="work-buttons")


def _editor(ctx: Context, action: Row) -> Node:
    made = f"Made by {action['made_by']} on {wording.day(action['made_at'])}. {action['finding']}"
    return blocks.card(
        f"Action on {action['transformer']}",
        html.P([blocks.badge(action["level"]), " ", action["reasons"]]),
        None if action["finding"].endswith(action["reasons"]) else blocks.note(made),
        action_form(ctx, action, focus=True),
        dcc.Link("Cancel", href=ctx.href(action=None), className=fields.PLAIN),
    )


def _unassigned(ctx: Context, units: pd.DataFrame) -> Node:
    def why(row: Row) -> Node:
        if pd.isna(row["returned"]):
            return row["reasons"]
        return [flag("Returned", pressing=True), f" {row['returned']}. {row['reasons']}"]

    cols = [
        *pick_col(ctx),
        unit_col(ctx),
        Col("site", "Site", minor=True),
        Col("level", "Verdict", show=blocks.badge),
        Col("reasons", "Why", cell=why, wide=True),
    ]
    title = "Waiting for an owner"
    hint = "Tick units to assign them. Open one to accept it."
    return blocks.card(
        title,
        blocks.note(hint) if ctx.actor.may(Role.ENGINEER) else None,
        paged_table(ctx, units.rename_axis("transformer"), cols, label=title, key="u", size=15),
    )
