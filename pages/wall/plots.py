"""The plot that explains a unit, simple enough to read from across a room."""

import logging
from typing import Any

import pandas as pd

from analytics.fleet import dga
from analytics.fleet.dga.evidence import track_rows
from analytics.fleet.view import FleetView
from components.figures.catalogue import explaining_chart
from components.figures.chart import Chart
from components.figures.dga.trends import TrendOptions, trend_chart

_GAS_HISTORY = pd.DateOffset(years=3)
_log = logging.getLogger(__name__)


def wall_plot(view: FleetView, unit: str, kind: str, theme: str) -> dict[str, Any] | None:
    """`kind` is the evidence that decided the unit's verdict."""
    try:
        chart = _leading_gas(view, unit) if kind == "gas" else None
        chart = chart or explaining_chart(view, unit)
    except Exception:  # A plot that fails must not take the verdicts off the wall.
        _log.exception("The wall's plot of %r failed", unit)
        return None
    if chart is None:
        return None
    figure = chart.figure(theme)
    del figure["layout"]["meta"]
    return {"title": chart.title, "figure": figure}


def _leading_gas(view: FleetView, unit: str) -> Chart | None:
    """The one gas that the reason names first, where the dashboard shows all eight."""
    deciding = track_rows(view.only([unit])).iloc[0]
    options = TrendOptions(
        gases=(dga.STATUS_GASES[deciding["gas"]],), start=deciding["date"] - _GAS_HISTORY
    )
    return trend_chart(dga.gas_record(view, unit), options)
