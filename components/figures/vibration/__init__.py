"""Figures of vibration grades, trends, spectra and the copula model."""

from dataclasses import replace

import pandas as pd

from analytics.fleet.core import FleetView
from analytics.fleet.evidence.vibration import grades, mains_of, spectra_of
from components.figures.chart import Chart, Plot
from components.figures.vibration.life import fleet_life, trend
from components.figures.vibration.map import grade_map
from components.figures.vibration.survey import spectrum


def _latest_spectrum(view: FleetView, unit: str | None) -> Chart | None:
    survey = next(iter(spectra_of(view, unit or "").values()), None)
    return None if survey is None else spectrum(survey, mains_of(view, survey))


def _map_of_part(view: FleetView, units: pd.Index) -> Chart | None:
    graded = grades(view.peers)
    surveys = graded.surveys[graded.surveys["transformer"].isin(units)]
    return grade_map(replace(graded, surveys=surveys))


PLOTS = {
    "vibration-map": Plot(
        lambda view, unit: grade_map(grades(view.peers), unit),
        needs_unit=False,
        of_part=_map_of_part,
    ),
    "vibration-trend": Plot(lambda view, unit: trend(grades(view), unit or "")),
    "vibration-life": Plot(lambda view, _: fleet_life(grades(view.peers)), needs_unit=False),
    "vibration-spectrum": Plot(_latest_spectrum),
}
