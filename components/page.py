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
    """Details, listed under its content. Each has its own key, and opens in the content's place."""


def tabs(ctx: Context, options: Sequence[Tab], key: str = "tab") -> Node:
    """A row of tabs and the content of the one in the URL; only that one is computed.

    Return it as the whole page: the row then shares the title's line, above the finding.
    """
    allowed = _allowed(ctx, options)
    homes = {part.key: (tab, part) for tab in allowed for part in (tab, *_allowed(ctx, tab.more))}
    chosen, shown = homes[ctx.choice(key, homes)]

    def link(tab: Tab, look: str) -> Node:
        return dcc.Link(tab.label, href=ctx.href(None, **{key: tab.key}), className=look)

    links = [link(tab, "tab-link active" if tab is chosen else "tab-link") for tab in allowed]
    row = html.Nav(links, className="tab-row", **aria(label=f"Views: {chosen.label}"))
    content = listed(shown.render(ctx))
    if shown is not chosen:
        trail = [link(chosen, "back"), link(shown, "tab-link active")]
        content.insert(0, html.Nav(trail, className="trail", **aria(label="Where you are")))
    if more := [link(part, "tab-link") for part in _allowed(ctx, chosen.more) if part is not shown]:
        content.append(html.Nav(more, className="more", **aria(label="More detail")))
    # How to read a view comes after all of it.
    content.sort(key=lambda node: getattr(node, "className", None) == "how")
    return html.Div([row, html.Div(content, className="stack")], className="stack tabbed")


def listed(content: Node) -> list[Node]:
    return list(content) if isinstance(content, list) else [content]


def _allowed(ctx: Context, options: Sequence[Tab]) -> list[Tab]:
    return [tab for tab in options if ctx.actor.may(tab.role)]
