"""The Planning page: the fleet ranked, its risk by CNAIM, and what to spend the budget on."""

from collections.abc import Callable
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


def _tab(key: str, label: str, render: Callable[[Context], Node]) -> Tab:
    """What the verdicts still lack is said after the finding."""

    def content(ctx: Context) -> Node:
        shown = render(ctx)
        first, *rest = shown if isinstance(shown, list) else [shown]
        return [first, pending_evidence(ctx), *rest]

    return Tab(key, label, content)


TABS = (
    _tab("ranking", "Long-term ranking", _ranking),
    _tab("cnaim", "CNAIM risk", cnaim.render),
    _tab("plan", "Ten-year plan", plan.render),
)


def render(ctx: Context) -> Node:
    if ctx.params.get("tab") == "risk":  # a released address
        ctx = replace(ctx, params={"by": "importance"} | ctx.params | {"tab": "ranking"})
    return tabs(ctx, TABS)


def register(app: dash.Dash) -> None:
    what_if.register_save(app, "/planning", RankingSettings, weights.to_save)
    what_if.register_save(app, "/planning", PlanSettings)
    plan.register_download(app)


PAGE = Page("/planning", "Planning", render, register)
