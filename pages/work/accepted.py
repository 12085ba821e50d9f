"""Accepted units: what would bring each back, those that have come back, and the form to accept."""

import pandas as pd
from dash import dcc, html

from analytics.fleet.access import Role
from analytics.fleet.core import wording
from analytics.fleet.evidence import Verdict
from analytics.fleet.verdict import assessment_of
from analytics.frames import row_at
from components import blocks
from components.context import Context
from components.page import Node
from components.tables import Col, Row, paged_table, unit_col
from components.work import acceptance_form, fields, flag
from pages.work.columns import site_col


def listing(ctx: Context, rows: pd.DataFrame) -> Node:
    """For the rows of `work.list_acceptances`, with each unit's `level`."""
    if rows.empty:
        how = "A known gasser can be accepted from the short list, or on its own page."
        return blocks.card("Accepted", blocks.note(f"No unit is accepted. {how}"))
    cols = [
        unit_col(ctx),
        *site_col(rows),
        Col("level", "Verdict", show=blocks.badge),
        Col("reason", "Why it was accepted", cell=_reason, wide=True),
        Col("holds", "State", cell=_state, wide=True),
        Col("review", "Review on"),
    ]
    if ctx.actor.may(Role.ENGINEER):
        cols.append(Col("next", "Next", cell=lambda row: _buttons(ctx, row)))
    return blocks.card("Accepted", paged_table(ctx, rows, cols, label="Accepted units"))


def link(ctx: Context, row: Row, label: str = "Accept…") -> Node:
    """It opens `editor`. An Act-now unit is accepted only beside its evidence, if at all."""
    if row["level"] == Verdict.ACT_NOW:
        return None
    href = ctx.href(accept=row["transformer"], action=None)
    return dcc.Link(label, href=href, className=fields.PLAIN)


def editor(ctx: Context) -> Node:
    if (unit := ctx.params.get("accept", "")) not in ctx.view.units:
        return None
    row = row_at(assessment_of(ctx.view).units, unit)
    evidence = dcc.Link("See the evidence", href=ctx.unit_href(unit))
    return blocks.card(
        f"Accept {unit} at its present level?",
        html.P([blocks.badge(row["level"]), " ", row["reasons"], " ", evidence]),
        acceptance_form(ctx, unit, focus=True),
        dcc.Link("Cancel", href=ctx.href(accept=None), className=fields.PLAIN),
    )


def _reason(row: Row) -> Node:
    return [row["reason"], blocks.note(f"{row['made_by']}, {wording.day(row['made_at'])}")]


def _state(row: Row) -> Node:
    if not row["holds"]:
        return [flag("Returned", pressing=True), f" {row['returned']}."]
    ceilings = ", ".join(
        f"{wording.GAS_FORMULAS[gas]}\xa0{wording.number(ppm)}"
        for gas, ppm in row["ceilings"].items()
    )
    return [flag("Accepted"), html.Span(f" Returns above {ceilings} ppm", className="note")]


def _buttons(ctx: Context, row: Row) -> Node:
    unit = row["transformer"]
    again = link(ctx, row, "Renew…" if row["holds"] else "Accept again…")
    withdraw = fields.button("Withdraw", "withdraw", fields.token(unit), about=unit)
    return html.Div([again, withdraw], className="work-buttons")
