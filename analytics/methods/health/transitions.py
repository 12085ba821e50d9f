"""How a fleet's units move between conditions, learnt from their own histories. The model is ours.

Conditions follow a Markov chain in continuous time, so samples may come at any interval and a
unit may recover. One index is a noisy reading, so the weight of the condition last found fades
with time, in favour of what the unit's whole record suggests by an ordinal regression on its
traits. Where indices follow a chain exactly, the fit finds no fading and the chain stands alone.
"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import pandas as pd

from analytics.methods.arrays import Floats, Integers
from analytics.methods.health.scheme import CONDITION_FLOORS

STATES = 5
STEPS_A_YEAR = 12
# Pairs of samples closer than this share too many test results; further apart they add little.
PAIR_YEARS = (0.9, 6.0)

_FROM, _TO = np.nonzero(~np.eye(STATES, dtype=bool))
# Moves a year, by the number of conditions lost; a recovery is negative.
_USUAL_RATES = {1: 0.03, -1: 0.03, 2: 0.003, -2: 0.003, 3: 0.001, -3: 0.002, 4: 0.001, -4: 0.002}
# Each group of parameters: its prior means, and their standard deviation.
_PRIORS: dict[str, tuple[Floats | list[float], float]] = {
    "log rates": (np.log([_USUAL_RATES[lost] for lost in _TO - _FROM]), 0.9),
    "log odds of very good": ([0.0], 0.7),
    "log steps to the next conditions": (np.log([2.0, 2.0, 2.0]), 0.3),
    "slopes of the traits": ([0.1, 0.3, 0.7, 0.8, 0.4, -0.5], 0.2),
    "log fading a year": ([0.0], 2.0),
}
_PRIOR = np.concatenate([means for means, _ in _PRIORS.values()])
_SPREAD = np.concatenate([np.full(len(means), spread) for means, spread in _PRIORS.values()])
_GROUPS = np.cumsum([len(means) for means, _ in _PRIORS.values()])[:-1]

# A unit's successive indices are far from independent, so each counts for this much.
_SAMPLE_WEIGHT = 0.3
_HALF_LIFE_YEARS = 1.5
_MOST_PAIRS = 10_000
_LONGEST_YEARS = 200


@dataclass(frozen=True)
class Moves:
    """Pairs of one unit's samples.

    Attributes
    ----------
    state : ndarray of int
        At the first sample, 0 (very good) to 4.
    traits : ndarray
        At the first sample, from `traits_of`.
    years : ndarray
        Between the two, years.
    later : ndarray of int
        The state at the second.
    weight : ndarray
        What the pair counts for in the fit.

    References
    ----------
    Ours.
    """

    state: Integers
    traits: Floats
    years: Floats
    later: Integers
    weight: Floats


@dataclass(frozen=True)
class Transitions:
    """How a fleet's units move between conditions.

    Attributes
    ----------
    parameters : ndarray
        Log rates a year between states, the ordinal regression on traits, and log fading a year.
    covariance : ndarray
        Of the parameters.

    References
    ----------
    Ours.
    """

    parameters: Floats
    covariance: Floats

    def chances(self, state: Integers, traits: Floats, years: Floats) -> Floats:
        """Forecast each unit's condition.

        Parameters
        ----------
        state : ndarray of int
            At its sample, 0 (very good) to 4.
        traits : ndarray
            At its sample, from `traits_of`.
        years : ndarray
            After its sample.

        Returns
        -------
        ndarray
            The chance of each state, shape (units, 5).
        """
        start, later = _start_and_chain(self.parameters, state, traits, years)
        return np.asarray(np.einsum("ni,nij->nj", start, later))

    def alternatives(self, count: int) -> list["Transitions"]:
        """Other parameters that the histories allow, the same at every call.

        Parameters
        ----------
        count : int
            How many to draw.

        Returns
        -------
        list
            Equally plausible `Transitions`.
        """
        random = np.random.default_rng(0)
        draws = random.multivariate_normal(
            self.parameters, self.covariance, count, method="cholesky"
        )
        return [Transitions(draw, self.covariance) for draw in draws]


def usual(unit: Integers, year: Floats, values: Floats) -> Floats:
    """At each sample, the mean of the unit's values so far; a value's weight halves in 1.5 years.

    Parameters
    ----------
    unit : ndarray of int
        A number for each sample's unit. Rows are sorted by unit, then time.
    year : ndarray
        Time of each sample, years.
    values : ndarray
        Shape (samples, columns). NaN is left out.

    Returns
    -------
    ndarray
        In the shape and units of `values`.

    References
    ----------
    Ours.
    """
    since_first = year - pd.Series(year).groupby(unit).transform("first").to_numpy()
    weight = pd.DataFrame(2 ** (since_first / _HALF_LIFE_YEARS)[:, None] * ~np.isnan(values))
    sums = (weight * np.nan_to_num(values)).groupby(unit).cumsum()
    return np.asarray(sums / weight.groupby(unit).cumsum())


def traits_of(
    hi: Floats, usual_hi: Floats, scattered: Floats, tested: Floats, age: Floats
) -> Floats:
    """What a unit's record says at each sample.

    Parameters
    ----------
    hi, usual_hi : ndarray
        The index and its `usual` value, %.
    scattered : ndarray
        The index of the `usual` test results, each time with another draw of their scatter, %;
        shape (draws, samples).
    tested : ndarray
        The share of the index's weight that rests on a test. A fuller index is steadier.
    age : ndarray
        Years; NaN where unknown, which counts as about 13.

    Returns
    -------
    ndarray
        Scaled to about ±1, shape (samples, 6).

    References
    ----------
    Ours.
    """
    latest, mean, drawn = ((index - 80) / 20 for index in (hi, usual_hi, scattered.mean(axis=0)))
    very_good = 2 * (scattered >= CONDITION_FLOORS[0]).mean(axis=0) - 1
    # Bounded, so that a very thin index counts for less, but a bad one never for a good one.
    fuller = 4 * (np.maximum(tested, 0.35) - 0.5)
    older = np.nan_to_num(np.log(np.maximum(age, 0) + 2) - 2.7)
    return np.column_stack([latest, mean, drawn, very_good, mean * fuller, older])


def moves_of(unit: Integers, year: Floats, state: Integers, traits: Floats) -> Moves:
    """Every pair of a unit's samples that lie 0.9 to 6 years apart; at most 10,000 are drawn.

    Only the last sample of each half-year is used, so that close watching gives a unit no more
    say. The pairs that end at one sample share its weight.

    Parameters
    ----------
    unit : ndarray of int
        A number for each sample's unit. Rows are sorted by unit, then time.
    year : ndarray
        Time of each sample, years.
    state : ndarray of int
        At each sample, 0 (very good) to 4.
    traits : ndarray
        At each sample, from `traits_of`.

    Returns
    -------
    Moves
        The pairs.

    References
    ----------
    Ours.
    """
    rows = pd.DataFrame({"unit": unit, "half": np.floor(2 * year)})
    kept = np.flatnonzero(~rows.duplicated(keep="last"))
    lags = range(1, int(2 * PAIR_YEARS[1]) + 2)
    first = np.concatenate([kept[:-lag] for lag in lags])
    last = np.concatenate([kept[lag:] for lag in lags])
    years = year[last] - year[first]
    paired = (unit[first] == unit[last]) & (years >= PAIR_YEARS[0]) & (years <= PAIR_YEARS[1])
    first, last = first[paired], last[paired]
    weight = _SAMPLE_WEIGHT / np.bincount(last)[last]
    if len(first) > _MOST_PAIRS:
        some = np.random.default_rng(0).choice(len(first), _MOST_PAIRS, replace=False)
        first, last, weight = first[some], last[some], weight[some] * len(first) / _MOST_PAIRS
    return Moves(state[first], traits[first], year[last] - year[first], state[last], weight)


def fit_transitions(moves: Moves) -> Transitions:
    """Fit a Markov chain in continuous time to units' own histories.

    Parameters
    ----------
    moves : Moves
        From `moves_of`.

    Returns
    -------
    Transitions
        The most probable parameters, given the prior and the pairs. With no pairs, the prior.

    References
    ----------
    Ours.
    """
    from scipy.optimize import minimize

    size, pairs = len(_PRIOR), np.arange(len(moves.later))

    # The search is over distances from the prior, in its standard deviations.
    def log_chances(distance: Floats) -> Floats:
        parameters = _PRIOR + _SPREAD * distance
        start, chain = _start_and_chain(parameters, moves.state, moves.traits, moves.years)
        return np.asarray(
            np.log(np.einsum("ni,ni->n", start, chain[pairs, :, moves.later]) + 1e-12)
        )

    @lru_cache(maxsize=1)
    def slope_and_curvature(at: tuple[float, ...]) -> tuple[Floats, Floats]:
        distance, nudge = np.array(at), 1e-5
        nudged = np.array([log_chances(distance + step) for step in nudge * np.eye(size)])
        scores = (nudged - log_chances(distance)) / nudge
        return distance - scores @ moves.weight, (scores * moves.weight) @ scores.T + np.eye(size)

    def cost(distance: Floats) -> float:
        return float(distance @ distance / 2 - moves.weight @ log_chances(distance))

    def slope(distance: Floats) -> Floats:
        return slope_and_curvature(tuple(distance))[0]

    def curvature(distance: Floats) -> Floats:
        return slope_and_curvature(tuple(distance))[1]

    best = minimize(
        cost,
        np.zeros(size),
        method="trust-exact",
        jac=slope,
        hess=curvature,
        options={"gtol": 0.1, "maxiter": 30, "initial_trust_radius": 2.0},
    ).x
    covariance = np.linalg.inv(curvature(best)) * np.outer(_SPREAD, _SPREAD)
    return Transitions(_PRIOR + _SPREAD * best, covariance)


def ranked_probability_score(chances: Floats, state: Integers) -> Floats:
    """For each forecast, the sum of squared errors of its cumulative probabilities.

    Parameters
    ----------
    chances : ndarray
        0 to 1, shape (forecasts, states).
    state : ndarray of int
        The state that came about, from 0.

    Returns
    -------
    ndarray
        0 is best.

    References
    ----------
    Epstein, Journal of Applied Meteorology 8(6), 1969; not divided by the number of states.
    """
    reached = np.arange(chances.shape[1]) >= state[:, None]
    return np.asarray(((chances.cumsum(axis=1) - reached) ** 2).sum(axis=1))


def _start_and_chain(
    parameters: Floats, state: Integers, traits: Floats, years: Floats
) -> tuple[Floats, Floats]:
    """The chances of the states that each unit starts from, and its matrix over `years`."""
    from scipy.linalg import expm
    from scipy.special import expit

    log_rates, first_cut, log_steps, slopes, log_fading = np.split(parameters, _GROUPS)
    cuts = first_cut + np.append(0, np.exp(log_steps).cumsum())
    suggested = np.diff(expit(cuts + (traits @ slopes)[:, None]), prepend=0, append=1)
    trust = np.exp(-np.exp(log_fading) * years)[:, None]
    start = trust * np.eye(STATES)[state] + (1 - trust) * suggested

    rates = np.zeros((STATES, STATES))
    rates[_FROM, _TO] = np.exp(log_rates)
    one_step = expm((rates - np.diag(rates.sum(axis=1))) / STEPS_A_YEAR)
    steps = np.rint(np.minimum(years, _LONGEST_YEARS) * STEPS_A_YEAR).astype(int)
    powers = np.eye(STATES)[None]
    while len(powers) <= steps.max(initial=0):
        powers = np.concatenate([powers, powers @ (powers[-1] @ one_step)])
    return start, powers[steps]
