"""The Planning page: the fleet ranked, and what to spend the budget on."""

import dash

from analytics.fleet.planning import PlanSettings, RankingSettings
from components import what_if
from components.context import Context
from components.page import Node, Page, Tab, tabs
from components.progress import pending_evidence
from pages.planning import plan, ranking, risk, weights

TABS = (
    Tab("ranking", "Long-term ranking", ranking.render),
    Tab("risk", "Risk and importance", risk.render),
    Tab("plan", "Ten-year plan", plan.render),
)


def render(ctx: Context) -> Node:
    return [pending_evidence(ctx), tabs(ctx, TABS)]


def register(app: dash.Dash) -> None:
    what_if.register_save(app, "/planning", RankingSettings, weights.to_save)
    what_if.register_save(app, "/planning", PlanSettings)
    plan.register_download(app)


PAGE = Page("/planning", "Planning", render, register)
