"""Which units to refurbish or replace, year by year, within a budget."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from analytics.methods.arrays import Flags, Floats, Integers
from analytics.methods.ranking.outcomes import (
    REFURBISH,
    REPLACE,
    Model,
    Units,
    expected_failures,
    hazards,
    survival,
)

UNTREATED = -1
"""The year and the treatment of a unit that is left alone."""
_PRICE_ROUNDS = 50


@dataclass(frozen=True)
class Plan:
    """The work for each unit, and what is expected of it. Money is in the currency of `Units`.

    Attributes
    ----------
    year : ndarray of int
        Of the treatment, from 0, or `UNTREATED`.
    treatment : ndarray of int
        `REFURBISH`, `REPLACE` or `UNTREATED`.
    price : ndarray
        What the budget sets aside.
    saving : ndarray
        Expected failure cost avoided less expected price, discounted.
    failures, failures_untreated : ndarray
        Expected failures with and without the plan, shape (units, years).
    spending : ndarray
        Expected, shape (units, years): a unit that fails first is not treated.

    References
    ----------
    Ours.
    """

    year: Integers  # from 0, or UNTREATED
    treatment: Integers
    price: Floats  # what the budget sets aside
    saving: Floats  # expected failure cost avoided less expected price, discounted
    failures: Floats
    failures_untreated: Floats
    spending: Floats  # expected: a unit that fails first is not treated


def make_plan(
    units: Units, model: Model, budget: float, urgent: Flags, *, must_pay: bool = True
) -> Plan:
    """Treat urgent units first, and spend the rest of each year's budget where it is worth most.

    Worth is failure cost avoided, less the price if the work `must_pay` for itself. Money left
    over does not carry to the next year, and a unit is treated once at most.

    Parameters
    ----------
    units : Units
        Ages, conditions and costs.
    model : Model
        What age and treatment do.
    budget : float
        For each year, in the currency of the costs.
    urgent : ndarray of bool
        The units that come first.
    must_pay : bool, optional
        Whether work on a unit that is not urgent must avoid more cost than its price.

    Returns
    -------
    Plan
        Year and treatment for each unit.

    References
    ----------
    Ours; the question is that of the KTH thesis on transformer lifetime and dissolved gas analysis,
    section 2.2.
    """
    untreated, cost = hazards(units, model), units.treatment_cost
    # Years × treatments × units, for a unit that is still there in that year.
    benefit = np.stack([_benefit(units, model, untreated, year) for year in range(model.horizon)])
    today = (survival(untreated) * model.discount).T[:, None]
    possible = (benefit > 0) & (cost <= budget)
    possible[:, REFURBISH] &= units.refurbishable
    worth = np.where(possible, today * (benefit - cost * must_pay), -np.inf)
    year, treatment = _schedule(worth, cost, budget, urgent)

    baseline = expected_failures(untreated, model)
    unit = np.arange(len(year))
    price = np.where(year == UNTREATED, 0, cost[treatment, unit])
    saving = (today * (benefit - cost))[year, treatment, unit] * (year != UNTREATED)
    spending = price[:, None] * survival(untreated) * (year[:, None] == np.arange(model.horizon))
    failures = expected_failures(_planned_hazards(units, model, year, treatment), model)
    return Plan(year, treatment, price, saving, failures, baseline, spending)


def plan_for_rates(
    untreated: Floats,
    treated: Callable[[int, int], Floats],
    units: Units,
    discount: Floats,
    budget: float,
    *,
    must_pay: bool = True,
) -> Plan:
    """As `make_plan`, for given yearly rates of failures after which a unit is put back to work.

    Parameters
    ----------
    untreated : ndarray
        Expected failures with no work, shape (units, years).
    treated : callable
        Given `REFURBISH` or `REPLACE` and the year of that work, from 0: the expected failures
        from that year on, shape (units, years left).
    units : Units
        Only the costs and `refurbishable` are used.
    discount : ndarray
        Today's worth of money spent in each year.
    budget : float
        For each year, in the currency of the costs.
    must_pay : bool, optional
        Whether work must avoid more cost than its price.

    Returns
    -------
    Plan
        Year and treatment for each unit.

    References
    ----------
    Ours.
    """
    count, horizon = untreated.shape
    cost, unit = units.treatment_cost, np.arange(count)
    avoided = np.zeros((horizon, 2, count, horizon))
    for when, what in np.ndindex(horizon, 2):
        avoided[when, what, :, when:] = untreated[:, when:] - treated(what, when)
    benefit, outlay = avoided @ discount * units.failure_cost, discount[:, None, None] * cost
    possible = (benefit > 0) & (cost <= budget)
    possible[:, REFURBISH] &= units.refurbishable
    worth = np.where(possible, benefit - outlay * must_pay, -np.inf)
    year, treatment = _schedule(worth, cost, budget, np.zeros(count, dtype=bool))

    due = year != UNTREATED
    price = cost[treatment, unit] * due
    saving = (benefit - outlay)[year, treatment, unit] * due
    failures = untreated - avoided[year, treatment, unit] * due[:, None]
    spending = price[:, None] * (year[:, None] == np.arange(horizon))
    return Plan(year, treatment, price, saving, failures, untreated, spending)


def _benefit(units: Units, model: Model, untreated: Floats, year: int) -> Floats:
    """Treatments × units: the failure cost avoided from `year` on, in that year's money."""
    left_alone = expected_failures(untreated[:, year:], model)
    treated = [hazards(units, model, treatment, year) for treatment in (REFURBISH, REPLACE)]
    avoided = np.stack([left_alone - expected_failures(hazard, model) for hazard in treated])
    return avoided @ model.discount[: model.horizon - year] * units.failure_cost


def _schedule(
    worth: Floats, cost: Floats, budget: float, urgent: Flags
) -> tuple[Integers, Integers]:
    """Fill the years in turn, counting against each job what the unit would gain by waiting.

    Without that, a cheap refurbishment now would use up a unit better replaced next year.
    """
    prices = _scarcity_prices(worth[:, :, ~urgent], cost[:, ~urgent], budget)
    later = (worth - prices[:, None, None] * cost).max(axis=1)
    year, treatment = np.full((2, len(urgent)), UNTREATED)
    for now in range(len(worth)):
        gain = worth[now] - later[now + 1 :].max(axis=0, initial=0) * ~urgent
        allowed = (year == UNTREATED) & np.where(urgent, np.isfinite(gain), gain > 0)
        choice = _fill_budget(gain, cost, allowed, urgent, budget)
        chosen = choice != UNTREATED
        year[chosen], treatment[chosen] = now, choice[chosen]
    return year, treatment


def _scarcity_prices(worth: Floats, cost: Floats, budget: float) -> Floats:
    """For each year, the surcharge on money at which the demand for it just meets the budget.

    These are the Lagrange multipliers of the budgets, found by subgradient steps.
    """
    years = len(worth)
    prices = np.zeros(years)
    wanted = (worth > 0).any(axis=(0, 1))
    if not wanted.any():
        return prices
    # Units × jobs, so that each unit's choice is a search along one row.
    gains = np.ascontiguousarray(worth[:, :, wanted].reshape(2 * years, -1).T, dtype=np.float32)
    costs = np.ascontiguousarray(np.tile(cost[:, wanted].T, years), dtype=np.float32)
    rows, step = np.arange(len(gains)), float((gains / costs).max()) / 4
    for _ in range(_PRICE_ROUNDS):
        net = gains - costs * np.repeat(prices, 2).astype(np.float32)
        job = net.argmax(axis=1)
        demand = np.bincount(job // 2, costs[rows, job] * (net[rows, job] > 0), years)
        prices = np.maximum(0, prices + step * np.clip(demand / budget - 1, -1, 1))
        step *= 0.88
    return prices


def _fill_budget(
    gain: Floats, cost: Floats, allowed: Flags, urgent: Flags, budget: float
) -> Integers:
    """The greedy rule for a multiple-choice knapsack.

    A unit's treatment with the best gain for its price comes up at that ratio. Its dearer one
    comes up at the ratio of extra gain to extra price, and then takes the other's place.
    """
    ratio = np.where(allowed, gain / cost, -np.inf)
    with np.errstate(divide="ignore", invalid="ignore"):
        step_up = (gain - gain[::-1]) / (cost - cost[::-1])
    upgrade = (ratio < ratio[::-1]) & (cost > cost[::-1])
    ratio = np.where(upgrade, step_up, ratio)
    treatments, candidates = np.nonzero(allowed & (~upgrade | (ratio > 0)))
    first = (urgent & ~upgrade)[treatments, candidates]
    order = np.lexsort((-ratio[treatments, candidates], ~first))
    jobs = treatments[order], candidates[order]

    choice = np.full(len(urgent), UNTREATED)
    paid: dict[int, float] = {}
    for treatment, unit, price in zip(*(a.tolist() for a in (*jobs, cost[jobs])), strict=True):
        extra = price - paid.get(unit, 0.0)
        if 0 < extra <= budget:
            choice[unit], paid[unit] = treatment, price
            budget -= extra
    return choice


def _planned_hazards(units: Units, model: Model, year: Integers, treatment: Integers) -> Floats:
    hazard = hazards(units, model)
    for when, what in np.ndindex(model.horizon, 2):
        due = (year == when) & (treatment == what)
        if due.any():
            hazard[due, when:] = hazards(units, model, what, when)[due]
    return hazard
