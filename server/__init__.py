"""The HTTP side: who may ask, the API and the health check."""

import dash
import flask

from analytics.errors import UserError
from analytics.fleet.actors import LOCAL


def install(app: dash.Dash) -> None:
    @app.server.before_request
    def identify() -> None:
        flask.g.actor = LOCAL

    @app.server.errorhandler(UserError)
    def refuse(error: UserError) -> flask.Response:
        return flask.Response(str(error), 400, mimetype="text/plain")
