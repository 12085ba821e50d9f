"""The History tab: every import, with undo, and removal of the demo."""

import dash
from dash import MATCH, Input, Output, State, dcc, html

from analytics.fleet.access import Role
from analytics.fleet.core import wording
from analytics.fleet.intake import past_imports, remove_demo, undo_import
from components import blocks
from components.callbacks import callback, go_to, notify
from components.context import Context, context
from components.page import Node
from components.tables import Col, Row, paged_table

_BUTTON = "btn btn-sm btn-outline-secondary"


def render(ctx: Context) -> Node:
    imports = past_imports(ctx.workspace)
    own = imports[imports["kind"] == "user"]
    if own.empty:
        return [blocks.finding("Nothing of yours has been imported yet."), _demo(ctx)]
    latest = own.iloc[0]
    cols = [
        Col("when", "When (UTC)", show=wording.moment),
        Col("name", "Files", wide=True),
        Col("who", "By"),
        Col("fleet", "Fleet"),
        Col("added", "Added"),
        Col("updated", "Changed"),
        Col("undone", "State", cell=lambda row: _undo(ctx, row)),
    ]
    return [
        blocks.finding(
            f"{wording.count(len(own), 'import')}; the latest was {latest['name']} on "
            f"{wording.day(latest['when'])}.",
            detail="Undo removes what an import added and restores what it overwrote. Later "
            "imports stand.",
        ),
        blocks.card(None, paged_table(ctx, own, cols, label="Imports")),
        _demo(ctx),
    ]


def _undo(ctx: Context, row: Row) -> Node:
    if row["undone"]:
        return "Undone"
    if not ctx.actor.may(Role.ENGINEER):
        return "Stored"
    number = int(row["id"])
    if ctx.params.get("undo") != str(number):
        return dcc.Link("Undo…", href=ctx.href(None, undo=number), className=_BUTTON)
    confirm = html.Button(
        "Undo this import", id={"undo-import": number}, className="btn btn-sm btn-primary"
    )
    keep = dcc.Link("Keep it", href=ctx.href(None, undo=None), className=_BUTTON)
    return html.Div([confirm, keep], className="buttons")


def _demo(ctx: Context) -> Node:
    fleets = [info for info in ctx.workspace.fleets() if info.kind != "user"]
    if not fleets:
        return None
    listed = [
        html.Li(
            [
                html.Strong(info.name),
                f" ({info.kind}{_size(info.units)}). {info.credit}",
            ]
        )
        for info in fleets
    ]
    remove = html.Button("Remove the demo", id="remove-demo", className=_BUTTON)
    return blocks.card(
        "The demo",
        html.P("These fleets came with Trafoscope. Removing them leaves your own data as it is."),
        html.Ul(listed),
        remove if ctx.actor.may(Role.ENGINEER) else None,
    )


def _redraw(ctx: Context) -> None:
    """The fleet or transformer in the address may be gone."""
    still_there = ctx.view.name in {info.name for info in ctx.workspace.fleets()}
    go_to(ctx.href(None, fleet=ctx.view.name if still_there else None, transformer=None, undo=None))


def _size(units: int) -> str:
    return f", {wording.count(units, 'unit')}" if units else ""


def register(app: dash.Dash) -> None:
    button, search = {"undo-import": MATCH}, State("url", "search")

    @callback(app, Role.ENGINEER, Output(button, "disabled"), Input(button, "n_clicks"), search)
    def undo(_: int, query: str) -> bool:
        ctx = context(query, "/data")
        undo_import(ctx.workspace, dash.ctx.triggered_id["undo-import"], who=ctx.actor.name)
        notify("The import is undone.")
        _redraw(ctx)
        return True

    @callback(
        app,
        Role.ENGINEER,
        Output("remove-demo", "disabled"),
        Input("remove-demo", "n_clicks"),
        search,
    )
    def clear_demo(_: int, query: str) -> bool:
        ctx = context(query, "/data")
        remove_demo(ctx.workspace, who=ctx.actor.name)
        notify("The demo is removed.")
        _redraw(ctx)
        return True
