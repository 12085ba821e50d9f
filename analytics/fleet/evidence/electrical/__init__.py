"""Off-line electrical tests of the windings and the core."""

from analytics.fleet.evidence.electrical.evidence import SOURCE
from analytics.fleet.evidence.electrical.settings import ElectricalSettings

SOURCES = (SOURCE,)
SECTIONS = (ElectricalSettings,)

__all__ = ["ElectricalSettings"]
