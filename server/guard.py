"""Runs before every request. A route or callback that states no role is refused to everyone."""

from urllib.parse import quote, urlencode

import dash
import flask
from flask import request
from werkzeug import Response

from analytics.fleet.access import Role
from components.callbacks import callback_roles, route_roles
from components.context import url
from server import identity, origins

CALLBACKS = "/_dash-update-component"

_DASH_ROUTES = {
    "/": Role.VIEWER,
    "/<path:path>": Role.VIEWER,
    "/_dash-layout": Role.VIEWER,
    "/_dash-dependencies": Role.VIEWER,
    CALLBACKS: Role.VIEWER,
    "/_dash-component-suites/<string:package_name>/<path:fingerprinted_path>": Role.PUBLIC,
    "/_favicon.ico": Role.PUBLIC,
    "/assets/<path:filename>": Role.PUBLIC,
}
_PUBLIC_BODY_BYTES = 16_384


def install(app: dash.Dash) -> None:
    for rule in app.server.url_map.iter_rules():
        if rule.rule in _DASH_ROUTES:
            route_roles(app).setdefault(rule.endpoint, _DASH_ROUTES[rule.rule])

    def guard() -> Response | None:
        origins.check_host()
        origins.check_origin()
        if request.url_rule is None:
            return None  # Flask answers 404 or 405.
        needed = _stated(route_roles(app), request.endpoint)
        if needed == Role.PUBLIC:
            request.max_content_length = _PUBLIC_BODY_BYTES
            return None
        if request.path == "/wall" and "token" in request.args:
            return _admit_wall()
        if (actor := identity.identify()) is None:
            return _ask_to_sign_in()
        flask.g.actor = actor
        if request.path == CALLBACKS and actor.may(needed):
            body = request.get_json(silent=True)
            needed = _stated(callback_roles(app), isinstance(body, dict) and body.get("output"))
        if request.method not in origins.READS:
            needed = max(needed, Role.VIEWER)
        if actor.may(needed):
            return None
        if actor.role == Role.WALL and _wants_a_page():
            return _ask_to_sign_in()
        have, need = actor.role.name.lower(), needed.name.lower()
        return flask.abort(403, f"This needs the role {need}; {actor.name} has the role {have}.")

    # Ahead of Dash's own hooks, so that nothing runs for a request that will be refused.
    app.server.before_request_funcs.setdefault(None, []).insert(0, guard)


def _stated(roles: dict[str, Role], name: object) -> Role:
    if not isinstance(name, str) or name not in roles:
        flask.abort(403, "Nobody may ask for this. After an upgrade, reload the page.")
    return roles[name]


def _admit_wall() -> Response:
    """Move the token into a cookie, so that it does not stay in the address bar."""
    if identity.wall_screen(request.args["token"]) is None:
        flask.abort(
            401, "This is no wall token, or it has been revoked. Ask an admin for a new one."
        )
    rest = urlencode([pair for pair in request.args.items() if pair[0] != "token"], quote_via=quote)
    return flask.redirect(url("/wall") + (f"?{rest}" if rest else ""))


def _wants_a_page() -> bool:
    for_programs = request.path.startswith(("/api/", "/_dash", "/metrics"))
    browser = "text/html" in request.headers.get("Accept", "")
    return request.method == "GET" and not for_programs and (browser or request.path == "/")


def _ask_to_sign_in() -> Response:
    if not _wants_a_page():
        flask.abort(401, "Sign in, or send a token in the header “Authorization: Bearer TOKEN”.")
    query = request.query_string.decode(errors="replace")
    here = quote(request.path) + (f"?{query}" if query else "")
    return flask.redirect(url("/login", next=None if here == "/" else here))
