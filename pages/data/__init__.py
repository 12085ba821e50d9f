"""The Data page: bring files in, see and undo imports, take tables out."""

import dash

from analytics.fleet.access import Role
from components.context import Context
from components.page import Node, Page, Tab, tabs
from pages.data import editing, exports, history, importing, watched

_WATCHED = Tab("watched", "Watched folders", watched.render, Role.ENGINEER)
TABS = (
    Tab("import", "Import", importing.render, Role.ENGINEER, (editing.SAMPLE, _WATCHED)),
    *editing.TABS,
    Tab("history", "History", history.render, more=(editing.LOG,)),
    Tab("export", "Export and templates", exports.render),
)


def render(ctx: Context) -> Node:
    return tabs(ctx, TABS)


def register(app: dash.Dash) -> None:
    for module in (importing, history, exports, editing):
        module.register(app)


PAGE = Page("/data", "Data", render, register)
