"""The Health page: each unit's index and paper, and the fleet's curve and outlook."""

from dataclasses import replace

from analytics.fleet.evidence import health
from analytics.fleet.evidence.health import fleet_means
from components.context import Context
from components.page import Node, Page, Tab, tabs
from pages.health import curve, index, model, outlook, paper

TABS = (
    Tab("index", "Index", index.render),
    Tab("paper", "Paper", paper.render),
    Tab("curve", "Fleet curve", curve.render),
    Tab("outlook", "Outlook", outlook.render),
    Tab("model", "Model", model.render),
)


def render(ctx: Context) -> Node:
    if "tab" not in ctx.params:
        ctx = replace(ctx, params=ctx.params | _first_tab_with_data(ctx))
    return tabs(ctx, TABS)


def _first_tab_with_data(ctx: Context) -> dict[str, str]:
    if len(health.latest_index(ctx.view)):
        return {}
    if len(health.latest_paper(ctx.view)):
        return {"tab": "paper"}
    return {"tab": "curve"} if fleet_means(ctx.view).last_age else {}


PAGE = Page("/health", "Health index", render)
