"""Duval Triangles 1 to 5; 1, 4 and 5 after IEEE C57.104-2019 (Table 6 and Annex D).

The rules classify and the polygons only draw. A boundary belongs to the higher side.
"""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from analytics.methods.arrays import Flags, Floats, Integers
from analytics.methods.checks import ReadingError
from analytics.methods.dga.gases import FAULT_GASES, FAULTS, Gases, checked, column, matrix
from analytics.methods.fluids.profiles import FLUIDS, MINERAL, NON_MINERAL

Polygon = tuple[tuple[float, float], ...]

# A hair over 100, so that binary noise cannot leave a sample short of a boundary that it is on.
_PERCENT = 100 + 1e-11
# Samples classified at a time; the work then stays in the processor's cache.
_BLOCK = 16_384


@dataclass(frozen=True)
class Triangle:
    """`gases` are at the top, right and left corners. Vertices are (top %, right %)."""

    gases: tuple[str, str, str]
    rules: Callable[[Integers, Integers, Integers], dict[str, Flags]]
    polygons: tuple[tuple[str, Polygon], ...]
    meanings: dict[str, str] = field(default_factory=lambda: FAULTS)


def _main_tank(d: int, p: int, q: int) -> Triangle:
    """Triangle 1 or 3, by the % C₂H₄ of its boundaries D1/D2, T1/T2 and T2/T3."""

    def rules(m: Integers, e: Integers, a: Integers) -> dict[str, Flags]:
        mixed = (a >= 13) & (a < 29)
        return {
            "PD": m >= 98,
            "T1": (m < 98) & (e < p) & (a < 4),
            "T2": (e >= p) & (e < q) & (a < 4),
            "T3": (e >= q) & (a < 15),
            "DT": ((e < q) & (a >= 4) & (a < 13)) | (mixed & (e >= 40) & ((e < q) | (a >= 15))),
            "D1": (e < d) & (a >= 13),
            "D2": (e >= d) & ((a >= 29) | (mixed & (e < 40))),
        }

    polygons = (
        ("PD", ((100, 0), (98, 2), (98, 0))),
        ("T1", ((98, 2), (100 - p, p), (96 - p, p), (96, 0), (98, 0))),
        ("T2", ((100 - p, p), (100 - q, q), (96 - q, q), (96 - p, p))),
        ("T3", ((100 - q, q), (0, 100), (0, 85), (85 - q, q))),
        ("DT", ((96, 0), (96 - q, q), (85 - q, q), (0, 85), (0, 71), (31, 40), (47, 40), (87, 0))),
        ("D1", ((87, 0), (87 - d, d), (0, d), (0, 0))),
        ("D2", ((87 - d, d), (47, 40), (31, 40), (0, 71), (0, d))),
    )
    return Triangle(("ch4", "c2h4", "c2h2"), rules, polygons)


def _rules_2(m: Integers, e: Integers, a: Integers) -> dict[str, Flags]:
    return {
        "N": (m >= 2) & (m < 19) & (e >= 6) & (e < 23),
        "X1": (m >= 19) & (e < 23),
        "D1": ((m < 19) & (e < 6)) | ((m < 2) & (e < 23)),
        "X3": (e >= 23) & (a >= 15),
        "T2": (e >= 23) & (e < 50) & (a < 15),
        "T3": (e >= 50) & (a < 15),
    }


def _rules_4(h: Integers, m: Integers, x: Integers) -> dict[str, Flags]:
    discharge = (m >= 2) & (m < 15) & (x < 1)
    band = (x >= 24) & (x < 30)
    return {
        "PD": discharge,
        "S": ((h >= 9) & (x >= 30) & (x < 46))
        | ((h >= 15) & band)
        | ((m < 36) & (x < 24) & ~discharge),
        "O": (h < 9) & (x >= 30),
        # Table D.3 is reported with x ≥ 24 here, which leaves a quarter of the triangle empty.
        "C": ((m >= 36) & (x < 24)) | ((h < 15) & band),
        "ND": (h >= 9) & (x >= 46),
    }


def _rules_5(m: Integers, e: Integers, x: Integers) -> dict[str, Flags]:
    discharge = (e < 1) & (x >= 2) & (x < 14)
    strip = (x >= 12) & (x < 14)
    band = (x >= 14) & (x < 30)
    return {
        "PD": discharge,
        # Includes 1 ≤ e < 10, x < 2, which Table D.4 leaves without a zone.
        "O": (e < 10) & (((x < 14) & ~discharge) | (x >= 54)),
        "S": (e < 10) & (x >= 14) & (x < 54),
        "T2": (e >= 10) & (e < 35) & (x < 12),
        "T3": ((e >= 35) & ((x < 12) | (x >= 30))) | ((e >= 50) & strip) | ((e >= 70) & band),
        "C": (e >= 10) & (((e < 50) & strip) | ((e < 70) & band)),
        "ND": (e >= 10) & (e < 35) & (x >= 30),
    }


# fmt: off
TRIANGLES = {
    1: _main_tank(*FLUIDS[MINERAL].zones),
    2: Triangle(("ch4", "c2h4", "c2h2"), _rules_2, (
        ("N", ((19, 6), (19, 23), (2, 23), (2, 6))),
        ("X1", ((100, 0), (77, 23), (19, 23), (19, 0))),
        ("D1", ((19, 0), (19, 6), (2, 6), (2, 23), (0, 23), (0, 0))),
        ("X3", ((62, 23), (0, 85), (0, 23))),
        ("T2", ((77, 23), (50, 50), (35, 50), (62, 23))),
        ("T3", ((50, 50), (0, 100), (0, 85), (35, 50))),
    ), {
        "N": "normal switching",
        "X1": "overheating below 300 °C",
        "D1": "abnormal arcing",
        "X3": "coking under way, or abnormal arcing",
        "T2": "contact coking at 300–700 °C",
        "T3": "contact coking above 700 °C",
    }),
    4: Triangle(("h2", "ch4", "c2h6"), _rules_4, (
        ("PD", ((98, 2), (85, 15), (84, 15), (97, 2))),
        ("S", ((100, 0), (98, 2), (97, 2), (84, 15), (85, 15), (64, 36), (40, 36), (15, 61),
               (15, 55), (9, 61), (9, 45), (54, 0))),
        ("O", ((9, 61), (0, 70), (0, 0), (9, 0))),
        ("C", ((64, 36), (0, 100), (0, 70), (15, 55), (15, 61), (40, 36))),
        ("ND", ((54, 0), (9, 45), (9, 0))),
    )),
    5: Triangle(("ch4", "c2h4", "c2h6"), _rules_5, (
        ("PD", ((98, 0), (97, 1), (85, 1), (86, 0))),
        ("O", ((100, 0), (90, 10), (76, 10), (85, 1), (97, 1), (98, 0))),
        ("O", ((46, 0), (36, 10), (0, 10), (0, 0))),
        ("S", ((86, 0), (76, 10), (36, 10), (46, 0))),
        ("T2", ((90, 10), (65, 35), (53, 35), (78, 10))),
        ("T3", ((65, 35), (0, 100), (0, 70), (16, 70), (36, 50), (38, 50), (53, 35))),
        ("T3", ((35, 35), (0, 70), (0, 35))),
        ("C", ((78, 10), (38, 50), (36, 50), (16, 70), (0, 70), (60, 10))),
        ("ND", ((60, 10), (35, 35), (0, 35), (0, 10))),
    )),
}
# fmt: on

_ZONES = {
    number: pd.CategoricalDtype(list(dict(triangle.polygons)))
    for number, triangle in (TRIANGLES | {3: TRIANGLES[1]}).items()
}
_TRIANGLES_3 = {fluid: _main_tank(*FLUIDS[fluid].zones) for fluid in NON_MINERAL}

# The zones of Triangle 1 that each follow-up triangle refines.
FOLLOWS = {4: ("PD", "T1", "T2"), 5: ("T2", "T3")}


def triangle_of(number: int, fluid: str = NON_MINERAL[0]) -> Triangle:
    if number != 3:
        return TRIANGLES[number]
    if fluid not in _TRIANGLES_3:
        raise ReadingError(f"Triangle 3 is for {', '.join(NON_MINERAL)}, and not for “{fluid}”.")
    return _TRIANGLES_3[fluid]


def triangle_coordinates(gases: Gases, number: int = 1) -> Floats:
    """The place of each sample in a Duval triangle.

    Parameters
    ----------
    gases : DataFrame or dict
        ppm of the gases at the top, right and left: `ch4`, `c2h4` and `c2h2` for Triangles 1 to 3;
        `h2`, `ch4` and `c2h6` for 4; `ch4`, `c2h4` and `c2h6` for 5.
    number : int, optional
        1 to 5.

    Returns
    -------
    ndarray
        Per cent of the top, right and left gas, shape (samples, 3); NaN if one is missing or all
        are 0.

    References
    ----------
    Duval's triangles, after IEEE C57.104-2019.
    """
    corners = triangle_of(number).gases
    values = matrix(checked(gases, corners), corners)
    with np.errstate(invalid="ignore"):
        return np.asarray(100 * values / values.sum(axis=1, keepdims=True))


def duval_triangle(gases: Gases, number: int = 1, fluid: str = "natural ester") -> pd.Categorical:
    """The zone of each sample in a Duval triangle. A boundary belongs to the higher side.

    A triangle names a fault for healthy oil too: ask it only once levels or rates show a problem.

    Parameters
    ----------
    gases : DataFrame or dict
        ppm of `ch4`, `c2h4` and `c2h2` for Triangles 1 to 3; of `h2`, `ch4` and `c2h6` for 4; of
        `ch4`, `c2h4` and `c2h6` for 5.
    number : int, optional
        1 for a main tank, 2 for an oil-switching tap changer, 3 for a main tank of ester or
        silicone; 4 and 5 refine 1 (see `follow_up`).
    fluid : str, optional
        For Triangle 3: "natural ester" (soybean), "sunflower ester", "synthetic ester" or
        "silicone".

    Returns
    -------
    Categorical
        The zone, such as "T3"; missing where a gas is missing or all three are 0.

    References
    ----------
    Duval's triangles; 1, 4 and 5 after IEEE C57.104-2019, Tables 6, D.3 and D.4; 3 after his
    workbook of 2016.

    Examples
    --------
    >>> list(duval_triangle({"ch4": 31, "c2h4": 40, "c2h2": 29}))
    ['D2']
    """
    triangle = triangle_of(number, fluid)
    gases = checked(gases, triangle.gases)
    top, right, left = (column(gases, gas) for gas in triangle.gases)
    codes = np.empty(len(top), dtype=np.int8)
    for start in range(0, len(top), _BLOCK):
        block = slice(start, start + _BLOCK)
        codes[block] = _zone_codes(triangle, top[block], right[block], left[block])
    return pd.Categorical.from_codes(codes, dtype=_ZONES[number], validate=False)


def _zone_codes(triangle: Triangle, top: Floats, right: Floats, left: Floats) -> Integers:
    total = top + right
    total += left
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        scale = _PERCENT / total
        # Every limit is a whole per cent tested with ≥ or <, so the whole part decides exactly.
        whole = [(gas * scale).astype(np.int32).astype(np.int8) for gas in (top, right, left)]
    codes = np.zeros(len(top), dtype=np.int8)
    for code, inside in enumerate(triangle.rules(*whole).values(), start=1):
        codes += inside.view(np.int8) * np.int8(code)
    codes *= (total > 0).view(np.int8)
    return codes - np.int8(1)


def follow_up(gases: Gases, number: int) -> pd.Categorical:
    """The zone in Triangle 4 or 5, where Triangle 1 calls for it.

    Parameters
    ----------
    gases : DataFrame or dict
        `h2`, `ch4`, `c2h6`, `c2h4` and `c2h2`, ppm.
    number : int
        4, which follows PD, T1 and T2; or 5, which follows T2 and T3.

    Returns
    -------
    Categorical
        A key of `FAULTS`; missing elsewhere.

    References
    ----------
    After IEEE C57.104-2019, Annex D.
    """
    gases = checked(gases, FAULT_GASES)
    follows = [zone in FOLLOWS[number] for zone in dict(TRIANGLES[1].polygons)] + [False]
    applies = np.take(follows, duval_triangle(gases).codes)
    codes = np.where(applies, duval_triangle(gases, number).codes, -1)
    return pd.Categorical.from_codes(codes, dtype=_ZONES[number], validate=False)
