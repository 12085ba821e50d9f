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

MOST_POINTS = 500
_CURVES = (20, 40, 60, 80)
_MOST_LABELS = 12
_IMPORTANCE_AXIS = (0.5, 11.2)
# In the axes' units, at the diagram's usual size.
_LETTER_WIDTH = 0.085
_LINE_HEIGHT = 0.33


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
        "xaxis": axis(
            "Importance", range=_IMPORTANCE_AXIS, tickvals=list(range(1, 11)), showgrid=False
        ),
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
        side = {"yanchor": "bottom"} if np.isclose(y[0], 8) else {"xanchor": "right", "xshift": -6}
        labels.append({"x": x[0], "y": y[0], "text": str(index), **side, **small})
    corner = line([*x, 10, x[0]], [*y, 8, 8], "", style.WASH, line={"width": 0}, hoverinfo="skip")
    corner |= {"fill": "toself", "fillcolor": style.tint(style.FAINT, 0.2), "showlegend": False}
    labels.append({"x": 9, "y": 8, "text": "Highest priority", "yanchor": "bottom", **small})
    return [corner, *traces], labels


def _labels(units: pd.DataFrame, chosen: str | None) -> list[dict[str, Any]]:
    """The chosen unit, Act-now units and the highest indices, as far as their names have room."""
    first = np.lexsort((units["level"] != Verdict.ACT_NOW, units.index != chosen))
    places = units[["importance", "technical_risk"]].to_numpy()
    labels: list[dict[str, Any]] = []
    taken: list[tuple[float, float, float]] = []
    for row in first[:_MOST_LABELS]:
        name, (x, y) = units.index[row], places[row].tolist()
        if any((x, y) == (at["x"], at["y"]) for at in labels):
            continue
        others = units.index[(places == [x, y]).all(axis=1)].drop(name)
        more = f", {others[0]}" if len(others) == 1 else f" +{len(others)}" if len(others) else ""
        width = _LETTER_WIDTH * (len(name + more) + 2)
        for anchor, shift, left in (("left", 7, x), ("right", -7, x - width)):
            if _has_room(left, left + width, y, taken):
                text = (
                    f"<b>{plain(name)}</b>{plain(more)}" if name == chosen else plain(name + more)
                )
                look = {"font": {"size": 11}, "bgcolor": style.tint(style.PAPER, 0.7)}
                labels.append(
                    {"x": x, "y": y, "text": text, "xanchor": anchor, "xshift": shift, **look}
                )
                taken.append((left - _LETTER_WIDTH, left + width + _LETTER_WIDTH, y))
                break
    return labels


def _has_room(left: float, right: float, y: float, taken: list[tuple[float, float, float]]) -> bool:
    inside = _IMPORTANCE_AXIS[0] <= left and right <= _IMPORTANCE_AXIS[1]
    return inside and not any(
        left < end and start < right and abs(y - height) < _LINE_HEIGHT
        for start, end, height in taken
    )
