"""The Actions tab: where the work stands, then the list of the stage that is chosen."""

import pandas as pd
from dash import html

from analytics.fleet import work
from analytics.fleet.access import Role
from analytics.fleet.core import wording
from analytics.fleet.evidence import Verdict
from analytics.fleet.verdict import assessment_of
from analytics.frames import row_dicts
from components import blocks
from components.attributes import aria
from components.context import Context
from components.page import Node
from components.tables import Col, Row, paged_table, unit_col
from components.work import fields, flag, pick_col, selection_bar
from pages.work import accepted, actions
from pages.work.board import Stage, board
from pages.work.columns import site_col

_WAITING, _ACCEPTED = "waiting", "accepted"
_WAITING_TITLE = "Waiting for an owner"


def render(ctx: Context) -> Node:
    if ctx.view.units.empty:
        return blocks.empty(ctx, "No transformers yet", "Import a laboratory file.", ["oil"])
    units = assessment_of(ctx.view).units[["level", "reasons"]]
    every = work.list_actions(ctx.view).join(units, on="transformer")
    acceptances = work.list_acceptances(ctx.view).join(units, on="transformer")
    waiting = work.short_list(ctx.view)
    waiting = waiting[waiting["owner"].isna()].rename_axis("transformer").reset_index()
    closed = every[every["state"] == work.DONE].drop_duplicates("transformer")
    waiting = waiting.join(closed.set_index("transformer")[["done_at", "found"]], on="transformer")
    asked, filters = actions.narrowed(ctx, every)
    stages = _stages(waiting, asked, acceptances)
    show = ctx.choice("show", [stage.key for stage in stages], "")
    parts = [_finding(every, waiting), board(ctx, stages, show)]
    if ctx.actor.may(Role.ENGINEER):
        chosen = row_dicts(every[every["id"] == ctx.params.get("action")])
        parts.append(actions.editor(ctx, chosen[0]) if chosen else accepted.editor(ctx))
    if show == _ACCEPTED:
        parts.append(accepted.listing(ctx, acceptances))
    elif show != _WAITING and (show or len(every)):
        parts.append(actions.listing(ctx, asked, show, filters))
    if show in ("", _WAITING) and len(waiting):
        parts += [_unassigned(ctx, waiting), selection_bar(ctx, list(waiting["transformer"]))]
    return parts


def _stages(waiting: pd.DataFrame, asked: pd.DataFrame, acceptances: pd.DataFrame) -> list[Stage]:
    stages = [Stage(_WAITING, _WAITING_TITLE, waiting)]
    for state in (work.OPEN, work.AWAITING, work.REVIEW, work.DONE):
        rows = asked[asked["state"] == state]
        stages.append(Stage(state, work.ACTION_STATES[state], rows, int(rows["overdue"].sum())))
    holds = acceptances["holds"]
    back = int((~holds).sum())
    return [*stages, Stage(_ACCEPTED, "Accepted", acceptances[holds], back, "returned")]


def _finding(rows: pd.DataFrame, waiting: pd.DataFrame) -> Node:
    unfinished = int((rows["state"] != work.DONE).sum())
    counts = {
        "overdue": int(rows["overdue"].sum()),
        "with a new result to review": int((rows["state"] == work.REVIEW).sum()),
        "awaiting the laboratory": int((rows["state"] == work.AWAITING).sum()),
    }
    among = wording.listing([f"{n:,} {words}" for words, n in counts.items() if n])
    sentence = f"{wording.count(unfinished, 'action')} under way{f': {among}' * bool(among)}."
    sentence = sentence if unfinished else "No action is under way."
    if waiting.empty:
        return blocks.finding(sentence, detail="No unit is waiting for an owner.")
    urgent = int((waiting["level"] == Verdict.ACT_NOW).sum())
    nobody = f"{wording.count(len(waiting), 'unit')} waiting for an owner"
    nobody += f", {urgent:,} at Act now." if urgent else "."
    if urgent or not unfinished:
        return blocks.finding(nobody, int(waiting["level"].max()), sentence)
    return blocks.finding(sentence, detail=nobody)


def _unassigned(ctx: Context, units: pd.DataFrame) -> Node:
    cols = [
        *pick_col(ctx),
        unit_col(ctx),
        *site_col(units),
        Col("level", "Verdict", show=blocks.badge),
        Col("reasons", "Why", cell=_why, wide=True),
    ]
    hint = None
    if ctx.actor.may(Role.ENGINEER):
        cols.append(Col("next", "Next", cell=lambda row: _buttons(ctx, row)))
        hint = blocks.note("Tick units to assign, move or retire them.")
    return blocks.card(
        None,
        html.Div([html.H2(_WAITING_TITLE), hint], className="work-head"),
        paged_table(ctx, units, cols, label=_WAITING_TITLE, key="u", size=15),
    )


def _buttons(ctx: Context, row: Row) -> Node:
    """assets/work.js answers Assign, by ticking the row."""
    name = aria(label=f"Assign {row['transformer']}…")
    assign = html.Button("Assign…", className=f"{fields.PLAIN} work-assign", **name)
    return html.Div([assign, accepted.link(ctx, row)], className="work-buttons")


def _why(row: Row) -> Node:
    parts: list[Node] = [row["reasons"]]
    if pd.notna(row["returned"]):
        parts = [flag("Returned", pressing=True), f" {row['returned']}. ", *parts]
    if pd.notna(row["done_at"]):
        parts.append(blocks.note(f"Action closed {wording.day(row['done_at'])}: {row['found']}"))
    return parts
