"""Doernenburg's chart and the Key Gas patterns."""

from typing import Any

import numpy as np
import pandas as pd

from analytics.fleet.core import number
from analytics.fleet.evidence import gases as dga
from analytics.fleet.evidence.gases import COMBUSTIBLE_GASES, FORMULAS, Case
from components.figures import style
from components.figures.chart import Chart, Trace

_LOW, _HIGH = 0.001, 100
# The regions of C₂H₂/C₂H₄ (x) and CH₄/H₂ (y): x from, to, y from, to.
_REGIONS = {
    "Thermal": (_LOW, 0.75, 1, _HIGH),
    "Arcing": (0.75, _HIGH, 0.1, 1),
    "Partial discharge": (_LOW, _HIGH, _LOW, 0.1),
}


def doernenburg_chart(case: Case) -> Chart | None:
    """The first two of the four ratios, on log scales. A ratio off the scale stands at its edge."""
    x, y = dga.ratio(case.gases, "c2h2", "c2h4")[0], dga.ratio(case.gases, "ch4", "h2")[0]
    if np.isnan([x, y]).any():
        return None
    valid = bool(dga.doernenburg_valid(case.gases)[0])
    point = {
        "type": "scatter",
        "mode": "markers",
        "x": [np.clip(x, _LOW, _HIGH)],
        "y": [np.clip(y, _LOW, _HIGH)],
        "name": case.label + ("" if valid else " (too little gas: not valid)"),
        "showlegend": True,
        "cliponaxis": False,
        "marker": {"size": 12, "color": style.ACCENT, "symbol": "star" if valid else "circle-open"},
        "hovertemplate": f"C₂H₂/C₂H₄ {number(x)}<br>CH₄/H₂ {number(y)}<extra></extra>",
    }
    axis = {"type": "log", "range": np.log10([_LOW, _HIGH]).tolist(), "dtick": 1}
    return Chart(
        name="doernenburg",
        title="Doernenburg ratios",
        data=[*(_region(box) for box in _REGIONS.values()), point],
        layout={
            "xaxis": axis | {"title": {"text": "C₂H₂/C₂H₄"}},
            "yaxis": axis | {"title": {"text": "CH₄/H₂"}},
            "annotations": [
                {"text": name, "x": np.log10(box[:2]).mean(), "y": np.log10(box[2:]).mean()}
                for name, box in _REGIONS.items()
            ],
        },
        method="Doernenburg ratios, after IEEE C57.104-2008",
        subject=case.unit,
        date=case.date,
        height=320,
        table=pd.DataFrame({"c2h2/c2h4": [x], "ch4/h2": [y]}).replace(np.inf, "infinite"),
    )


def _region(box: tuple[float, float, float, float]) -> Trace:
    left, right, bottom, top = box
    return {
        "type": "scatter",
        "mode": "lines",
        "x": [left, right, right, left, left],
        "y": [bottom, bottom, top, top, bottom],
        "fill": "toself",
        "fillcolor": style.tint(style.FAINT, 0.18),
        "line": {"color": style.FAINT, "width": 1},
        "hoverinfo": "skip",
        "showlegend": False,
    }


def key_gas_chart(case: Case) -> Chart | None:
    """The sample's share of each combustible gas, beside the four typical patterns."""
    shares = dga.combustible_shares(case.gases)[0]
    if np.isnan(shares).all():
        return None
    own = "Gas formed" if case.baseline else "This sample"
    panels = {own: shares.round(1).tolist()} | dict(dga.KEY_GAS_PATTERNS.values())
    data: list[Trace] = []
    layout: dict[str, Any] = {
        "yaxis": {"autorange": "reversed", "ticks": ""},
        "annotations": [],
        "showlegend": False,
        "margin": {"t": 40},
    }
    for place, (name, values) in enumerate(panels.items()):
        axis = str(place + 1) if place else ""
        data.append(
            {
                "type": "bar",
                "orientation": "h",
                "x": list(values),
                "y": [FORMULAS[gas] for gas in COMBUSTIBLE_GASES],
                "xaxis": f"x{axis}",
                "name": name,
                "marker": {"color": style.FAINT if place else style.ACCENT},
                "hovertemplate": f"{name}: %{{y}} %{{x:.0f}} %<extra></extra>",
            }
        )
        layout[f"xaxis{axis}"] = {
            "domain": [place / 5, place / 5 + 0.18],
            "range": [0, 100],
            "tickvals": [0, 50],
            "anchor": "y",
            "title": {"text": "% of combustible gas" if place == 2 else ""},
        }
        heading = {"xref": f"x{axis} domain", "yref": "paper", "x": 0, "y": 1, "align": "left"}
        layout["annotations"].append(
            heading | {"text": name.replace(" ", "<br>"), "xanchor": "left", "yanchor": "bottom"}
        )
    method = "Key Gas, after IEEE C57.104-2008"
    return Chart("key-gas", "Key Gas", data, layout, method, case.unit, case.date, height=320)
