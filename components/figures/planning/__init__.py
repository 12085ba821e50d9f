"""Plots of the ranking, the risk diagram, CNAIM and the plan."""

from collections.abc import Callable

from analytics.fleet.core import FleetView
from analytics.fleet.planning import FleetPlan, cnaim_risk, fleet_plan, ranking
from components.figures.chart import Chart, Plot
from components.figures.planning.cnaim import matrix_chart, steps_chart
from components.figures.planning.plan import cost_chart, failures_chart, rate_chart
from components.figures.planning.ranks import ranking_chart
from components.figures.planning.risk import risk_chart


def _of_plan(chart: Callable[[FleetPlan], Chart]) -> Plot:
    def draw(view: FleetView, _: str | None) -> Chart | None:
        found = fleet_plan(view)
        return None if found is None else chart(found)

    return Plot(draw, needs_unit=False)


PLOTS = {
    "ranking": Plot(lambda view, _: ranking_chart(ranking(view)), needs_unit=False),
    "risk-importance": Plot(lambda view, unit: risk_chart(ranking(view), unit), needs_unit=False),
    "plan-failures": _of_plan(failures_chart),
    "plan-cost": _of_plan(cost_chart),
    "plan-rate": _of_plan(rate_chart),
    "cnaim-matrix": Plot(lambda view, _: matrix_chart(cnaim_risk(view)), needs_unit=False),
    "cnaim-matrix-later": Plot(
        lambda view, _: matrix_chart(cnaim_risk(view), later=True), needs_unit=False
    ),
    "cnaim-steps": Plot(steps_chart),
}
