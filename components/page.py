"""What a module of `pages` offers, and the tabs that a page may be split into."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import dash
from dash import dcc, html

from analytics.fleet.access import Role
from components.attributes import aria
from components.context import Context

Node = Any
"""A Dash component, a text, None, or a list of these with no list inside it."""


@dataclass(frozen=True)
class Page:
    """`render` runs on every change of the URL. `register` adds callbacks and routes, once."""

    path: str
    title: str
    render: Callable[[Context], Node]
    register: Callable[[dash.Dash], None] | None = None


@dataclass(frozen=True)
class Tab:
    key: str
    label: str
    render: Callable[[Context], Node]
    role: Role = Role.VIEWER


def tabs(ctx: Context, options: Sequence[Tab], key: str = "tab") -> Node:
    """A row of tabs and the content of the one in the URL; only that one is computed."""
    allowed = {tab.key: tab for tab in options if ctx.actor.may(tab.role)}
    chosen = allowed[ctx.choice(key, allowed)]
    links = [
        dcc.Link(
            tab.label,
            href=ctx.href(None, **{key: tab.key}),
            className="tab-link active" if tab is chosen else "tab-link",
        )
        for tab in allowed.values()
    ]
    row = html.Nav(links, className="tab-row", **aria(label=f"Views: {chosen.label}"))
    return html.Div([row, html.Div(chosen.render(ctx), className="stack")], className="stack")
