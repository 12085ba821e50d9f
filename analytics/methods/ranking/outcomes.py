"""What each treatment, in each year, does to a unit's expected failures and cost.

This is the λ(t, PM) of reliability-centred asset management (KTH thesis, section 2.2). The
thesis gives no model of it; this one is ours.
"""

from dataclasses import dataclass

import numpy as np

from analytics.methods.arrays import Flags, Floats, Integers

REFURBISH, REPLACE = 0, 1
"""The number of a treatment."""


@dataclass(frozen=True)
class Units:
    """The units to plan for, one entry each.

    Attributes
    ----------
    age : ndarray of int
        Whole years.
    condition_rate : ndarray
        Failures a year that a unit's findings add to those of age.
    failure_cost : ndarray
        Cost of one failure, in any currency.
    treatment_cost : ndarray
        Price of `REFURBISH` and of `REPLACE` in that currency, shape (2, units).
    refurbishable : ndarray of bool
        False where only a replacement helps.

    References
    ----------
    Ours, for the λ(t, PM) of the KTH thesis on transformer lifetime and dissolved gas analysis,
    section 2.2.
    """

    age: Integers
    condition_rate: Floats
    failure_cost: Floats
    treatment_cost: Floats  # REFURBISH and REPLACE × units
    refurbishable: Flags


@dataclass(frozen=True)
class Model:
    """What age and treatment do. A unit that fails or is replaced gives way to a new one.

    Attributes
    ----------
    age_hazard : ndarray
        Entry a is the cumulative hazard over the year from age a; the last carries on.
    years_gained : int
        What a refurbishment takes off the age, years.
    cured : float
        The share of the condition rate that a refurbishment removes, 0 to 1.
    discount_rate : float
        A year, as a fraction.
    horizon : int, optional
        Years planned.

    References
    ----------
    Ours, for the λ(t, PM) of the KTH thesis on transformer lifetime and dissolved gas analysis,
    section 2.2.
    """

    age_hazard: Floats
    years_gained: int
    cured: float
    discount_rate: float
    horizon: int = 10

    @property
    def discount(self) -> Floats:
        """Today's worth of money spent in each year."""
        return np.asarray((1.0 + self.discount_rate) ** -np.arange(self.horizon), dtype=float)


def hazards(units: Units, model: Model, treatment: int | None = None, year: int = 0) -> Floats:
    """Units × years from `year` on: the hazard after a treatment at the start of that year."""
    age, rate = units.age + year, units.condition_rate
    if treatment == REFURBISH:
        age, rate = np.maximum(age - model.years_gained, 0), rate * (1 - model.cured)
    elif treatment == REPLACE:
        age, rate = np.zeros_like(age), np.zeros_like(rate)
    ages = age[:, None] + np.arange(model.horizon - year)
    return model.age_hazard.take(ages, mode="clip") + rate[:, None]


def expected_failures(hazard: Floats, model: Model) -> Floats:
    """Failures in each year, counting those of the new units that follow a failure."""
    years = hazard.shape[1]
    return _first_failures(hazard) @ _successors(model)[:years, :years]


def survival(hazard: Floats) -> Floats:
    """The chance that today's unit is still there at the start of each year."""
    return np.exp(hazard - np.cumsum(hazard, axis=-1))


def _first_failures(hazard: Floats) -> Floats:
    return survival(hazard) * -np.expm1(-hazard)


def _successors(model: Model) -> Floats:
    """Entry (i, j): expected failures in year j that follow from one in year i, itself included."""
    new = _first_failures(model.age_hazard.take(np.arange(model.horizon), mode="clip"))
    lag = np.arange(model.horizon) - np.arange(model.horizon)[:, None]
    next_failure = np.where(lag > 0, new[lag - 1], 0)
    return np.asarray(np.linalg.inv(np.eye(model.horizon) - next_failure), dtype=float)
