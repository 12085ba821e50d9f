"""The control-room wall: a plain page with its own small script, so that it can run for months."""

from dash import html

from components.context import Context, url
from components.page import Node, Page
from pages.wall.routes import register


def _link(ctx: Context) -> Node:
    """The server answers /wall itself; only a link inside the dashboard ends up here."""
    return html.A("Open the wall screen", href=url("/wall", fleet=ctx.params.get("fleet")))


PAGE = Page("/wall", "Wall screen", _link, register)
