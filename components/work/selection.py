"""Tick boxes for a list of units, and the bar that acts on those ticked."""

from collections.abc import Sequence

import dash_bootstrap_components as dbc
from dash import dcc, html

from analytics.fleet import work
from analytics.fleet.access import Role
from components.attributes import aria
from components.context import Context
from components.page import Node
from components.tables import Col
from components.work import fields

FORM = "selection"


def pick(ctx: Context, unit: str) -> Node:
    """A unit's tick box, once on a page. None for a viewer."""
    return _box(ctx, {"work-pick": fields.token(unit)}, f"Select {unit}", "work-pick")


def pick_all(ctx: Context) -> Node:
    """For the head of the column: it ticks every box on the page (assets/work.js)."""
    return _box(ctx, "work-pick-all", "Select all on this page", "work-pick-all")


def pick_col(ctx: Context) -> list[Col]:
    """The column of tick boxes for a table with a `transformer`; none for a viewer."""
    if not ctx.actor.may(Role.ENGINEER):
        return []
    return [Col("pick", pick_all(ctx), cell=lambda row: pick(ctx, row["transformer"]))]


def selection_bar(ctx: Context, listed: Sequence[str] = ()) -> Node:
    """Shown once a box is ticked. With `listed`, it also offers that whole list, over all pages."""
    if not ctx.actor.may(Role.ENGINEER):
        return None
    register = ctx.view.register
    places = {name for key in ("site", "region") for name in register[key].dropna().unique()}
    places |= {info.name for info in ctx.workspace.fleets() if info.kind == ctx.view.kind}
    scopes = {"ticked": "Those ticked"}
    if listed:
        scopes["listed"] = f"All {len(listed):,} in this list"
    moving = fields.row(
        fields.choice(FORM, "place", "To another", work.PLACES),
        fields.name(FORM, "name", "Named", "", sorted(places)[:500]),
        fields.button("Move", "move", FORM, fields.MAIN),
    )
    retiring = fields.row(
        html.Span("Retired units keep their records, and leave the counts, lists and alarms."),
        fields.button("Retire", "retire", FORM, fields.MAIN),
        fields.button("Return to service", "restore", FORM),
    )
    parts = [
        fields.row(
            html.B(className="work-count", role="status"),
            fields.choice(FORM, "scope", "Apply to", scopes) if listed else None,
            fields.owner(ctx, FORM),
            fields.day(FORM, "due", "Due (else by verdict)", None),
            fields.text(FORM, "task", "What to do", placeholder="As each verdict advises"),
            fields.button("Assign", "assign", FORM, fields.MAIN),
        ),
        fields.folded("Move…", moving),
        fields.folded("Retire…", retiring),
        dcc.Store(id={"work-listed": FORM}, data=list(listed)),
    ]
    return html.Section(parts, className="selection-bar work-line", **aria(label="Selection"))


def _box(ctx: Context, identity: str | dict[str, str], label: str, look: str) -> Node:
    if not ctx.actor.may(Role.ENGINEER):
        return None
    return dbc.Checkbox(
        id=identity, value=False, label=label, label_class_name="visually-hidden", class_name=look
    )
