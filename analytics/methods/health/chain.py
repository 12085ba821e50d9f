"""The Markov chain of Yahaya et al. (Energies 10(11):1824, 2017).

Each year a unit stays in its state or drops one; the fifth state absorbs. A chain is given by
`stay`, the four diagonal probabilities of each five-year age zone, shape (..., zones, 4). The
last zone carries on for ever. Leading axes hold alternative chains.
"""

import numpy as np
from numpy.typing import ArrayLike

from analytics.methods.arrays import Floats

ZONE_YEARS = 5
# The paper prints 46 for the fourth state; only 49 reproduces its tables.
STATE_VALUES = np.array([100.0, 84.0, 69.0, 49.0, 29.0])
PUBLISHED_STAY = np.array([[0.2888, 0.7717, 0.9626, 0.99], [0.5236, 0.8923, 0.7315, 0.99]])
"""The paper's chain, trained on ages 1 to 10; recovered from its Tables 3 and 4."""
PUBLISHED_TRAINING_AGE = 10


def stay_at(stay: Floats, age: ArrayLike) -> Floats:
    """The diagonal that takes a unit from `age` to the next year."""
    zone = np.minimum(np.asarray(age) // ZONE_YEARS, stay.shape[-2] - 1)
    return np.asarray(stay[..., zone, :])


def step(shares: Floats, stay: Floats) -> Floats:
    """The shares of the five states a year later."""
    leaving = shares[..., :4] * (1 - stay)
    later = shares.copy()
    later[..., :4] -= leaving
    later[..., 1:] += leaving
    return later


def transition_matrix(stay: Floats) -> Floats:
    """The matrix of one five-year age zone.

    Parameters
    ----------
    stay : ndarray
        The chance of staying a year in each of the first four states.

    Returns
    -------
    ndarray
        Shape (5, 5): the chance of going from the row's state to the column's in a year.

    References
    ----------
    Yahaya et al., Energies 10(11):1824, 2017.
    """
    return step(np.eye(5), stay)


def state_shares(stay: Floats, years: int) -> Floats:
    """H(t), the share of units in each state, from H(0) = [1 0 0 0 0].

    Parameters
    ----------
    stay : ndarray
        The chance of staying a year in each of the first four states, for each five-year age zone;
        shape (..., zones, 4). The last zone carries on.
    years : int
        The greatest age, years.

    Returns
    -------
    ndarray
        0 to 1, for ages 0 to `years`; shape (..., years + 1, 5).

    References
    ----------
    Yahaya et al., Energies 10(11):1824, 2017, equations 4 and 5.
    """
    shares = np.zeros((*stay.shape[:-2], years + 1, 5))
    shares[..., 0, 0] = 1
    for age in range(years):
        shares[..., age + 1, :] = step(shares[..., age, :], stay_at(stay, age))
    return shares


def health_curve(stay: Floats, years: int) -> Floats:
    """HI(t) = H(t)·R, with R = [100, 84, 69, 49, 29].

    Parameters
    ----------
    stay : ndarray
        The chain, as for `state_shares`; `PUBLISHED_STAY` is the paper's.
    years : int
        The greatest age, years.

    Returns
    -------
    ndarray
        The expected index in %, for ages 0 to `years`.

    References
    ----------
    Yahaya et al., Energies 10(11):1824, 2017, equations 4 and 5. It prints 46 for 49.
    """
    return np.asarray(state_shares(stay, years) @ STATE_VALUES)


def curve_with_slopes(stay: Floats, years: int) -> tuple[Floats, Floats]:
    """The curve, and its derivative by each diagonal entry, shape (..., years + 1, zones · 4)."""
    shares = state_shares(stay, years)
    zones = stay.shape[-2]
    slopes = np.zeros((*stay.shape, years + 1))
    # worth[..., t] is the index expected at age t from each state at the age the loop is at.
    worth = np.zeros((*stay.shape[:-2], 5, years + 1))
    for age in range(years - 1, -1, -1):
        worth[..., age + 1] = STATE_VALUES
        ahead = worth[..., age + 1 :]
        gain = ahead[..., :4, :] - ahead[..., 1:, :]
        zone = min(age // ZONE_YEARS, zones - 1)
        slopes[..., zone, :, age + 1 :] += shares[..., age, :4, None] * gain
        ahead[..., :4, :] -= (1 - stay[..., zone, :, None]) * gain
    flat = slopes.reshape(*stay.shape[:-2], zones * 4, years + 1)
    return shares @ STATE_VALUES, np.swapaxes(flat, -1, -2)


def unit_covariance(stay: Floats, years: int) -> Floats:
    """Covariance of one unit's index between any two ages from 0 to `years`, for one chain."""
    shares = state_shares(stay, years)
    curve = shares @ STATE_VALUES
    weighted = shares * STATE_VALUES
    products = np.zeros((years + 1, years + 1))
    for age in range(years + 1):
        products[: age + 1, age] = products[age, : age + 1] = weighted[: age + 1] @ STATE_VALUES
        weighted[: age + 1] = step(weighted[: age + 1], stay_at(stay, age))
    return np.asarray(products - np.outer(curve, curve))
