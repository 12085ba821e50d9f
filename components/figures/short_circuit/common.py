"""What the short-circuit charts share."""

from typing import Any

from analytics.fleet.evidence.short_circuit import Study
from components.figures import style
from components.figures.chart import Chart, Trace, upright_line

GRADE_COLOURS = (style.MUTED, style.WATCH, style.ACT)
GRADE_DASHES = ("solid", "dash", "dot")
CURRENT_AXIS = "Fault current through the transformer, pu"
S_AXIS = "S, share of faults above the withstand"
S_TICKS = ".1~%"
DP_AXIS = "Degree of polymerisation (DP)"
RISK_AXIS = "Risk, 0 to 10"
UP_TO_ONE = {"range": [-0.02, 1.14], "tickvals": [0, 0.2, 0.4, 0.6, 0.8, 1]}


def chart(
    study: Study, name: str, title: str, data: list[Trace], layout: dict[str, Any], **options: Any
) -> Chart:
    subject = f"{study.name}, what-if" if study.what_if else study.name
    method = "Short-circuit risk after Flores et al. (2009); currents after IEC 60909"
    return Chart(name, title, data, layout, method, subject, **options)


def marked_at(x: float, label: str, colour: str = style.ACCENT) -> dict[str, Any]:
    """Layout for an upright line with its label on top; leave the y axis some room for it."""
    text = {"text": label, "font": {"size": 11, "color": colour}, "bgcolor": style.PAPER}
    return {
        "shapes": [upright_line(x, "", colour)],
        "annotations": [text | {"x": x, "y": 1, "yref": "paper", "yanchor": "top"}],
    }


def unit_marker(size: int = 12) -> dict[str, Any]:
    return {"color": style.ACCENT, "size": size, "line": {"color": style.PAPER, "width": 2}}
