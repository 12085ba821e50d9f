"""The main tank's fluid: its quality by voltage, test method and kind, and how wet it is."""

from analytics.fleet.evidence.oil_quality.evidence import SOURCE, standing_results
from analytics.fleet.evidence.oil_quality.results import TESTS, results
from analytics.fleet.evidence.oil_quality.settings import OilQualityLimits, OilQualitySettings
from analytics.fleet.evidence.oil_quality.words import basis, of_sample
from analytics.methods.fluids.guides import FLOORS
from analytics.methods.fluids.quality import FAIR, GRADES, POOR

SOURCES = (SOURCE,)
SECTIONS = (OilQualitySettings, OilQualityLimits)

__all__ = [
    "FAIR",
    "FLOORS",
    "GRADES",
    "POOR",
    "TESTS",
    "OilQualityLimits",
    "OilQualitySettings",
    "basis",
    "of_sample",
    "results",
    "standing_results",
]
