"""Trends with their controls. A zoom goes into the URL, and the range is drawn in full detail."""

from dataclasses import replace
from typing import Any

import dash
import pandas as pd
from dash import Input, State, dcc
from dash.exceptions import PreventUpdate

from analytics.fleet.access import Role
from analytics.fleet.core import count, listing
from analytics.fleet.evidence import gases as dga
from analytics.fleet.evidence.gases import NAMES, GasRecord
from components import blocks, controls
from components.callbacks import callback, go_to
from components.context import Context, context, url
from components.figures.dga.rates import rate_histogram
from components.figures.dga.trends import TREND_GASES, TrendOptions, trend_chart
from components.graph import graph, graph_id
from components.page import Node
from pages.dga import notes

_GASES = {"": "All gases"} | {gas: NAMES[gas] for gas in TREND_GASES}


def render(ctx: Context, record: GasRecord) -> Node:
    gas, scale = ctx.choice("gas", _GASES), ctx.choice("scale", controls.SCALES)
    likeness, sisters = dga.sisters(ctx.view, record.unit) if ctx.flag("sisters") else ("", {})
    options = replace(
        dates_asked(ctx), gases=(gas,) if gas else TREND_GASES, log=scale == "log", sisters=sisters
    )
    remarks = []
    if ctx.flag("sisters"):
        none = "No sister unit: no other unit with gas results has the same rating or site."
        remarks.append(f"Sisters with {likeness}: {listing(list(sisters))}." if sisters else none)
    if options.log:
        remarks.append("A log scale cannot show readings of 0.")
    return [
        controls.toolbar(
            controls.select("gas", "Gas", _GASES, gas),
            controls.scale(scale),
            controls.date_box("from", "From", ctx.date("from")),
            controls.date_box("to", "To", ctx.date("to")),
            controls.switch("sisters", "Sister units", ctx.flag("sisters")),
        ),
        plot(ctx, record, options, *remarks),
        notes.degassing_caution(record),
        graph(ctx, rate_histogram(ctx.view, record.unit, gas or "tdcg")),
        blocks.how_to_read(
            "A long series is thinned for drawing, keeping every peak and trough. Drag across a "
            "trend to see a range in full detail; double-click to see all dates again.",
            "Dashed lines are the limits that were passed and the next one; dotted lines are "
            "events. Sister units that gas alike point to the design or the oil, not to a fault.",
            "The histogram counts every rate from one sample to the next in this fleet. Its end "
            "bars also hold the outer 1 %.",
            source=f"limits after {dga.FLUIDS[record.fluid].gas_source}."
            if record.has_own_limits
            else "limits after IEEE C57.104-2019, and -2008 for TDCG.",
        ),
    ]


def dates_asked(ctx: Context) -> TrendOptions:
    end = ctx.date("to")
    if end is not None and end == end.normalize():
        end += pd.Timedelta(days=1, microseconds=-1)
    return TrendOptions(start=ctx.date("from"), end=end)


def plot(ctx: Context, record: GasRecord, options: TrendOptions, *remarks: str) -> Node:
    ranged = options.start is not None or options.end is not None
    whole: dict[str, Any] = {"from": None, "to": None}
    back = dcc.Link("Show all dates", href=ctx.href(None, **whole)) if ranged else None
    chart = trend_chart(record, options)
    if chart is None:
        return blocks.card("Gas trends", blocks.note("No reading matches these choices."), back)
    shown = count(len(options.within(record.readings)), "reading")
    words = " ".join([f"{shown}{' in this range' * ranged}.", *remarks, ""])
    return graph(ctx, chart, blocks.note([words, back]))


def zoomed_dates(relayout: dict[str, Any]) -> dict[str, Any] | None:
    """The URL parameters for a plotly zoom event; None for any other change of layout."""
    moved = {key.partition(".")[2]: value for key, value in relayout.items() if key[:5] == "xaxis"}
    if "range[0]" in moved and "range[1]" in moved:
        return {"from": str(moved["range[0]"])[:16], "to": str(moved["range[1]"])[:16]}
    # A double click or the home button restores whole ranges, or asks for automatic ones.
    return {"from": None, "to": None} if moved.keys() & {"autorange", "range"} else None


def register(app: dash.Dash) -> None:
    @callback(
        app,
        Role.VIEWER,
        Input(graph_id("gas-trends"), "relayoutData"),
        State("url", "pathname"),
        State("url", "search"),
    )
    def zoom(relayout: dict[str, Any] | None, pathname: str, search: str | None) -> None:
        dates = zoomed_dates(relayout or {})
        if dates is None or pathname.rstrip("/") != url("/dga"):
            raise PreventUpdate
        go_to(context(search, "/dga").href(None, **dates))
