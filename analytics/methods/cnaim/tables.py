"""The figures of CNAIM v2.1 for 33, 66 and 132 kV transformers.

From the DNO Common Network Asset Indices Methodology, version 2.1 (1 April 2021), written by the
British distribution network operators and published by Ofgem. Table numbers are its own.
"""

from typing import NamedTuple

import numpy as np

from analytics.methods.arrays import Floats

VERSION = "CNAIM v2.1"
"""The name to print beside a result."""
NEW, END_OF_LIFE, CAP, FORECAST_CAP = 0.5, 5.5, 10.0, 15.0
"""Scores: of a new unit, at its expected life, and the highest today and in a forecast."""
BANDS = ("HI1", "HI2", "HI3", "HI4", "HI5")
"""The health bands, best first."""
BAND_EDGES = (3.0, 5.5, 6.5, 8.0)
"""The scores at which HI2 to HI5 begin (Table 5)."""
CRITICALITIES = ("C1", "C2", "C3", "C4")
"""The criticality bands, least first."""
CATASTROPHIC_SHARE = 0.05
"""The part of the probability of failure that is the loss of tank, windings, core or insulation."""


class Steps(NamedTuple):
    """A value for each span of an input. A span holds its upper edge."""

    up_to: tuple[float, ...]
    values: tuple[float, ...]

    def at(self, x: Floats, unknown: float = np.nan) -> Floats:
        found = np.asarray(self.values, dtype=float)[np.searchsorted(self.up_to, x)]
        return np.where(np.isnan(x), unknown, found)


# Tables 22 to 24, and 34.
COAST_KM = Steps((1, 5, 10, 20), (1.35, 1.1, 1.05, 1, 0.9))
ALTITUDE_M = Steps((100, 200, 300), (0.9, 1, 1.05, 1.1))
CORROSION_INDEX = Steps((1, 2, 3, 4), (0.9, 0.95, 1, 1.1, 1.25))
UTILISATION = Steps((50, 70, 100), (1, 1.05, 1.1, 1.4))
TAPS_PER_DAY = Steps((7, 14, 28), (0.9, 1, 1.2, 1.3))

# Tables 203 to 205: the weight, the scores at 33 and 66 kV, and those at 132 kV.
_RISING, _FALLING = (0, 2, 4, 8, 10), (10, 4, 2, 0)
OIL = {
    "water": (80, Steps((15, 30, 40, 50), _RISING), Steps((15, 20, 30, 40), _RISING)),
    "acidity": (125, Steps((0.1, 0.15, 0.3, 0.4), _RISING), Steps((0.05, 0.1, 0.2, 0.3), _RISING)),
    "bdv": (80, Steps((30, 40, 50), _FALLING), Steps((40, 50, 60), _FALLING)),
}
OIL_FACTOR = Steps((50, 200, 500, 1000), (0.9, 1, 1.05, 1.1, 1.2))
OIL_COLLAR = Steps((1000,), (NEW, 5.5))

# Tables 208 to 215.
_HYDROCARBON = Steps((10, 20, 50, 150), (0, 2, 4, 10, 16))
GAS = {
    "h2": (50, Steps((20, 40, 100, 200), (0, 2, 4, 10, 16))),
    "ch4": (30, _HYDROCARBON),
    "c2h4": (30, _HYDROCARBON),
    "c2h6": (30, _HYDROCARBON),
    "c2h2": (120, Steps((1, 5, 20, 100), _RISING)),
}
GAS_CHANGE_FACTOR = Steps((-5, 5, 25, 100), (0.9, 1, 1.1, 1.2, 1.5))
FFA_FACTOR = Steps((4, 5, 6, 7), (1, 1.1, 1.25, 1.4, 1.6))

Levels = dict[str, tuple[float, float]]


def _wear(some: tuple[float, float], substantial: tuple[float, float], none: float = 1) -> Levels:
    return {"none": (none, NEW), "minor": (1, NEW), "some": some, "substantial": substantial}


_DISCHARGE: Levels = {
    "low": (1, NEW),
    "medium": (1.1, NEW),
    "high unconfirmed": (1.3, 5.5),
    "high confirmed": (1.5, 8),
}

# Tables 83 to 101 and 173 to 178: each level's factor and collar.
MAIN_OBSERVED = {
    "tank_wear": _wear((1.4, 4), (1.8, 8)),
    "cooler_wear": _wear((1.2, NEW), (1.4, 5.5)),
    "bushing_wear": _wear((1.2, NEW), (1.4, 5.5)),
    "kiosk_wear": _wear((1.1, NEW), (1.2, NEW)),
    "cable_box_wear": _wear((1.1, NEW), (1.3, NEW)),
}
MAIN_MEASURED: dict[str, Levels] = {
    "discharge_survey": _DISCHARGE,
    "thermal_survey": {"normal": (1, NEW), "moderately high": (1.2, NEW), "very high": (1.4, 5.5)},
}
TAP_OBSERVED = {
    "tap_external_wear": _wear((1.4, 4), (1.8, 8)),
    "tap_internal_wear": _wear((1.2, 3), (1.4, 8)),
    "tap_drive_wear": _wear((1.2, NEW), (1.4, NEW), none=0.9),
    "tap_contact_wear": _wear((1.1, NEW), (1.3, NEW), none=0.95),
    "tap_braid_wear": _wear((1.05, NEW), (1.1, NEW), none=0.95),
}
TAP_MEASURED = {"tap_discharge_survey": _DISCHARGE}
CONDITIONS = MAIN_OBSERVED | MAIN_MEASURED | TAP_OBSERVED | TAP_MEASURED
"""For each observed or measured condition, the factor and the collar of each of its levels."""

# The voltages that each class stands for are our convention.
VOLTAGE_CLASS = Steps((20, 45, 72.5, 170), (np.nan, 33, 66, 132, np.nan))
# Table 16, in pounds of 2020/21.
REFERENCE_COST = Steps((33, 66), (157_188, 204_285, 564_721))
