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
    more: tuple["Tab", ...] = ()
    """Sections folded under its content. Each opens by its own key, and is computed only then."""


def tabs(ctx: Context, options: Sequence[Tab], key: str = "tab") -> Node:
    """A row of tabs and the content of the one in the URL; only that one is computed."""
    allowed = [tab for tab in options if ctx.actor.may(tab.role)]
    homes = {part.key: tab for tab in allowed for part in (tab, *_sections(ctx, tab))}
    asked = ctx.choice(key, homes)
    chosen = homes[asked]
    links = [
        dcc.Link(
            tab.label,
            href=ctx.href(None, **{key: tab.key}),
            className="tab-link active" if tab is chosen else "tab-link",
        )
        for tab in allowed
    ]
    row = html.Nav(links, className="tab-row", **aria(label=f"Views: {chosen.label}"))
    content = _listed(chosen.render(ctx))
    # How to read a view comes after all of it.
    last = [node for node in content if getattr(node, "className", None) == "how"]
    content = [node for node in content if not any(node is how for how in last)]
    for section in _sections(ctx, chosen):
        is_open = section.key == asked
        href = ctx.href(None, **{key: chosen.key if is_open else section.key})
        link = dcc.Link(section.label, href=href, className="tab-link" + " active" * is_open)
        inside = _listed(section.render(ctx)) if is_open else []
        content.append(html.Section([html.H2(link), *inside], className="stack fold"))
    return html.Div([row, html.Div(content + last, className="stack")], className="stack tabbed")


def _sections(ctx: Context, tab: Tab) -> list[Tab]:
    return [section for section in tab.more if ctx.actor.may(section.role)]


def _listed(content: Node) -> list[Node]:
    return content if isinstance(content, list) else [content]
