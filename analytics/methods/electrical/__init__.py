"""Off-line tests of windings and bushings, and the gases in a bushing's oil."""

from analytics.methods.electrical.bushing_gases import BUSHING_GAS_LIMITS, bushing_fault
from analytics.methods.electrical.comparisons import (
    CONDUCTORS,
    percent_change,
    phase_spread,
    resistance_at,
)

__all__ = [
    "BUSHING_GAS_LIMITS",
    "CONDUCTORS",
    "bushing_fault",
    "percent_change",
    "phase_spread",
    "resistance_at",
]
