"""How a test result is held against its reference and against the other phases."""

import numpy as np
from numpy.typing import ArrayLike

from analytics.methods.arrays import Floats

CONDUCTORS = {"copper": 234.5, "aluminium": 225.0}
"""The kelvins below 0 °C at which each metal's resistance would extrapolate to zero."""

# In binary, 10.05 is a hair more than 0.5 % above 10, and would fail a limit that it meets.
_DECIMALS = 9


def percent_change(value: ArrayLike, reference: ArrayLike) -> Floats:
    """How far a result lies from its reference. An impedance of 5.4 % against 5.0 % has moved 8 %.

    Args:
        value: The result, in any unit.
        reference: The nameplate or an earlier result, in the same unit.

    Returns:
        The signed change in % of the reference; NaN where that is not above zero.
    """
    base = np.asarray(reference, float)
    ratio = np.asarray(value, float) / np.where(base > 0, base, np.nan)
    return np.asarray(np.round(100 * (ratio - 1), _DECIMALS))


def phase_spread(lowest: ArrayLike, highest: ArrayLike, mean: ArrayLike) -> Floats:
    """How far the phases of one winding differ on one tap: (highest − lowest) / mean.

    Args:
        lowest: The lowest phase's result, in any unit.
        highest: The highest, in the same unit.
        mean: The mean of the phases, in the same unit.

    Returns:
        The spread in %. IEEE C57.152-2013 gives limits for it but no formula; this one is ours.
    """
    return percent_change(np.subtract(highest, lowest) + np.asarray(mean, float), mean)


def resistance_at(
    resistance: ArrayLike, measured_at: ArrayLike, wanted_at: ArrayLike, conductor: str = "copper"
) -> Floats:
    """A winding's resistance at another temperature, after IEEE C57.152-2013.

    Args:
        resistance: As measured, in any unit.
        measured_at: The winding's temperature in the test, °C.
        wanted_at: The temperature to correct to, °C.
        conductor: "copper" or "aluminium".

    Returns:
        The resistance in the same unit.
    """
    zero = CONDUCTORS[conductor]
    factor = (np.asarray(wanted_at, float) + zero) / (np.asarray(measured_at, float) + zero)
    return np.asarray(np.asarray(resistance, float) * factor)
