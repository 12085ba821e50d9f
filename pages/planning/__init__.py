"""The Planning page: the fleet ranked, its risk by CNAIM, and what to spend the budget on."""

from dataclasses import replace

import dash

from analytics.fleet.planning import PlanSettings, RankingSettings
from components import what_if
from components.context import Context
from components.page import Node, Page, Tab, tabs
from components.progress import pending_evidence
from pages.planning import cnaim, plan, ranking, risk, weights


def _ranking(ctx: Context) -> Node:
    return (risk if weights.with_importance(ctx) else ranking).render(ctx)


TABS = (
    Tab("ranking", "Long-term ranking", _ranking),
    Tab("cnaim", "CNAIM risk", cnaim.render),
    Tab("plan", "Ten-year plan", plan.render),
)


def render(ctx: Context) -> Node:
    if ctx.params.get("tab") == "risk":  # a released address
        ctx = replace(ctx, params={"by": "importance"} | ctx.params | {"tab": "ranking"})
    return [pending_evidence(ctx), tabs(ctx, TABS)]


def register(app: dash.Dash) -> None:
    what_if.register_save(app, "/planning", RankingSettings, weights.to_save)
    what_if.register_save(app, "/planning", PlanSettings)
    plan.register_download(app)


PAGE = Page("/planning", "Planning", render, register)
