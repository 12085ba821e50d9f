"""Insulating fluids: each one's profile, its quality in service, and how wet it is."""

from analytics.methods.fluids.guides import TAP_CHANGER_OIL, Guide
from analytics.methods.fluids.profiles import FLUIDS, Fluid
from analytics.methods.fluids.quality import Graded, grade_quality, relative_saturation

__all__ = [
    "FLUIDS",
    "TAP_CHANGER_OIL",
    "Fluid",
    "Graded",
    "Guide",
    "grade_quality",
    "relative_saturation",
]
