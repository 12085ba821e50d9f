"""The network around the transformer, and the fleet's networks with their links to the register."""

import io

import dash
import flask
import pandas as pd
from dash import MATCH, Input, Output, State, dcc, html

from analytics.errors import UserError
from analytics.fleet.access import Role
from analytics.fleet.core import wording
from analytics.fleet.evidence import short_circuit
from analytics.fleet.evidence.short_circuit import FleetNetwork, Simulated, Study
from components import blocks
from components.callbacks import callback, notify, refresh, route
from components.context import Context, context, url
from components.figures.chart import file_name
from components.figures.short_circuit.diagram import diagram_chart
from components.graph import graph
from components.page import Node
from components.tables import Col, Row, paged_table, table
from pages.short_circuit.currents import per_unit
from pages.short_circuit.heading import needs_data

_WORKBOOK_PATH = "/download/network.xlsx"


def render(ctx: Context, study: Study) -> Node:
    found = short_circuit.networks(ctx.view)
    if not found:
        needs = "Import it as JSON, a workbook or a MATPOWER case, with the register's unit names."
        return needs_data(ctx, "No network in this fleet", needs)
    if study.exposure is None or study.exposure.simulated is None:
        simulated = next((each.key for each in study.exposures if each.simulated), "")
        study = study.varied(growth=study.growth, key=simulated)
    if place := study.exposure and study.exposure.simulated:
        top = blocks.columns(
            graph(ctx, diagram_chart(study)), _lines(place, 1 + study.growth), split="wide-left"
        )
    elif study.works:
        top = blocks.note("The diagram appears when the fault simulation has finished.")
    else:
        top = blocks.note(f"No network has a transformer named {study.name}.", caution=True)
    return [top, *(_network(ctx, network, index) for index, network in enumerate(found))]


def _lines(place: Simulated, factor: float) -> Node:
    title = "Lines that stress it most"
    if not place.result["lines"]:
        text = "No fault on a line drives current through it. Add the feeders on its other side."
        return blocks.card(title, blocks.note(text, caution=True))
    rows = pd.DataFrame(place.result["lines"])
    rows[["mean", "peak"]] *= factor
    rows = rows.assign(rank=rows.index + 1, share=rows["faults"] / place.run["faults"])
    cols = [
        Col("rank", "No."),
        Col("line", "Line"),
        Col("mean", "Mean, pu", per_unit),
        Col("peak", "Largest, pu", per_unit),
        Col("share", "Share of faults", lambda share: wording.percent(share, 1)),
    ]
    side = short_circuit.SIDE_NAMES[place.side]
    note = blocks.note(f"The current on the transformer's {side} for a fault on each line.")
    return blocks.card(title, table(rows, cols, label=title), note)


def _network(ctx: Context, network: FleetNetwork, index: int) -> Node:
    body = network.body
    tables = ("buses", "lines", "transformers", "generators", "grids")
    sizes = {name.capitalize(): f"{len(body[name]):,}" for name in tables}
    workbook = url(_WORKBOOK_PATH, fleet=ctx.view.name, network=network.name)
    buttons = [blocks.download("Download as a workbook", workbook)]
    if ctx.actor.may(Role.ENGINEER):
        buttons.append(
            dcc.ConfirmDialogProvider(
                html.Button("Remove", className="btn btn-sm btn-outline-secondary"),
                id={"remove-network": network.name},
                message=f"Remove the network {network.name}? Its units lose their simulated risk.",
            )
        )
    assumed = [html.H3("Assumed"), html.Ul([html.Li(note) for note in body["assumed"]])]
    return blocks.card(
        f"Network: {network.name}",
        blocks.facts(sizes),
        _links(ctx, network, index),
        *(assumed if body["assumed"] else []),
        html.Div(buttons, className="buttons"),
    )


def _links(ctx: Context, network: FleetNetwork, index: int) -> Node:
    def name(row: Row) -> Node:
        unit = network.units.get(row["name"])
        place = {} if unit else {"network": network.name, "element": row["name"]}
        href = ctx.href("/short-circuit", transformer=unit, tab="network", **place)
        return dcc.Link(row["name"], href=href, className="row-link")

    def in_register(row: Row) -> str:
        if row["name"] in network.units:
            return network.units[row["name"]]
        if home := ctx.workspace.fleet_of(row["name"]):
            return f"Not linked: that name is in the fleet {home}"
        return "Not linked: no unit has this name"

    cols = [
        Col("name", "Transformer", cell=name),
        Col("hv", "From"),
        Col("lv", "To"),
        Col("mva", "MVA"),
        Col("uk_percent", "Impedance, %"),
        Col("vector_group", "Vector group"),
        Col("unit", "In the register", cell=in_register),
    ]
    rows = pd.DataFrame(network.body["transformers"])
    return paged_table(ctx, rows, cols, label="Transformers", key=f"net{index}", size=10)


def _file(data: bytes, name: str) -> flask.Response:
    return flask.send_file(io.BytesIO(data), as_attachment=True, download_name=f"{name}.xlsx")


def register(app: dash.Dash) -> None:
    @route(app, blocks.NETWORK_TEMPLATE, Role.VIEWER)
    def template() -> flask.Response:
        return _file(short_circuit.network_template(), "network-template")

    @route(app, _WORKBOOK_PATH, Role.VIEWER)
    def workbook() -> flask.Response:
        ctx = context(flask.request.query_string.decode(errors="replace"))
        for network in short_circuit.networks(ctx.view):
            if network.name == ctx.params.get("network"):
                return _file(short_circuit.write_workbook(network.body), file_name(network.name))
        raise UserError("This fleet has no such network.")

    button = {"remove-network": MATCH}

    @callback(
        app,
        Role.ENGINEER,
        Output(button, "displayed"),
        Input(button, "submit_n_clicks"),
        State("url", "search"),
    )
    def remove(clicks: int | None, search: str | None) -> bool:
        if clicks:
            ctx, name = context(search), dash.ctx.triggered_id["remove-network"]
            short_circuit.remove_network(ctx.view, name, who=ctx.actor.name)
            notify(f"The network {name} is removed.")
            refresh()
        return False
