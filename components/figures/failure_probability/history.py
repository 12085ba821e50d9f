"""One unit's probability of each failure mode, and overall, through time."""

import pandas as pd

from analytics.fleet.core import FleetView
from analytics.fleet.evidence.failure_probability import MODES, probability_history
from components.figures import style
from components.figures.chart import Chart, Trace
from components.figures.lines import DATES

METHOD = "After Liu et al. (2017), who call it failure probability"
_MOST_MARKERS = 60
_MODE_COLOURS = (style.TEAL, style.PURPLE, style.ACCENT, style.MUTED)


def mode_look(index: int) -> Trace:
    """The same line and marker for a mode in every plot."""
    look = style.series(index + 1)
    return {part: values | {"color": _MODE_COLOURS[index]} for part, values in look.items()}


def probability_chart(view: FleetView, unit: str | None) -> Chart | None:
    if unit is None or (rows := probability_history(view, unit)).empty:
        return None
    common = {
        "type": "scatter",
        "mode": "lines+markers" if len(rows) <= _MOST_MARKERS else "lines",
        "x": rows["date"],
        "hovertemplate": "%{y:.0f} %",
    }
    overall = {"line": {"color": style.INK, "width": 3}, "marker": {"size": 8}}
    curves = [("overall", "Any mode", overall)]
    curves += [(mode, name, mode_look(i)) for i, (mode, name) in enumerate(MODES.items())]
    data = [
        {**common, "name": name, "y": (100 * rows[column]).round(1), **look}
        for column, name, look in curves
        if rows[column].notna().any()
    ]
    first, last = rows["date"].min(), rows["date"].max()
    room = max((last - first) * 0.02, pd.Timedelta(days=5))
    layout = {
        "hovermode": "x unified",
        "xaxis": {
            **DATES,
            "title": {"text": "Sample date"},
            "range": [(first - room).isoformat(), (last + room).isoformat()],
            "hoverformat": "%-d %b %Y",
        },
        "yaxis": {"title": {"text": "Likeness, %"}, "range": [-3, 103]},
    }
    title = "Likeness to known fault samples"
    return Chart("failure-probability", title, data, layout, METHOD, unit, last, height=340)
