"""Settings: each fleet's limits and weights, and who may sign in."""

import dash

from components.context import Context
from components.page import Node, Page, Tab, tabs
from pages.settings import limits


def render(ctx: Context) -> Node:
    return tabs(ctx, [Tab("limits", "Limits and weights", limits.render)])


def register(app: dash.Dash) -> None:
    limits.register(app)


PAGE = Page("/settings", "Settings", render, register)
