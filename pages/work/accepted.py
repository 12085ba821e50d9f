"""The Accepted tab: known findings, what would bring each back, and those that have come back."""

from dash import html

from analytics.fleet import work
from analytics.fleet.access import Role
from analytics.fleet.core import wording
from analytics.fleet.verdict import assessment_of
from components import blocks
from components.context import Context
from components.page import Node
from components.tables import Col, Row, paged_table, unit_col
from components.work import fields, flag

_HOW = (
    "An accepted unit keeps its verdict and its sampling, and leaves the short list until it "
    "worsens or its review date passes."
)


def render(ctx: Context) -> Node:
    rows = work.list_acceptances(ctx.view)
    if rows.empty:
        how = f"Accept a known gasser on its own page. {_HOW}"
        return blocks.finding("No unit is accepted.", detail=how)
    rows = rows.join(assessment_of(ctx.view).units["level"], on="transformer")
    holding, back = int(rows["holds"].sum()), int((~rows["holds"]).sum())
    sentence = f"{wording.count(holding, 'unit')} accepted{f'; {back:,} returned' * bool(back)}."
    cols = [
        unit_col(ctx),
        Col("site", "Site", minor=True),
        Col("level", "Verdict", show=blocks.badge),
        Col("reason", "Why it was accepted", cell=_reason, wide=True),
        Col("holds", "State", cell=_state, wide=True),
        Col("review", "Review on"),
    ]
    if ctx.actor.may(Role.ENGINEER):
        cols.append(Col("next", "Next", cell=_withdraw))
    return [
        blocks.finding(sentence, detail=_HOW),
        blocks.card(None, paged_table(ctx, rows, cols, label="Accepted units")),
    ]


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


def _withdraw(row: Row) -> Node:
    unit = row["transformer"]
    return fields.button("Withdraw", "withdraw", fields.token(unit), about=unit)
