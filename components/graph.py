"""The one way a chart gets onto a page: house style, theme, export control and click-through."""

from contextlib import suppress
from typing import Any

import orjson
from dash import dcc, html

from components.attributes import aria, data_attributes
from components.context import Context
from components.figures.chart import Chart
from components.page import Node

_LONG = 30
CONFIG: "dcc.Graph.Config" = {
    "displaylogo": False,
    "showSendToCloud": False,
    "responsive": True,
    "modeBarButtonsToRemove": ["toImage", "select2d", "lasso2d", "autoScale2d"],
}


def graph_id(name: str) -> dict[str, str]:
    """For a callback on a chart; answer it with `chart.of(ctx.view).figure(ctx.theme)`."""
    return {"chart": name}


def graph(ctx: Context, chart: Chart | None, *below: Node) -> Node:
    """A card with the chart, and under it any notes. No chart gives nothing."""
    if chart is None:
        return None
    chart = chart.of(ctx.view)
    export = html.Button(
        "Export",
        type="button",
        className="btn btn-sm export-button",
        **aria(label=f"Export {chart.title}", haspopup="dialog"),
    )
    heading = html.Div([html.H2(chart.title), html.Span(chart.caption, className="note")])
    plot = dcc.Graph(
        id=graph_id(chart.name),
        figure=_encoded(chart.figure(ctx.theme)),
        config=CONFIG,
        style={"height": f"{chart.height}px"},
    )
    return html.Section(
        [html.Div([heading, export], className="chart-head"), plot, *below],
        className="panel chart",
        **data_attributes(chart=chart.name),
    )


def _encoded(part: Any) -> Any:
    """With its long lists as JSON already, since Dash would inspect each of their items."""
    if isinstance(part, dict):
        return {key: _encoded(item) for key, item in part.items()}
    if not isinstance(part, list):
        return part
    if len(part) > _LONG:
        with suppress(TypeError):
            return orjson.Fragment(orjson.dumps(part))
    return [_encoded(item) for item in part]
