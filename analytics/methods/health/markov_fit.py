"""Fit the chain to the mean index by age, with the uncertainty that the data leave.

Five means cannot fix a zone's four probabilities, so the closest fit chases noise. This is the
most probable chain under a weak prior instead. The band comes from randomised maximum a
posteriori draws: refits to perturbed data from a perturbed prior. The method is ours.
"""

import itertools
from dataclasses import dataclass

import numpy as np

from analytics.errors import CannotFitError
from analytics.methods.arrays import Floats, Integers, Progress
from analytics.methods.health.chain import (
    ZONE_YEARS,
    curve_with_slopes,
    health_curve,
    unit_covariance,
)

MIN_AGES = 3
DRAWS = 200
# Zones past the data that keep drifting in the draws: the band's reach, 40 years.
_FORECAST_ZONES = 8

# Prior on logit(stay): four states of about 15 years make a 60-year life, each known only to a
# factor of four or so.
_YEARS_IN_STATE = 15.0
_PRIOR_SD = 1.4

# Alternatives that the data weigh against each other: the drift of logit(stay) from zone to
# zone; the scatter of one test and of a whole age group, in points of the index; and, where a
# table does not say, for how many years the same unit is followed.
_DRIFTS = (0.15, 0.4, 0.9)
_TEST_SCATTERS = (1.0, 5.0, 12.0, 25.0)
_GROUP_SCATTERS = (0.05, 1.0, 2.5, 6.0)
_YEARS_FOLLOWED = (1, 8, 40)


@dataclass(frozen=True)
class AgeMeans:
    """A fleet's mean health index by age.

    Attributes
    ----------
    age : ndarray of int
        Whole years, rising, from 1.
    hi : ndarray
        The mean index, %.
    samples : ndarray
        Number of units in each mean.
    shared : ndarray, optional
        Entry (i, j) counts the units that are in the means of both ages, where that is known.

    References
    ----------
    Yahaya et al., Energies 10(11):1824, 2017.
    """

    age: Integers
    hi: Floats
    samples: Floats
    shared: Floats | None = None

    def until(self, last_age: int) -> "AgeMeans":
        """The younger ages alone, to train on.

        Parameters
        ----------
        last_age : int
            The last age kept, years.

        Returns
        -------
        AgeMeans
            The means up to that age.
        """
        n = int(np.sum(self.age <= last_age))
        shared = None if self.shared is None else self.shared[:n, :n]
        return AgeMeans(self.age[:n], self.hi[:n], self.samples[:n], shared)


@dataclass(frozen=True)
class MarkovFit:
    """A fitted chain, and the doubt about it.

    Attributes
    ----------
    stay : ndarray
        The chance of staying a year in each state, shape (zones, 4).
    draws : ndarray
        Equally plausible chains, shape (draws, more zones, 4).

    References
    ----------
    The chain is that of Yahaya et al., Energies 10(11):1824, 2017; the draws are ours.
    """

    stay: Floats
    draws: Floats

    def band(self, years: int) -> tuple[Floats, Floats]:
        """The 90 % band of the fleet's true curve.

        Parameters
        ----------
        years : int
            The greatest age, years.

        Returns
        -------
        low, high : ndarray
            The index in %, for ages 0 to `years`.
        """
        low, high = np.quantile(health_curve(self.draws, years), [0.05, 0.95], axis=0)
        curve = health_curve(self.stay, years)
        return np.minimum(low, curve), np.maximum(high, curve)


def fit_markov(means: AgeMeans, progress: Progress | None = None) -> MarkovFit:
    """Fit one matrix to each five-year zone. The same means always give the same result.

    Parameters
    ----------
    means : AgeMeans
        The mean index by age.
    progress : callable, optional
        Told the share of the work that is done.

    Returns
    -------
    MarkovFit
        The most probable chain under a weak prior, and 200 others for the band.

    Raises
    ------
    CannotFitError
        With fewer than three ages.

    References
    ----------
    The chain is that of Yahaya et al., Energies 10(11):1824, 2017; the estimator is ours.
    """
    stay = most_probable_chain(means)
    return MarkovFit(stay, _draw_chains(means, _logits(stay), _prior_centre(means)[0], progress))


def most_probable_chain(means: AgeMeans) -> Floats:
    """The chain of `fit_markov` without its band, which costs most of the time."""
    if len(means.age) < MIN_AGES:
        raise CannotFitError(
            f"A curve needs the health index at {MIN_AGES} or more ages from 1 up; "
            f"there is data for {len(means.age)}."
        )
    logits = centre = _prior_centre(means)
    noise = np.diag(12.0**2 / means.samples + 1)[None]
    prior = _prior_covariance(_zone_count(means), _DRIFTS[1])[None]
    # The noise depends on the chain and the chain on the noise; two more rounds settle both.
    for _ in range(2):
        logits = _most_probable(means, logits, means.hi[None], centre, noise, prior)
        noise, prior = _weigh_options(means, logits[0], centre[0]).typical()
    return _stay(_most_probable(means, logits, means.hi[None], centre, noise, prior)[0])


def band_around(stay: Floats, means: AgeMeans) -> MarkovFit:
    """A given chain, one row for each zone of `means`, with the doubt that those means leave."""
    return MarkovFit(stay, _draw_chains(means, _logits(stay), _logits(stay)))


@dataclass(frozen=True)
class _Options:
    """Alternative noise and prior covariances, and the probability of each (prior, noise) pair."""

    noises: Floats
    priors: Floats
    weights: Floats

    def typical(self) -> tuple[Floats, Floats]:
        noise = np.tensordot(self.weights.sum(axis=0), self.noises, axes=1)
        prior = np.tensordot(self.weights.sum(axis=1), self.priors, axes=1)
        return noise[None], prior[None]


def _zone_count(means: AgeMeans) -> int:
    return -(-int(means.age[-1]) // ZONE_YEARS)


def _stay(logits: Floats) -> Floats:
    return (0.5 + 0.5 * np.tanh(logits / 2)).reshape(*logits.shape[:-1], -1, 4)


def _logits(stay: Floats) -> Floats:
    inside = np.clip(stay, 1e-12, 1 - 1e-12)
    return np.log(inside / (1 - inside)).ravel()


def _prior_centre(means: AgeMeans) -> Floats:
    return np.full((1, 4 * _zone_count(means)), np.log(_YEARS_IN_STATE - 1))


def _prior_covariance(zones: int, drift: float) -> Floats:
    """Each state's logit walks at random from zone to zone, independently of the others."""
    zone = np.arange(zones)
    walk = _PRIOR_SD**2 + drift**2 * np.minimum.outer(zone, zone)
    return np.asarray(np.kron(walk, np.eye(4)), dtype=float)


def _noise_covariances(means: AgeMeans, stay: Floats) -> Floats:
    """Means that share units share their errors, which then look like a trend."""
    age, n = means.age, means.samples
    between = unit_covariance(stay, int(age[-1]))[np.ix_(age, age)] / np.outer(n, n)
    if means.shared is None:
        apart = np.abs(np.subtract.outer(age, age))
        root = np.sqrt(np.outer(n, n))
        overlaps = [root * np.maximum(0, 1 - apart / years) for years in _YEARS_FOLLOWED]
    else:
        overlaps = [means.shared]
    return np.array(
        [
            between * shared + np.diag(test**2 / n + group**2)
            for shared, test, group in itertools.product(overlaps, _TEST_SCATTERS, _GROUP_SCATTERS)
        ]
    )


def _linearise(means: AgeMeans, logits: Floats) -> tuple[Floats, Floats]:
    stay = _stay(logits)
    curve, slopes = curve_with_slopes(stay, int(means.age[-1]))
    by_logit = (stay * (1 - stay)).reshape(*logits.shape[:-1], 1, -1)
    return curve[..., means.age], slopes[..., means.age, :] * by_logit


def _weigh_options(means: AgeMeans, logits: Floats, centre: Floats) -> _Options:
    """Weigh each option by its marginal likelihood, with the curve linearised at `logits`."""
    noises = _noise_covariances(means, _stay(logits))
    priors = np.array([_prior_covariance(_zone_count(means), drift) for drift in _DRIFTS])
    curve, slopes = _linearise(means, logits)
    surprise = means.hi - curve + slopes @ (logits - centre)
    total = (slopes @ priors @ slopes.T)[:, None] + noises
    misfit = np.linalg.solve(total, surprise[:, None])[..., 0] @ surprise
    log_weights = -0.5 * (misfit + np.linalg.slogdet(total)[1])
    weights = np.exp(log_weights - log_weights.max())
    return _Options(noises, priors, weights / weights.sum())


def _draw_chains(
    means: AgeMeans, logits: Floats, centre: Floats, progress: Progress | None = None
) -> Floats:
    rng = np.random.default_rng(0)
    options = _weigh_options(means, logits, centre)
    picks = rng.choice(options.weights.size, DRAWS, p=options.weights.ravel())
    drift, noise = np.unravel_index(picks, options.weights.shape)
    noises, priors = options.noises[noise], options.priors[drift]
    targets = means.hi + _correlated_noise(noises, rng)
    centres = centre + _correlated_noise(priors, rng)
    fitted = _most_probable(
        means, np.tile(logits, (DRAWS, 1)), targets, centres, noises, priors, progress
    )

    zones = fitted.reshape(DRAWS, -1, 4)
    steps = (
        rng.standard_normal((DRAWS, _FORECAST_ZONES, 4)) * np.take(_DRIFTS, drift)[:, None, None]
    )
    future = zones[:, -1:] + steps.cumsum(axis=1)
    return _stay(np.concatenate([zones, future], axis=1).reshape(DRAWS, -1))


def _correlated_noise(covariances: Floats, rng: np.random.Generator) -> Floats:
    white = rng.standard_normal(covariances.shape[:-1])
    return _times(np.asarray(np.linalg.cholesky(covariances)), white)


def _times(matrices: Floats, vectors: Floats) -> Floats:
    return np.asarray((matrices @ vectors[..., None])[..., 0])


def _most_probable(
    means: AgeMeans,
    start: Floats,
    targets: Floats,
    centres: Floats,
    noises: Floats,
    priors: Floats,
    progress: Progress | None = None,
) -> Floats:
    """Levenberg–Marquardt on a stack of problems at once; scipy solves only one at a time."""
    noise_precision = np.asarray(np.linalg.inv(noises), dtype=np.float64)
    prior_precision = np.asarray(np.linalg.inv(priors), dtype=np.float64)

    def cost(logits: Floats, rows: Integers) -> Floats:
        miss = targets[rows] - health_curve(_stay(logits), int(means.age[-1]))[:, means.age]
        away = logits - centres[rows]
        data = np.sum(miss * _times(noise_precision[rows], miss), axis=1)
        return np.asarray(data + np.sum(away * _times(prior_precision[rows], away), axis=1))

    # A lone fit is reported, so it is solved finely; a draw only has to be a fair draw.
    tolerance = 1e-8 if len(start) == 1 else 1e-2
    logits, rows = start.copy(), np.arange(len(start))
    costs, damping = cost(logits, rows), np.full(len(start), 0.3)
    for _ in range(100):
        curve, slopes = _linearise(means, logits[rows])
        weighted = np.swapaxes(slopes, 1, 2) @ noise_precision[rows]
        pull = _times(prior_precision[rows], centres[rows] - logits[rows])
        downhill = _times(weighted, targets[rows] - curve) + pull
        curvature = weighted @ slopes + prior_precision[rows]
        curvature += damping[rows, None, None] * np.eye(start.shape[1])
        move = np.linalg.solve(curvature, downhill[..., None])[..., 0]
        gain = costs[rows] - cost(logits[rows] + move, rows)
        better = gain > 0
        logits[rows[better]] += move[better]
        costs[rows[better]] -= gain[better]
        damping[rows] *= np.where(better, 0.4, 5.0)
        rows = rows[np.sum(move * downhill, axis=1) > tolerance]
        if progress:
            progress(1 - len(rows) / len(start))
        if not len(rows):
            break
    return logits
