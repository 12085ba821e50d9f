"""What a unit's place, tests and inspections do to its score."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from analytics.methods.arrays import Floats
from analytics.methods.checks import possible
from analytics.methods.cnaim import tables


def combine_factors(factors: Any, most: int, divider: float = 1.5) -> Floats:
    """Merge factors by maximum and multiple increment (MMI).

    Where any exceeds 1: the largest, plus the excess over 1 of the next `most` − 1, over
    `divider`. Otherwise: the smallest, plus the second smallest's shortfall over `divider`.

    Parameters
    ----------
    factors : array_like
        The factors along the first axis. NaN, an input with no data, takes part as 1.
    most : int
        How many factors above 1 may count.
    divider : float, optional
        1.5 for every step of a transformer's score (Tables 10 to 15).

    Returns
    -------
    ndarray
        The combined factor.

    References
    ----------
    CNAIM v2.1, Tables 10 to 15.

    Examples
    --------
    >>> round(float(combine_factors([1.2, 1, 1.1, 1.02, 0.9], most=4, divider=2)), 2)
    1.26
    """
    rising = np.sort(np.nan_to_num(possible("factors", factors), nan=1.0), axis=0)
    excess = np.maximum(rising[::-1][1:most] - 1, 0).sum(axis=0)
    shortfall = (rising[1:2] - 1).sum(axis=0)
    worse, better = rising[-1] + excess / divider, rising[0] + shortfall / divider
    return np.asarray(np.where(rising[-1] > 1, worse, better))


def location_factor(
    coast_km: Any = np.nan,
    altitude_m: Any = np.nan,
    corrosion_index: Any = np.nan,
    indoor: Any = False,
) -> Floats:
    """By how much a unit's place shortens its life.

    Parameters
    ----------
    coast_km : array_like, optional
        Distance from the coast, km.
    altitude_m : array_like, optional
        Height above the sea, m.
    corrosion_index : array_like, optional
        Corrosion category of the atmosphere, 1 to 5.
    indoor : array_like of bool, optional
        Whether the unit stands indoors.

    Returns
    -------
    ndarray
        The factor that divides the normal life. An unknown input counts as 1.

    References
    ----------
    CNAIM v2.1, Tables 22 to 24.
    """
    each = np.stack(
        np.broadcast_arrays(
            tables.COAST_KM.at(possible("coast_km", coast_km), 1),
            tables.ALTITUDE_M.at(possible("altitude_m", altitude_m, low=-500), 1),
            tables.CORROSION_INDEX.at(possible("corrosion_index", corrosion_index, 1, 5), 1),
        )
    )
    harsh = (each > 1).sum(axis=0)
    outdoors = np.where(harsh > 0, each.max(axis=0) + 0.05 * (harsh - 1), each.min(axis=0))
    return np.asarray(np.where(indoor, 0.9 + 0.25 * (outdoors - 0.9), outdoors))


def oil_modifier(water: Any, acidity: Any, bdv: Any, kv: Any) -> tuple[Floats, Floats, Floats]:
    """The score, factor and collar of a mineral oil's quality.

    A test that is missing scores 0, and the factor is then at least 1 (our convention).

    Parameters
    ----------
    water : array_like
        ppm.
    acidity : array_like
        mg KOH/g.
    bdv : array_like
        Breakdown voltage by IEC 60156, kV.
    kv : array_like
        The unit's highest voltage, kV. Above 72.5 the stricter 132 kV tables apply.

    Returns
    -------
    score : ndarray
        0 to 2,850; NaN with no test.
    factor : ndarray
        0.9 to 1.2; 1 with no test.
    collar : ndarray
        The lowest health score that this oil allows.

    References
    ----------
    CNAIM v2.1, Tables 203 to 207.
    """
    strict = possible("kv", kv) > 72.5
    scores = []
    for (name, (weight, lower, higher)), given in zip(
        tables.OIL.items(), (water, acidity, bdv), strict=True
    ):
        values = possible(name, given)
        scores.append(weight * np.where(strict, higher.at(values), lower.at(values)))
    each = np.stack(np.broadcast_arrays(*scores))
    score = _sum_of_known(each)
    factor = tables.OIL_FACTOR.at(score, 1)
    factor = np.where(np.isnan(each).any(axis=0), np.maximum(factor, 1), factor)
    return score, factor, tables.OIL_COLLAR.at(score, tables.NEW)


def gas_score(ppm: Mapping[str, Any]) -> Floats:
    """The weighted sum of five gases' band scores.

    Parameters
    ----------
    ppm : DataFrame or dict
        `h2`, `ch4`, `c2h4`, `c2h6` and `c2h2`, ppm. A gas that is missing scores 0.

    Returns
    -------
    ndarray
        0 to 3,440; NaN where none of the five was measured.

    References
    ----------
    CNAIM v2.1, Tables 208 to 212.
    """
    scores = [
        weight * steps.at(possible(gas, ppm.get(gas, np.nan)))
        for gas, (weight, steps) in tables.GAS.items()
    ]
    return _sum_of_known(np.stack(np.broadcast_arrays(*scores)))


def gas_modifier(score: Any, previous: Any = np.nan) -> tuple[Floats, Floats, Floats]:
    """The factor from the change of the gas score, and the collar from its level.

    Parameters
    ----------
    score, previous : array_like
        The `gas_score` of the latest sample and of the one before; NaN where there is none.

    Returns
    -------
    change : ndarray
        From `previous`, %. Infinite where the score has risen from 0.
    factor : ndarray
        0.9 to 1.5; 1 without two samples.
    collar : ndarray
        score / 220, within 0.5 to 10; NaN with no sample.

    References
    ----------
    CNAIM v2.1, Tables 213 and 214. The rise from 0 and the collar's bounds are our conventions.
    """
    now, before = possible("score", score), possible("previous", previous)
    with np.errstate(divide="ignore", invalid="ignore"):
        change = np.where(now == before, 0, 100 * (now - before) / before)
    return change, tables.GAS_CHANGE_FACTOR.at(change, 1), _within_scale(now / 220)


def furan_modifier(furan: Any) -> tuple[Floats, Floats]:
    """The factor and collar of 2-furaldehyde, which the methodology calls FFA.

    Parameters
    ----------
    furan : array_like
        2-FAL, **ppb**. The methodology's tables are in ppm.

    Returns
    -------
    factor : ndarray
        1 to 1.6; 1 with no test.
    collar : ndarray
        2.33 × ppm^0.68, within 0.5 to 10; NaN with no test.

    References
    ----------
    CNAIM v2.1, Table 215.
    """
    ppm = possible("furan", furan) / 1000
    return tables.FFA_FACTOR.at(ppm, 1), _within_scale(2.33 * ppm**0.68)


def _sum_of_known(each: Floats) -> Floats:
    return np.where(np.isnan(each).all(axis=0), np.nan, np.nansum(each, axis=0))


def _within_scale(collar: Floats) -> Floats:
    return np.asarray(np.clip(collar, tables.NEW, tables.CAP))
