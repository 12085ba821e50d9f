"""The HTTP side: who may ask, the API, metrics and the health check."""

from collections.abc import Iterable
from typing import Any

import dash

from server import api, guard, monitoring, responses, sign_in
from server.policy import from_environment

MAX_REQUEST_BYTES = 400 * 1024 * 1024
"""Room for the largest file that the Data page takes, which a browser sends in Base64."""


def install(app: dash.Dash) -> None:
    """The policy comes from the environment; `serve` replaces it in `config["POLICY"]`."""
    app.server.config.update(POLICY=from_environment(), MAX_CONTENT_LENGTH=MAX_REQUEST_BYTES)
    for part in (sign_in, api, monitoring, responses, guard):
        part.install(app)
    _accept_prefix(app)


def _accept_prefix(app: dash.Dash) -> None:
    """A proxy may pass the path prefix on or strip it."""
    prefix, application = app.server.config["PATH_PREFIX"], app.server.wsgi_app

    def unprefixed(environ: dict[str, Any], start_response: Any) -> Iterable[bytes]:
        path = environ.get("PATH_INFO", "")
        if path == prefix or path.startswith(f"{prefix}/"):
            environ["PATH_INFO"] = path.removeprefix(prefix) or "/"
        body: Iterable[bytes] = application(environ, start_response)
        return body

    if prefix:
        app.server.wsgi_app = unprefixed
