"""Overall ranking from ranks by aspect (KTH thesis, chapter 6). Rank 1 is the worst unit."""

import numpy as np
import pandas as pd

from analytics.methods.arrays import Floats

_TIE_DECIMALS = 9  # scores closer than this differ only by rounding error


def rank_worst_first(*badness: Floats) -> Floats:
    """Rank by the first key, higher being worse, and break ties by the next keys.

    Equal units share their mean rank, so a crowd of healthy units sits mid-table. A unit with
    no value for any key has no rank.

    Parameters
    ----------
    badness : ndarray
        The keys, each with one value a unit, in any unit of measure.

    Returns
    -------
    ndarray
        Ranks from 1, the worst; NaN for no rank.

    References
    ----------
    Ours, for the ranks by aspect of the KTH thesis on transformer lifetime and dissolved gas
    analysis, chapter 6.
    """
    keys = np.column_stack(badness)
    known = ~np.isnan(keys).all(axis=1)
    order = np.zeros(int(known.sum()))
    for key in np.nan_to_num(keys[known], nan=-np.inf).T:
        order = order * (len(order) + 1) + np.unique(key, return_inverse=True)[1]
        order = np.unique(order, return_inverse=True)[1].astype(float)
    ranks = np.full(len(keys), np.nan)
    ranks[known] = pd.Series(order).rank(ascending=False).to_numpy()
    return ranks


def spread_over_fleet(ranks: Floats) -> Floats:
    """Put one aspect's ranks on the scale of the whole fleet, 1 to N.

    Without this, five tested units in a thousand would hold ranks 1 to 5 and all look terrible.
    Ranks that cover every unit, and do not run past N, come back unchanged.

    Parameters
    ----------
    ranks : ndarray
        One for each of the N units; NaN where the aspect is unknown.

    Returns
    -------
    ndarray
        Ranks from 1 to N, with NaN kept.

    References
    ----------
    Ours.
    """
    known = ranks[~np.isnan(ranks)]
    if not len(known):
        return ranks
    from_one = ranks + max(0.0, 1 - float(known.min()))
    size = max(len(known), float(np.nanmax(from_one)))
    return np.asarray(np.clip((from_one - 0.5) * len(ranks) / size + 0.5, 1, len(ranks)))


def overall_score(ranks: Floats, weights: Floats) -> Floats:
    """The weighted mean of each unit's ranks, over the aspects that it has.

    Parameters
    ----------
    ranks : ndarray
        Shape (units, aspects); 1 is the worst, and NaN is unknown.
    weights : ndarray
        One an aspect, or shape (weightings, aspects) for a row of scores each.

    Returns
    -------
    ndarray
        Scores on the scale of the ranks; NaN for a unit with no aspect.

    References
    ----------
    KTH thesis on transformer lifetime and dissolved gas analysis, equation 13.
    """
    known = ~np.isnan(ranks)
    with np.errstate(invalid="ignore"):
        mean = (weights @ np.where(known, ranks, 0).T) / (weights @ known.T.astype(float))
    return np.asarray(mean.round(_TIE_DECIMALS), dtype=float)


def overall_rank(scores: Floats) -> Floats:
    """Dense ranks: equal scores share a rank and none is skipped.

    Parameters
    ----------
    scores : ndarray
        From `overall_score`.

    Returns
    -------
    ndarray
        Ranks from 1, the worst; NaN for no score.

    References
    ----------
    KTH thesis on transformer lifetime and dissolved gas analysis, Table 9.

    Examples
    --------
    >>> overall_rank(np.array([1.36, 3.24, 3.24, 4.21, 6.00, 2.33, 4.64, 5.06])).tolist()
    [1.0, 3.0, 3.0, 4.0, 7.0, 2.0, 5.0, 6.0]
    """
    ranks = np.unique(scores, return_inverse=True)[1] + 1.0
    return np.where(np.isnan(scores), np.nan, ranks)


def rank_range(
    ranks: Floats, weights: Floats, factor: float = 2.0, draws: int = 100, seed: int = 0
) -> tuple[Floats, Floats]:
    """The overall ranks that a unit holds in 90 % of weightings near the given one.

    Parameters
    ----------
    ranks : ndarray
        Shape (units, aspects); 1 is the worst, and NaN is unknown.
    weights : ndarray
        One an aspect.
    factor : float, optional
        Each weight is multiplied by its own log-uniform draw between 1/`factor` and `factor`.
    draws : int, optional
        Number of weightings.
    seed : int, optional
        Of the draws.

    Returns
    -------
    low, high : ndarray
        Overall ranks, which enclose that of the given weights.

    References
    ----------
    Ours.
    """
    stated = overall_rank(overall_score(ranks, weights))
    ranked = ~np.isnan(stated)
    moved = weights * factor ** np.random.default_rng(seed).uniform(-1, 1, (draws, len(weights)))
    scores = overall_score(ranks[ranked], moved)
    places = np.empty(scores.shape, dtype=np.int32)
    for place, row in zip(places, scores, strict=True):
        order = row.argsort()
        place[order] = np.cumsum(np.diff(row[order], prepend=-np.inf) > 0)
    places.sort(axis=0)
    tail = draws // 20
    low, high = stated.copy(), stated.copy()
    low[ranked] = np.minimum(places[tail], stated[ranked])
    high[ranked] = np.maximum(places[-1 - tail], stated[ranked])
    return low, high
