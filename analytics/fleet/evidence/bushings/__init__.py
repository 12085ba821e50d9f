"""Bushings: the power factor and capacitance of each one's main insulation, and its oil."""

from analytics.fleet.evidence.bushings import gases, insulation
from analytics.fleet.evidence.bushings.settings import BushingSettings

SOURCES = (insulation.SOURCE, gases.SOURCE)
SECTIONS = (BushingSettings,)

__all__ = ["BushingSettings"]
