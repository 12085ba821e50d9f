from dataclasses import replace

import numpy as np
import pytest

from analytics.methods.ranking.outcomes import REFURBISH, REPLACE, Model, Units
from analytics.methods.ranking.plan import UNTREATED, make_plan
from benchmarks.validation.reliability import best_saving, random_fleet

MODEL = Model(np.diff((np.arange(200) / 60) ** 3), years_gained=10, cured=0.7, discount_rate=0.05)


def units(ages, rates, failure_cost=4000.0):
    n = len(ages)
    cost = np.array([[300.0] * n, [1500.0] * n])
    return Units(np.array(ages), np.array(rates), np.full(n, failure_cost), cost, np.ones(n, bool))


def nobody(fleet):
    return np.zeros(len(fleet.age), bool)


def test_no_budget_is_doing_nothing_and_matches_the_weibull_chance():
    fleet = units([50], [0.0])
    plan = make_plan(fleet, MODEL, 0, nobody(fleet))
    assert (plan.year == UNTREATED).all() and plan.spending.sum() == 0
    assert plan.failures.sum() == pytest.approx(1 - np.exp((50 / 60) ** 3 - 1), rel=2e-3)


def test_expected_failures_and_spending_agree_with_a_simulation():
    # Lives are short here, so that new units fail within the horizon too.
    model = replace(MODEL, age_hazard=np.diff((np.arange(200) / 18) ** 2))
    fleet = units([30, 25, 12, 20, 3], [0.1, 0.0, 0.2, 0.03, 0.0])
    plan = make_plan(fleet, model, 1500, nobody(fleet), must_pay=False)
    assert plan.year.max() > 0 and {REFURBISH, REPLACE} <= set(plan.treatment)

    rng, runs = np.random.default_rng(0), (40_000, 1)
    age, rate = np.tile(fleet.age, runs), np.tile(fleet.condition_rate, runs)
    original = np.ones(age.shape, bool)
    for year in range(10):
        due = original & (plan.year == year)
        new, mended = due & (plan.treatment == REPLACE), due & (plan.treatment == REFURBISH)
        age = np.where(new, 0, np.where(mended, np.maximum(age - 10, 0), age))
        rate = np.where(new, 0, np.where(mended, 0.3 * rate, rate))
        failed = rng.exponential(size=age.shape) < model.age_hazard[age] + rate
        assert plan.failures[:, year] == pytest.approx(failed.mean(0), abs=0.008)
        assert plan.spending[:, year] == pytest.approx(due.mean(0) * plan.price, rel=0.03)
        age, rate, original = (age + 1) * ~failed, rate * ~failed, original & ~failed


@pytest.mark.parametrize("seed", range(10))
@pytest.mark.parametrize("must_pay", [True, False])
def test_the_budget_holds_and_the_savings_add_up(seed, must_pay):
    fleet = random_fleet(40, seed)
    plan = make_plan(fleet, MODEL, 2000, nobody(fleet), must_pay=must_pay)
    treated = plan.year != UNTREATED
    assert np.bincount(plan.year[treated], plan.price[treated]).max() <= 2000 + 1e-6
    assert fleet.refurbishable[plan.treatment == REFURBISH].all()
    assert plan.failures.sum() < plan.failures_untreated.sum()
    avoided = (plan.failures_untreated - plan.failures) * fleet.failure_cost[:, None]
    assert plan.saving == pytest.approx((avoided - plan.spending) @ MODEL.discount)
    assert not must_pay or (plan.saving[treated] > 0).all()


def test_an_urgent_unit_goes_first_even_where_another_pays_better():
    fleet = replace(units([10, 60], [0.2, 0.1]), failure_cost=np.array([100.0, 9000]))
    assert make_plan(fleet, MODEL, 300, np.array([True, False])).year.tolist() == [0, 1]
    assert make_plan(fleet, MODEL, 300, nobody(fleet)).year.tolist() == [UNTREATED, 0]


def test_a_dear_failure_earns_a_replacement_when_the_budget_allows():
    fleet = units([70], [0.05], failure_cost=20_000)
    assert make_plan(fleet, MODEL, 1500, nobody(fleet)).treatment == REPLACE
    assert make_plan(fleet, MODEL, 1499, nobody(fleet)).treatment == REFURBISH


def test_the_plan_comes_close_to_the_exact_optimum():
    fleet = random_fleet(25, seed=1)
    saving = make_plan(fleet, MODEL, 3000, nobody(fleet)).saving.sum()
    assert 0.95 <= saving / best_saving(fleet, MODEL, 3000) <= 1.01
