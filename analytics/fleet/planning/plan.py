"""The fleet's ten-year plan, against doing nothing."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from analytics.fleet.core.view import FleetView
from analytics.fleet.core.wording import count
from analytics.fleet.evidence.kind import Verdict
from analytics.fleet.planning import bases
from analytics.fleet.planning.assumptions import assumptions
from analytics.fleet.planning.cnaim_risk import at_par, cnaim_risk
from analytics.fleet.planning.failure_rate import FailureRate
from analytics.fleet.planning.money import Money, priced_by
from analytics.fleet.planning.ranks import assessed
from analytics.fleet.planning.settings import PlanSettings
from analytics.fleet.verdict.assessment import assessment_of
from analytics.methods.arrays import Floats
from analytics.methods.ranking.plan import UNTREATED

NEEDS = {
    "life model": "The plan needs the year that the units were built. Import it with the register.",
    "CNAIM": "CNAIM scores units above 20 kV and up to 170 kV. Import each one's highest voltage "
    "and year built with the register.",
}
"""By basis, what to say where there is no plan."""
_TREATMENTS = np.array(["Refurbish", "Replace"])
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
    "evidence_date",
]
_MANY_SILENT = 0.1
_NO_RATE = FailureRate(0, np.nan, np.nan)
_NO_CURRENCY = Money("")


@dataclass(frozen=True)
class FleetPlan:
    """`work` has a row a treated unit, in order; `years` has the totals by plan year, from 1.

    Act-now units head `work`, marked `urgent`; their price is in `years`' `repairs`, and the
    budget's work in `committed`. Failures and `years`' costs are expected values, and only those
    costs are discounted. `waiting` is empty, since no Act-now unit waits for the budget.
    """

    work: pd.DataFrame
    years: pd.DataFrame
    waiting: pd.DataFrame
    settings: PlanSettings
    assumptions: tuple[str, ...]
    rate: FailureRate = _NO_RATE
    money: Money = _NO_CURRENCY
    cautions: tuple[str, ...] = ()
    """The assumptions that must not be missed."""


def fleet_plan(
    view: FleetView, settings: PlanSettings | None = None, *, must_pay: bool = True
) -> FleetPlan | None:
    """None where no unit in service has a year built, or on CNAIM's basis none has a score."""
    chosen = settings or view.settings(PlanSettings)
    return assessed(view, "plan", (chosen, must_pay), lambda: _plan(view, chosen, must_pay))


def _plan(view: FleetView, settings: PlanSettings, must_pay: bool) -> FleetPlan | None:
    assessment = assessment_of(view).units
    rows = assessment.reindex(columns=_USED)[~assessment["retired"]]
    if rows["age"].isna().all():
        return None
    rows = rows.assign(
        urgent=rows["level"] == Verdict.ACT_NOW,
        beyond_repair=rows["paper_level"] == Verdict.ACT_NOW,
    )
    by_cnaim = settings.basis == "CNAIM"
    outlook = (bases.by_cnaim if by_cnaim else bases.by_life_model)(view, rows, settings, must_pay)
    if outlook is None:
        return None
    urgent = rows.loc[outlook.units, "urgent"].to_numpy()
    failures = outlook.mended.copy()
    failures[~urgent] = outlook.contest.failures
    rows = _with_work(rows, outlook, failures, settings)
    # Act-now units stay in the fleet's own order, worst first.
    work = rows[rows["year"].notna()]
    order = np.lexsort((-work["saving"].mask(work["urgent"], 0), ~work["urgent"], work["year"]))
    costs = ["refurbishment_cost", "replacement_cost", *([] if by_cnaim else ["failure_cost"])]
    money = priced_by(settings, *costs)
    examples = ["Costs marked as examples are ours: enter your own."] if money.mark else []
    if by_cnaim and not money.mark:
        money = Money(settings.currency, cnaim_risk(view, settings).money.mark)
    return FleetPlan(
        work=work.take(order),
        years=_years(rows, outlook, failures, bases.discount(settings)),
        waiting=rows.iloc[:0],
        settings=settings,
        assumptions=(*examples, *assumptions(view, rows, settings, must_pay)),
        rate=outlook.rate,
        money=money,
        cautions=_cautions(rows, outlook, settings),
    )


def _cautions(
    rows: pd.DataFrame, outlook: bases.Outlook, settings: PlanSettings
) -> tuple[str, ...]:
    said = []
    if rows["silent"].mean() > _MANY_SILENT:
        said.append(
            f"The last test of {count(rows['silent'].sum(), 'unit')} is years old. The plan takes "
            "them to be in service, and as they were then."
        )
    if left_out := len(rows) - len(outlook.units):
        said.append(
            f"With no CNAIM score, {left_out:,} of {count(len(rows), 'unit')} get no work but "
            "Act-now repairs, and are not in the totals."
        )
    if settings.basis == "CNAIM" and at_par(settings):
        said.append(at_par(settings))
    return tuple(said)


def _with_work(
    rows: pd.DataFrame, outlook: bases.Outlook, failures: Floats, settings: PlanSettings
) -> pd.DataFrame:
    """An Act-now unit that the basis does not cover has its repair, but no failures or saving."""
    plan, urgent = outlook.contest, rows["urgent"]
    contested = pd.DataFrame(
        {
            "year": np.where(plan.year == UNTREATED, np.nan, plan.year + 1),
            "treatment": _TREATMENTS[plan.treatment],
            "price": plan.price,
            "saving": plan.saving,
        },
        outlook.units[~urgent[outlook.units]],
    ).reindex(rows.index)
    avoided = (outlook.untreated - failures) @ bases.discount(settings) * outlook.failure_cost
    expected = pd.DataFrame(
        {"after": failures.sum(axis=1), "before": outlook.untreated.sum(axis=1), "cost": avoided},
        outlook.units,
    ).reindex(rows.index)
    refurbishing, replacing = bases.prices(rows, settings)
    price = np.where(rows["beyond_repair"], replacing, refurbishing)
    mending = np.where(rows["beyond_repair"], "Replace", "Repair")
    return rows.assign(
        year=contested["year"].mask(urgent, 1),
        treatment=contested["treatment"].mask(urgent, mending),
        price=contested["price"].mask(urgent, price),
        saving=contested["saving"].mask(urgent, expected["cost"] - price),
        failures=expected["after"],
        failures_untreated=expected["before"],
    )


def _years(
    rows: pd.DataFrame, outlook: bases.Outlook, failures: Floats, discount: Floats
) -> pd.DataFrame:
    work = rows[rows["year"].notna()]
    year, urgent, horizon = work["year"].to_numpy(dtype=int) - 1, work["urgent"], len(discount)
    # The cost is held against that of doing nothing, so it is of the covered units alone.
    compared = work["price"] * (urgent & work["failures"].notna())
    spending = outlook.contest.spending.sum(axis=0) + np.bincount(year, compared, horizon)
    columns = {
        "treated": np.bincount(year, minlength=horizon),
        "committed": np.bincount(year, work["price"] * ~urgent, horizon),
        "failures": failures.sum(axis=0),
        "failures_untreated": outlook.untreated.sum(axis=0),
        "cost": (outlook.failure_cost @ failures + spending) * discount,
        "cost_untreated": outlook.failure_cost @ outlook.untreated * discount,
        "repairs": np.bincount(year, work["price"] * urgent, horizon),
    }
    return pd.DataFrame(columns, pd.RangeIndex(1, horizon + 1, name="year"))
