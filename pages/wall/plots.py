"""The plot that explains a unit, simple enough to read from across a room."""

import logging
from typing import Any

import pandas as pd

from analytics.fleet.core import FleetView, fingerprint
from analytics.fleet.evidence import dated_tables, sources
from analytics.fleet.evidence import gases as dga
from analytics.fleet.evidence.gases import track_rows
from analytics.fleet.verdict import assessment_of
from components.figures.catalogue import explaining_chart
from components.figures.chart import Chart
from components.figures.dga.trends import TrendOptions, trend_chart

_GAS_HISTORY = pd.DateOffset(years=3)
_log = logging.getLogger(__name__)


def plot_stamp(view: FleetView, unit: str, kind: str) -> str:
    """Changes with the unit's own evidence, the settings and the day; the screen then asks again.

    `kind` is the evidence that decided its verdict. Plots are slow, so one unit's new reading
    must not redraw the others' or hold up the verdicts.
    """
    own = view.only([unit])
    return fingerprint(
        [own.readings(table)["revision"].tolist() for table in dated_tables(sources()[kind])],
        own.monitors["revision"].tolist(),
        [document.revision for document in view.documents("settings")],
        f"{view.as_of:%Y-%m-%d}",
    )


def wall_plot(view: FleetView, unit: str, theme: str) -> dict[str, Any] | None:
    if unit not in view.units:
        return None
    kind = assessment_of(view).units.at[unit, "kind"]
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
