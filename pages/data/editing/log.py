"""Who changed what, and when."""

from dash import dcc

from analytics.fleet.core import count
from analytics.fleet.intake import editing
from components import blocks, controls
from components.context import Context
from components.page import Node
from components.tables import Col, paged_table

_NEWEST = 2000


def render(ctx: Context) -> Node:
    rows = editing.change_log(ctx.workspace, ctx.unit, _NEWEST)
    amount = (
        f"The newest {_NEWEST:,} changes" if len(rows) == _NEWEST else count(len(rows), "change")
    )
    whole = ctx.unit and dcc.Link("Show the whole store's", href=ctx.href(None, transformer=None))
    sought = ctx.params.get("search", "")
    if sought:
        text = rows["who"] + " " + rows["transformer"].fillna("") + " " + rows["detail"]
        rows = rows[text.str.contains(sought, case=False, regex=False)]
    cols = [
        Col("when", "When (UTC)"),
        Col("who", "Who"),
        Col("action", "Action", show=str.capitalize),
        Col("transformer", "Transformer"),
        Col("detail", "What", wide=True),
    ]
    return [
        blocks.finding(f"{amount} logged for {ctx.unit or 'this store'}.", detail=whole),
        controls.toolbar(controls.text_box("search", "Search", sought)),
        blocks.card(None, paged_table(ctx, rows, cols, label="Change log")) if len(rows) else None,
    ]
