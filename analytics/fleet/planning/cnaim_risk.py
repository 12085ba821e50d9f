"""The fleet's risk in CNAIM's terms: its cost, and units by health and criticality."""

from dataclasses import dataclass

import pandas as pd

from analytics.fleet.core.recent import recent
from analytics.fleet.core.view import FleetView
from analytics.fleet.evidence.cnaim import Scored, cnaim_of
from analytics.fleet.evidence.cnaim.scoring import named
from analytics.fleet.planning.money import POUNDS, Money
from analytics.fleet.planning.settings import PlanSettings
from analytics.methods import cnaim


@dataclass(frozen=True)
class CnaimRisk:
    """`units` has the columns of `Scored.units`, highest risk first.

    To those it adds `cost` (of a failure), `own_cost` (whether the register gives it),
    `criticality`, and the yearly `risk` and `later_risk`. `caution` is empty, or says that pounds
    and the fleet's currency are taken one for one.
    """

    scored: Scored
    units: pd.DataFrame
    money: Money
    caution: str

    def matrix(self, *, later: bool = False) -> pd.DataFrame:
        """The number of units: criticalities × health bands, now or in ten years."""
        cells = self.units.groupby(["criticality", "later_band" if later else "band"]).size()
        every = pd.MultiIndex.from_product([cnaim.CRITICALITIES, cnaim.BANDS])
        return cells.reindex(every, fill_value=0).unstack()


def cnaim_risk(view: FleetView, settings: PlanSettings | None = None) -> CnaimRisk:
    chosen = settings or view.settings(PlanSettings)
    key = (chosen.currency, chosen.per_pound, view.as_of.normalize())
    return recent(view, "cnaim risk", key, lambda: _risk(cnaim_of(view), chosen))


def at_par(settings: PlanSettings) -> str:
    """The caution, if no rate is set between pounds and the fleet's other currency."""
    if settings.per_pound != 1 or settings.currency.upper() in POUNDS:
        return ""
    return (
        f"CNAIM's pounds of 2020/21 are set against {settings.currency or 'your currency'} one "
        "for one: enter what a pound is worth."
    )


def _risk(scored: Scored, settings: PlanSettings) -> CnaimRisk:
    reference = cnaim.reference_cost(scored.inputs["kv"]) * settings.per_pound
    own = scored.inputs["failure_cost"]
    cost = own.where(own.notna(), reference)
    units = scored.units.assign(
        cost=cost,
        own_cost=own.notna(),
        criticality=named(cnaim.criticality_band(cost, reference), cnaim.CRITICALITIES),
        risk=scored.units["pof"] * cost,
        later_risk=scored.units["later_pof"] * cost,
    )
    units = units.sort_values(["risk", "later_risk", "score"], ascending=False, kind="stable")
    some = bool(own.notna().any())
    currency = settings.currency if some or settings.per_pound != 1 else POUNDS[0]
    mark = "" if own.notna().all() else f"{'partly ' * some}reference costs"
    return CnaimRisk(scored, units, Money(currency, mark), at_par(settings) if some else "")
