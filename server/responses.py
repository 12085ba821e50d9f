"""What every answer shares: security headers, compression, and errors without tracebacks."""

import logging
import mimetypes
from typing import Any

import dash
import flask
from flask import request
from flask_compress import Compress
from werkzeug.exceptions import HTTPException

from analytics.errors import ConflictError, StoreUnavailableError, UserError
from server import origins

_log = logging.getLogger(__name__)

_CONTENT_POLICY = {
    "default-src": "'self'",
    # plotly and the grid set styles from script; exported plots pass through data and blob URLs.
    "style-src": "'self' 'unsafe-inline'",
    "img-src": "'self' data: blob:",
    "font-src": "'self' data:",
    "object-src": "'none'",
    "base-uri": "'none'",
    "form-action": "'self'",
    "frame-ancestors": "'self'",
}
# Python takes these from the Windows registry, where other programs change them, and under
# nosniff a browser uses no script or style of a wrong type.
_TYPES = {
    ".js": "text/javascript",
    ".mjs": "text/javascript",
    ".css": "text/css",
    ".html": "text/html",
    ".json": "application/json",
    ".map": "application/json",
    ".svg": "image/svg+xml",
    ".png": "image/png",
    ".ico": "image/x-icon",
    ".woff": "font/woff",
    ".woff2": "font/woff2",
    ".pdf": "application/pdf",
    ".csv": "text/csv",
    ".xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}


def install(app: dash.Dash) -> None:
    for ending, kind in _TYPES.items():
        mimetypes.add_type(kind, ending)
    # plotly's WebGL scatter plots, which long monitor series need, compile their code with eval.
    scripts = ["'self'", "'unsafe-eval'", *app.csp_hashes()]
    rules = _CONTENT_POLICY | {"script-src": " ".join(scripts)}
    headers = {
        "Content-Security-Policy": "; ".join(f"{name} {rule}" for name, rule in rules.items()),
        "X-Content-Type-Options": "nosniff",
        "Referrer-Policy": "same-origin",
        "Cross-Origin-Resource-Policy": "same-origin",
    }

    def secure(response: flask.Response) -> flask.Response:
        for name, value in headers.items():
            response.headers.setdefault(name, value)
        if "actor" in flask.g:
            response.headers.setdefault("Cache-Control", "no-store")
            response.cache_control.public, response.cache_control.private = False, True
        if origins.is_https():
            response.headers.setdefault("Strict-Transport-Security", "max-age=15552000")
        return response

    app.server.after_request(secure)
    app.server.config.update(COMPRESS_LEVEL=4, COMPRESS_ALGORITHM=["zstd", "gzip"])
    Compress(app.server)
    app.server.register_error_handler(Exception, _explain)


def problem(status: int, message: str, **details: Any) -> flask.Response:
    """JSON for the API, and plain text for everyone else."""
    if request.path.startswith("/api/"):
        response = flask.jsonify(error={"status": status, "message": message, **details})
    else:
        response = flask.Response(message, mimetype="text/plain")
    response.status_code = status
    if status == 401:
        response.headers["WWW-Authenticate"] = 'Bearer realm="Trafoscope"'
    if status == 503:
        response.headers["Retry-After"] = "10"
    return response


def _explain(error: Exception) -> flask.Response:
    if isinstance(error, UserError):
        statuses = {StoreUnavailableError: 503, ConflictError: 409}
        return problem(statuses.get(type(error), 400), str(error))
    if isinstance(error, MemoryError):
        return problem(503, "The server has not enough memory for this. Take less at a time.")
    if not isinstance(error, HTTPException):
        _log.error("%s %r failed", request.method, request.path, exc_info=error)
        return problem(500, "Something went wrong. The server's log has the cause.")
    message = error.description or error.name
    if error.code == 413 and request.max_content_length:
        message = f"The request is over the limit of {request.max_content_length:,} bytes."
    response = problem(error.code or 500, message)
    response.headers.extend(pair for pair in error.get_headers() if pair[0] != "Content-Type")
    return response
