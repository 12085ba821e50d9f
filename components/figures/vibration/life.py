"""A unit's h through time with its trend, and remaining life across the fleet."""

from typing import Any

import numpy as np
import pandas as pd

from analytics.fleet.evidence.vibration import HORIZON, Grades, certainty_text, life_text
from analytics.frames import dicts_by_label
from components.figures import style
from components.figures.chart import Chart, Trace, band, plain
from components.figures.lines import axis
from components.figures.vibration.look import COLOURS, METHOD, NAMES

_FURTHEST_YEARS = 25
_MOST_UNITS = 20


def trend(graded: Grades, unit: str) -> Chart | None:
    surveys = graded.of(unit)
    if surveys.empty:
        return None
    pad = pd.Timedelta(days=120)
    data, end = [], surveys["date"].max()
    life = graded.life.loc[unit] if unit in graded.life.index else None
    if life is not None and life["fitted"]:
        ahead = np.clip(1.15 * life["end"], 0.5, _FURTHEST_YEARS) if life["rising"] else 0
        curve = graded.trend(unit, ahead)
        end = max(end, curve["date"].max())
        if life["surveys"] > 2:
            data += band(curve["date"], curve["low"], curve["high"], "90 % band")
        line = {"color": style.ACCENT, "width": 2, "dash": "dash"}
        data.append(_trace("Exponential trend", curve, mode="lines", line=line))
    earlier = ~surveys["trended"] & ~surveys["lone"]
    for name, rows, symbol in (
        ("Survey", surveys[surveys["trended"]], "circle"),
        ("Before the last repair", surveys[earlier], "circle-open"),
        ("One metric: h is at most this", surveys[surveys["lone"]], "triangle-down-open"),
    ):
        if len(rows):
            marker = {"color": style.INK, "size": 8, "symbol": symbol}
            data.append(_trace(name, rows, mode="markers", marker=marker, cliponaxis=False))
    b, c = graded.settings.limit_b, graded.settings.limit_c
    top = min(1, max(1.5 * surveys["h"].max(), 2 * b))
    layout = {
        "xaxis": axis("Date", type="date", range=[surveys["date"].min() - pad, end + pad]),
        "yaxis": axis("Health condition h", range=[0, top]),
        "shapes": [_strip("B", c, b), _strip("C", 0, c)],
        "annotations": [
            _side_label("A", (top + b) / 2),
            _side_label("B", (b + c) / 2),
            _side_label("C", 0),
        ],
        "margin": {"r": 84},
        "showlegend": True,
    }
    title = "Vibration health through time"
    return Chart("vibration-trend", title, data, layout, METHOD, unit, surveys["date"].max(), 360)


def fleet_life(graded: Grades) -> Chart | None:
    """The units with the shortest life. None where no unit has a worsening trend."""
    life = graded.life[graded.life["end"] <= HORIZON]
    rows = life.sort_values(["clear", "end"], ascending=[False, True]).iloc[:_MOST_UNITS]
    if rows.empty:
        return None
    right = min(HORIZON, 1.3 * rows["end"].max() + 1)
    rows = rows.assign(place=np.arange(len(rows)))
    groups = (
        ("Clear trend", rows[rows["clear"]], style.ACCENT, "circle"),
        (
            "May be scatter",
            rows[~rows["clear"] & (rows["surveys"] > 2)],
            style.MUTED,
            "circle-open",
        ),
        ("Two surveys only", rows[rows["surveys"] == 2], style.MUTED, "x-thin-open"),
    )
    data = [_lives(*group, right) for group in groups if len(group[1])]
    layout = {
        "xaxis": axis(
            "Years from the last survey to the end of life, with 90 % interval", range=[0, right]
        ),
        "yaxis": {
            "tickvals": rows["place"].tolist(),
            "ticktext": [plain(name) for name in rows.index],
            "range": [len(rows) - 0.5, -0.5],
            "showgrid": False,
        },
        "showlegend": True,
    }
    shortest = "" if len(life) == len(rows) else f": {len(rows)} of {len(life):,} worsening units"
    table = rows[["surveys", "end", "end_low", "end_high"]].replace(np.inf, np.nan).reset_index()
    return Chart(
        "vibration-life",
        f"Remaining mechanical life{shortest}",
        data,
        layout,
        METHOD,
        date=rows["last"].max(),
        height=max(200, 110 + 19 * len(rows)),
        opens="/vibration",
        table=table.set_axis(["Transformer", "Surveys", "Years", "Earliest", "Latest"], axis=1),
    )


def _lives(name: str, rows: pd.DataFrame, colour: str, symbol: str, right: float) -> Trace:
    years = rows["end"].to_numpy()
    return {
        "type": "scatter",
        "x": years,
        "y": rows["place"].to_numpy(),
        "mode": "markers",
        "marker": {"color": colour, "symbol": symbol, "size": 9, "line": {"width": 1.5}},
        "cliponaxis": False,
        "error_x": {
            "array": np.nan_to_num(np.minimum(rows["end_high"].to_numpy(), 2 * right) - years),
            "arrayminus": np.nan_to_num(years - rows["end_low"].to_numpy()),
            "color": colour,
            "thickness": 1.2,
            "width": 0,
        },
        "name": name,
        "customdata": rows.index.tolist(),
        "text": [
            f"<b>{plain(unit)}</b><br>Years: {life_text(row, 'end')}<br>{certainty_text(row)}"
            for unit, row in dicts_by_label(rows).items()
        ],
        "hovertemplate": "%{text}<extra></extra>",
    }


def _trace(name: str, rows: pd.DataFrame, **look: Any) -> Trace:
    return {
        "type": "scatter",
        "x": rows["date"].to_numpy(),
        "y": rows["h"].to_numpy(),
        "name": name,
        "hovertemplate": "%{x|%-d %b %Y}: h %{y:.3f}<extra></extra>",
        **look,
    }


def _strip(letter: str, low: float, high: float) -> dict[str, Any]:
    return {
        "type": "rect",
        "xref": "x domain",
        "x0": 0,
        "x1": 1,
        "y0": low,
        "y1": high,
        "fillcolor": style.tint(COLOURS[letter], 0.3 if letter == "C" else 0.13),
        "line": {"width": 0},
        "layer": "below",
    }


def _side_label(letter: str, h: float) -> dict[str, Any]:
    return {
        "text": NAMES[letter],
        "xref": "x domain",
        "x": 1,
        "xanchor": "left",
        "y": h,
        "xshift": 4,
    }
