"""The two ways to foretell failures for a plan: the fleet's life model, and CNAIM."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from analytics.fleet.core.view import FleetView
from analytics.fleet.evidence.kind import Verdict
from analytics.fleet.evidence.reliability import life_model
from analytics.fleet.planning.cnaim_risk import cnaim_risk
from analytics.fleet.planning.failure_rate import FailureRate
from analytics.fleet.planning.settings import PlanSettings
from analytics.methods import cnaim
from analytics.methods.arrays import Flags, Floats
from analytics.methods.ranking.outcomes import REPLACE, Model, Units, expected_failures, hazards
from analytics.methods.ranking.plan import Plan, make_plan, plan_for_rates

HORIZON = 10
_MIDDLE_IMPORTANCE = 5


@dataclass(frozen=True)
class Outlook:
    """What a basis expects of the units that it covers; arrays are units × years.

    `mended` holds the failures after a unit's `urgent` work. `contest` is the plan for the others.
    """

    units: pd.Index
    failure_cost: Floats
    untreated: Floats
    mended: Floats
    contest: Plan
    rate: FailureRate


def prices(rows: pd.DataFrame, settings: PlanSettings) -> Floats:
    """Of refurbishing and of replacing each unit."""
    return np.outer([settings.refurbishment_cost, settings.replacement_cost], _size(rows, settings))


def discount(settings: PlanSettings) -> Floats:
    return np.asarray((1 + settings.discount_percent / 100) ** -np.arange(HORIZON), dtype=float)


def by_life_model(
    view: FleetView, rows: pd.DataFrame, settings: PlanSettings, must_pay: bool
) -> Outlook:
    """`rows` are of the assessment, with `urgent` and `beyond_repair`."""
    units = _units(rows, settings)
    model = Model(
        life_model(view).yearly_hazard(),
        settings.years_gained,
        settings.cured_percent / 100,
        settings.discount_percent / 100,
        HORIZON,
    )
    sound = replace(units, condition_rate=np.zeros(len(rows)))
    renewed = replace(sound, age=np.where(rows["beyond_repair"], 0, units.age))
    untreated, by_age, mended = (
        expected_failures(hazards(each, model), model) for each in (units, sound, renewed)
    )
    rest = ~rows["urgent"].to_numpy()
    nobody = np.zeros(rest.sum(), dtype=bool)
    contest = make_plan(_only(units, rest), model, settings.budget, nobody, must_pay=must_pay)
    rate = FailureRate(len(rows), untreated[:, 0].mean(), untreated.mean(), by_age.mean())
    return Outlook(rows.index, units.failure_cost, untreated, mended, contest, rate)


def by_cnaim(
    view: FleetView, rows: pd.DataFrame, settings: PlanSettings, must_pay: bool
) -> Outlook | None:
    """None where CNAIM applies to no unit."""
    risk = cnaim_risk(view, settings)
    covered, scores = risk.scored.inputs.index, risk.scored.scores
    if covered.empty:
        return None
    units = _only(_units(rows, settings), rows.index.get_indexer(covered))
    units = replace(units, failure_cost=risk.units["cost"].reindex(covered).to_numpy())
    rest, years = ~rows.loc[covered, "urgent"].to_numpy(), np.arange(HORIZON)

    def after(year: int, gained: float, cured: float) -> Floats:
        score = scores.after_work(year, years[: HORIZON - year], gained, cured)
        return cnaim.probability_of_failure(score)

    def treated(treatment: int, year: int) -> Floats:
        refurbished = (settings.years_gained, settings.cured_percent / 100)
        rates = after(year, *((np.inf, 1) if treatment == REPLACE else refurbished))
        return np.asarray(rates[rest])

    untreated = cnaim.probability_of_failure(scores.after(years))
    renewed = rows.loc[covered, ["beyond_repair"]].to_numpy()
    mended = np.where(renewed, after(0, np.inf, 1), after(0, 0, 1))
    contest = plan_for_rates(
        untreated[rest],
        treated,
        _only(units, rest),
        discount(settings),
        settings.budget,
        must_pay=must_pay,
    )
    rate = FailureRate(len(covered), untreated[:, 0].mean(), untreated.mean(), functional=True)
    return Outlook(covered, units.failure_cost, untreated, mended, contest, rate)


def _size(rows: pd.DataFrame, settings: PlanSettings) -> Floats:
    ratio = (rows["mva"] / settings.reference_mva).fillna(1).to_numpy(dtype=float)
    return np.asarray(ratio**settings.size_exponent)


def _units(rows: pd.DataFrame, settings: PlanSettings) -> Units:
    added = np.zeros(len(Verdict))
    added[Verdict.WATCH :] = (
        settings.watch_percent,
        settings.investigate_percent,
        settings.act_percent,
    )
    weight = rows["importance"].fillna(_MIDDLE_IMPORTANCE).to_numpy() / _MIDDLE_IMPORTANCE
    consequences = max(settings.failure_cost - settings.replacement_cost, 0)
    return Units(
        age=rows["age"].fillna(round(rows["age"].median())).to_numpy(dtype=np.intp),
        condition_rate=added[rows["level"].to_numpy()] / 100,
        failure_cost=_size(rows, settings) * (settings.failure_cost + consequences * (weight - 1)),
        treatment_cost=prices(rows, settings),
        refurbishable=~(rows["paper_level"] >= Verdict.INVESTIGATE).to_numpy(),
    )


def _only(units: Units, which: Flags | np.ndarray) -> Units:
    return Units(**{name: values[..., which] for name, values in vars(units).items()})
