"""From a health score to its band, its probability of failure and the cost of that."""

from typing import Any

import numpy as np

from analytics.methods.arrays import Floats
from analytics.methods.checks import possible
from analytics.methods.cnaim import tables

_K, _C, _FLOOR = 0.000454, 1.087, 4.0
_CRITICALITY_EDGES = (0.75, 1.25, 2.0)


def health_band(score: Any) -> Floats:
    """The number of a score's band.

    Parameters
    ----------
    score : array_like
        Health score, 0.5 (new) to 15.

    Returns
    -------
    ndarray
        1 to 5, for HI1 to HI5; NaN with no score. A band holds its lower edge.

    References
    ----------
    CNAIM v2.1, Table 5.
    """
    return _band(possible("score", score), tables.BAND_EDGES)


def probability_of_failure(score: Any) -> Floats:
    """The yearly probability of any functional failure, of which a twentieth is catastrophic.

    K × (1 + x + x²/2 + x³/6), with K = 0.000454 and x = 1.087 × max(score, 4).

    Parameters
    ----------
    score : array_like
        Health score, 0.5 (new) to 15.

    Returns
    -------
    ndarray
        A fraction, from 0.0129. It is no probability of end of life.

    References
    ----------
    CNAIM v2.1; it reproduces Table 237.

    Examples
    --------
    >>> probability_of_failure([0.5, 10]).round(6).tolist()
    [0.012939, 0.129394]
    """
    x = _C * np.maximum(possible("score", score), _FLOOR)
    return np.asarray(_K * (1 + x + x**2 / 2 + x**3 / 6))


def reference_cost(kv: Any) -> Floats:
    """The methodology's cost of a failure: financial, safety, environmental and network.

    Parameters
    ----------
    kv : array_like
        Highest voltage, kV.

    Returns
    -------
    ndarray
        Pounds of 2020/21; NaN at 20 kV or less and above 170 kV.

    References
    ----------
    CNAIM v2.1, Table 16. The 33 kV cost holds to 45 kV and the 66 kV cost to 72.5 kV (ours).
    """
    return tables.REFERENCE_COST.at(tables.VOLTAGE_CLASS.at(possible("kv", kv)))


def criticality_band(cost: Any, reference: Any) -> Floats:
    """The number of a unit's criticality band.

    Parameters
    ----------
    cost, reference : array_like
        The unit's own cost of failure and that of its class, in one currency.

    Returns
    -------
    ndarray
        1 under 75 % of the reference, 2 under 125 %, 3 under 200 %, else 4; NaN with no cost.

    References
    ----------
    CNAIM v2.1, criticality index bands C1 to C4.
    """
    return _band(possible("cost", cost) / possible("reference", reference), _CRITICALITY_EDGES)


def _band(values: Floats, edges: tuple[float, ...]) -> Floats:
    # Rounded, so that a unit at exactly its expected life is not a hair short of 5.5.
    number = np.searchsorted(edges, np.round(values, 10), side="right") + 1
    return np.where(np.isnan(values), np.nan, number)
