"""One transformer's oil-quality results, a panel for each test, against the limit of poor."""

import math
from typing import Any

from analytics.fleet.core import FleetView
from analytics.fleet.evidence.health import LABELS, POOR, results
from components.figures import style
from components.figures.chart import Chart, Trace
from components.figures.health.unit import date_axis

_METHOD = "Limits after Jahromi et al. (2009) and IEEE C57.106-2015"
_GAP = 0.1


def oil_quality_chart(view: FleetView, unit: str | None) -> Chart | None:
    if unit is None or (rows := results(view.only([unit]))).empty:
        return None
    panels = list(rows.groupby("test", observed=True))
    across = min(len(panels), 3 if len(panels) > 4 else 2)
    down = math.ceil(len(panels) / across)
    data: list[Trace] = []
    layout: dict[str, Any] = {"annotations": [], "showlegend": True}
    for place, (test, part) in enumerate(panels):
        n = str(place + 1) if place else ""
        on = {"type": "scatter", "xaxis": f"x{n}", "yaxis": f"y{n}", "x": part["date"]}
        poor = (part["score"] == POOR).to_numpy()
        methods = [f" by {m}" if test == "bdv" and m else "" for m in part["method"]]
        data += [
            on
            | {"name": "Poor beyond", "y": part["limit"], "showlegend": not place}
            | {"mode": "lines" if len(part) > 1 else "markers", "hoverinfo": "skip"}
            | {"line": {"color": style.WATCH, "width": 1.2, "dash": "dash", "shape": "hvh"}}
            | {"marker": {"symbol": "line-ew-open", "size": 40, "color": style.WATCH}},
            on
            | {"name": LABELS[str(test)], "y": part["value"], "showlegend": False}
            | {"mode": "lines+markers", "line": {"color": style.ACCENT, "width": 1.5}}
            | {"marker": {"size": 7, "color": [style.WATCH if p else style.ACCENT for p in poor]}}
            | {"text": methods, "hovertemplate": "%{x|%-d %b %Y}: %{y}%{text}<extra></extra>"},
        ]
        left, top = _share(place % across, across, _GAP), _share(place // across, down, 2.2 * _GAP)
        dates = date_axis(rows["date"]) | {"title": None, "nticks": 4}
        layout[f"xaxis{n}"] = dates | {"domain": left, "anchor": f"y{n}"}
        heights = [1 - top[1], 1 - top[0]]
        layout[f"yaxis{n}"] = {"domain": heights, "anchor": f"x{n}", "rangemode": "tozero"}
        layout["annotations"].append(
            {"text": LABELS[str(test)], "xref": f"x{n} domain", "yref": f"y{n} domain"}
            | {"x": 0, "y": 1, "xanchor": "left", "yanchor": "bottom", "showarrow": False}
        )
    layout |= {"margin": {"t": 28}, "legend": {"y": -0.12, "yanchor": "top"}}
    table = rows[["date", "test", "value", "limit"]]
    last = rows["date"].max()
    title = "Oil quality through time"
    return Chart("oil-quality", title, data, layout, _METHOD, unit, last, 340, table=table)


def _share(place: int, parts: int, gap: float) -> list[float]:
    """The ends of one of several equal parts of 0 to 1."""
    size = (1 - gap * (parts - 1)) / parts
    return [round(place * (size + gap), 4), round(place * (size + gap) + size, 4)]
