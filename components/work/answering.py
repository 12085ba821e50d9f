"""The one callback behind every button of the work's forms."""

from typing import Any

import dash
from dash import ALL, Input, State
from dash.exceptions import PreventUpdate

from analytics.errors import ConflictError
from analytics.fleet import work
from analytics.fleet.access import Role
from analytics.fleet.core import FleetView, wording
from components.callbacks import callback, go_to, notify, refresh
from components.context import Context, actor, context
from components.work import fields, selection

_STATES = {"save": None, "open": work.OPEN, "await": work.AWAITING, "close": work.DONE}
_SAID = {"await": "Awaiting the laboratory. Its result brings the action back.", "close": "Closed."}


def register(app: dash.Dash) -> None:
    @callback(
        app,
        Role.ENGINEER,
        Input({"work": ALL, "form": ALL, "revision": ALL}, "n_clicks"),
        State({"work-field": ALL, "form": ALL}, "value"),
        State({"work-pick": ALL}, "value"),
        State({"work-listed": ALL}, "data"),
        State("url", "search"),
        State("drawn", "data"),
    )
    def do_work(_: Any, __: Any, ___: Any, listed: list[Any], search: str, drawn: Any) -> None:
        # Dash also calls back when buttons merely appear.
        if len(dash.ctx.triggered) != 1 or not dash.ctx.triggered[0]["value"]:
            raise PreventUpdate
        pressed, (boxes, ticks, *_) = dash.ctx.triggered_id, dash.ctx.states_list
        do, form, revision = pressed["work"], pressed["form"], pressed["revision"]
        typed = {
            box["id"]["work-field"]: box.get("value") or ""
            for box in boxes
            if box["id"]["form"] == form
        }
        ctx = context(search, "/work")
        # A unit's page names no fleet in its address.
        view = ctx.workspace.view(drawn["fleet"], ctx.view.until)
        if form == selection.FORM:
            units = [fields.from_token(t["id"]["work-pick"]) for t in ticks if t.get("value")]
            units = listed[0] if typed.get("scope") == "listed" else units
            notify(_for_selection(view, do, units, typed))
        elif do in _STATES:
            who, state = actor().name, _STATES[do]
            work.update_action(view, form, who=who, revision=revision, state=state, **typed)
            notify(_SAID.get(do, "Saved."))
            if ctx.params.get("action") == form:
                return go_to(ctx.href(action=None, accept=_left_waiting(ctx, form)))
        else:
            notify(_for_unit(view, do, fields.from_token(form), revision, typed))
            if "accept" in ctx.params:
                return go_to(ctx.href(accept=None))
        return refresh()


def _left_waiting(ctx: Context, action: str) -> str | None:
    """The action's unit, if closing it has put that back on the list and it could be accepted."""
    view = ctx.workspace.view(ctx.view.name, ctx.view.until)
    unit = str(work.list_actions(view).set_index("id")["transformer"][action])
    waits = work.short_list(view)["owner"].isna().get(unit, False)
    return unit if waits and not work.why_not_acceptable(view, unit) else None


def _for_unit(view: FleetView, do: str, unit: str, shown: int, typed: dict[str, str]) -> str:
    who = actor().name
    if do == "add":
        owner, due, task = typed["owner"], typed["due"], typed["task"]
        work.add_action(view, unit, owner=owner, due=due, task=task, who=who)
        return f"{unit} is assigned to {owner}."
    if do == "withdraw":
        work.end_acceptance(view, unit, who=who)
        return f"The acceptance of {unit} is withdrawn."
    if unit in view.units and shown != work.shown_mark(view, unit):
        refresh()
        raise ConflictError(f"Not accepted: {unit} has changed since it was shown. Read it again.")
    work.accept(view, unit, reason=typed["reason"], review=typed["review"], who=who)
    return f"{unit} is accepted until {wording.day(typed['review'])}."


def _for_selection(view: FleetView, do: str, units: list[str], typed: dict[str, str]) -> str:
    who, chosen = actor().name, wording.count(len(units), "unit")
    if do == "assign":
        owner, due, task = typed["owner"], typed["due"], typed["task"]
        work.assign(view, units, owner=owner, due=due, task=task, who=who)
        return f"{chosen} assigned to {owner}."
    if do == "move":
        work.move(view, units, typed["place"], typed["name"], who=who)
        return f"{chosen} moved to {typed['name']}."
    work.retire(view, units, retired=do == "retire", who=who)
    return f"{chosen} {'retired' if do == 'retire' else 'returned to service'}."
