"""The ratio methods: Rogers, Doernenburg, IEC 60599 and the three-ratio code.

Each gives a key of `FAULTS` for each sample, or None where no row of its table matches.
"""

import numpy as np

from analytics.methods.arrays import Flags, Floats, Labels
from analytics.methods.dga.gases import (
    COMBUSTIBLE_GASES,
    FAULT_GASES,
    Gases,
    checked,
    column,
    first_match,
    ratio,
)

# Doernenburg's L1 concentrations, ppm, after IEEE C57.104-2008.
DOERNENBURG_L1 = {"h2": 100, "ch4": 120, "co": 350, "c2h2": 1, "c2h4": 50, "c2h6": 65}
DOERNENBURG_RATIOS = (("ch4", "h2"), ("c2h2", "c2h4"), ("c2h2", "ch4"), ("c2h6", "c2h2"))
THREE_RATIOS = (("c2h2", "c2h4"), ("ch4", "h2"), ("c2h4", "c2h6"))

_IEC_599 = {
    "N": ("000",),
    "PD": ("010", "110"),
    "D1": ("101", "201", "202"),
    "D2": ("102",),
    "T1": ("001", "020"),
    "T2": ("021",),
    "T3": ("022",),
}
_DLT_722 = {
    "PD": ("010",),
    "D1": ("20x", "21x"),
    "D2": ("10x", "11x"),
    "DT": ("22x", "12x"),
    "T1": ("000", "001", "020"),
    "T2": ("021",),
    "T3": ("0x2",),
}
_CODES = [f"{a}{b}{c}" for a in range(3) for b in range(3) for c in range(3)]

HINTS = {
    "paper": "CO₂/CO is under 3 with CO over 1,000 ppm: paper may be involved; test for furans",
    "mild_paper": "CO₂/CO is over 10 with CO₂ over 10,000 ppm: mild overheating of paper, or "
    "oxidation of the oil",
    "tap_changer": "C₂H₂/H₂ is over 2: gas from the tap changer may be reaching the main tank",
    "oxygen": "O₂/N₂ is under 0.3: oxygen is being used up, as is usual in a sealed unit",
}


def three_ratios(gases: Gases) -> list[Floats]:
    """C₂H₂/C₂H₄, CH₄/H₂ and C₂H₄/C₂H₆."""
    gases = checked(gases, FAULT_GASES)
    return [ratio(gases, top, bottom) for top, bottom in THREE_RATIOS]


def _within(value: Floats, low: float, high: float) -> Flags:
    return (value >= low) & (value <= high)


def rogers(gases: Gases) -> Labels:
    """Rogers' ratios: C₂H₂/C₂H₄, CH₄/H₂ and C₂H₄/C₂H₆.

    Parameters
    ----------
    gases : DataFrame or dict
        `h2`, `ch4`, `c2h6`, `c2h4` and `c2h2`, ppm.

    Returns
    -------
    ndarray of str
        N, PD, D2, T1, T2 or T3, which are cases 0 to 5; None where no row matches.

    References
    ----------
    After IEEE C57.104-2008.
    """
    acetylene, methane, ethylene = three_ratios(gases)
    no_arc, middle = acetylene < 0.1, _within(methane, 0.1, 1)
    return first_match(
        {
            "N": no_arc & middle & (ethylene < 1),
            "PD": no_arc & (methane < 0.1) & (ethylene < 1),
            "D2": _within(acetylene, 0.1, 3) & middle & (ethylene > 3),
            "T1": no_arc & middle & _within(ethylene, 1, 3),
            "T2": no_arc & (methane > 1) & _within(ethylene, 1, 3),
            "T3": no_arc & (methane > 1) & (ethylene > 3),
        }
    )


def doernenburg_valid(gases: Gases) -> Flags:
    """Whether there is enough gas for Doernenburg's ratios.

    One of H₂, CH₄, C₂H₂ and C₂H₄ must pass twice its L1 and any other gas its L1, and each ratio
    needs one of its gases above L1.
    """
    above = {gas: column(gases, gas) > limit for gas, limit in DOERNENBURG_L1.items()}
    twice = [column(gases, gas) > 2 * DOERNENBURG_L1[gas] for gas in ("h2", "ch4", "c2h2", "c2h4")]
    each_ratio = [above[top] | above[bottom] for top, bottom in DOERNENBURG_RATIOS]
    two_gases = np.sum(list(above.values()), axis=0) >= 2
    return np.asarray(np.any(twice, axis=0) & two_gases & np.all(each_ratio, axis=0))


def doernenburg(gases: Gases) -> Labels:
    """Doernenburg's four ratios, for gas dissolved in oil.

    Parameters
    ----------
    gases : DataFrame or dict
        `h2`, `ch4`, `c2h6`, `c2h4`, `c2h2` and `co`, ppm.

    Returns
    -------
    ndarray of str
        T, PD or D (arcing); None where no row matches, or the gases are too low against the L1
        limits.

    References
    ----------
    After IEEE C57.104-2008.
    """
    gases = checked(gases, COMBUSTIBLE_GASES)
    r1, r2, r3, r4 = (ratio(gases, top, bottom) for top, bottom in DOERNENBURG_RATIOS)
    valid = doernenburg_valid(gases)
    no_arc = valid & (r3 < 0.3) & (r4 > 0.4)
    return first_match(
        {
            "T": no_arc & (r1 > 1) & (r2 < 0.75),
            "PD": no_arc & (r1 < 0.1),
            "D": valid & (r1 > 0.1) & (r1 < 1) & (r2 > 0.75) & (r3 > 0.3) & (r4 < 0.4),
        }
    )


def iec_ratios(gases: Gases) -> Labels:
    """The three ratios of IEC 60599. They presume that a gas is above its typical value.

    Parameters
    ----------
    gases : DataFrame or dict
        `h2`, `ch4`, `c2h6`, `c2h4` and `c2h2`, ppm.

    Returns
    -------
    ndarray of str
        PD, D1, D2, T1, T2 or T3; D1/D2 where those two rows overlap; None where no row matches.

    References
    ----------
    After IEC 60599.
    """
    acetylene, methane, ethylene = three_ratios(gases)
    d1 = (acetylene > 1) & _within(methane, 0.1, 0.5) & (ethylene > 1)
    d2 = _within(acetylene, 0.6, 2.5) & _within(methane, 0.1, 1) & (ethylene > 2)
    return first_match(
        {
            "PD": (methane < 0.1) & (ethylene < 0.2),
            "D1/D2": d1 & d2,
            "D1": d1,
            "D2": d2,
            "T1": (methane > 1) & (ethylene < 1),
            "T2": (acetylene < 0.1) & (methane > 1) & _within(ethylene, 1, 4),
            "T3": (acetylene < 0.2) & (methane > 1) & (ethylene > 4),
        }
    )


def iec_simplified(gases: Gases) -> Labels:
    """The simplified scheme, for samples outside the table of `iec_ratios`.

    Parameters
    ----------
    gases : DataFrame or dict
        `h2`, `ch4`, `c2h4` and `c2h2`, ppm.

    Returns
    -------
    ndarray of str
        D, PD or T; None where a ratio that it needs is undefined, or C₂H₂/C₂H₄ is exactly 0.2.

    References
    ----------
    After IEC 60599.
    """
    acetylene, methane, _ = three_ratios(gases)
    return first_match(
        {
            "D": acetylene > 0.2,
            "PD": (acetylene < 0.2) & (methane < 0.2),
            "T": (acetylene < 0.2) & (methane >= 0.2),
        }
    )


def three_ratio_code(gases: Gases) -> Labels:
    """A digit each for C₂H₂/C₂H₄, CH₄/H₂ and C₂H₄/C₂H₆.

    Parameters
    ----------
    gases : DataFrame or dict
        `h2`, `ch4`, `c2h6`, `c2h4` and `c2h2`, ppm.

    Returns
    -------
    ndarray of str
        Such as "022"; None if a ratio is undefined.

    References
    ----------
    After IEC 599 (1978) and DL/T 722.
    """
    return _by_code(gases, list(_CODES))


def iec_599(gases: Gases) -> Labels:
    """The three-ratio code read by the table of IEC 599 (1978).

    Parameters
    ----------
    gases : DataFrame or dict
        `h2`, `ch4`, `c2h6`, `c2h4` and `c2h2`, ppm.

    Returns
    -------
    ndarray of str
        N, PD, D1, D2, T1, T2 or T3; None where the code has no row.

    References
    ----------
    After IEC 599 (1978).
    """
    return _by_code(gases, _IEC_599_BY_CODE)


def dlt_722(gases: Gases) -> Labels:
    """The three-ratio code read by the table of DL/T 722, which presumes abnormal levels.

    Parameters
    ----------
    gases : DataFrame or dict
        `h2`, `ch4`, `c2h6`, `c2h4` and `c2h2`, ppm.

    Returns
    -------
    ndarray of str
        PD, D1, D2, DT, T1, T2 or T3; None where the code has no row.

    References
    ----------
    After DL/T 722.
    """
    return _by_code(gases, _DLT_722_BY_CODE)


def _by_code(gases: Gases, answers: list[str | None]) -> Labels:
    ratios = three_ratios(gases)
    digits = ((0, 1, 1, 2), (1, 0, 2, 2), (0, 0, 1, 2))
    first, second, third = (
        np.take(digit, np.digitize(value, (0.1, 1, 3)))
        for digit, value in zip(digits, ratios, strict=True)
    )
    index = np.where(np.isnan(ratios).any(axis=0), -1, 9 * first + 3 * second + third)
    return np.array([*answers, None], dtype=object)[index]


def _look_up(table: dict[str, tuple[str, ...]], code: str) -> str | None:
    for fault, patterns in table.items():
        for pattern in patterns:
            if all(wanted in ("x", digit) for wanted, digit in zip(pattern, code, strict=True)):
                return fault
    return None


_IEC_599_BY_CODE = [_look_up(_IEC_599, code) for code in _CODES]
_DLT_722_BY_CODE = [_look_up(_DLT_722, code) for code in _CODES]


def ratio_hints(gases: Gases) -> dict[str, Flags]:
    """The further signs in CO₂/CO, C₂H₂/H₂ and O₂/N₂.

    Parameters
    ----------
    gases : DataFrame or dict
        `co`, `co2`, `h2`, `c2h2`, `o2` and `n2`, ppm.

    Returns
    -------
    dict
        For each sample, whether each holds: "paper", "mild_paper", "tap_changer" and "oxygen".

    References
    ----------
    After IEC 60599. That the tap-changer sign needs 2 ppm of C₂H₂ is ours.
    """
    gases = checked(gases, ("co", "co2", "h2", "c2h2", "o2", "n2"))
    carbon = ratio(gases, "co2", "co")
    return {
        "paper": (carbon < 3) & (column(gases, "co") > 1000),
        "mild_paper": (carbon > 10) & (column(gases, "co2") > 10_000),
        "tap_changer": (ratio(gases, "c2h2", "h2") > 2) & (column(gases, "c2h2") >= 2),
        "oxygen": ratio(gases, "o2", "n2") < 0.3,
    }
