"""The fleet's overall ranking, how firm it is, and each unit's risk index."""

from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import TypeVar

import numpy as np
import pandas as pd

from analytics.fleet.core.recent import recent
from analytics.fleet.core.view import FleetView
from analytics.fleet.evidence.kind import Verdict
from analytics.fleet.planning.aspects import aspect_ranks, default_weights
from analytics.fleet.planning.settings import RankingSettings
from analytics.fleet.verdict.assessment import assessment_of
from analytics.methods.ranking import ranks, risk

T = TypeVar("T")


@dataclass(frozen=True)
class Ranking:
    """`units` has every unit in service, worst first and the unranked last.

    Its columns are `level`, `provisional`, `silent`, `importance`, `score`, `rank`, `known` (how
    many of the weighted aspects it has), `technical_risk` and `risk_index`. `aspects` has their
    ranks by aspect.
    """

    units: pd.DataFrame
    aspects: pd.DataFrame
    weights: dict[str, float]
    weight_factor: float

    @cached_property
    def firmness(self) -> pd.DataFrame:
        """`rank_low` and `rank_high`: the ranks held in 90 % of nearby weightings."""
        weights = np.array(list(self.weights.values()), dtype=float)
        low, high = ranks.rank_range(self.aspects.to_numpy(float), weights, self.weight_factor)
        return pd.DataFrame({"rank_low": low, "rank_high": high}, self.aspects.index)

    @property
    def by_risk(self) -> pd.DataFrame:
        """The units on the risk diagram, highest index first."""
        placed = self.units.dropna(subset="risk_index")
        return placed.sort_values("risk_index", ascending=False, kind="stable")

    @property
    def urgent(self) -> pd.Series:
        """Whether each unit's verdict is Act now, on current evidence."""
        return (self.units["level"] == Verdict.ACT_NOW) & ~self.units["silent"]

    def urgent_first(self, rows: pd.DataFrame) -> pd.DataFrame:
        """Some units' rows in their order, but with the Act-now units before all others."""
        urgent = self.urgent.reindex(rows.index)
        return rows.take(np.argsort(~urgent.to_numpy(), kind="stable"))

    def buried(self, by: str = "rank") -> pd.DataFrame:
        """The Act-now units that "rank" or "risk_index" leaves out or puts behind a lesser unit."""
        order = self.units[by] if by == "rank" else -self.units[by]
        urgent = self.urgent
        behind: pd.Series[bool] = order.isna() | (order > order[~urgent].min())
        return self.units[urgent & behind]


def aspects_of(view: FleetView) -> pd.DataFrame:
    return assessed(
        view, "aspects", None, lambda: aspect_ranks(view, assessment_of(view).in_service)
    )


def saved_weights(view: FleetView) -> dict[str, float]:
    """For each aspect that the fleet has."""
    return default_weights(list(aspects_of(view).columns), view.settings(RankingSettings))


def ranking(view: FleetView, weights: Mapping[str, float] | None = None) -> Ranking:
    """With the fleet's saved weights, but for those given."""
    chosen = {name: (weights or {}).get(name, saved) for name, saved in saved_weights(view).items()}
    return assessed(view, "ranking", tuple(chosen.items()), lambda: _rank(view, chosen))


def assessed(view: FleetView, name: str, key: Hashable, compute: Callable[[], T]) -> T:
    """Keep a result that rests on the verdicts, unless some evidence is still being worked out."""
    return compute() if assessment_of(view).pending else recent(view, name, key, compute)


def _rank(view: FleetView, weights: dict[str, float]) -> Ranking:
    assessment = assessment_of(view).units
    units = assessment.loc[~assessment["retired"], ["level", "provisional", "silent", "importance"]]
    fleet_size = len(aspects_of(view))
    # A long-silent unit may have left service, so it is ranked only if no other is left.
    current = units.index if units["silent"].all() else units.index[~units["silent"]]
    aspects = aspects_of(view).reindex(current).reindex(units.index)
    table, weight = aspects.to_numpy(dtype=float), np.array(list(weights.values()), dtype=float)
    score = ranks.overall_score(table, weight)
    technical = risk.technical_risk(score, fleet_size)
    units = units.assign(
        score=score,
        rank=ranks.overall_rank(score),
        known=(~np.isnan(table[:, weight > 0])).sum(axis=1),
        technical_risk=technical,
        risk_index=risk.risk_index(technical, units["importance"].to_numpy(dtype=float)),
    )
    order = np.argsort(score, kind="stable")
    factor = view.settings(RankingSettings).weight_factor
    return Ranking(units.take(order), aspects.take(order), weights, factor)
