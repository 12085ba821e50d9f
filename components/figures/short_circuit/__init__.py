"""Charts of the short-circuit risk. Each is drawn from a `Study`."""

from collections.abc import Callable

from analytics.errors import CannotFitError
from analytics.fleet.core import FleetView
from analytics.fleet.evidence.short_circuit import Study, outlook, unit_study
from components.figures.chart import Chart, Plot
from components.figures.short_circuit import currents, risk
from components.figures.short_circuit.diagram import diagram_chart
from components.figures.short_circuit.forecast import risk_outlook_chart


def _of_unit(draw: Callable[[Study], Chart | None]) -> Plot:
    return Plot(lambda view, unit: None if unit is None else draw(unit_study(view, unit)))


def _outlook(view: FleetView, unit: str | None) -> Chart | None:
    if unit is None:
        return None
    study = unit_study(view, unit)
    try:
        return risk_outlook_chart(study, outlook(view, study))
    except CannotFitError:
        return None


PLOTS = {
    "survival-curve": _of_unit(currents.survival_chart),
    "fault-density": _of_unit(currents.density_chart),
    "fault-convergence": _of_unit(currents.convergence_chart),
    "s-regions": _of_unit(currents.regions_chart),
    "s-memberships": _of_unit(currents.memberships_chart),
    "risk-map": _of_unit(risk.risk_map),
    "risk-surface": _of_unit(risk.risk_surface),
    "risk-profiles": _of_unit(risk.profiles_chart),
    "risk-outlook": Plot(_outlook),
    "one-line-diagram": _of_unit(diagram_chart),
}
