"""The Health page: the fleet's curve and outlook, and each unit's index and paper."""

from dataclasses import replace

from analytics.fleet.evidence import health, own_limit_fluids
from analytics.fleet.evidence.health import fleet_means
from components.context import Context
from components.page import Node, Page, Tab, tabs
from pages.health import curve, index, model, outlook, paper

_DETAILS = (
    Tab("outlook", "Outlook", outlook.render),
    Tab("model", "Model and fit", model.render),
)
TABS = (
    Tab("curve", "Fleet curve", curve.render, more=_DETAILS),
    Tab("index", "Index and oil", index.render),
    Tab("paper", "Paper", paper.render),
)


def render(ctx: Context) -> Node:
    if "tab" not in ctx.params:
        ctx = replace(ctx, params=ctx.params | _first_tab_with_data(ctx))
    return tabs(ctx, TABS)


def _first_tab_with_data(ctx: Context) -> dict[str, str]:
    if ctx.unit in own_limit_fluids(ctx.view).index:
        return {"tab": "index"}
    if fleet_means(ctx.view).last_age:
        return {}
    only_paper = health.latest_index(ctx.view).empty and len(health.latest_paper(ctx.view))
    return {"tab": "paper" if only_paper else "index"}


PAGE = Page("/health", "Health index", render)
