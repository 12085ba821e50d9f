"""The fleet's ranking, its risk by CNAIM, and a maintenance plan within a budget."""

from analytics.fleet.planning.cnaim_risk import CnaimRisk, cnaim_risk
from analytics.fleet.planning.failure_rate import CIGRE_RATES, PLAUSIBLE_RATES, FailureRate
from analytics.fleet.planning.money import Money, priced_by
from analytics.fleet.planning.plan import NEEDS, FleetPlan, fleet_plan
from analytics.fleet.planning.ranks import Ranking, ranking, saved_weights
from analytics.fleet.planning.settings import HEAVIEST, PlanSettings, RankingSettings
from analytics.fleet.planning.workbook import plan_workbook
from analytics.methods.ranking.risk import equal_risk_curve

SECTIONS = (RankingSettings, PlanSettings)

__all__ = [
    "CIGRE_RATES",
    "HEAVIEST",
    "NEEDS",
    "PLAUSIBLE_RATES",
    "CnaimRisk",
    "FailureRate",
    "FleetPlan",
    "Money",
    "PlanSettings",
    "Ranking",
    "RankingSettings",
    "cnaim_risk",
    "equal_risk_curve",
    "fleet_plan",
    "plan_workbook",
    "priced_by",
    "ranking",
    "saved_weights",
]
