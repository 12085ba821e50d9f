"""Work: the actions, the accepted units and the sampling list."""

import dash

import components.work
from components.context import Context
from components.page import Node, Page, Tab, tabs
from pages.work import overview, sampling

_TABS = (
    Tab("actions", "Actions", overview.render),
    Tab("sampling", "Sampling list", sampling.render),
)


def render(ctx: Context) -> Node:
    return tabs(ctx, _TABS)


def register(app: dash.Dash) -> None:
    components.work.register(app)
    sampling.register(app)


PAGE = Page("/work", "Work", render, register)
