"""The next twenty years, for the fleet and for one unit."""

from analytics.fleet.health import CONDITIONS
from analytics.fleet.health.markov import fleet_chain
from analytics.fleet.health.outlook import Outlook, outlook
from analytics.fleet.view import FleetView
from components.figures import style
from components.figures.chart import Chart, Trace, band
from components.figures.health.conditions import COLOURS, share_bars
from components.figures.health.curve import METHOD

_DASHES = ("dot", "solid", "dash", "dashdot", "longdash")


def default_counts_chart(view: FleetView, _: str | None) -> Chart | None:
    ahead = outlook(view, fleet_chain(view))
    return None if ahead is None else counts_chart(view, ahead)


def default_chances_chart(view: FleetView, unit: str | None) -> Chart | None:
    ahead = outlook(view, fleet_chain(view))
    return None if ahead is None else chances_chart(view, ahead, unit)


def counts_chart(view: FleetView, ahead: Outlook) -> Chart:
    years = view.as_of.year + ahead.expected.index.to_numpy()
    data: list[Trace] = []
    for name, colour, dash in zip(CONDITIONS, COLOURS, _DASHES, strict=True):
        low, high = ahead.low[name].round(1), ahead.high[name].round(1)
        quiet = {"showlegend": False, "legendgroup": name}
        data += [edge | quiet for edge in band(years, low, high, f"{name}, 90 % band", colour)]
        data[-1]["fillcolor"] = style.tint(colour, 0.11)
        data.append(
            {
                "type": "scatter",
                "mode": "lines",
                "name": name,
                "legendgroup": name,
                "x": years,
                "y": ahead.expected[name].round(1),
                "line": {"color": colour, "width": 2.5, "dash": dash},
                "hovertemplate": "%{x}: %{y:.1f} units",
            }
        )
    layout = {
        "xaxis": {"title": {"text": "Year"}, "tickformat": "d"},
        "yaxis": {"title": {"text": "Units, with 90 % bands"}, "rangemode": "tozero"},
        "legend": {"traceorder": "normal"},
    }
    method = f"{METHOD}, {ahead.chain.label.lower()}; no unit is replaced"
    return Chart(
        "health-outlook", "Expected units in each condition", data, layout, method, height=340
    )


def chances_chart(view: FleetView, ahead: Outlook, unit: str | None) -> Chart | None:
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
    method = f"{METHOD}, {ahead.chain.label.lower()}"
    date = ahead.units.at[unit, "date"]
    return Chart(
        "health-chances", "Chance of each condition", data, layout, method, unit, date, 340
    )
