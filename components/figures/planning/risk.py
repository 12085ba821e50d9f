"""The technical-risk and importance diagram, with curves of equal risk."""

from typing import Any

import numpy as np
import pandas as pd

from analytics.fleet.evidence import Verdict
from analytics.fleet.planning import Ranking, equal_risk_curve
from components.figures import style
from components.figures.chart import Chart, Trace, plain
from components.figures.lines import axis, line
from components.figures.planning.markers import by_verdict

MOST_POINTS = 1000
_CURVES = (20, 40, 60, 80)
_MOST_LABELS = 12
# A label's width and height in the axes' units, at the diagram's usual size.
_LABEL_ROOM = (1.6, 0.33)


def risk_chart(ranking: Ranking, unit: str | None = None) -> Chart | None:
    """A large fleet shows its highest indices, its Act-now units and the chosen one."""
    units = ranking.by_risk
    if units.empty:
        return None
    wanted = (units["level"] == Verdict.ACT_NOW) | (units.index == unit)
    units = units[wanted | (np.arange(len(units)) < MOST_POINTS)]
    hover = [
        f"{plain(name)}<br>Risk index {index:.0f}" for name, index in units["risk_index"].items()
    ]
    size = 10 if len(units) < 200 else 6
    points = by_verdict(units.assign(hover=hover), "importance", "technical_risk", size)
    curves, curve_labels = _curves()
    layout = {
        "xaxis": axis("Importance", range=[0.6, 10.4], dtick=1, showgrid=False),
        "yaxis": axis("Technical risk", range=[0.7, 8.5], dtick=1, showgrid=False),
        "annotations": [*curve_labels, *_labels(units, unit)],
        "legend": {"traceorder": "normal"},
    }
    table = units[["importance", "technical_risk", "risk_index"]].rename_axis("transformer")
    return Chart(
        "risk-importance",
        "Technical risk and importance",
        [*curves, *points],
        layout,
        "After the KTH thesis, section 6.2; the formula of the index is ours",
        height=440,
        opens="/transformer",
        table=table.reset_index(),
    )


def _curves() -> tuple[list[Trace], list[dict[str, Any]]]:
    traces, labels = [], []
    small = {"font": {"size": 11, "color": style.MUTED}}
    for index in _CURVES:
        x, y = equal_risk_curve(index)
        first = index == _CURVES[0]
        shared = {"hoverinfo": "skip", "legendgroup": "curves", "showlegend": first}
        traces.append(line(x, y, "Equal risk index", style.FAINT, "dot", **shared))
        labels.append({"x": x[-1], "y": y[-1], "text": f" {index}", "xanchor": "left", **small})
    corner = line([*x, 10, x[0]], [*y, 8, 8], "", style.WASH, line={"width": 0}, hoverinfo="skip")
    corner |= {"fill": "toself", "fillcolor": style.tint(style.FAINT, 0.2), "showlegend": False}
    labels.append({"x": 10, "y": 8.3, "text": "Highest priority", "xanchor": "right", **small})
    return [corner, *traces], labels


def _labels(units: pd.DataFrame, chosen: str | None) -> list[dict[str, Any]]:
    """The chosen unit, Act-now units and the highest indices, as far as their names have room."""
    first = np.lexsort((units["level"] != Verdict.ACT_NOW, units.index != chosen))
    places = units[["importance", "technical_risk"]].to_numpy()
    labels: list[dict[str, Any]] = []
    for row in first[:_MOST_LABELS]:
        name, (x, y) = units.index[row], places[row].tolist()
        if any((np.abs([x - at["x"], y - at["y"]]) < _LABEL_ROOM).all() for at in labels):
            continue
        others = units.index[(places == [x, y]).all(axis=1)].drop(name)
        more = f", {others[0]}" if len(others) == 1 else f" +{len(others)}" if len(others) else ""
        text = plain(f"{name}{more}")
        side = {"xanchor": "right", "xshift": -7} if x > 9 else {"xanchor": "left", "xshift": 7}
        shown = f"<b>{text}</b>" if name == chosen else text
        labels.append({"x": x, "y": y, "text": shown, "font": {"size": 11}, **side})
    return labels
