"""Hot-spot temperature, ageing rate and loss of life through time, and the effect of load."""

from typing import Any

import numpy as np
import pandas as pd

from analytics.fleet.evidence.reliability import (
    PAPERS,
    REFERENCE_HOT_SPOT,
    Paper,
    PaperAgeing,
    ageing_rate,
)
from components.figures import style
from components.figures.chart import Chart, Trace, level_line
from components.figures.lines import DATES, axis, line

_METHOD = "Thermal model and paper ageing after IEC 60076-7"
_STRETCHES = 365
_MOST_GAPS = 40
_THIN = {"width": 1.2}
_GAP_COLOUR = style.tint(style.FAINT, 0.35)


def ageing_chart(ageing: PaperAgeing, paper: Paper, more_load: float = 0) -> Chart:
    """Three panels on one time axis. A long record shows the peak of each short stretch."""
    data: list[Trace] = []
    cases = [(0.0, "As run", style.ACCENT, "solid")]
    if more_load:
        cases.append((more_load, f"Load {more_load:+g} %", style.PURPLE, "dot"))
    for change, name, colour, dash in cases:
        x, hot_spot = _thinned(ageing, ageing.hot_spot(change))
        used = _thinned(ageing, np.cumsum(ageing.days_used(paper, change)))[1]
        panels = {"hot spot": hot_spot, "ageing rate": ageing_rate(hot_spot, paper), "life": used}
        for panel, (what, y) in zip(("y", "y2", "y3"), panels.items(), strict=True):
            first = panel == "y"
            label = name if first else f"{name}, {what}"
            shared = {"yaxis": panel, "legendgroup": name, "showlegend": first}
            data.append(line(x, y, label, colour, dash, line=_THIN, **shared))
    if len(ageing.gaps):
        key = line(x[:1], [None], "Gap, not counted", _GAP_COLOUR, line={"width": 12})
        data.append(key | {"hoverinfo": "skip"})
    reference, ends = REFERENCE_HOT_SPOT[paper], [x[0], x[-1]]
    label = f"Normal ageing, {reference:g} °C"
    data.append(line(ends, [reference] * 2, label, style.INK, "dash", line=_THIN, hoverinfo="skip"))
    layout = {
        "xaxis": {**DATES, "anchor": "y3"},
        "yaxis": axis("Hot spot, °C", domain=[0.64, 1], hoverformat=".0f"),
        "yaxis2": axis(
            "Rate, × normal", domain=[0.32, 0.58], rangemode="tozero", hoverformat=".2r"
        ),
        "yaxis3": axis("Life used, days", domain=[0, 0.26], rangemode="tozero", hoverformat=".3r"),
        "shapes": _gap_shapes(ageing),
        "showlegend": True,
    }
    title = f"Hot spot and ageing of {paper} paper"
    return Chart("paper-ageing", title, data, layout, _METHOD, height=440, **_about(ageing))


def load_chart(ageing: PaperAgeing) -> Chart:
    data = [
        line(*_thinned(ageing, ageing.load), "Load", style.ACCENT, line=_THIN),
        line(*_thinned(ageing, ageing.ambient), "Ambient", style.MUTED, line=_THIN, yaxis="y2"),
    ]
    if ageing.top_oil is not None:
        top_oil = _thinned(ageing, ageing.top_oil)
        data.append(line(*top_oil, "Top oil, measured", style.PURPLE, line=_THIN, yaxis="y2"))
    alone = ageing.top_oil is None
    layout = {
        "xaxis": {**DATES, "anchor": "y2"},
        "yaxis": axis("Load, pu", domain=[0.53, 1], hoverformat=".2f"),
        "yaxis2": axis("Ambient, °C" if alone else "°C", domain=[0, 0.45], hoverformat=".0f"),
        "shapes": _gap_shapes(ageing),
        "showlegend": not alone,
    }
    title = "Load and ambient" if alone else "Load, ambient and top oil"
    return Chart("load-record", title, data, layout, height=300, **_about(ageing))


def load_effect_chart(ageing: PaperAgeing) -> Chart:
    effect = ageing.load_effect
    data = [
        line(
            effect.index.to_numpy(),
            effect[paper].to_numpy(),
            f"{paper.capitalize()} paper",
            style.ACCENT if paper == ageing.paper else style.MUTED,
            "solid" if paper == ageing.paper else "dash",
            text=[f"peak hot spot {peak:.0f} °C" for peak in effect["peak"]],
        )
        for paper in PAPERS
    ]
    layout = {
        "xaxis": axis("Change of load, %"),
        "yaxis": axis(
            "Mean ageing rate, × normal", type="log", dtick=1, tickformat="~r", hoverformat=".2r"
        ),
        "shapes": [level_line(1, "Normal ageing")],
    }
    title = "Effect of more load"
    return Chart("load-effect", title, data, layout, _METHOD, height=300, **_about(ageing))


def _about(ageing: PaperAgeing) -> dict[str, Any]:
    return {"subject": ageing.unit, "date": pd.Timestamp(ageing.dates[-1])}


def _thinned(ageing: PaperAgeing, values: np.ndarray) -> tuple[list[str], np.ndarray]:
    """The highest value of each stretch (a day, in a year's record), with a break at each gap."""
    dates = ageing.dates
    gap_ends = _longest_gaps(ageing, _STRETCHES)["end"].to_numpy()
    stretch = np.arange(len(dates))
    if len(dates) > 5 * _STRETCHES:
        # Whole days where it can, or the daily cycle would beat against the stretches.
        days = (dates - dates[0]) / np.timedelta64(1, "D")
        length = days[-1] / _STRETCHES
        stretch = days // (round(length) or length / 4)
    begins = np.diff(stretch, prepend=-1) > 0
    begins[np.searchsorted(dates, gap_ends)] = True
    starts = np.flatnonzero(begins)
    x, y = dates[starts], np.fmax.reduceat(values, starts)
    breaks = np.searchsorted(x, gap_ends)
    x, y = np.insert(x, breaks, gap_ends), np.insert(y, breaks, np.nan)
    return np.datetime_as_string(x, "m").tolist(), y


def _longest_gaps(ageing: PaperAgeing, most: int) -> pd.DataFrame:
    gaps = ageing.gaps
    return gaps if len(gaps) <= most else gaps.nlargest(most, "days").sort_index()


def _gap_shapes(ageing: PaperAgeing) -> list[dict[str, Any]]:
    box = {"type": "rect", "yref": "paper", "y0": 0, "y1": 1, "layer": "below"}
    look = {"fillcolor": _GAP_COLOUR, "line": {"width": 0}}
    gaps = _longest_gaps(ageing, _MOST_GAPS)
    return [
        {**box, **look, "x0": start.isoformat(), "x1": end.isoformat()}
        for start, end in zip(gaps["start"], gaps["end"], strict=True)
    ]
