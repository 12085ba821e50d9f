"""Duval Pentagons 1 and 2, after IEEE C57.104-2019.

Three published vertices are repaired, (38, 12), (1, −32) and (−35, 3), so that the zones tile.
"""

import numpy as np
import pandas as pd

from analytics.methods.arrays import Flags, Floats
from analytics.methods.dga.gases import Gases, checked, matrix
from analytics.methods.dga.triangles import Polygon

# Counter-clockwise from the top.
AXES = ("h2", "c2h6", "ch4", "c2h4", "c2h2")
_ANGLES = np.radians(90 + 72 * np.arange(5))
DIRECTIONS = np.column_stack([np.cos(_ANGLES), np.sin(_ANGLES)])
_ON_EDGE = 1e-9

# fmt: off
_SHARED: dict[str, Polygon] = {
    "PD": ((0, 33), (-1, 33), (-1, 24.5), (0, 24.5)),
    "S": ((0, 1.5), (-35, 3.1), (-38, 12.4), (0, 40), (0, 33), (-1, 33), (-1, 24.5), (0, 24.5)),
    "D1": ((0, 40), (38, 12.4), (32, -6.1), (4, 16), (0, 1.5)),
    "D2": ((4, 16), (32, -6.1), (24.3, -30), (0, -3), (0, 1.5)),
}
# A point on an edge takes the first zone in this order.
PENTAGONS: dict[int, dict[str, Polygon]] = {
    1: _SHARED | {
        "T3": ((0, -3), (24.3, -30), (23.5, -32.4), (1, -32.4), (-6, -4)),
        "T2": ((-6, -4), (1, -32.4), (-22.5, -32.4)),
        "T1": ((-6, -4), (-22.5, -32.4), (-23.5, -32.4), (-35, 3.1), (0, 1.5), (0, -3)),
    },
    2: _SHARED | {
        "T3-H": ((0, -3), (24.3, -30), (23.5, -32.4), (2.5, -32.4), (-3.5, -3)),
        "C": ((-3.5, -3), (2.5, -32.4), (-21.5, -32.4), (-11, -8)),
        "O": ((-3.5, -3), (-11, -8), (-21.5, -32.4), (-23.5, -32.4), (-35, 3.1), (0, 1.5), (0, -3)),
    },
}
# fmt: on
_ZONES = {number: pd.CategoricalDtype(list(zones)) for number, zones in PENTAGONS.items()}


def pentagon_centroid(gases: Gases) -> Floats:
    """The area centroid of each sample's five-gas polygon.

    Where no two neighbouring gases are present the polygon has no area, and the centroid is the
    limit as the zeros vanish.

    Parameters
    ----------
    gases : DataFrame or dict
        `h2`, `ch4`, `c2h6`, `c2h4` and `c2h2`, ppm.

    Returns
    -------
    ndarray
        (x, y) in per cent of the gases' sum, shape (samples, 2); NaN if a gas is missing or all are
        0.

    References
    ----------
    Duval's pentagons, after IEEE C57.104-2019.

    Examples
    --------
    >>> gases = {"h2": 31, "c2h6": 130, "ch4": 192, "c2h4": 31, "c2h2": 0}
    >>> pentagon_centroid(gases).round(1).tolist()
    [[-17.3, -9.1]]
    """
    values = matrix(checked(gases, AXES), AXES)
    with np.errstate(invalid="ignore", divide="ignore"):
        share = 100 * values / values.sum(axis=1, keepdims=True)
        # The polygon is five triangles about the origin, each with an area in proportion to this.
        area = share * np.roll(share, -1, axis=1)
        whole = area.sum(axis=1, keepdims=True)
        weight = np.where(whole > 0, (area + np.roll(area, 1, axis=1)) / whole, share / 100)
    return np.asarray((share * weight / 3) @ DIRECTIONS)


def duval_pentagon(gases: Gases, number: int = 1) -> pd.Categorical:
    """The zone of each sample in a Duval pentagon.

    Parameters
    ----------
    gases : DataFrame or dict
        `h2`, `ch4`, `c2h6`, `c2h4` and `c2h2`, ppm.
    number : int, optional
        1, or 2, which parts the thermal faults into T3-H, C and O.

    Returns
    -------
    Categorical
        A key of `FAULTS`; missing where a gas is missing or all five are 0.

    References
    ----------
    Duval's pentagons, after IEEE C57.104-2019.
    """
    x, y = np.ascontiguousarray(pentagon_centroid(gases).T)
    codes = np.full(len(x), -1, dtype=np.int8)
    open_rows = np.flatnonzero(~np.isnan(x))
    for code, polygon in enumerate(PENTAGONS[number].values()):
        if not len(open_rows):
            break
        inside = _covers(polygon, x[open_rows], y[open_rows])
        codes[open_rows[inside]] = code
        open_rows = open_rows[~inside]
    return pd.Categorical.from_codes(codes, dtype=_ZONES[number], validate=False)


def _covers(polygon: Polygon, x: Floats, y: Floats) -> Flags:
    """Whether each point is inside the polygon (even-odd rule) or on its edge."""
    inside = np.zeros(len(x), dtype=bool)
    on_edge = np.zeros(len(x), dtype=bool)
    for (x0, y0), (x1, y1) in zip(polygon, (*polygon[1:], polygon[0]), strict=True):
        length = np.hypot(x1 - x0, y1 - y0)
        across = ((x1 - x0) * (y - y0) - (y1 - y0) * (x - x0)) / length
        along = ((x1 - x0) * (x - x0) + (y1 - y0) * (y - y0)) / length
        on_edge |= (abs(across) <= _ON_EDGE) & (along >= -_ON_EDGE) & (along <= length + _ON_EDGE)
        inside ^= ((y0 > y) != (y1 > y)) & ((across > 0) == (y1 > y0))
    return inside | on_edge
