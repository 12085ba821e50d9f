"""Everything that happened to the fleet's alarms, with who and when."""

from dash import dcc

from analytics.fleet.core import wording
from analytics.fleet.work import alarms
from components import blocks, controls
from components.context import Context
from components.page import Node
from components.tables import Col, paged_table
from pages.alarms.current import priority

_MOST_ENTRIES = 2000


def render(ctx: Context) -> Node:
    unit = ctx.unit if ctx.flag("only") else None
    entries = alarms.alarm_history(ctx.workspace, ctx.view.name, unit, _MOST_ENTRIES)
    narrow = ctx.unit and controls.switch("only", f"Only {ctx.unit}", ctx.flag("only"))
    if entries.empty:
        return [blocks.finding(f"No alarm has been raised on {unit or ctx.view.name}."), narrow]
    cols = [
        Col("at", "When (UTC)"),
        Col("transformer", "Transformer", show=lambda unit: _unit(ctx, unit)),
        Col("kind", "Alarm", show=alarms.KINDS.get, minor=True),
        Col("priority", "Priority", cell=lambda row: priority(row["level"]), sort_by="level"),
        Col("event", "Event", show=str.capitalize),
        Col("who", "By"),
        Col("detail", "Detail", wide=True),
    ]
    amount = wording.count(len(entries), "entry", "entries")
    latest = "The latest " if len(entries) == _MOST_ENTRIES else ""
    return [
        blocks.finding(f"{latest}{amount} since {wording.day(entries['at'].min())}."),
        blocks.card(None, narrow, paged_table(ctx, entries, cols, label="History", key="history_")),
    ]


def _unit(ctx: Context, unit: str) -> Node:
    """A summary is of no one unit."""
    return dcc.Link(unit, href=ctx.unit_href(unit), className="row-link") if unit else "Several"
