"""The fuzzy sets of DP and of risk."""

from typing import Any

import numpy as np

from analytics.fleet.evidence.short_circuit import GRADES, PAPER_STATES, Study, membership
from components.figures import style
from components.figures.chart import Chart
from components.figures.lines import axis, line
from components.figures.short_circuit import common
from components.figures.short_circuit.common import chart

_MEMBERSHIP = axis("Membership", **common.UP_TO_ONE)
_HOVER = {"hovertemplate": "%{y:.2f} at %{x:.1f}"}


def dp_sets_chart(study: Study) -> Chart:
    top = max(1000, study.system.dp_sets[2][1] + 100, study.paper.dp + 50 if study.paper else 0)
    dp = np.arange(0, min(top, 2000) + 1, 5.0)
    looks = zip(PAPER_STATES, common.GRADE_COLOURS[::-1], common.GRADE_DASHES[::-1], strict=True)
    data = [
        line(dp, grades, *look, **_HOVER)
        for grades, look in zip(study.system.paper_grades(dp).T, looks, strict=True)
    ]
    layout: dict[str, Any] = {"xaxis": axis(common.DP_AXIS), "yaxis": _MEMBERSHIP}
    if study.paper is not None:
        label = f"DP {study.paper.dp:.0f}"
        layout |= common.marked_at(study.paper.dp, label)
    return chart(study, "dp-sets", "Fuzzy sets of DP", data, layout, height=330)


def risk_sets_chart(study: Study) -> Chart:
    system, data = study.system, []
    for grade, name in enumerate(GRADES):
        lower, upper = system.lower_sets[grade], system.upper_sets[grade]
        x = np.union1d(np.linspace(upper[0], upper[3], 21), [*lower, *upper])
        colour, dash = (common.GRADE_COLOURS[grade], common.GRADE_DASHES[grade])
        shared: dict[str, Any] = {"line": {"width": 1.3}, "legendgroup": name, **_HOVER}
        fill = {"fill": "tonexty", "fillcolor": style.tint(colour, 0.2)}
        data += [
            line(
                x, membership(x, lower), f"{name}, lower", colour, dash, showlegend=False, **shared
            ),
            line(x, membership(x, upper), name, colour, dash, **fill, **shared),
        ]
    layout: dict[str, Any] = {
        "xaxis": axis(common.RISK_AXIS, range=[0, 10]),
        "yaxis": _MEMBERSHIP,
        "legend": {"traceorder": "normal"},
    }
    if study.risk is not None and study.grade is not None:
        risk = float(study.risk.middle)
        layout |= common.marked_at(risk, f"Risk {risk:.1f}")
    return chart(study, "risk-sets", "Type-2 fuzzy sets of risk", data, layout, height=330)
