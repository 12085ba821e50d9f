"""Alarms: what is new, what has been seen, and who did what."""

import dash

from analytics.fleet.access import Role
from components import blocks
from components.context import Context
from components.page import Node, Page, Tab, tabs
from pages.alarms import actions, current, history, mail, webhook

_SENDING = (
    Tab("mail", "Send by e-mail", mail.render, Role.ADMIN),
    Tab("webhook", "Send to a webhook", webhook.render, Role.ADMIN),
)
_TABS = (
    Tab("current", "Current", current.render, more=_SENDING),
    Tab("history", "History", history.render),
)


def render(ctx: Context) -> Node:
    if ctx.view.kind == "published":
        return blocks.finding(
            "Published cases raise no alarms.",
            detail="They are figures from a paper, not plant in service. Choose another fleet.",
        )
    return tabs(ctx, _TABS)


def register(app: dash.Dash) -> None:
    actions.register(app)
    mail.register(app)
    webhook.register(app)


PAGE = Page("/alarms", "Alarms", render, register)
