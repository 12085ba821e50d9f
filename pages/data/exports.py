"""The Export tab, and the routes that answer with a table or a template."""

import re
from collections.abc import Iterator
from itertools import chain
from urllib.parse import quote

import dash
import flask
import pandas as pd
from dash import html

from analytics.fleet.access import Role
from analytics.fleet.intake import FORMATS, TABLE_LABELS, exporting
from components import blocks, controls
from components.callbacks import route
from components.context import Context, url, workspace
from components.page import Node
from components.tables import Col, table

_SCOPES = {"fleet": "This fleet", "all": "Every fleet"}


def render(ctx: Context) -> Node:
    scope = ctx.choice("scope", _SCOPES)
    known = ctx.view.name in {info.name for info in ctx.workspace.fleets()}
    fleet = ctx.view.name if scope == "fleet" and known else None

    def links(kind: str, name: str, **params: str | None) -> Node:
        buttons = [
            blocks.download(label, url(f"/download/{kind}/{name}.{form}", **params))
            for form, label in (("csv", "CSV"), ("xlsx", "Excel"))
        ]
        return html.Div(buttons, className="buttons one-line")

    rows = pd.DataFrame({"name": list(TABLE_LABELS), "label": list(TABLE_LABELS.values())})
    cols = [
        Col("label", "Table"),
        Col("name", "Columns", show=_columns, wide=True),
        Col("export", "Export", cell=lambda row: links("table", row["name"], fleet=fleet, all="1")),
        Col("template", "Empty template", cell=lambda row: links("template", row["name"])),
    ]
    return [
        blocks.finding(
            f"Export any table of {fleet or 'every fleet'}; importing the file restores it.",
            detail="Oil samples include tap changers, excluded rows and monitor readings, each "
            "marked in its column. Templates are optional: most files import as they are.",
        ),
        controls.toolbar(controls.segments("scope", "Export", _SCOPES, scope)),
        blocks.card(None, table(rows, cols, label="Tables")),
        blocks.card(
            "Network",
            html.P("The short-circuit page simulates faults on a network of buses and lines."),
            blocks.template("network"),
        ),
    ]


def _columns(name: str) -> Node:
    return html.Span(", ".join(exporting.column_guide(name)["Column"]), className="note")


def attachment(content: bytes | Iterator[str], name: str) -> flask.Response:
    """A download. The name may hold users' text, so it is cleaned and encoded."""
    name = re.sub(r"[^\w.]+", "-", name)
    plain = name.encode("ascii", "ignore").decode()
    disposition = f"attachment; filename=\"{plain}\"; filename*=UTF-8''{quote(name)}"
    return flask.Response(
        content,
        mimetype=FORMATS[name.rpartition(".")[2]],
        headers={"Content-Disposition": disposition},
    )


def register(app: dash.Dash) -> None:
    @route(app, "/download/template/<name>.<any(csv, xlsx):form>", Role.VIEWER)
    def template(name: str, form: str) -> flask.Response:
        return attachment(exporting.template(name, form), f"{name}-template.{form}")

    @route(app, "/download/table/<name>.<any(csv, xlsx):form>", Role.VIEWER)
    def export(name: str, form: str) -> flask.Response:
        asked = flask.request.args
        fleet, unit = asked.get("fleet"), asked.get("transformer")
        frames = exporting.export_frames(
            workspace(), name, fleet=fleet, transformer=unit, everything=asked.get("all") == "1"
        )
        file = f"{unit or fleet or 'trafoscope'}-{name}.{form}"
        if form == "xlsx":
            return attachment(exporting.xlsx_bytes({name: frames}), file)
        return attachment(chain("\ufeff", exporting.csv_chunks(frames)), file)
