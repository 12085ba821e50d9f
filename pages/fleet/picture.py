"""The picture beside the list, and the links that change its view."""

from dataclasses import replace

import pandas as pd
from dash import dcc, html

from components import blocks
from components.attributes import aria
from components.context import Context
from components.figures.fleet.level_and_trend import level_and_trend
from components.figures.fleet.marks import fleet_map, groupings
from components.graph import graph
from components.page import Node

# As assets/fleet.css leaves room for, on a laptop's screen.
_WIDTH, _HEIGHT = 366, 340
_TREND = "trend"


def picture(ctx: Context, units: pd.DataFrame) -> Node:
    if units.empty:
        return None
    views = {key: label.split()[0] for key, label in groupings(units).items()} or {"all": "All"}
    views[_TREND] = "Level and trend"
    view = ctx.choice("view", views)
    links = [
        dcc.Link(
            label,
            href=ctx.href(view=key),
            className="segment in-place" + " active" * (key == view),
        )
        for key, label in views.items()
    ]
    switch = html.Nav(links, className="fleet-views", **aria(label=f"Pictures: {views[view]}"))
    if view == _TREND:
        chart = level_and_trend(units, height=_HEIGHT)
    else:
        chart = fleet_map(units, None if view == "all" else view, width=_WIDTH, height=_HEIGHT)
    if chart is None:
        return blocks.card(
            None, blocks.note("None of these units has current gas results."), switch
        )
    # The counts above the picture are its legend.
    return graph(ctx, replace(chart, layout=chart.layout | {"showlegend": False}), switch)
