"""What the chain expects of units whose age and present state are known."""

import numpy as np

from analytics.methods.arrays import Floats, Integers
from analytics.methods.health.chain import ZONE_YEARS, stay_at, step

POOR = 3


def state_chances(stay: Floats, age: Integers, state: Integers, years: int) -> Floats:
    """What the chain expects of units whose age and state are known.

    Parameters
    ----------
    stay : ndarray
        The chain, shape (zones, 4).
    age : ndarray of int
        Of each unit, whole years.
    state : ndarray of int
        Of each unit, 0 (very good) to 4.
    years : int
        The time ahead, years.

    Returns
    -------
    ndarray
        The chance of each state, 0 to `years` from now; shape (units, years + 1, 5).

    References
    ----------
    Ours, on the chain of Yahaya et al., Energies 10(11):1824, 2017.
    """
    chances = np.zeros((len(age), years + 1, 5))
    chances[np.arange(len(age)), 0, state] = 1
    for year in range(years):
        chances[:, year + 1] = step(chances[:, year], stay_at(stay, age + year))
    return chances


def years_to_poor(stay: Floats, age: Integers, state: Integers) -> Floats:
    """The expected time until each unit first is Poor.

    Parameters
    ----------
    stay : ndarray
        The chain, shape (..., zones, 4).
    age : ndarray of int
        Of each unit, whole years.
    state : ndarray of int
        Of each unit, 0 (very good) to 4.

    Returns
    -------
    ndarray
        Years, 0 if it is Poor or worse; shape (..., units).

    References
    ----------
    Ours, on the chain of Yahaya et al., Energies 10(11):1824, 2017.
    """
    settled = ZONE_YEARS * (stay.shape[-2] - 1)
    years = np.zeros((*stay.shape[:-2], settled + 1, 5))
    # In the last zone, which carries on, a state lasts 1 / (1 − stay) years on average.
    lasts = 1 / np.maximum(1 - stay[..., -1, :POOR], 1e-9)
    years[..., settled, :POOR] = lasts[..., ::-1].cumsum(axis=-1)[..., ::-1]
    for now in range(settled - 1, -1, -1):
        staying, later = stay_at(stay, now)[..., :POOR], years[..., now + 1, :]
        years[..., now, :POOR] = (
            1 + staying * later[..., :POOR] + (1 - staying) * later[..., 1 : POOR + 1]
        )
    return np.asarray(years[..., np.minimum(age, settled), state])


def simulate_counts(draws: Floats, age: Integers, state: Integers, years: int) -> Integers:
    """Units in each state, one simulated future for each chain; shape (draws, years + 1, 5).

    The spread holds both the doubt about the chain and the luck of single units.
    """
    rng = np.random.default_rng(0)
    ages, group = np.unique(age, return_inverse=True)
    counts = np.zeros((len(draws), len(ages), 5), dtype=np.int_)
    counts[:] = np.bincount(5 * group + state, minlength=5 * len(ages)).reshape(-1, 5)
    totals = [counts.sum(axis=1)]
    for year in range(years):
        leaving = rng.binomial(counts[..., :4], 1 - stay_at(draws, ages + year))
        counts[..., :4] -= leaving
        counts[..., 1:] += leaving
        totals.append(counts.sum(axis=1))
    return np.stack(totals, axis=1)
