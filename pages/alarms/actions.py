"""The buttons and the form that act on alarms, and their callbacks."""

from datetime import timedelta
from typing import Any

import dash
import dash_bootstrap_components as dbc
from dash import ALL, Input, State, dcc, html
from dash.exceptions import PreventUpdate

from analytics.errors import ConflictError, UserError
from analytics.fleet.access import Role
from analytics.fleet.core import wording
from analytics.fleet.work import alarms
from components import blocks, controls
from components.attributes import aria
from components.callbacks import callback, go_to, notify, refresh
from components.context import Context, actor, context, workspace
from components.page import Node
from components.tables import Row

_SHELF_HOURS = {"8": "8 hours", "24": "1 day", "168": "1 week", "720": "30 days", "2160": "90 days"}
_FOLLOW_MS = 3000
_PLAIN = "btn btn-sm btn-outline-secondary"


def buttons(ctx: Context, alarm: Row) -> Node:
    def button(do: str, look: str) -> Node:
        about = alarm["transformer"] or alarm["fleet"]
        label = aria(label=f"{do.capitalize()} the alarm on {about}")
        return html.Button(do.capitalize(), id=_id(do, alarm), className=look, **label)

    if alarm["state"] == "shelved":
        return button("unshelve", _PLAIN)
    shelve = dcc.Link("Shelve…", href=ctx.href(shelve=alarm["id"]), className=_PLAIN)
    return html.Div(
        [
            None if alarm["state"] == "acknowledged" else button("acknowledge", _PLAIN),
            shelve if alarm["active"] and alarm["transformer"] else None,
        ],
        className="alarm-buttons",
    )


def acknowledge_all() -> Node:
    button = html.Button("Acknowledge all on this page", id="acknowledge-all", className=_PLAIN)
    return html.Div(button, className="buttons")


def shelving_form(ctx: Context, alarm: Row) -> Node:
    lengths = [{"value": hours, "label": label} for hours, label in _SHELF_HOURS.items()]
    reason = dbc.Input(id="shelf-reason", size="sm", maxLength=500, autoFocus=True, html_size="60")
    return blocks.card(
        f"Shelve the alarm on {alarm['transformer']}",
        blocks.note(alarm["message"]),
        controls.toolbar(
            controls.field("Reason", reason),
            controls.field("For", dbc.Select(lengths, "24", id="shelf-hours", size="sm")),
            html.Button("Shelve", id="shelve", className="btn btn-sm btn-primary"),
            dcc.Link("Cancel", href=ctx.href(shelve=None), className=_PLAIN),
        ),
        dcc.Store(id="shelf-alarm", data=[int(alarm["id"]), int(alarm["occurrence"])]),
    )


def follower(version: int) -> Node:
    """Draws the page again when any alarm changes."""
    parts = [dcc.Interval("alarm-poll", _FOLLOW_MS), dcc.Store(id="alarms-shown", data=version)]
    return html.Div(parts, hidden=True)


def register(app: dash.Dash) -> None:
    def every(do: str) -> dict[str, Any]:
        return {"do": do, "alarm": ALL, "occurrence": ALL}

    @callback(app, Role.VIEWER, Input("alarm-poll", "n_intervals"), State("alarms-shown", "data"))
    def follow(_: int, shown: int) -> None:
        if alarms.alarms_version(workspace()) != shown:
            refresh()

    @callback(app, Role.ENGINEER, Input(every("acknowledge"), "n_clicks"))
    def acknowledge_one(_: list[int | None]) -> None:
        _acknowledge([_clicked()])

    @callback(
        app, Role.ENGINEER, Input("acknowledge-all", "n_clicks"), State(every("acknowledge"), "id")
    )
    def acknowledge_page(_: int | None, shown: list[dict[str, Any]]) -> None:
        _clicked()
        _acknowledge(shown)

    @callback(app, Role.ENGINEER, Input(every("unshelve"), "n_clicks"))
    def unshelve(_: list[int | None]) -> None:
        alarms.unshelve(workspace(), _clicked()["alarm"], who=actor().name)
        refresh()

    @callback(
        app,
        Role.ENGINEER,
        Input("shelve", "n_clicks"),
        State("shelf-alarm", "data"),
        State("shelf-reason", "value"),
        State("shelf-hours", "value"),
        State("url", "search"),
    )
    def shelve(_: int, alarm: list[int], reason: str | None, hours: str, search: str) -> None:
        _clicked()
        if hours not in _SHELF_HOURS:
            raise UserError("Choose how long the alarm stays shelved.")
        length, who = timedelta(hours=int(hours)), actor().name
        alarms.shelve(workspace(), *alarm, length=length, reason=reason or "", who=who)
        notify(f"Shelved for {_SHELF_HOURS[hours]}.")
        go_to(context(search, "/alarms").href(shelve=None))


def _id(do: str, alarm: Row) -> dict[str, Any]:
    return {"do": do, "alarm": int(alarm["id"]), "occurrence": int(alarm["occurrence"])}


def _clicked() -> Any:
    """The id of the button pressed. Dash also calls back when buttons merely appear."""
    if len(dash.ctx.triggered) != 1 or not dash.ctx.triggered[0]["value"]:
        raise PreventUpdate
    return dash.ctx.triggered_id


def _acknowledge(ids: list[dict[str, Any]]) -> None:
    seen = {button["alarm"]: button["occurrence"] for button in ids}
    try:
        count = alarms.acknowledge(workspace(), seen, who=actor().name)
    except ConflictError as error:
        notify(str(error), "problem")
    else:
        notify(f"{wording.count(count, 'alarm')} acknowledged.")
    refresh()
