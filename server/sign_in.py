"""The pages for signing in and out and for changing one's password."""

from datetime import timedelta
from typing import Any

import dash
import flask
from flask import request
from werkzeug import Response

from analytics.errors import StoreUnavailableError, UserError
from analytics.fleet.access import (
    SESSION_LIFE,
    SHORTEST_PASSWORD,
    Role,
    SignInError,
    ThrottledError,
)
from components.callbacks import route
from components.context import url
from server import identity, origins
from server.identity import SESSION_COOKIE, accounts


def install(app: dash.Dash) -> None:
    app.server.register_blueprint(flask.Blueprint("sign_in", __name__, template_folder="templates"))
    for rule, view in {"/login": login, "/logout": logout, "/password": password}.items():
        route(app, rule, Role.PUBLIC, methods=["GET", "POST"])(view)


def login() -> Response:
    if origins.is_local() or identity.proxy_user():
        return flask.redirect(_destination())
    if request.method != "POST":
        return _page("login", nobody=accounts().users().empty)
    try:
        return _enter(request.form.get("password", ""))
    except UserError as error:
        return _refused("login", error)


def password() -> Response:
    if request.method != "POST":
        return _page("password")
    name, old, new, again = (
        request.form.get(key, "") for key in ("name", "password", "new", "again")
    )
    try:
        if new != again:
            raise UserError("The two new passwords differ.")
        name = accounts().verify(name, old, origins.client_address())
        accounts().set_password(name, new, who=name)
        return _enter(new)
    except UserError as error:
        return _refused("password", error)


def logout() -> Response:
    if identity.proxy_user():
        return _page("proxy")
    # A link on another site must not sign anyone out, so from there it asks first.
    if request.method != "POST" and not origins.is_ours(request.referrer or ""):
        return _page("logout")
    if (key := request.cookies.get(SESSION_COOKIE)) and accounts().by_session(key):
        accounts().sign_out(key)
    response = flask.make_response(flask.redirect(url("/login"), 303))
    return identity.set_cookie(response, SESSION_COOKIE, "", timedelta(0))


def _enter(secret: str) -> Response:
    key = accounts().sign_in(request.form.get("name", ""), secret, origins.client_address())
    response = flask.make_response(flask.redirect(_destination(), 303))
    return identity.set_cookie(response, SESSION_COOKIE, key, SESSION_LIFE)


def _destination() -> str:
    """Only a path on this server; browsers read "//" and "/\\" as the start of another."""
    path = request.args.get("next", "/")
    ours = path.startswith("/") and path[1:2] not in ("/", "\\") and path.isprintable()
    return url(path if ours else "/")


def _refused(form: str, error: UserError) -> Response:
    response = _page(form, problem=str(error))
    statuses = {SignInError: 401, ThrottledError: 429, StoreUnavailableError: 503}
    response.status_code = statuses.get(type(error), 400)
    if isinstance(error, ThrottledError):
        response.headers["Retry-After"] = str(error.seconds)
    return response


def _page(form: str, **values: Any) -> Response:
    page = flask.render_template(
        "sign_in.html",
        form=form,
        base=url(""),
        name=request.form.get("name", ""),
        theme="dark" if request.cookies.get("theme") == "dark" else "light",
        shortest=SHORTEST_PASSWORD,
        **values,
    )
    return flask.Response(page, headers={"Cache-Control": "no-store"})
