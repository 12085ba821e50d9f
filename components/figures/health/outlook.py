"""The years ahead, for the fleet and for one unit."""

from typing import Any

from analytics.fleet.core import FleetView
from analytics.fleet.evidence.health import CONDITIONS, Forecast, Outlook, forecast_in_service
from analytics.frames import cell_at
from components.figures import style
from components.figures.chart import Chart, Trace, band
from components.figures.health.conditions import COLOURS, share_bars
from components.figures.health.curve import METHOD

_LINES = (style.MUTED, *COLOURS[1:])


def default_counts_chart(view: FleetView, _: str | None) -> Chart | None:
    ahead = forecast_in_service(view)
    return None if ahead is None else counts_chart(view, ahead)


def default_chances_chart(view: FleetView, unit: str | None) -> Chart | None:
    ahead = forecast_in_service(view)
    return None if ahead is None else chances_chart(view, ahead, unit)


def _method(ahead: Outlook | Forecast) -> str:
    if isinstance(ahead, Forecast):
        return "Transitions learnt from this fleet's histories"
    return f"{METHOD}, {ahead.chain.label.lower()}"


def counts_chart(view: FleetView, ahead: Outlook | Forecast) -> Chart:
    """A panel for each condition, since five bands on one axis hide each other."""
    expected, lows, highs = ahead.counts
    years = view.as_of.year + expected.index.to_numpy()
    data: list[Trace] = []
    layout: dict[str, Any] = {"showlegend": False, "annotations": []}
    for panel, (name, colour) in enumerate(zip(CONDITIONS, _LINES, strict=True)):
        number, left = str(panel + 1) if panel else "", panel * 0.208
        line = {
            "type": "scatter",
            "mode": "lines",
            "name": name,
            "x": years,
            "y": expected[name].round(1),
            "line": {"color": colour, "width": 2.5},
        }
        low, high = lows[name].round(1), highs[name].round(1)
        axes = {"xaxis": f"x{number}", "yaxis": f"y{number}", "hovertemplate": "%{x}: %{y:.1f}"}
        data += [t | axes for t in (*band(years, low, high, f"{name}, 90 % band", colour), line)]
        layout[f"xaxis{number}"] = {
            "domain": [left, left + 0.168],
            "anchor": f"y{number}",
            "title": {"text": "Year"},
            "tickformat": "d",
            "tickvals": years[len(years) // 4 :: len(years) // 2],
        }
        top = max(1.05 * high.max(), 5)
        layout[f"yaxis{number}"] = {"anchor": f"x{number}", "range": [0, top], "nticks": 6}
        place = {"xref": "paper", "yref": "paper", "x": left, "y": 1, "yshift": 4}
        layout["annotations"].append(
            {"text": f"<b>{name}</b>", "xanchor": "left", "yanchor": "bottom", **place}
        )
    layout["yaxis"]["title"] = {"text": "Units"}
    method = f"{_method(ahead)}; no unit is replaced"
    title = "Expected units in each condition, with 90 % bands"
    return Chart("health-outlook", title, data, layout, method, height=250)


def chances_chart(view: FleetView, ahead: Outlook | Forecast, unit: str | None) -> Chart | None:
    if unit is None or unit not in ahead.units.index:
        return None
    chances = ahead.chances(unit)
    data = share_bars(view.as_of.year + chances.index.to_numpy(), chances.to_numpy(), "%{x}")
    layout = {
        "barmode": "stack",
        "bargap": 0.08,
        "xaxis": {"title": {"text": "Year"}, "tickformat": "d"},
        "yaxis": {"title": {"text": "Chance, %"}, "range": [0, 100]},
    }
    method, date = _method(ahead), cell_at(ahead.units, unit, "date")
    return Chart(
        "health-chances", "Chance of each condition", data, layout, method, unit, date, 260
    )
