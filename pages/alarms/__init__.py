"""Alarms: what is new, what has been seen, and who did what."""

import dash

from analytics.fleet.access import Role
from components import blocks
from components.context import Context
from components.page import Node, Page, Tab, tabs
from pages.alarms import actions, current, history, mail, webhook


def render(ctx: Context) -> Node:
    if ctx.view.kind == "published":
        return blocks.finding(
            "Published cases raise no alarms.",
            detail="They are figures from a paper, not plant in service. Choose another fleet.",
        )
    return tabs(
        ctx,
        [
            Tab("current", "Current", current.render),
            Tab("history", "History", history.render),
            Tab("mail", "E-mail", mail.render, Role.ADMIN),
            Tab("webhook", "Webhook", webhook.render, Role.ADMIN),
        ],
    )


def register(app: dash.Dash) -> None:
    actions.register(app)
    mail.register(app)
    webhook.register(app)


PAGE = Page("/alarms", "Alarms", render, register)
