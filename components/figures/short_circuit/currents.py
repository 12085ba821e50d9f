"""The distribution of a transformer's fault currents, and the three regions of S."""

from typing import Any

import numpy as np

from analytics.fleet.core import wording
from analytics.fleet.evidence.short_circuit import (
    GRADES,
    KIND_NAMES,
    Distribution,
    Exposure,
    Study,
    confidence_band,
    words,
)
from components.figures import style
from components.figures.chart import Chart, Trace, band
from components.figures.lines import axis, line
from components.figures.short_circuit import common
from components.figures.short_circuit.common import CURRENT_AXIS, chart

_POINTS = 240
_S_HOVER = "%{y:.1%} of faults exceed %{x:.2f} pu"
_S_AXIS = axis("S, share of faults above this current", tickformat=".0%", **common.UP_TO_ONE)


def _top(exposure: Exposure) -> float:
    return 1.12 * float(np.fmax(exposure.currents.currents[-1], exposure.withstand)) or 1.0


def _grid(exposure: Exposure) -> np.ndarray:
    """Where to draw S: at the recorded currents, where it steps, or else evenly."""
    currents = exposure.currents.currents
    if exposure.simulated is None and len(currents) <= _POINTS:
        return np.union1d(currents, [0, _top(exposure)])
    return np.linspace(0, _top(exposure), _POINTS)


def _frame(exposure: Exposure, yaxis: dict[str, Any]) -> dict[str, Any]:
    layout = {"xaxis": axis(CURRENT_AXIS, range=[0, _top(exposure)]), "yaxis": yaxis}
    if np.isnan(exposure.withstand):
        return layout
    label = f"Withstand {wording.number(exposure.withstand)} pu"
    return layout | common.marked_at(exposure.withstand, label, style.INK)


def _at_withstand(study: Study) -> list[Trace]:
    if study.exposure is None or study.survival is None:
        return []
    return [
        {
            "type": "scatter",
            "mode": "markers+text",
            "x": [study.exposure.withstand],
            "y": [study.survival],
            "text": [f" S = {words.share(study.survival)}".replace("= <", "&lt;")],
            "textposition": "top right" if study.survival < 0.9 else "bottom right",
            "name": "At the withstand current",
            "marker": common.unit_marker(),
            "showlegend": False,
            "cliponaxis": False,
            "hovertemplate": f"{_S_HOVER}<extra></extra>",
        }
    ]


def survival_chart(study: Study) -> Chart | None:
    exposure = study.exposure
    if exposure is None:
        return None
    x = _grid(exposure)
    steps = {"shape": "linear" if exposure.simulated else "hv"}
    survival = exposure.currents.survival(x)
    data = band(x, *confidence_band(survival, exposure.currents.independent), "95 % band")
    for edge in data:
        edge["line"] = edge["line"] | steps
    for index, (name, currents) in enumerate(_main_kinds(study).items()):
        look: dict[str, Any] = {
            "dash": ("dash", "dot")[index],
            "line": {"width": 1.3},
            "hovertemplate": _S_HOVER,
        }
        data.append(line(x, currents.survival(x), name, style.MUTED, **look))
    data.append(line(x, survival, "All faults", style.ACCENT, line=steps, hovertemplate=_S_HOVER))
    layout = _frame(exposure, _S_AXIS) | {"legend": {"traceorder": "reversed"}}
    title = f"Survival curve, {exposure.origin} faults"
    return chart(study, "survival-curve", title, data + _at_withstand(study), layout)


def _main_kinds(study: Study) -> dict[str, Distribution]:
    place = study.exposure and study.exposure.simulated
    if not place:
        return {}
    kinds = {KIND_NAMES[kind]: place.currents([kind]) for kind in list(KIND_NAMES)[:2]}
    return {name: each.scaled(1 + study.growth) for name, each in kinds.items() if each.faults}


def density_chart(study: Study) -> Chart | None:
    exposure = study.exposure
    if exposure is None:
        return None
    bars = int(np.clip(np.sqrt(exposure.currents.faults) * 1.5, 6, 60))
    edges, heights = exposure.currents.density(bars)
    trace = {
        "type": "bar",
        "x": (edges[1:] + edges[:-1]) / 2,
        "y": heights,
        "width": float(edges[1]),
        "name": "Density",
        "marker": {"color": style.FAINT, "line": {"color": style.PAPER, "width": 0.5}},
        "hovertemplate": "%{y:.3f} per pu around %{x:.2f} pu<extra></extra>",
    }
    layout = _frame(exposure, axis("Probability density, 1/pu", range=[0, 1.14 * heights.max()]))
    return chart(study, "fault-density", "Density of fault currents", [trace], layout, height=330)


def convergence_chart(study: Study) -> Chart | None:
    place = study.exposure and study.exposure.simulated
    if not place:
        return None
    data = []
    for index, (kind, name) in enumerate(KIND_NAMES.items()):
        faults, means = place.running_mean(kind)
        look = style.series(index)["line"]
        hover = "%{y:.3f} pu after %{x:,} faults"
        grown = np.array(means) * (1 + study.growth)
        data.append(line(faults, grown, name, style.INK, hovertemplate=hover, line=look))
    layout = {
        "xaxis": axis("Faults of this kind simulated", type="log", dtick=1),
        "yaxis": axis("Mean current, largest phase, pu"),
    }
    return chart(study, "fault-convergence", "Convergence of the mean", data, layout, height=330)


def regions_chart(study: Study) -> Chart | None:
    exposure = study.exposure
    if exposure is None:
        return None
    currents = study.curve[1]
    x = _grid(exposure)
    behind: dict[str, Any] = {"showlegend": False, "hoverinfo": "skip", "line": {"shape": "hv"}}
    data = [line(x, exposure.currents.survival(x), "Survival", style.FAINT, **behind)]
    for grade, name in enumerate(GRADES):
        inside = study.regions.clusters[0] == grade
        marker = {"color": common.GRADE_COLOURS[grade], "size": 7}
        data.append(
            {
                "type": "scatter",
                "mode": "markers",
                "x": currents[inside],
                "y": study.levels[inside],
                "name": name,
                "marker": marker | {"symbol": ("circle", "diamond", "square")[grade]},
                "cliponaxis": False,
                "hovertemplate": _S_HOVER,
            }
        )
    data += _at_withstand(study)
    title = "The three regions of S"
    return chart(study, "s-regions", title, data, _frame(exposure, _S_AXIS))


def memberships_chart(study: Study, height: int = 330) -> Chart | None:
    if study.exposure is None:
        return None
    looks = zip(GRADES, common.GRADE_COLOURS, common.GRADE_DASHES, strict=True)
    data = [
        line(study.levels, grades, *look, hovertemplate="%{y:.2f} at S = %{x:.0%}")
        for grades, look in zip(study.regions.grades[0].T, looks, strict=True)
    ]
    layout: dict[str, Any] = {
        "xaxis": axis(
            "S, share of faults",
            range=[end * study.levels[-1] for end in (-0.08, 1.03)],
            tickformat=common.S_TICKS,
        ),
        "yaxis": axis("Membership", **common.UP_TO_ONE),
    }
    if study.survival is not None:
        layout |= common.marked_at(study.survival, "This unit")
    return chart(study, "s-memberships", "Memberships of S", data, layout, height=height)
