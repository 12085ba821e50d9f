"""Charts as plotly figures. The plotting code is loaded when the first one is asked for."""

from typing import TYPE_CHECKING

import pandas as pd

from analytics.fleet.core import FleetView
from analytics.fleet.verdict import assessment_of

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

    from components.figures.chart import Chart

_MOST_TRIED = 50
_TITLE_ROOM = 56  # px


def plots() -> list[str]:
    """The names that `plot` takes."""
    from components.figures import catalogue

    return sorted(catalogue.plots())


def duval_figures() -> dict[str, str]:
    from components.figures.dga.samples import FIGURES

    return FIGURES


def of_samples(name: str, samples: pd.DataFrame) -> "Figure":
    from components.figures.dga.samples import samples_chart

    chart = samples_chart(samples, name)
    if chart is None:
        raise ValueError(f"No sample has the gases that place it in “{name}”.")
    return _figure(chart)


def of_view(name: str, view: FleetView, unit: str | None) -> "Figure":
    from components.figures import catalogue

    units = [unit]
    if unit is None and name in catalogue.plots() and catalogue.plots()[name].needs_unit:
        units = assessment_of(view).units.index[:_MOST_TRIED].tolist()
    for candidate in units:
        if chart := catalogue.named_chart(name, view, candidate):
            return _figure(chart)
    raise ValueError(f"“{unit or view.name}” has no data for the plot “{name}”.")


def _figure(chart: "Chart") -> "Figure":
    """A notebook has no page to carry the title and caption, so the figure does."""
    from plotly.graph_objects import Figure

    from components.figures.chart import plain

    figure = chart.figure()
    layout = figure["layout"]
    del layout["meta"]
    caption = " · ".join(filter(None, [chart.caption, chart.method]))
    layout["title"] = {
        "text": f"{plain(chart.title)}<br><sup>{plain(caption)}</sup>",
        "x": 0.01,
        "y": 1,
        "yanchor": "top",
        "pad": {"t": 24},
    }
    layout["margin"]["t"] += _TITLE_ROOM
    layout["height"] = chart.height + _TITLE_ROOM
    return Figure(figure)
