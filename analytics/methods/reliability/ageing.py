"""Thermal ageing of paper, after IEC 60076-7 (KTH thesis, equations 10 to 12)."""

from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from analytics.methods.arrays import Floats
from analytics.methods.checks import ABSOLUTE_ZERO, possible

Paper = Literal["plain", "upgraded"]

# The hot spot, in °C, at which each paper ages one day a day.
REFERENCE_HOT_SPOT: dict[Paper, float] = {"plain": 98.0, "upgraded": 110.0}
_LONGEST_USUAL_STEP = 24 * 60.0


def ageing_rate(hot_spot: ArrayLike, paper: Paper) -> Floats:
    """Relative ageing rate V of the paper.

    Parameters
    ----------
    hot_spot : array_like
        Hot-spot temperature, °C.
    paper : Paper
        "plain" ages at rate 1 at 98 °C, and "upgraded" at 110 °C.

    Returns
    -------
    ndarray
        Days of life used in a day.

    References
    ----------
    After IEC 60076-7; KTH thesis on transformer lifetime and dissolved gas analysis, equations 10
    to 12.

    Examples
    --------
    >>> ageing_rate([98, 104], "plain").tolist()
    [1.0, 2.0]
    """
    celsius, reference = possible("hot_spot", hot_spot, ABSOLUTE_ZERO), REFERENCE_HOT_SPOT[paper]
    if paper == "plain":
        return np.asarray(np.exp2((celsius - reference) / 6), dtype=float)
    return np.asarray(np.exp(15000 / (reference + 273) - 15000 / (celsius + 273)), dtype=float)


def loss_of_life(steps: Floats, hot_spot: Floats, paper: Paper) -> Floats:
    """Life used in each step, V·Δt.

    Parameters
    ----------
    steps : ndarray
        Length of each step, in any unit of time. A gap (an infinite step) adds none.
    hot_spot : ndarray
        Hot-spot temperature in each step, °C.
    paper : Paper
        "plain" or "upgraded".

    Returns
    -------
    ndarray
        Life used, in the unit of `steps`.

    References
    ----------
    After IEC 60076-7; KTH thesis on transformer lifetime and dissolved gas analysis, equations 10
    to 12.
    """
    return np.where(np.isfinite(steps), steps, 0) * ageing_rate(hot_spot, paper)


def steps_and_gaps(minutes: Floats, bridged: float) -> tuple[Floats, float]:
    """The steps of a record of readings, with its gaps marked.

    A gap is a step longer than both `bridged` minutes and 1.5 times the record's usual step.
    Readings more than a day apart are spot checks, never a usual step.

    Parameters
    ----------
    minutes : ndarray
        Time of each reading, in minutes from any origin, ascending.
    bridged : float
        A step up to this long is never a gap, minutes.

    Returns
    -------
    steps : ndarray
        Minutes since the reading before; infinite for the first and after a gap.
    longest : float
        The longest step that is no gap, minutes.

    References
    ----------
    Ours.
    """
    steps = np.diff(minutes, prepend=-np.inf)
    usual = float(np.median(steps[1:])) if len(steps) > 1 else 0.0
    longest = max(bridged, 1.5 * min(usual, _LONGEST_USUAL_STEP))
    return np.where(steps > longest, np.inf, steps), longest
