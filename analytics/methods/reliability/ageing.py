"""Thermal ageing of paper, after IEC 60076-7 (KTH thesis, equations 10 to 12)."""

from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from analytics.methods.arrays import Floats

Paper = Literal["plain", "upgraded"]

# The hot spot, in °C, at which each paper ages one day a day.
REFERENCE_HOT_SPOT: dict[Paper, float] = {"plain": 98.0, "upgraded": 110.0}
_LONGEST_USUAL_STEP = 24 * 60.0


def ageing_rate(hot_spot: ArrayLike, paper: Paper) -> Floats:
    """Relative ageing rate V at a hot-spot temperature in °C.

    >>> ageing_rate([98, 104], "plain").tolist()
    [1.0, 2.0]
    """
    celsius, reference = np.asarray(hot_spot, dtype=float), REFERENCE_HOT_SPOT[paper]
    if paper == "plain":
        return np.asarray(np.exp2((celsius - reference) / 6), dtype=float)
    return np.asarray(np.exp(15000 / (reference + 273) - 15000 / (celsius + 273)), dtype=float)


def loss_of_life(steps: Floats, hot_spot: Floats, paper: Paper) -> Floats:
    """Life used in each step, V·Δt, in the unit of the steps. A gap (infinite step) adds none."""
    return np.where(np.isfinite(steps), steps, 0) * ageing_rate(hot_spot, paper)


def steps_and_gaps(minutes: Floats, bridged: float) -> tuple[Floats, float]:
    """Minutes since the reading before, infinite after a gap; and the longest step bridged.

    A gap is a step longer than both `bridged` minutes and 1.5 times the record's usual step.
    Readings more than a day apart are spot checks, never a usual step.
    """
    steps = np.diff(minutes, prepend=-np.inf)
    usual = float(np.median(steps[1:])) if len(steps) > 1 else 0.0
    longest = max(bridged, 1.5 * min(usual, _LONGEST_USUAL_STEP))
    return np.where(steps > longest, np.inf, steps), longest
