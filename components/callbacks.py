"""Callbacks and routes that state the role they need, and what a callback can tell the browser."""

import functools
import logging
import time
from collections.abc import Callable
from typing import Any, Literal, TypeVar

import dash
from dash.exceptions import PreventUpdate

from analytics.errors import UserError
from analytics.fleet.access import Role

F = TypeVar("F", bound=Callable[..., Any])

UNEXPECTED = "Something went wrong, and nothing was changed. The server's log has the cause."

_log = logging.getLogger(__name__)


def callback_roles(app: dash.Dash) -> dict[str, Role]:
    """The role for each callback, by the `output` that its requests name."""
    roles: dict[str, Role] = app.server.extensions.setdefault("callback_roles", {})
    return roles


def route_roles(app: dash.Dash) -> dict[str, Role]:
    """The role for each Flask endpoint."""
    roles: dict[str, Role] = app.server.extensions.setdefault("route_roles", {})
    return roles


def callback(app: dash.Dash, role: Role, *dependencies: Any, **options: Any) -> Callable[[F], F]:
    """`app.callback` for a role. It skips the initial call, and shows any error as a message."""

    def register(function: F) -> F:
        @functools.wraps(function)
        def guarded(*args: Any, **kwargs: Any) -> Any:
            try:
                return function(*args, **kwargs)
            except PreventUpdate:
                raise
            except UserError as error:
                notify(str(error), "problem")
            except Exception:
                _log.exception("Callback %s failed", function.__name__)
                notify(UNEXPECTED, "problem")
            return dash.no_update if dash.ctx.outputs_list else None

        known = set(app.callback_map)
        app.callback(*dependencies, **({"prevent_initial_call": True} | options))(guarded)
        (added,) = set(app.callback_map) - known
        callback_roles(app)[added] = role
        return function

    return register


def route(app: dash.Dash, rule: str, role: Role, **options: Any) -> Callable[[F], F]:
    """`Flask.route` for a role. A UserError becomes a plain 400 answer."""

    def register(function: F) -> F:
        endpoint = f"{function.__module__}:{function.__name__}".replace(".", "_")
        app.server.add_url_rule(rule, endpoint, function, **options)
        route_roles(app)[endpoint] = role
        return function

    return register


def notify(text: str, kind: Literal["done", "problem"] = "done") -> None:
    """Show a message. A problem stays until it is closed."""
    dash.set_props("message", {"data": {"text": text, "kind": kind, "at": time.time()}})


def refresh() -> None:
    """Draw the page again, after a change to what it shows."""
    dash.set_props("refresh", {"data": time.time()})


def go_to(href: str) -> None:
    """Open one of our pages, as a click on a link would."""
    dash.set_props("destination", {"data": {"href": href, "at": time.time()}})
