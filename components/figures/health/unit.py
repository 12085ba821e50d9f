"""One transformer's index, the points it lost, and its paper."""

from typing import Any

import numpy as np
import pandas as pd

from analytics.fleet.core import FleetView
from analytics.fleet.evidence import health, oil_treatments
from analytics.fleet.evidence.health import breakdown
from components.figures import style
from components.figures.chart import Chart, Trace, level_line, upright_line
from components.figures.health.conditions import (
    INDEX_AXIS,
    condition_bands,
    margin_label,
)
from components.figures.lines import DATES

_METHOD = "Health index after Jahromi et al. (2009) and Yahaya et al. (2017)"
_MOST_MARKERS = 120


def history_chart(view: FleetView, unit: str | None) -> Chart | None:
    if unit is None or (rows := health.index_history(view.only([unit]))).empty:
        return None
    line = {"color": style.ACCENT, "width": 2, "shape": "hv"}
    data: list[Trace] = [
        {"type": "scatter", "mode": "lines", "x": rows["date"], "y": rows["hi"], "line": line}
        | {"showlegend": False, "hoverinfo": "skip"}
    ]
    marked = rows
    if len(rows) > _MOST_MARKERS:
        marked = rows[(rows["hi"].diff() != 0) | (rows["date"] == rows["date"].iloc[-1])]
    for thin, name in ((False, "Health index"), (True, "On thin evidence")):
        if len(part := marked[marked["thin"] == thin]):
            fill = style.PAPER if thin else style.ACCENT
            data.append(
                {
                    "type": "scatter",
                    "mode": "markers",
                    "name": name,
                    "x": part["date"],
                    "y": part["hi"],
                    "customdata": 100 * part["tested"],
                    "marker": {
                        "size": 7,
                        "color": fill,
                        "line": {"color": style.ACCENT, "width": 1.5},
                    },
                    "hovertemplate": "%{x|%-d %b %Y}: %{y:.0f} %<br>"
                    "%{customdata:.0f} % of the index tested<extra></extra>",
                }
            )
    layout = {"xaxis": date_axis(rows["date"]), "yaxis": INDEX_AXIS, **condition_bands()}
    return Chart(
        "health-history",
        "Health index through time",
        data,
        layout | {"showlegend": bool(rows["thin"].any())},
        _METHOD,
        unit,
        rows["date"].max(),
        height=320,
        table=rows[["date", "hi", "tested"]],
    )


def losses_chart(view: FleetView, unit: str | None) -> Chart | None:
    """A waterfall from 100 % down to the index."""
    if unit is None or (steps := breakdown(view, unit)) is None:
        return None
    factors, hi = steps.factors, steps.latest["hi"]
    lost = factors["lost"].fillna(0).to_numpy()
    words = [
        "Not tested"
        if pd.isna(rating)
        else f"Rating {rating}" + f"<br>−{points:.0f}" * bool(points)
        for rating, points in zip(factors["rating"], lost, strict=True)
    ]
    bars = {
        "type": "bar",
        "name": "Points",
        "x": [*factors["label"], "Index"],
        "y": [*lost, hi],
        "base": [*(100 - np.cumsum(lost)), 0],
        "text": [*words, health.index_words(hi).replace(", ", "<br>")],
        "textposition": "outside",
        "cliponaxis": False,
        "marker": {"color": [*[style.FAINT] * len(lost), style.ACCENT]},
        "hovertemplate": "%{x}: %{text}<extra></extra>",
    }
    layout = {"yaxis": INDEX_AXIS | {"range": [0, 116]}, "showlegend": False, "bargap": 0.35}
    title = "Where the points went"
    return Chart("health-losses", title, [bars], layout, _METHOD, unit, steps.latest["date"], 320)


def paper_chart(view: FleetView, unit: str | None) -> Chart | None:
    if unit is None or (rows := health.paper_history(own := view.only([unit]))).empty:
        return None
    limits = view.settings(health.HealthSettings)
    furan, measured = (rows[rows["dp_source"] == source] for source in ("furan", "measured"))
    estimates = {
        "name": f"From furan ({limits.dp_formula}), with the spread of four formulas",
        "mode": "lines+markers",
        **style.series(0),
        "error_y": {
            "array": furan["dp_high"] - furan["dp"],
            "arrayminus": furan["dp"] - furan["dp_low"],
            "color": style.FAINT,
            "thickness": 1.5,
        },
    }
    samples = {
        "name": "Measured on a paper sample",
        "mode": "markers",
        "marker": {"color": style.INK, "symbol": "diamond", "size": 11},
    }
    hover = "%{x|%-d %b %Y}: DP %{y:.0f}<extra></extra>"
    data = [
        {"type": "scatter", "x": part["date"], "y": part["dp"], "hovertemplate": hover, **look}
        for part, look in ((furan, estimates), (measured, samples))
        if len(part)
    ]
    treatments = oil_treatments(own)
    levels = [
        (limits.investigate_dp, "Investigate", style.INVESTIGATE),
        (limits.act_dp, "Act now", style.ACT),
    ]
    shapes = [level_line(dp, "", colour) for dp, _, colour in levels] + [
        upright_line(date.isoformat(), kind.capitalize())
        for date, kind in zip(treatments["date"], treatments["kind"], strict=True)
    ]
    top = max(1150, 1.05 * rows["dp_high"].max())
    layout = {
        "xaxis": date_axis(rows["date"]),
        "yaxis": {"title": {"text": "Degree of polymerisation (DP)"}, "range": [0, top]},
        "shapes": shapes,
        "annotations": [
            margin_label(f"{name}<br>{dp:g}", dp, colour) for dp, name, colour in levels
        ],
        "margin": {"r": 72},
        "showlegend": True,
    }
    return Chart(
        "paper-history",
        "Paper strength through time",
        data,
        layout,
        f"DP measured, or from 2-FAL after {limits.dp_formula}",
        unit,
        rows["date"].max(),
        height=340,
        table=rows.drop(columns="transformer"),
    )


def date_axis(dates: pd.Series) -> dict[str, Any]:
    """Left alone, plotly spreads one date over a few milliseconds."""
    room = max((dates.max() - dates.min()) * 0.04, pd.Timedelta(days=20))
    ends = [(dates.min() - room).isoformat(), (dates.max() + room).isoformat()]
    return {**DATES, "title": {"text": "Sample date"}, "range": ends}
