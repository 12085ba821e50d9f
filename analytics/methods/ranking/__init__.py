"""Ranks by aspect, the risk index, and a maintenance plan within a budget."""

from analytics.methods.ranking.outcomes import REFURBISH, REPLACE, Model, Units
from analytics.methods.ranking.plan import UNTREATED, Plan, make_plan, plan_for_rates
from analytics.methods.ranking.ranks import (
    overall_rank,
    overall_score,
    rank_range,
    rank_worst_first,
    spread_over_fleet,
)
from analytics.methods.ranking.risk import equal_risk_curve, risk_index, technical_risk

__all__ = [
    "REFURBISH",
    "REPLACE",
    "UNTREATED",
    "Model",
    "Plan",
    "Units",
    "equal_risk_curve",
    "make_plan",
    "overall_rank",
    "overall_score",
    "plan_for_rates",
    "rank_range",
    "rank_worst_first",
    "risk_index",
    "spread_over_fleet",
    "technical_risk",
]
