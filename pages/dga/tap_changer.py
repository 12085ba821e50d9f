"""A unit's tap changer, one compartment at a time."""

from dataclasses import replace

import dash
from dash import ALL, Input, State, dcc, html
from dash.exceptions import PreventUpdate

from analytics.errors import UserError
from analytics.fleet.access import Role
from analytics.fleet.core import count
from analytics.fleet.evidence import Verdict
from analytics.fleet.evidence.gases import GasRecord
from analytics.fleet.evidence.tap_changer import (
    KINDS,
    Compartment,
    TapChangerSettings,
    compartments_of,
)
from analytics.fleet.intake import editing
from analytics.frames import row_at
from components import blocks, controls
from components.callbacks import callback, notify, refresh
from components.context import Context, actor, context
from components.figures.tap_changer.trends import gas_chart, oil_chart
from components.figures.tap_changer.triangle import triangle_chart
from components.graph import graph
from components.page import Node
from pages.dga import notes


def render(ctx: Context, record: GasRecord) -> Node:
    found = {each.part or "all": each for each in compartments_of(ctx.view, record.unit)}
    if not found:
        needs = "Only laboratory samples of a tap changer are judged. Readings lists its monitor's."
        return blocks.empty(ctx, "No tap-changer sample to judge", needs, ["oil"])
    names = {key: _name(each) for key, each in found.items()}
    key = ctx.choice("compartment", names)
    shown, settings = found[key], ctx.view.settings(TapChangerSettings)
    choose = controls.segments if len(found) <= 5 else controls.select
    triangle = graph(ctx, triangle_chart(ctx.view, shown), notes.zone_key("triangle_2"))
    trend = gas_chart(shown, settings)
    gases = graph(ctx, replace(trend, height=480) if trend and triangle else trend)
    limits = ctx.href("/settings", section=TapChangerSettings.key)
    return [
        blocks.card(
            None,
            *(line for each in found.values() for line in _lines(each)),
            kind_question(ctx, record.unit),
        ),
        controls.toolbar(choose("compartment", "Compartment", names, key))
        if len(found) > 1
        else None,
        blocks.columns(gases, triangle, split="wide-left") if triangle else gases,
        graph(ctx, oil_chart(shown)),
        blocks.note([_basis(shown), dcc.Link("Change the limits", href=limits)]),
        blocks.how_to_read(
            "Switching in oil makes acetylene, thousands of ppm of it, and that is no fault. Hot "
            "contacts make ethylene, so the ratio of the two is judged. A selector is read in the "
            "same way. A vacuum type should make almost no gas, so its levels are judged.",
            "Triangle 2 holds only for a switch that arcs in oil. Some sound designs lie outside "
            "its zone N, so the zone is called a fault only once the ratio has passed a limit.",
            source="after IEEE C57.139, IEEE C57.106 and Duval Triangle 2. The rules are ours.",
        ),
    ]


def _name(compartment: Compartment) -> str:
    return compartment.part[:1].upper() + compartment.part[1:] or "Tap changer"


def _lines(compartment: Compartment) -> list[Node]:
    if not compartment.current:
        return [blocks.note(f"{_name(compartment)}: earlier samples, not told apart. Not judged.")]
    return [
        html.P(
            [blocks.badge(state.level), f" {state.text[0].upper()}{state.text[1:]}. "]
            + [html.Strong(f"{state.action}.")] * (state.level > Verdict.NORMAL)
        )
        for state in compartment.states
    ]


def _basis(compartment: Compartment) -> str:
    kinds = {
        "arcing": "a switch that arcs in oil",
        "vacuum": "a vacuum type",
        "selector": "a selector",
    }
    held = kinds.get(compartment.rules, "a tap changer of unknown kind")
    return f"{count(len(compartment.gases), 'gas sample')}, judged as {held}. "


def kind_question(ctx: Context, unit: str) -> Node:
    """Where the kind of a sampled tap changer is not known, ask for it."""
    if not any(each.rules == "unknown" for each in compartments_of(ctx.view, unit)):
        return None
    asked = "Which kind of tap changer is it? The limits depend on that. Its nameplate says."
    if not ctx.actor.may(Role.ENGINEER):
        return blocks.note(f"{asked} An engineer can enter it.", caution=True)
    buttons = [
        html.Button(
            label, id={"tap-kind": kind}, value=unit, className="btn btn-sm btn-outline-secondary"
        )
        for kind, label in KINDS.items()
    ]
    return html.Div([blocks.note(asked, caution=True), html.Div(buttons, className="buttons")])


def register(app: dash.Dash) -> None:
    @callback(
        app,
        Role.ENGINEER,
        Input({"tap-kind": ALL}, "n_clicks"),
        State({"tap-kind": ALL}, "value"),
    )
    def set_kind(clicks: list[int | None], units: list[str]) -> None:
        if not any(clicks):
            raise PreventUpdate
        unit, kind = units[0], dash.ctx.triggered_id["tap-kind"]
        ctx = context(None, unit=unit)
        if unit not in ctx.view.units:
            raise UserError(f"There is no transformer named “{unit}”.")
        plate = editing.opened(
            "transformers", {"transformer": unit, **row_at(ctx.view.register, unit)}
        )
        editing.correct(ctx.workspace, plate, {"tap_changer": kind}, who=actor().name)
        notify(f"The tap changer of {unit} is registered as “{kind}”.")
        refresh()
