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

    Parameters
    ----------
    value : array_like
        The result, in any unit.
    reference : array_like
        The nameplate or an earlier result, in the same unit.

    Returns
    -------
    ndarray
        The signed change in % of the reference; NaN where that is not above zero.

    References
    ----------
    IEEE C57.152-2013 gives its limits for ratio, capacitance and impedance in these terms.
    """
    base = np.asarray(reference, float)
    ratio = np.asarray(value, float) / np.where(base > 0, base, np.nan)
    return np.asarray(np.round(100 * (ratio - 1), _DECIMALS))


def phase_spread(lowest: ArrayLike, highest: ArrayLike, mean: ArrayLike) -> Floats:
    """How far the phases of one winding differ on one tap: (highest − lowest) / mean.

    Parameters
    ----------
    lowest, highest, mean : array_like
        Of the phases' results, in any one unit.

    Returns
    -------
    ndarray
        The spread in %.

    References
    ----------
    Ours. IEEE C57.152-2013 gives limits for it but no formula.
    """
    return percent_change(np.subtract(highest, lowest) + np.asarray(mean, float), mean)


def resistance_at(
    resistance: ArrayLike, measured_at: ArrayLike, wanted_at: ArrayLike, conductor: str = "copper"
) -> Floats:
    """A winding's resistance at another temperature.

    Parameters
    ----------
    resistance : array_like
        As measured, in any unit.
    measured_at, wanted_at : array_like
        The winding's temperature in the test, and the one to correct to, °C.
    conductor : str
        "copper" or "aluminium".

    Returns
    -------
    ndarray
        The resistance in the same unit.

    References
    ----------
    After IEEE C57.152-2013.
    """
    zero = CONDUCTORS[conductor]
    factor = (np.asarray(wanted_at, float) + zero) / (np.asarray(measured_at, float) + zero)
    return np.asarray(np.asarray(resistance, float) * factor)
