"""A fluid's test results against the limits for its voltage and test method."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from analytics.methods.arrays import Floats, Integers, Labels
from analytics.methods.checks import possible
from analytics.methods.fluids.guides import BREAKDOWN_METHODS, FLOORS, Classes, Guide
from analytics.methods.fluids.profiles import FLUIDS, MINERAL

GOOD, FAIR, POOR = 1, 2, 3
GRADES = {GOOD: "good", FAIR: "fair", POOR: "poor"}
LEAST_BREAKDOWN = 23.0
"""kV. No guide passes less in a main tank, by any method."""
_KELVIN = 273.15


@dataclass(frozen=True)
class Graded:
    """Results beside their limits, one value a result.

    Attributes
    ----------
    grade : ndarray of int
        1 good, 2 fair, 3 poor; 0 with no result, or no limit for it.
    good, poor : ndarray
        The limits beyond which it is fair and poor. They are equal where it passes or fails.
    source : ndarray of str
        The guide, with its standing.

    References
    ----------
    The three grades are after IEC 60422.
    """

    grade: Integers
    good: Floats
    poor: Floats
    source: Labels


def grade_quality(
    test: str,
    values: ArrayLike,
    kv: ArrayLike | None = None,
    method: ArrayLike = "",
    guides: Sequence[Guide] = FLUIDS[MINERAL].quality,
    line_end: ArrayLike = False,
) -> Graded:
    """Good, fair or poor for the results of one test. A result on a limit passes it.

    A breakdown voltage takes the row of its own method, and with none named the guides' first.
    Where the guides have no row for its method it fails only below 23 kV, as it would by any.

    Parameters
    ----------
    test : str
        "bdv" (kV), "water" (ppm), "acidity" (mg KOH/g), "ift" (mN/m), "dissipation" (% at 25 °C),
        "dissipation_90" or "dissipation_100" (% at 90 and 100 °C).
    values : array_like
        The results, in that unit.
    kv : array_like, optional
        Rated voltage, kV. Where it is unknown the lowest class applies, the most lenient.
    method : array_like of str, optional
        Of each breakdown test: "IEC 60156", "D1816 2 mm", "D1816 1 mm", "D877" or "".
    guides : sequence of Guide, optional
        A fluid's `quality`, by default mineral oil's; or `TAP_CHANGER_OIL`.
    line_end : array_like of bool, optional
        Whether a tap changer is at the line end. Else the neutral end's limits apply.

    Returns
    -------
    Graded
        Each result's grade and limits.

    References
    ----------
    After IEC 60422:2024, Table 5, and IEEE C57.106-2015, Tables 3 and 7. What stands in for a
    missing method or row is ours.

    Examples
    --------
    >>> grade_quality("bdv", 44, 132, ["D877", "IEC 60156", "D1816 2 mm"]).grade.tolist()
    [1, 2, 3]
    """
    results, volts, methods, at_line = np.broadcast_arrays(
        np.atleast_1d(possible(test, values)),
        possible("kv", np.nan if kv is None else kv),
        np.asarray(method, dtype=object),
        np.asarray(line_end, dtype=bool),
    )
    good, poor = np.full((2, *results.shape), np.nan)
    source = np.full(results.shape, "", dtype=object)
    rows = {test: np.ones(results.shape, bool)}
    if test == "bdv":
        rows = {name: methods == name for name in BREAKDOWN_METHODS}
        rows[usual_method(guides)] |= ~np.any(list(rows.values()), axis=0)
        good[:], poor[:], source[:] = LEAST_BREAKDOWN, LEAST_BREAKDOWN, "ours: no guide has a limit"
    for name, chosen in rows.items():
        if guide := next((guide for guide in guides if name in guide.rows), None):
            row, column = guide.rows[name], _column(guide.classes, volts[chosen], at_line[chosen])
            poor[chosen] = np.take(row.poor, column)
            good[chosen] = np.take(row.good or row.poor, column)
            source[chosen] = guide.name + f" ({row.standing})" * bool(row.standing)
    sign = -1 if test in FLOORS else 1
    grade = GOOD + (sign * results > sign * good) * 1 + (sign * results > sign * poor)
    return Graded(np.where(np.isnan(results + poor), 0, grade), good, poor, source)


def usual_method(guides: Sequence[Guide]) -> str:
    """The breakdown method that is taken where none is named."""
    return next(name for guide in guides for name in guide.rows if name in BREAKDOWN_METHODS)


def _column(classes: Classes, kv: Floats, line_end: np.typing.NDArray[np.bool_]) -> Integers:
    if classes == "IEC":
        return np.asarray((kv > 72.5) * 1 + (kv > 170))
    if classes == "IEEE":
        return np.asarray((kv > 69) * 1 + (kv >= 230))
    if classes == "tap changer":
        return np.asarray(line_end * (1 + (kv > 69)))
    return np.zeros(kv.shape, dtype=int)


def relative_saturation(water: ArrayLike, celsius: ArrayLike, fluid: str = MINERAL) -> Floats:
    """RS = 100 · ppm / S, with log₁₀ S = A − B / T. Aged oil holds more, so there it reads high.

    Parameters
    ----------
    water : array_like
        Water in the fluid, ppm.
    celsius : array_like
        The fluid's temperature when it was sampled, °C.
    fluid : str, optional
        A key of `FLUIDS`. The constants for synthetic ester and silicone are unchecked.

    Returns
    -------
    ndarray
        % of the water that the fluid can hold; NaN where either is missing.

    References
    ----------
    Mineral oil after Oommen, in IEEE C57.106-2015, Annex B.

    Examples
    --------
    >>> relative_saturation(15, [30, 0]).round().tolist()
    [18.0, 74.0]
    """
    a, b = FLUIDS[fluid].solubility
    kelvin = _KELVIN + possible("celsius", celsius, low=-_KELVIN)
    return np.asarray(100 * possible("water", water) / 10 ** (a - b / kelvin))
