"""Figures of vibration grades, trends, spectra and the copula model."""

from analytics.fleet.core import FleetView
from analytics.fleet.evidence.vibration import grades, mains_of, spectra_of
from components.figures.chart import Chart, Plot
from components.figures.vibration.life import fleet_life, trend
from components.figures.vibration.map import grade_map
from components.figures.vibration.survey import spectrum


def _latest_spectrum(view: FleetView, unit: str | None) -> Chart | None:
    survey = next(iter(spectra_of(view, unit or "").values()), None)
    return None if survey is None else spectrum(survey, mains_of(view, survey))


PLOTS = {
    "vibration-map": Plot(lambda view, unit: grade_map(grades(view.peers), unit), needs_unit=False),
    "vibration-trend": Plot(lambda view, unit: trend(grades(view), unit or "")),
    "vibration-life": Plot(lambda view, _: fleet_life(grades(view.peers)), needs_unit=False),
    "vibration-spectrum": Plot(_latest_spectrum),
}
