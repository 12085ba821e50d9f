"""Gases in the oil of an oil-impregnated paper bushing."""

from collections.abc import Collection, Mapping

import numpy as np

BUSHING_GAS_LIMITS = {
    "h2": 140.0,
    "ch4": 40.0,
    "c2h6": 70.0,
    "c2h4": 30.0,
    "c2h2": 2.0,
    "co": 1000.0,
    "co2": 3400.0,
}
"""Normal up to these ppm: IEC 61464, as quoted in IEEE C57.152-2013, Table B.1."""

_RATIOS = (
    ("discharge", "c2h2", "c2h4", 0.0, 1.0),
    ("partial discharge", "ch4", "h2", 0.07, np.inf),
    ("hot oil", "c2h4", "c2h6", 0.0, 1.0),
    ("hot paper", "co2", "co", 1.0, 20.0),
)


def bushing_fault(gases: Mapping[str, float], over: Collection[str]) -> list[str]:
    """The faults that the gas ratios in a bushing's oil point to.

    C2H2/C2H4 above 1 is a discharge, CH4/H2 under 0.07 partial discharge, C2H4/C2H6 above 1 hot
    oil, and CO2/CO under 1 or above 20 hot paper.

    Parameters
    ----------
    gases : mapping
        One sample in ppm, by formula in lower case.
    over : collection of str
        The gases above their limit. A ratio counts only if one of its two is among them:
        between traces it is noise. This rule is ours.

    Returns
    -------
    list of str
        The faults, the gravest first; none if no ratio is out of its range.

    References
    ----------
    After IEC 60599. The ratio for partial discharge has one source; the others are unchecked.
    """
    found = []
    for fault, upper, lower, least, most in _RATIOS:
        with np.errstate(divide="ignore", invalid="ignore"):
            ratio = np.divide(gases.get(upper, np.nan), gases.get(lower, np.nan))
        if (upper in over or lower in over) and (ratio < least or ratio > most):
            found.append(fault)
    return found
