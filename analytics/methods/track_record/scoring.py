"""Shares caught and areas under the curve, with intervals from resampling whole units.

A case is one unit at one cut. A unit's cases share their samples, so they are drawn together.
"""

from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from analytics.methods.arrays import Flags, Floats, Integers

CONFIDENCE = 0.9
_RESAMPLES = 1000
# Bounds the memory of a very large fleet, whose intervals are narrow.
_MOST_DRAWS, _LEAST_RESAMPLES = 10_000_000, 200


class Estimate(NamedTuple):
    """A figure and its 90 % interval. NaN where the cases cannot give one.

    Attributes
    ----------
    value, low, high : float
        In the figure's own unit.

    References
    ----------
    The percentile interval: Davison and Hinkley, Bootstrap Methods and their Application, 1997.
    """

    value: float
    low: float
    high: float


class Resampled:
    """The cases as they are, and as they would be in fleets drawn from the same units.

    A figure is an array whose last axis holds its value and then its value in each resample.
    Every figure sees the same resamples, so differences and ratios of figures are paired.

    Parameters
    ----------
    units : array_like
        The unit of each case.
    seed : int, optional
        Of the draws.

    References
    ----------
    The cluster bootstrap: Davison and Hinkley, Bootstrap Methods and their Application, 1997.
    """

    def __init__(self, units: Any, seed: int = 0) -> None:
        self._unit, names = pd.factorize(np.asarray(units), sort=True)
        size = len(names)
        resamples = int(np.clip(_MOST_DRAWS // max(size, 1), _LEAST_RESAMPLES, _RESAMPLES))
        rng = np.random.default_rng(seed)
        drawn = rng.integers(size, size=(resamples, size)) + size * np.arange(resamples)[:, None]
        times = np.bincount(drawn.ravel(), minlength=drawn.size).reshape(drawn.shape)
        self._weights = np.ones((size, resamples + 1))
        self._weights[:, 1:] = times.T

    def share(self, part: Flags, among: Flags | None = None) -> Floats:
        """The share of the cases for which something holds.

        Parameters
        ----------
        part : ndarray of bool
            Whether it holds, for each case.
        among : ndarray of bool, optional
            The cases to count; by default all.

        Returns
        -------
        ndarray
            A figure, 0 to 1.
        """
        among = np.ones(len(part), dtype=bool) if among is None else among
        without, within = self._counts(part.astype(int), 2, among)
        return ratio(within, within + without)

    def auc(self, score: Floats, gassed: Flags) -> Floats:
        """The chance that a case that gassed scores above one that did not; a tie counts half.

        Parameters
        ----------
        score : ndarray
            Of each case; higher is worse.
        gassed : ndarray of bool
            Whether each case went on gassing.

        Returns
        -------
        ndarray
            A figure, 0 to 1.
        """
        steps = np.unique(score[gassed])
        # Odd bins hold the scores of cases that gassed, and even bins what lies between them.
        bins = steps.searchsorted(score) + steps.searchsorted(score, side="right")
        hits, quiet = (self._counts(bins, 2 * len(steps) + 1, own) for own in (gassed, ~gassed))
        won = (hits * (quiet.cumsum(axis=0) - quiet / 2)).sum(axis=0)
        return ratio(won, hits.sum(axis=0) * quiet.sum(axis=0))

    def gains(self, score: Floats, gassed: Flags, first: Flags) -> tuple[Floats, Floats]:
        """Going down the scores: the shares looked at, and of the later gassing caught.

        Parameters
        ----------
        score : ndarray
            Of each case; higher is worse.
        gassed : ndarray of bool
            Whether each case went on gassing.
        first : ndarray of bool
            The cases that come before all others; a step ends with them.

        Returns
        -------
        seen, caught : ndarray
            Figures from 0 to 1 in about 100 steps, none of which parts equal scores.
        """
        turn = -score - first * (np.ptp(score) + 1)
        steps = np.quantile(turn, np.arange(1, 101) / 100, method="lower")
        steps = np.union1d(steps, np.sort(turn[first])[-1:])
        bins = steps.searchsorted(turn) + 1
        seen, hits = (
            self._counts(bins, len(steps) + 1, own).cumsum(axis=0)
            for own in (np.ones_like(gassed), gassed)
        )
        return ratio(seen, seen[-1]), ratio(hits, hits[-1])

    def _counts(self, bins: Integers, size: int, chosen: Flags) -> Floats:
        """How many of the chosen cases each bin holds."""
        from scipy.sparse import csr_array  # Slow to import, and no verdict needs it.

        places = (bins[chosen], self._unit[chosen])
        held = csr_array((np.ones(len(places[0])), places), shape=(size, len(self._weights)))
        return np.asarray(held @ self._weights)


def ratio(top: Floats, bottom: Floats) -> Floats:
    """NaN where `bottom` is 0."""
    return np.asarray(top / np.where(bottom == 0, np.nan, bottom))


def estimate(figure: Floats) -> Estimate:
    """A figure of `Resampled` with its percentile interval.

    Parameters
    ----------
    figure : ndarray
        The value, then its value in each resample.

    Returns
    -------
    Estimate
        The value and its 90 % interval.

    References
    ----------
    Davison and Hinkley, Bootstrap Methods and their Application, 1997.
    """
    draws = figure[1:][~np.isnan(figure[1:])]
    tail = (1 - CONFIDENCE) / 2
    low, high = np.quantile(draws, [tail, 1 - tail]) if len(draws) else (np.nan, np.nan)
    return Estimate(float(figure[0]), float(low), float(high))


def place_within_cut(score: Any, cuts: Any) -> Floats:
    """Each score's place among those of its cut, 0 to 1, so that cuts can be pooled."""
    by_cut = pd.Series(np.asarray(score, dtype=float)).groupby(np.asarray(cuts))
    return np.asarray((by_cut.rank() - 0.5) / by_cut.transform("size"))
