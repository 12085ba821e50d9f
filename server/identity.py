"""Who makes a request: by token, by being at the machine, by a proxy's word or by cookie."""

from datetime import timedelta

import flask
from flask import request

from analytics.fleet.access import LOCAL, Accounts, Actor, Role
from components.context import url, workspace
from server import origins
from server.policy import policy

SESSION_COOKIE = "trafoscope_session"
WALL_COOKIE = "trafoscope_wall"
WALL_COOKIE_LIFE = timedelta(days=365)


def accounts() -> Accounts:
    return Accounts.of(workspace())


def identify() -> Actor | None:
    scheme, _, token = request.headers.get("Authorization", "").partition(" ")
    if scheme.lower() == "bearer":
        return accounts().by_token(token.strip()) or flask.abort(
            401, "This token is unknown or has been revoked."
        )
    if origins.is_local():
        return LOCAL
    if name := proxy_user():
        return accounts().by_proxy(name)
    if (key := request.cookies.get(SESSION_COOKIE)) and (user := accounts().by_session(key)):
        return user
    return wall_screen(request.cookies.get(WALL_COOKIE))


def proxy_user() -> str:
    header = policy().user_header
    if not header or not policy().trusts(request.remote_addr):
        return ""
    # WSGI hands headers over as Latin-1, and proxies send names as UTF-8.
    return request.headers.get(header, "").encode("latin-1").decode(errors="replace").strip()


def wall_screen(token: str | None) -> Actor | None:
    """Only a wall token may travel in an address or a cookie."""
    screen = accounts().by_token(token) if token else None
    if token is None or screen is None or screen.role != Role.WALL:
        return None

    @flask.after_this_request
    def renew(response: flask.Response) -> flask.Response:
        return set_cookie(response, WALL_COOKIE, token, WALL_COOKIE_LIFE)

    return screen


def set_cookie(response: flask.Response, name: str, value: str, life: timedelta) -> flask.Response:
    response.set_cookie(
        name,
        value,
        max_age=life,
        path=url("") or "/",
        secure=origins.is_https(),
        httponly=True,
        samesite="Lax",
    )
    return response
