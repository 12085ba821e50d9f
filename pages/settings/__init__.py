"""Settings: each fleet's limits and weights, and who may sign in."""

import dash

from analytics.fleet.access import Role
from components.context import Context
from components.page import Node, Page, Tab, tabs
from pages.settings import access, limits

TABS = (
    Tab("limits", "Limits and weights", limits.render),
    Tab("access", "Users and tokens", access.render, Role.ADMIN),
)


def render(ctx: Context) -> Node:
    return tabs(ctx, TABS)


def register(app: dash.Dash) -> None:
    limits.register(app)
    access.register(app)


PAGE = Page("/settings", "Settings", render, register)
