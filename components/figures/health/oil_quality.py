"""One transformer's oil-quality results, a panel for each test, against its limits."""

import math
from typing import Any

import numpy as np
import pandas as pd

from analytics.fleet.core import FleetView
from analytics.fleet.evidence.oil_quality import GRADES, POOR, TESTS, basis, results
from components.figures import style
from components.figures.chart import Chart, Trace
from components.figures.health.unit import date_axis

_GAP = 0.1


def oil_quality_chart(view: FleetView, unit: str | None) -> Chart | None:
    if unit is None or (rows := results(view.only([unit]))).empty:
        return None
    panels = list(rows.groupby("test", observed=True))
    across = min(len(panels), 3 if len(panels) != 4 else 2)
    down = math.ceil(len(panels) / across)
    data: list[Trace] = []
    layout: dict[str, Any] = {"annotations": [], "showlegend": True}
    for place, (test, part) in enumerate(panels):
        n = str(place + 1) if place else ""
        label = f"{TESTS[str(test)].label}, {TESTS[str(test)].unit}"
        traces = [*_limits(part), _measured(part, label), *_poor(part)]
        data += [{"type": "scatter", "xaxis": f"x{n}", "yaxis": f"y{n}", **t} for t in traces]
        left, top = _share(place % across, across, _GAP), _share(place // across, down, 2.2 * _GAP)
        dates = date_axis(rows["date"]) | {"title": None, "nticks": 4}
        layout[f"xaxis{n}"] = dates | {"domain": left, "anchor": f"y{n}"}
        heights = [1 - top[1], 1 - top[0]]
        layout[f"yaxis{n}"] = {"domain": heights, "anchor": f"x{n}", "rangemode": "tozero"}
        layout["annotations"].append(
            {"text": label, "xref": f"x{n} domain", "yref": f"y{n} domain"}
            | {"x": 0, "y": 1, "xanchor": "left", "yanchor": "bottom", "showarrow": False}
        )
    layout |= {"margin": {"t": 28}, "legend": {"y": -0.12, "yanchor": "top"}}
    named = set()
    for trace in data:
        trace.setdefault("showlegend", trace["name"] not in named)
        named.add(trace["name"])
    table = rows[["date", "test", "value", "method", "good", "poor"]]
    about = (basis(view, unit), unit, rows["date"].max(), 100 + 140 * down)
    return Chart("oil-quality", "Oil quality through time", data, layout, *about, table=table)


def _limits(rows: pd.DataFrame) -> list[Trace]:
    """They step where the test method changes."""
    limits = (
        ("Fair beyond", rows["good"].where(rows["good"] != rows["poor"]), style.FAINT, "dot"),
        ("Poor beyond", rows["poor"], style.WATCH, "dash"),
    )
    margin = pd.Timedelta(days=60)
    dates = pd.Series(
        [rows["date"].iloc[0] - margin, *rows["date"], rows["date"].iloc[-1] + margin]
    )
    return [
        {"name": name, "legendgroup": name, "mode": "lines", "hoverinfo": "skip"}
        | {"x": dates, "y": np.pad(limit.to_numpy(), 1, "edge")}
        | {"line": {"color": colour, "width": 1.2, "dash": dash, "shape": "hvh"}}
        for name, limit, colour, dash in limits
        if limit.notna().any()
    ]


def _measured(rows: pd.DataFrame, label: str) -> Trace:
    """The line breaks where the test method changes, since none converts to another."""
    remarks = [
        f", {method}" * bool(method) + f": {GRADES.get(grade)}" * bool(grade)
        for method, grade in zip(rows["method"], rows["grade"], strict=True)
    ]
    points = rows[["date", "value"]].assign(text=remarks)
    gaps = points[rows["method"] != rows["method"].shift()].iloc[1:].assign(value=np.nan)
    points = pd.concat([gaps, points]).sort_index(kind="stable")
    return {
        "name": label,
        "x": points["date"],
        "y": points["value"],
        "text": points["text"].tolist(),
        "mode": "lines+markers",
        "showlegend": False,
        "line": {"color": style.ACCENT, "width": 1.5},
        "marker": {"size": 6},
        "hovertemplate": "%{x|%-d %b %Y}: %{y:.3~r}%{text}<extra></extra>",
    }


def _poor(rows: pd.DataFrame) -> list[Trace]:
    poor = rows[rows["grade"] == POOR]
    look = {"size": 10, "color": style.WATCH, "symbol": "diamond"}
    marks = {"x": poor["date"], "y": poor["value"], "mode": "markers", "marker": look}
    return [{"name": "Poor", "legendgroup": "Poor", "hoverinfo": "skip", **marks}] * bool(len(poor))


def _share(place: int, parts: int, gap: float) -> list[float]:
    """The ends of one of several equal parts of 0 to 1."""
    size = (1 - gap * (parts - 1)) / parts
    return [round(place * (size + gap), 4), round(place * (size + gap) + size, 4)]
