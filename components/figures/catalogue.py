"""Every plot that can be asked for by name: by reports, the wall and `trafoscope plot`."""

import functools

from analytics.errors import UserError
from analytics.fleet.core import FleetView, offered
from analytics.fleet.evidence import sources
from analytics.fleet.verdict import assessment_of
from components.figures.chart import Chart, Plot
from components.figures.results import results_chart


@functools.cache
def plots() -> dict[str, Plot]:
    trends = {
        s.plot: Plot(functools.partial(results_chart, s)) for s in sources().values() if s.results
    }
    return trends | {
        name: plot
        for offer in offered("components.figures", "PLOTS")
        for name, plot in offer.items()
    }


def named_chart(name: str, view: FleetView, unit: str | None = None) -> Chart | None:
    """None where the fleet or unit lacks the data for it."""
    if name not in plots():
        raise UserError(f"There is no plot named “{name}”. The plots are: {', '.join(plots())}.")
    plot = plots()[name]
    if plot.needs_unit and unit is None:
        raise UserError(f"The plot “{name}” shows one transformer: name it with --transformer.")
    chart = plot.draw(view, unit)
    return None if chart is None else chart.of(view)


def explaining_chart(view: FleetView, unit: str) -> Chart | None:
    """The plot of the evidence that decided a unit's verdict, or else of any that it has."""
    row = assessment_of(view).units.loc[unit]
    for source in sorted(sources().values(), key=lambda source: source.kind != row["kind"]):
        if row[f"{source.kind}_level"] and (chart := named_chart(source.plot, view, unit)):
            return chart
    return None
