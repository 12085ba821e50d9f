"""The frame round every page: side bar, pickers, theme switch and messages."""

from typing import Any

import dash_bootstrap_components as dbc
from dash import dcc, html

from analytics.fleet.access import LOCAL
from analytics.fleet.core import matching, name_on_site, wording
from components.attributes import aria
from components.blocks import note
from components.context import Context, url
from components.page import Node

# Path, label and Bootstrap icon; None draws a line.
_MENU = (
    ("/", "Fleet", "grid-3x3-gap"),
    ("/transformer", "Transformer", "box"),
    ("/work", "Work", "check2-square"),
    ("/alarms", "Alarms", "bell"),
    ("/planning", "Planning", "calendar-check"),
    ("/track-record", "Track record", "bullseye"),
    None,
    ("/dga", "Gases (DGA)", "triangle"),
    ("/vibration", "Vibration", "soundwave"),
    ("/health", "Health index", "heart-pulse"),
    ("/short-circuit", "Short circuit", "lightning"),
    ("/reliability", "Reliability", "hourglass-split"),
    None,
    ("/data", "Data", "database"),
    ("/settings", "Settings", "sliders"),
)
_MOST_OPTIONS = 100


def frame() -> Node:
    """What never changes. `page`, `menu`, `pickers` and `account` are filled for each URL."""
    brand = html.Div([_icon("activity"), html.Span("Trafoscope")], className="brand")
    theme = html.Button(
        _icon("circle-half"),
        className="btn btn-sm theme-button",
        title="Switch between light and dark",
        **aria(label="Switch between light and dark"),
    )
    top = html.Header(
        [html.Div(id="pickers", className="pickers"), html.Div(id="account"), theme],
        className="top-bar",
    )
    return html.Div(
        [
            dcc.Location(id="url", refresh=False),
            *(dcc.Store(id=name) for name in ("refresh", "message", "destination", "drawn")),
            html.Nav([brand, html.Div(id="menu")], className="side-bar", **aria(label="Pages")),
            html.Div([top, html.Main(id="page", className="stack")], className="content"),
        ],
        className="shell",
    )


def menu(ctx: Context, current: str) -> Node:
    def entry(path: str, label: str, icon: str) -> Node:
        return dcc.Link(
            [_icon(icon), html.Span(label)],
            href=ctx.href(path),
            title=label,
            className="menu-link active" if path == current else "menu-link",
        )

    wall = html.A(
        [_icon("display"), html.Span("Wall screen")],
        href=url("/wall", fleet=ctx.params.get("fleet")),
        title="Wall screen",
        className="menu-link",
    )
    return [*(entry(*item) if item else html.Hr() for item in _MENU), wall]


def pickers(ctx: Context) -> Node:
    marks = {"user": "", "published": " (published)", "simulated": " (demo)"}
    fleets = {info.name: info.name + marks[info.kind] for info in ctx.workspace.fleets()}
    fleet = dbc.Select(
        [
            {"value": name, "label": label}
            for name, label in (fleets or {ctx.view.name: "None yet"}).items()
        ],
        ctx.view.name,
        id={"url": "fleet"},
        size="sm",
    )
    unit = dcc.Dropdown(
        picker_options(ctx, ""), ctx.unit, id={"url": "transformer"}, placeholder="Search…"
    )
    return [
        html.Label([html.Span("Fleet"), fleet], className="picker"),
        html.Label([html.Span("Transformer"), unit], className="picker"),
    ]


def unit_options(ctx: Context, typed: str) -> list[str]:
    """The first matches only: the whole list of a large fleet would slow every page."""
    units = ctx.view.units
    if typed:
        units = units[matching(ctx.view, typed).to_numpy()]
    options = list(units[:_MOST_OPTIONS])
    return options if ctx.unit is None or ctx.unit in options else [ctx.unit, *options]


def picker_options(ctx: Context, typed: str) -> list[Any]:
    """With the name on site. The browser filters them again, by `search`."""
    units = unit_options(ctx, typed)
    names = ctx.view.register["local_name"].reindex(units).tolist()
    labels = (
        " · ".join(filter(None, [u, name_on_site(u, n)])) for u, n in zip(units, names, strict=True)
    )
    return [
        {"value": unit, "label": label, "search": f"{label} {typed}"}
        for unit, label in zip(units, labels, strict=True)
    ]


def account(ctx: Context) -> Node:
    if ctx.actor == LOCAL:
        return None
    return html.A(f"Sign out {ctx.actor.name}", href=url("/logout"), className="sign-out")


def heading(ctx: Context, title: str) -> list[Node]:
    """The page's title, with all that qualifies what stands under it."""
    marks: list[Node] = []
    # An import's preview shows the user's file, not the fleet.
    kind = "user" if ctx.path == "/data" and "upload" in ctx.params else ctx.view.kind
    if kind == "simulated":
        marks.append(html.Span("Simulated data", className="tag"))
    elif kind == "published":
        marks += [html.Span("Published case", className="tag"), note(ctx.view.credit)]
    if ctx.view.until is not None:
        marks += [
            html.Span(f"As it stood on {wording.day(ctx.view.until)}", className="tag past"),
            dcc.Link("Back to today", href=ctx.href(as_of=None)),
        ]
    row = html.Div([html.H1(title), *marks], className="page-head")
    return [row, *(note(text, caution=True) for text in ctx.notices)]


def _icon(name: str) -> Node:
    return html.I(className=f"bi bi-{name}", **aria(hidden="true"))
