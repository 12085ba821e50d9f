"""Draws the page that the URL names, and ties the controls to the URL."""

import logging
import time
from collections.abc import Sequence
from typing import Any
from urllib.parse import unquote

import dash
from dash import MATCH, ClientsideFunction, Input, Output, State, dcc, html

from analytics.errors import UserError
from analytics.fleet.access import Role
from components import blocks, progress, shell
from components.callbacks import callback
from components.context import Context, context, url
from components.old_tabs import followed
from components.page import Node, Page

_UNIT_PAGE = "/transformer"
_log = logging.getLogger(__name__)


def install(app: dash.Dash, pages: Sequence[Page]) -> None:
    app.layout = shell.frame()
    by_path = {page.path: page for page in pages}

    @callback(
        app,
        Role.VIEWER,
        [Output(name, "children") for name in ("page", "menu", "pickers", "account")],
        Output("drawn", "data"),
        Input("url", "pathname"),
        Input("url", "search"),
        Input("refresh", "data"),
        prevent_initial_call=False,
    )
    def draw(pathname: str | None, search: str | None, _: float | None) -> tuple[Any, ...]:
        path = (pathname or "/").removeprefix(url("")).rstrip("/") or "/"
        route, unit = path, None
        if path.startswith(f"{_UNIT_PAGE}/"):
            route, unit = _UNIT_PAGE, unquote(path.removeprefix(f"{_UNIT_PAGE}/"))
        ctx = followed(context(search, route, unit))
        page = by_path.get(route, _NOT_FOUND)
        drawn = {
            "title": " · ".join(filter(None, [page.title, ctx.unit, "Trafoscope"])),
            "url": f"{pathname or ''}{search or ''}",
            "fleet": ctx.params.get("fleet"),
            "at": time.time(),
        }
        content = [*shell.heading(ctx, page.title), *_content(page, ctx)]
        return content, shell.menu(ctx, route), shell.pickers(ctx), shell.account(ctx), drawn

    @callback(
        app,
        Role.VIEWER,
        Output({"url": "transformer"}, "options"),
        Input({"url": "transformer"}, "search_value"),
        State("url", "search"),
        State({"url": "transformer"}, "value"),
    )
    def find_units(typed: str | None, search: str | None, unit: str | None) -> list[Any]:
        return shell.picker_options(context(search, unit=unit), typed or "")

    _in_browser(app)
    progress.register(app)
    for page in pages:
        if page.register is not None:
            page.register(app)


def _content(page: Page, ctx: Context) -> list[Node]:
    try:
        content = page.render(ctx)
    except UserError as error:
        return [blocks.note(str(error), caution=True)]
    except Exception:
        _log.exception("The page %s failed", page.path)
        text = (
            "This page could not be drawn. Your data is unharmed; the server's log has the cause."
        )
        return [html.P(text, className="caution page-failed", role="alert")]
    return content if isinstance(content, list) else [content]


def _in_browser(app: dash.Dash) -> None:
    """The functions are in assets/navigation.js. An output next to its input stops Dash from
    calling back when a page merely appears."""

    def tie(function: str, *dependencies: Any) -> None:
        app.clientside_callback(
            ClientsideFunction("trafoscope", function), *dependencies, prevent_initial_call=True
        )

    control, chart = {"url": MATCH}, {"chart": MATCH}
    tie("controlChanged", Output(control, "persistence_type"), Input(control, "value"))
    tie(
        "pointClicked",
        Output(chart, "className"),
        Input(chart, "clickData"),
        State(chart, "figure"),
    )
    tie("showMessage", Input("message", "data"))
    tie("goTo", Input("destination", "data"))
    tie("pageDrawn", Input("drawn", "data"))


def _not_found(ctx: Context) -> Node:
    link = dcc.Link("Go to the fleet", href=ctx.href("/"))
    return blocks.card(None, html.P("There is no page at this address."), link)


_NOT_FOUND = Page("", "Page not found", _not_found)
