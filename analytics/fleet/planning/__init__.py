"""The fleet's ranking, its risk diagram, and a maintenance plan within a budget."""

from analytics.fleet.planning.plan import FleetPlan, fleet_plan
from analytics.fleet.planning.ranks import Ranking, ranking, saved_weights
from analytics.fleet.planning.settings import HEAVIEST, PlanSettings, RankingSettings
from analytics.fleet.planning.workbook import plan_workbook
from analytics.methods.ranking.risk import equal_risk_curve

SECTIONS = (RankingSettings, PlanSettings)

__all__ = [
    "HEAVIEST",
    "FleetPlan",
    "PlanSettings",
    "Ranking",
    "RankingSettings",
    "equal_risk_curve",
    "fleet_plan",
    "plan_workbook",
    "ranking",
    "saved_weights",
]
