"""The plan's failure rate beside CIGRE's, CNAIM as its basis, and whose costs it shows."""

import numpy as np
import pandas as pd
import pytest

from analytics.fleet.planning import (
    CIGRE_RATES,
    FailureRate,
    PlanSettings,
    cnaim_risk,
    fleet_plan,
    priced_by,
)
from analytics.methods.reliability.lifetimes import Lifetimes
from tests.support import add

DAY = pd.Timestamp("2019-06-30")
BY_CNAIM = {"basis": "CNAIM", "currency": "GBP"}


@pytest.fixture
def view(workspace):
    """Worked cases A and B, B at three times the reference cost, and an arcing 400 kV unit."""
    plate = {"year": 1979, "coast_km": 5, "altitude_m": 100, "corrosion_index": 3}
    plate |= {"peak_utilisation": 50, "taps_per_day": 5, "kv": [33, 33, 33, 400]}
    plate |= {"transformer": ["A", "B", "dear", "big"], "failure_cost": [None, None, 471_564, None]}
    add(workspace, "transformers", plate)
    gases = ["h2", "ch4", "c2h4", "c2h6", "c2h2"]
    earlier = dict(zip(gases, [10, 10, 10, 10, 5], strict=True)) | {"date": "2009-06-01"}
    latest = dict(zip(gases, [50, 25, 25, 25, 10], strict=True)) | {"date": "2019-06-01"}
    latest |= {"water": 15, "acidity": 0.2, "bdv": 25}
    rows = [row | {"transformer": unit} for unit in ("B", "dear") for row in (earlier, latest)]
    arcing = latest | {"transformer": "big", "h2": 900, "c2h4": 300, "c2h2": 250}
    add(workspace, "oil", [*rows, arcing])
    return workspace.view(None, DAY)


def test_cigres_rates():
    substations, step_up, later = CIGRE_RATES.values()
    assert (substations, step_up) == (0.0053, 0.0095)
    assert substations < round(964 / 167_459, 4) == 0.0058 < step_up
    assert later == round(1159 / 425_000, 3)
    assert "for 200 units is 10.6 major failures in ten years" in FailureRate(200, 0, 0).sentence


@pytest.mark.parametrize(
    ("rate", "warned"),
    [(0.0009, True), (0.001, False), (0.008, False), (0.02, False), (0.021, True), (0.08, True)],
)
def test_a_rate_outside_the_usual_is_warned_of_but_never_cnaims(rate, warned):
    assert bool(FailureRate(100, rate, rate, rate).warning) == warned
    assert not FailureRate(100, rate, rate, functional=True).warning


def test_the_public_lifetimes_fail_at_a_usual_rate(shared_data):
    rows = pd.read_csv(shared_data("lifetimes.csv"))
    lives = Lifetimes.of(rows["time"], rows["event"], rows["entry"])
    rate = lives.failures / lives.exposure
    assert (lives.failures, round(lives.exposure), round(100 * rate, 2)) == (318, 39_990, 0.80)
    assert not FailureRate(len(rows), rate, rate).warning


def test_the_warning_names_age_or_the_verdicts_as_its_cause():
    assert "Age alone gives 7 %" in FailureRate(9, 0.08, 0.08, 0.07).warning
    assert "what the verdicts add" in FailureRate(9, 0.08, 0.08, 0.01).warning


def test_a_twentieth_of_cnaims_floor_is_held_against_cigres():
    assert "catastrophic: 0.065 %" in FailureRate(9, 0.012939, 0.012939, functional=True).sentence


def test_the_rate_is_the_expected_failures_a_unit_and_year(view):
    plan = fleet_plan(view)
    assert plan.rate.first_year == pytest.approx(plan.years.failures_untreated[1] / 4)
    assert plan.rate.mean == pytest.approx(plan.years.failures_untreated.sum() / 40)


def test_risk_and_the_matrix_now_and_in_ten_years(view):
    risk = cnaim_risk(view)
    assert risk.units.risk.round().to_dict() == {"dear": 12_945, "B": 4315, "A": 2034}

    def filled(later):
        return risk.matrix(later=later).stack().loc[lambda n: n > 0].to_dict()

    assert filled(False) == {("C2", "HI1"): 1, ("C2", "HI3"): 1, ("C4", "HI3"): 1}
    assert filled(True) == {("C2", "HI2"): 1, ("C2", "HI5"): 1, ("C4", "HI5"): 1}
    assert risk.money.mark == "partly reference costs" and "one for one" in risk.caution
    doubled = cnaim_risk(view, PlanSettings(per_pound=2))
    assert round(doubled.units.risk["B"]) == 8630 and not doubled.caution
    assert doubled.units.criticality["dear"] == "C3"


def test_by_cnaim_the_first_years_failures_are_those_of_the_worked_cases(view):
    plan = fleet_plan(view, PlanSettings(**BY_CNAIM))
    assert plan.years.failures_untreated[1] == pytest.approx(0.0129392 + 2 * 0.02745071, 1e-6)
    assert plan.years.cost_untreated[1] == pytest.approx(2034 + 4315 + 12_945, abs=1)


def test_by_cnaim_an_act_now_unit_with_no_score_is_still_repaired(view):
    plan = fleet_plan(view, PlanSettings(**BY_CNAIM))
    assert plan.work.loc["big", ["year", "treatment"]].tolist() == [1, "Repair"]
    assert np.isnan(plan.work.at["big", "failures"])
    assert "With no CNAIM score, 1 of 4 units" in plan.cautions[0]


def test_by_cnaim_the_dearer_failure_is_averted_first_and_the_savings_add_up(workspace):
    plates = {"transformer": ["cheap", "dear", "new"], "kv": 33, "year": [1960, 1960, 2018]}
    add(workspace, "transformers", plates | {"failure_cost": [2e5, 6e5, 6e5]})
    settings = PlanSettings(**BY_CNAIM, refurbishment_cost=10_000, budget=10_000)
    plan = fleet_plan(workspace.view(None, DAY), settings)
    assert plan.work.year.to_dict() == {"dear": 1, "cheap": 2} and plan.work.saving.gt(0).all()
    assert plan.years.committed.max() == 10_000
    saved = (plan.years.cost_untreated - plan.years.cost).sum()
    assert plan.work.saving.sum() == pytest.approx(saved)


def test_sums_are_marked_until_every_cost_behind_them_is_the_users(view):
    def said(**own):
        return fleet_plan(view, PlanSettings(**own)).money(1_234_567)

    prices = {"refurbishment_cost": 1e5, "replacement_cost": 1e6}
    assert said() == "1.23 million EUR (example costs)"
    assert said(**prices) == "1.23 million EUR (partly example costs)"
    assert said(**prices, failure_cost=3e6) == "1.23 million EUR"
    assert said(**prices, **BY_CNAIM) == "1.23 million GBP (partly reference costs)"
    assert priced_by(PlanSettings(), "budget")(2500) == "2,500 EUR (example)"
