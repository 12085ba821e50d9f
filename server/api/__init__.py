"""`/api/v1`: post readings; read transformers, assessments and alarms; read and change work."""

from typing import Any

import dash
import flask

from analytics.fleet.access import Role
from components.callbacks import route
from components.context import url
from server.api import listing, openapi, readings, work

ROOT = "/api/v1"


def install(app: dash.Dash) -> None:
    route(app, f"{ROOT}/readings", Role.ENGINEER, methods=["POST"])(readings.post)
    for name in listing.PARAMETERS:
        route(app, f"{ROOT}/{name}", Role.WALL)(getattr(listing, name))
    for method, path, change in (
        ("POST", "actions", work.add_action),
        ("PATCH", "actions/<key>", work.change_action),
        ("POST", "acceptances", work.accept),
        ("DELETE", "acceptances", work.end_acceptance),
        ("POST", "selection", work.change_selection),
    ):
        route(app, f"{ROOT}/{path}", Role.ENGINEER, methods=[method])(change)
    route(app, f"{ROOT}/openapi.json", Role.WALL)(description)
    route(app, f"{ROOT}/", Role.WALL, strict_slashes=False)(index)
    route(app, "/api/<path:rest>", Role.WALL)(unknown)


def description() -> dict[str, Any]:
    return openapi.describe(url(ROOT))


def index() -> dict[str, str]:
    return {"openapi": url(f"{ROOT}/openapi.json")}


def unknown(rest: str) -> None:
    """Without this, Dash would answer a mistyped address with the dashboard and a 200."""
    if rest in ("v1/readings", "v1/selection"):
        flask.abort(405, ["POST"])
    flask.abort(404, f"There is no such address. They are listed in {index()['openapi']}.")
