"""Record what was done to a unit, or happened to it."""

from analytics.fleet.core import now
from analytics.fleet.intake import TABLES
from components import blocks
from components.context import Context
from components.page import Node
from components.tables import Col, paged_table, unit_col
from pages.data.editing import forms
from pages.data.editing.records import correct_link, correction


def render(ctx: Context) -> Node:
    view = ctx.view if ctx.unit is None else ctx.view.only([ctx.unit])
    rows = view.readings("events").sort_values("date", ascending=False, kind="stable")
    shown = {"transformer": ctx.unit, "date": f"{now():%Y-%m-%d}"}
    form = correction(ctx, "events", rows) or blocks.card(
        "Record an event",
        forms.fields("event", "events", TABLES["events"].names, shown),
        blocks.note(
            "Gas rates start afresh after a degassing or an oil change, and the vibration trend "
            "after a repair."
        ),
        forms.adding(ctx, "event", "events", "Record the event"),
    )
    cols = [
        Col("date", "Date"),
        unit_col(ctx),
        Col("kind", "Kind", show=forms.choice_label),
        Col("text", "Text", wide=True),
        Col("actions", "Change", cell=lambda row: correct_link(ctx, "events", row)),
    ]
    listed = (
        paged_table(ctx, rows, cols, label="Events", size=15)
        if len(rows)
        else blocks.note("None has been recorded.")
    )
    return [form, blocks.card(f"Events of {ctx.unit or view.name}", listed)]
