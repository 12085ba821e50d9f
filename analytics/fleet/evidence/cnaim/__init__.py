"""CNAIM v2.1 for a fleet. It reads the same results as the verdict, so it never moves that."""

from analytics.fleet.evidence.cnaim.evidence import SOURCES
from analytics.fleet.evidence.cnaim.scoring import YEARS_AHEAD, Scored, cnaim_of
from analytics.fleet.evidence.cnaim.steps import steps_of
from analytics.methods.cnaim import BAND_EDGES, BANDS, VERSION, forecast
from analytics.records.condition_columns import CONDITION_COLUMNS

__all__ = [
    "BANDS",
    "BAND_EDGES",
    "CONDITION_COLUMNS",
    "SOURCES",
    "VERSION",
    "YEARS_AHEAD",
    "Scored",
    "cnaim_of",
    "forecast",
    "steps_of",
]
