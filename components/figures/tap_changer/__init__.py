"""The plots of a tap changer."""

from analytics.fleet.core import FleetView
from analytics.fleet.evidence.tap_changer import TapChangerSettings, compartments_of
from components.figures.chart import Chart, Plot
from components.figures.tap_changer.trends import gas_chart, oil_chart
from components.figures.tap_changer.triangle import triangle_chart


def _deciding(view: FleetView, unit: str | None) -> Chart | None:
    """The worst compartment's gases, or its oil where that is worse."""
    found = compartments_of(view, unit) if unit else []
    if not found:
        return None
    worst = found[0]
    if worst.gases.empty or (worst.states and worst.states[0].code == "tap_oil"):
        return oil_chart(worst, "tap-changer")
    return gas_chart(worst, view.settings(TapChangerSettings))


def _oil(view: FleetView, unit: str | None) -> Chart | None:
    found = compartments_of(view, unit) if unit else []
    return next(filter(None, map(oil_chart, found)), None)


def _triangle(view: FleetView, unit: str | None) -> Chart | None:
    found = compartments_of(view, unit) if unit else []
    return next(filter(None, (triangle_chart(view, each) for each in found)), None)


PLOTS = {
    "tap-changer": Plot(_deciding),
    "tap-changer-oil": Plot(_oil),
    "duval-triangle-2": Plot(_triangle),
}
