"""The fleet's ten-year plan, against doing nothing."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from analytics.fleet.core.view import FleetView
from analytics.fleet.core.wording import count, number
from analytics.fleet.evidence.kind import Verdict
from analytics.fleet.evidence.reliability import life_model
from analytics.fleet.planning.ranks import assessed
from analytics.fleet.planning.settings import PlanSettings
from analytics.fleet.verdict.assessment import assessment_of
from analytics.methods.ranking.outcomes import Model, Units
from analytics.methods.ranking.plan import UNTREATED, Plan, make_plan

_TREATMENTS = np.array(["Refurbish", "Replace"])
_MIDDLE_IMPORTANCE = 5
_USED = [
    "level",
    "verdict",
    "reasons",
    "site",
    "age",
    "importance",
    "mva",
    "paper_level",
    "provisional",
    "silent",
]


@dataclass(frozen=True)
class FleetPlan:
    """`work` has a row a treated unit, in order; `years` has the totals by plan year, from 1.

    Failures and `years`' costs are expected values, and only those costs are discounted.
    `waiting` holds the Act-now units that the first year's budget cannot treat.
    """

    work: pd.DataFrame
    years: pd.DataFrame
    waiting: pd.DataFrame
    settings: PlanSettings
    assumptions: tuple[str, ...]


def fleet_plan(
    view: FleetView, settings: PlanSettings | None = None, *, must_pay: bool = True
) -> FleetPlan | None:
    """None where no unit in service has a year built."""
    chosen = settings or view.settings(PlanSettings)
    return assessed(view, "plan", (chosen, must_pay), lambda: _plan(view, chosen, must_pay))


def _plan(view: FleetView, settings: PlanSettings, must_pay: bool) -> FleetPlan | None:
    assessment = assessment_of(view).units
    rows = assessment.reindex(columns=_USED)[~assessment["retired"]]
    if rows["age"].isna().all():
        return None
    units = _units(rows, settings)
    model = Model(
        life_model(view).yearly_hazard(),
        settings.years_gained,
        settings.cured_percent / 100,
        settings.discount_percent / 100,
    )
    urgent = ((rows["level"] == Verdict.ACT_NOW) & ~rows["silent"]).to_numpy()
    plan = make_plan(units, model, settings.budget, urgent, must_pay=must_pay)
    treated = plan.year != UNTREATED
    rows = rows.assign(
        year=np.where(treated, plan.year + 1, np.nan),
        treatment=_TREATMENTS[plan.treatment],
        price=plan.price,
        saving=plan.saving,
        failures=plan.failures.sum(axis=1),
        failures_untreated=plan.failures_untreated.sum(axis=1),
        cheapest=np.where(
            units.refurbishable, units.treatment_cost.min(0), units.treatment_cost[1]
        ),
    )
    order = np.lexsort((-plan.saving, ~urgent, plan.year))
    return FleetPlan(
        work=rows.take(order[treated[order]]),
        years=_years(plan, units, model),
        waiting=rows[urgent & (plan.year != 0)],
        settings=settings,
        assumptions=(*_assumptions(view, settings, must_pay), *_stand_ins(rows, settings)),
    )


def _units(rows: pd.DataFrame, settings: PlanSettings) -> Units:
    added = np.zeros(len(Verdict))
    added[Verdict.WATCH :] = (
        settings.watch_percent,
        settings.investigate_percent,
        settings.act_percent,
    )
    size = (rows["mva"] / settings.reference_mva).fillna(1).to_numpy() ** settings.size_exponent
    weight = rows["importance"].fillna(_MIDDLE_IMPORTANCE).to_numpy() / _MIDDLE_IMPORTANCE
    consequences = max(settings.failure_cost - settings.replacement_cost, 0)
    return Units(
        age=rows["age"].fillna(round(rows["age"].median())).to_numpy(dtype=np.intp),
        condition_rate=added[rows["level"].to_numpy()] / 100,
        failure_cost=size * (settings.failure_cost + consequences * (weight - 1)),
        treatment_cost=np.outer([settings.refurbishment_cost, settings.replacement_cost], size),
        refurbishable=~(rows["paper_level"] >= Verdict.INVESTIGATE).to_numpy(),
    )


def _years(plan: Plan, units: Units, model: Model) -> pd.DataFrame:
    treated = plan.year != UNTREATED
    columns = {
        "treated": np.bincount(plan.year[treated], minlength=model.horizon),
        "committed": np.bincount(plan.year[treated], plan.price[treated], model.horizon),
        "failures": plan.failures.sum(axis=0),
        "failures_untreated": plan.failures_untreated.sum(axis=0),
        "cost": (units.failure_cost @ plan.failures + plan.spending.sum(axis=0)) * model.discount,
        "cost_untreated": units.failure_cost @ plan.failures_untreated * model.discount,
    }
    return pd.DataFrame(columns, pd.RangeIndex(1, model.horizon + 1, name="year"))


def _assumptions(view: FleetView, s: PlanSettings, must_pay: bool) -> list[str]:
    def money(amount: float) -> str:
        return f"{number(amount)} {s.currency}".strip()

    size = f"are for {s.reference_mva:g} MVA and grow with MVA to the power {s.size_exponent:g}"
    rule = "only where it saves more than it costs" if must_pay else "even where it does not pay"
    return [
        *(["The costs are our examples: enter your own."] if _example_costs(s) else []),
        f"The failure rate by age rests on {life_model(view).basis}.",
        f"Today's verdict adds to that rate until the unit is treated: {s.watch_percent:g} % a "
        f"year for Watch, {s.investigate_percent:g} % for Investigate and {s.act_percent:g} % for "
        "Act now. These are judgements, not measurements. Later faults count only through age.",
        f"A failure costs {money(s.failure_cost)} at importance 5, with the new unit that follows. "
        "What it costs beyond a replacement grows in step with importance.",
        f"Refurbishing costs {money(s.refurbishment_cost)}, takes {s.years_gained} years off the "
        f"age and removes {s.cured_percent:g} % of the added rate. It cannot restore paper, so a "
        "unit whose paper calls for Investigate or worse can only be replaced.",
        f"Replacing costs {money(s.replacement_cost)}. Costs "
        f"{size if s.size_exponent else 'are the same for every size of unit'}.",
        f"The budget of {money(s.budget)} a year goes to Act-now units first, then to other work "
        f"{rule}. It pays for no failures, and what is left does not carry over.",
        "A unit is treated at most once, at the start of a plan year, with no delivery time. Plan "
        f"years run from today. Costs are discounted at {s.discount_percent:g} % a year, and life "
        "left after year ten is given no value, which counts against replacing.",
    ]


def _example_costs(settings: PlanSettings) -> bool:
    costs = {"failure_cost", "refurbishment_cost", "replacement_cost"}
    return not settings.model_dump(include=costs, exclude_defaults=True)


def _stand_ins(rows: pd.DataFrame, settings: PlanSettings) -> list[str]:
    missing = {
        f"No year built, so the fleet's median age of {rows['age'].median():.0f}": rows[
            "age"
        ].isna(),
        "No importance, so 5": rows["importance"].isna(),
        "No rated power, so the costs as given": rows["mva"].isna() & bool(settings.size_exponent),
        "No evidence, so judged by age alone": rows["level"] == Verdict.NO_DATA,
    }
    return [f"{what}: {count(of.sum(), 'unit')}." for what, of in missing.items() if of.any()]
