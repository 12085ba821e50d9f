"""The on-load tap changer: each compartment's gases by its kind, and its oil."""

from analytics.fleet.evidence.tap_changer.compartments import Compartment, compartments_of
from analytics.fleet.evidence.tap_changer.evidence import SOURCE
from analytics.fleet.evidence.tap_changer.settings import TapChangerSettings
from analytics.fleet.evidence.tap_changer.words import KINDS, OIL_TESTS

SOURCES = (SOURCE,)
SECTIONS = (TapChangerSettings,)

__all__ = ["KINDS", "OIL_TESTS", "Compartment", "TapChangerSettings", "compartments_of"]
