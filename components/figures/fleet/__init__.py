"""The whole fleet at a glance."""

from collections.abc import Callable

import pandas as pd

from analytics.fleet.core import FleetView
from analytics.fleet.verdict import assessment_of
from components.figures.chart import Chart, Plot
from components.figures.fleet.level_and_trend import level_and_trend
from components.figures.fleet.marks import fleet_map

__all__ = ["PLOTS", "fleet_map", "level_and_trend"]


def _in_service(draw: Callable[[pd.DataFrame], Chart | None]) -> Plot:
    def whole(view: FleetView, _: str | None) -> Chart | None:
        return draw(assessment_of(view).in_service)

    return Plot(whole, needs_unit=False)


PLOTS = {"fleet-map": _in_service(fleet_map), "fleet-trend": _in_service(level_and_trend)}
