"""The risk over DP and S: as a map, as surfaces and as profiles."""

from typing import Any

import numpy as np

from analytics.fleet.core import wording
from analytics.fleet.evidence.short_circuit import GRADES, LEVELS, Study
from components.figures import style
from components.figures.chart import Chart, Trace, band, plain
from components.figures.lines import axis, line
from components.figures.short_circuit import common
from components.figures.short_circuit.common import DP_AXIS, RISK_AXIS, chart

SURFACES = {
    "middle": "Middle",
    "lower": "Lower",
    "upper": "Upper",
    "all": "All three",
    "type-1": "Type-1",
}
_HOVER = "Risk %{z:.1f} at DP %{x:.0f} and S = %{y:.0%}<extra></extra>"


def _dp_axis(study: Study, step: int) -> np.ndarray:
    own = [] if study.paper is None else [study.paper.low - 40, study.paper.high + 40]
    top = max(900, study.system.dp_sets[2][1] + 150, *own)
    start = np.floor(min([150, *own]) / step) * step
    return np.arange(max(start, 0), top + step, step, dtype=float)


def _heights(study: Study, dp: np.ndarray, which: str) -> np.ndarray:
    """The risk, shaped (S, DP)."""
    system, dp = study.system, dp.clip(max=2000)
    # Most of the grid lies on the flat tops of the sets, where the risk is the same.
    grades, rows = np.unique(study.regions.at(LEVELS), axis=0, return_inverse=True)
    _, first, columns = np.unique(
        system.paper_grades(dp), axis=0, return_index=True, return_inverse=True
    )
    if which == "type-1":
        heights = system.type_1_risk(dp[first], grades[:, None])
    else:
        risk = system.risk(dp[first], grades[:, None])
        heights = {"lower": risk.low, "middle": risk.middle, "upper": risk.high}[which]
    return heights.round(3)[np.ix_(rows.ravel(), columns.ravel())]


def _colours(study: Study, strength: float) -> list[list[Any]]:
    """Grey at Low, through the colours of Watch and Act now at the centroids of the others."""
    low, medium, high = (study.system.centroids.mean(axis=1) / 10).tolist()
    calm = style.tint(style.FAINT, 0.25 * strength)
    stops = [(medium, style.WATCH, 0.5), (high, style.ACT, 0.7), (1, style.ACT, 0.9)]
    tints = [[at, style.tint(colour, min(part * strength, 1))] for at, colour, part in stops]
    return [[0, calm], [low, calm], *tints]


def _place(study: Study) -> list[Trace]:
    """The unit: a point with the range of its DP, or a line where DP or S is unknown."""
    paper, survival, name = study.paper, study.survival, plain(study.name)
    if paper is None:
        if survival is None:
            return []
        dp = _dp_axis(study, 10)[[0, -1]]
        return [line(dp, [survival] * 2, f"{name}, DP unknown", style.ACCENT, "dash")]
    if survival is None or study.risk is None:
        return [
            line([paper.dp] * 2, study.levels[[0, -1]], f"{name}, S unknown", style.ACCENT, "dash")
        ]
    risk = study.risk
    error = {"array": [paper.high - paper.dp], "arrayminus": [paper.dp - paper.low]}
    ranged = paper.high > paper.low
    label = f"{name}: {risk.middle:.1f} ({risk.low:.1f} to {risk.high:.1f})"
    return [
        {
            "type": "scatter",
            "mode": "markers",
            "x": [paper.dp],
            "y": [survival],
            "name": label + (", with the range of its DP" if ranged else ""),
            "marker": common.unit_marker(14),
            "error_x": error | {"symmetric": False, "color": style.ACCENT, "visible": ranged},
            "cliponaxis": False,
            "hovertemplate": "DP %{x:.0f}, S = %{y:.1%}",
        }
    ]


def _zone_labels(study: Study, dp: np.ndarray, heights: np.ndarray) -> list[dict[str, Any]]:
    """Each grade's name, in the topmost rows where it occurs, away from the unit's own place."""
    grades = study.system.grade(heights)
    row = -5 if abs((study.survival or 0) / study.levels[-1] - LEVELS[-5]) > 0.06 else -10
    return [
        {
            "x": float(np.median(dp[grades[row] == grade])),
            "y": study.levels[row],
            "text": f"<b>{name}</b>",
        }
        for grade, name in enumerate(GRADES)
        if (grades[row] == grade).any()
    ]


def risk_map(study: Study) -> Chart | None:
    if study.paper is None and study.exposure is None:
        return None
    dp = _dp_axis(study, 10)
    heights = _heights(study, dp, "middle")
    grid = {"type": "contour", "x": dp, "y": study.levels, "z": heights, "showlegend": False}
    first, second = study.system.borders.tolist()
    data = [
        grid
        | {
            "name": "Risk",
            "zmin": 0,
            "zmax": 10,
            "colorscale": _colours(study, 0.75),
            "contours": {"coloring": "heatmap", "start": 1, "end": 9, "size": 1},
            "line": {"width": 0.5, "color": style.tint(style.INK, 0.25)},
            "colorbar": {
                "title": {"text": "Risk", "side": "right"},
                "thickness": 12,
                "outlinewidth": 0,
            },
            "hovertemplate": _HOVER,
        },
        grid
        | {
            "contours": {"coloring": "none", "start": first, "end": second + 1e-6}
            | {"size": second - first},
            "line": {"width": 1.5, "color": style.INK},
            "hoverinfo": "skip",
        },
        *_place(study),
    ]
    layout = {
        "xaxis": axis(DP_AXIS, range=[dp[0], dp[-1]], showgrid=False),
        "yaxis": axis(
            common.S_AXIS, range=[0, study.levels[-1]], tickformat=common.S_TICKS, showgrid=False
        ),
        "annotations": _zone_labels(study, dp, heights),
        "showlegend": True,
    }
    date = study.paper and study.paper.date
    return chart(study, "risk-map", "Short-circuit risk map", data, layout, date=date)


def risk_surface(study: Study, which: str = "middle") -> Chart | None:
    """`which` is a key of `SURFACES`."""
    if study.paper is None and study.exposure is None:
        return None
    dp = _dp_axis(study, 25)
    layers = ("lower", "middle", "upper") if which == "all" else (which,)
    mesh = {"show": True, "color": style.MUTED, "width": 1, "highlight": False}
    solid = [
        [0, style.GRID],
        [0.13, style.GRID],
        [0.44, style.WATCH],
        [0.83, style.ACT],
        [1, style.ACT],
    ]
    data: list[Trace] = [
        {
            "type": "surface",
            "x": dp,
            "y": study.levels,
            "z": _heights(study, dp, layer),
            "name": SURFACES[layer],
            "cmin": 0,
            "cmax": 10,
            "colorscale": solid,
            "showscale": False,
            "opacity": 0.85 if len(layers) == 1 or layer == "middle" else 0.35,
            "lighting": {"ambient": 0.9, "diffuse": 0.3, "specular": 0},
            "contours": {"x": mesh, "y": mesh} if layer == layers[len(layers) // 2] else {},
            "hovertemplate": _HOVER,
        }
        for layer in layers
    ]
    if study.paper is not None and study.risk is not None and study.survival is not None:
        data.append(
            {
                "type": "scatter3d",
                "mode": "lines+markers",
                "x": [study.paper.dp] * 3,
                "y": [study.survival] * 3,
                "z": [float(end) for end in (study.risk.low, study.risk.middle, study.risk.high)],
                "name": f"{plain(study.name)}, with its interval",
                "marker": {"color": style.ACCENT, "size": [5, 14, 5], "opacity": 1},
                "line": {"color": style.ACCENT, "width": 6},
                "showlegend": True,
                "hovertemplate": _HOVER,
            }
        )
    scene = {
        "xaxis": axis("DP"),
        "yaxis": axis("S", tickformat=common.S_TICKS),
        "zaxis": axis("Risk", range=[0, 10]),
        "aspectratio": {"x": 1.25, "y": 1, "z": 0.7},
        "camera": {"eye": {"x": 1.25, "y": -1.5, "z": 0.7}, "center": {"z": -0.15}},
    }
    layout = {"scene": scene, "margin": {"l": 0, "r": 0, "t": 24, "b": 0}}
    kind = "Type-1 risk surface" if which == "type-1" else "Type-2 risk surface"
    title = kind if which == "type-1" else f"{kind}: {SURFACES[which].lower()}"
    return chart(study, "risk-surface", title, data, layout, height=420)


def profiles_chart(study: Study) -> Chart | None:
    """Cuts at constant S: 0, where Low ends, the largest, and the unit's own."""
    if study.paper is None and study.exposure is None:
        return None
    dp, system = _dp_axis(study, 10).clip(max=2000), study.system
    hover = {"hovertemplate": "Risk %{y:.1f} at DP %{x:.0f}"}
    data = []
    border = LEVELS[np.abs(study.regions.grades[0, :, 0] - 0.5).argmin()]
    for level, dash in {0.0: "dash", float(border): "dashdot", 1.0: "dot"}.items():
        heights = system.risk(dp, study.regions.at(level)).middle
        look = hover | {"line": {"width": 1.4}}
        data.append(
            line(
                dp,
                heights,
                f"S = {wording.number(100 * level * study.levels[-1], 2)} %",
                style.INK,
                dash,
                **look,
            )
        )
    if study.s_grades is not None:
        own = system.risk(dp, study.s_grades)
        data += band(dp, own.low, own.high, "Its interval")
        data.append(line(dp, own.middle, "Its own S", style.ACCENT, **hover))
    layout: dict[str, Any] = {
        "xaxis": axis(DP_AXIS),
        "yaxis": axis(RISK_AXIS, range=[0, 10]),
        "legend": {"traceorder": "normal"},
    }
    if study.paper is not None:
        label = f"DP {study.paper.dp:.0f}"
        layout |= common.marked_at(study.paper.dp, label)
    return chart(study, "risk-profiles", "Profiles at constant S", data, layout, height=420)
