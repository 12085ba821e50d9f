"""Low, Medium and High memberships of S (Flores et al. 2009, section 5).

k-means splits the scaled pairs (I, S) of a survival curve in three, and a small neural network
that is trained on the clusters turns their borders into grades. Both work on many curves at once,
which scikit-learn cannot do, so that a whole fleet takes one pass.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from analytics.methods.arrays import Floats, Integers
from analytics.methods.short_circuit.survival import Distribution

LEVELS = np.linspace(0, 1, 41)
"""The values of S at which a curve is sampled. Simulated faults, too, are evenly spread in S."""

_PASSES_BY_PU = 0.1

LOW_UP_TO = 0.4
"""Ours: the Low region ends here at the latest. On a curve with several humps, plain
k-means can call it Low that half of all faults exceed the withstand current."""

_HIDDEN = 4
_STEPS = 120
_RATE = 0.15
_DECAY = 2e-3
_SEED = 2009


@dataclass(frozen=True)
class Regions:
    """The three regions of each curve, at `LEVELS`. 0 is Low, 1 Medium and 2 High.

    Attributes
    ----------
    clusters : ndarray of int
        The region of each point, shape (curves, levels).
    grades : ndarray
        Memberships that sum to 1, shape (curves, levels, 3).

    References
    ----------
    Flores, Mombello, Jardini and Rattá, 2009, section 5.
    """

    clusters: Integers
    grades: Floats

    def at(self, survival: ArrayLike, curve: ArrayLike = 0) -> Floats:
        """The memberships of S. Beyond every current, at S = 0, it is wholly Low.

        Parameters
        ----------
        survival : array_like
            S, 0 to 1.
        curve : array_like, optional
            The number of the curve.

        Returns
        -------
        ndarray
            Low, Medium and High on the last axis, 0 to 1.
        """
        place = np.asarray(survival, dtype=float) * (len(LEVELS) - 1)
        left = np.minimum(place.astype(int), len(LEVELS) - 2)
        step, rows = (place - left)[..., None], np.asarray(curve)
        grades = (1 - step) * self.grades[rows, left] + step * self.grades[rows, left + 1]
        return np.where(place[..., None] > 0, grades, [1.0, 0.0, 0.0])


def reaching_curve(distribution: Distribution) -> tuple[float, Floats]:
    """The survival curve of the faults that reach the transformer, with over 0.1 pu.

    Faults that pass it by are left out of the regions, and S is graded as a part of the share that
    is left. Else each further feeder in the model would make the same exposure look milder.

    Parameters
    ----------
    distribution : Distribution
        All its fault currents.

    Returns
    -------
    reach : float
        The share of faults that reach it; 1 if none does.
    currents : ndarray
        Their currents at `LEVELS`, per unit.

    References
    ----------
    Ours.
    """
    reach = float(distribution.survival(_PASSES_BY_PU))
    if reach == 0:
        return 1.0, np.zeros_like(LEVELS)
    least = distribution.currents[distribution.currents > _PASSES_BY_PU][0]
    return reach, np.maximum(distribution.current_at(reach * LEVELS), least)


def fit_regions(currents: Floats, low_up_to: float = LOW_UP_TO) -> Regions:
    """Split survival curves in three by k-means, and smooth the borders by a neural network.

    Parameters
    ----------
    currents : ndarray
        Each curve's currents at `LEVELS`, per unit; shape (curves, levels).
    low_up_to : float, optional
        The S at which the Low region ends at the latest. The default is ours.

    Returns
    -------
    Regions
        Low, Medium and High for each curve.

    References
    ----------
    Flores, Mombello, Jardini and Rattá, 2009, section 5.
    """
    pairs = scaled_pairs(currents)
    clusters = k_means(pairs, low_up_to)
    return Regions(clusters, _ordered(_train(4 * pairs - 2, np.eye(3)[clusters])))


def scaled_pairs(currents: Floats) -> Floats:
    """(I, S) with both on 0 to 1, shaped (curves, levels, 2)."""
    span = np.ptp(currents, axis=1, keepdims=True)
    scaled = (currents - currents.min(axis=1, keepdims=True)) / np.where(span > 0, span, 1)
    return np.stack([scaled, np.broadcast_to(LEVELS, scaled.shape)], axis=-1)


def k_means(pairs: Floats, low_up_to: float) -> Integers:
    """The three runs of points with the least sum of squares; the one with the largest S is last.

    A survival curve only falls, so its clusters are runs, and trying every pair of cuts finds the
    optimum with no random start.
    """
    count = pairs.shape[1]
    first, second = np.triu_indices(count - 1, 1) + np.ones((2, 1), dtype=int)
    allowed = LEVELS[first - 1] <= low_up_to
    first, second = first[allowed], second[allowed]
    totals = pairs.cumsum(axis=1)
    head, body, whole = totals[:, first - 1], totals[:, second - 1], totals[:, -1:]
    explained = (
        (head**2).sum(axis=-1) / first
        + ((body - head) ** 2).sum(axis=-1) / (second - first)
        + ((whole - body) ** 2).sum(axis=-1) / (count - second)
    )
    best = explained.round(9).argmax(axis=1)[:, None]
    return np.asarray((np.arange(count) >= first[best]) * 1 + (np.arange(count) >= second[best]))


def _train(inputs: Floats, targets: Floats) -> Floats:
    """Outputs of a 2–4–3 tanh and softmax network for each curve, trained by Adam."""
    rng = np.random.default_rng(_SEED)
    x, wanted = _with_bias(inputs.mT), targets.mT
    weights = [
        np.tile(rng.normal(0, 0.5, shape), (len(x), 1, 1))
        for shape in ((_HIDDEN, 3), (3, _HIDDEN + 1))
    ]
    moments = [np.zeros((2, *layer.shape)) for layer in weights]
    for step in range(1, _STEPS + 1):
        hidden = _with_bias(np.tanh(weights[0] @ x))
        outputs = np.exp(weights[1] @ hidden)
        outputs /= outputs.sum(axis=1, keepdims=True)
        error = (outputs - wanted) / x.shape[-1]
        back = (weights[1].mT @ error * (1 - hidden**2))[:, :-1]
        slopes = (back @ x.mT, error @ hidden.mT)
        for layer, slope, (mean, square) in zip(weights, slopes, moments, strict=True):
            slope += _DECAY * layer
            mean += 0.1 * (slope - mean)
            square += 0.01 * (slope**2 - square)
            layer -= _RATE * mean / (1 - 0.9**step) / (np.sqrt(square / (1 - 0.99**step)) + 1e-8)
    return np.asarray(outputs.mT)


def _with_bias(values: Floats) -> Floats:
    return np.concatenate([values, np.ones_like(values[:, :1])], axis=1)


def _ordered(grades: Floats) -> Floats:
    """Irons out the network's ripples: as S rises, Low never rises and High never falls."""
    low = np.minimum.accumulate(grades[..., 0], axis=1)
    high = np.maximum.accumulate(grades[..., 2], axis=1)
    return np.stack([low, np.maximum(1 - low - high, 0), high], axis=-1)
