"""The dashboard: `create_app()` builds it, and `python app.py` serves it."""

import importlib.util
import sys
from pathlib import Path

import dash
import flask

import server
from analytics.fleet.access import Role
from analytics.fleet.core import Workspace, offered
from analytics.fleet.work.alarms import start_watcher
from components import router
from components.callbacks import route

_INDEX = """<!DOCTYPE html>
<html lang="en">
<head>{%metas%}<title>{%title%}</title>{%favicon%}{%css%}</head>
<body>{%app_entry%}<footer>{%config%}{%scripts%}{%renderer%}</footer></body>
</html>"""


def create_app(db: str | Path | None = None, *, demo: bool = False, prefix: str = "") -> dash.Dash:
    """The Dash app on a store; its `server` is the WSGI application.

    `db` is a path or URL (by default TRAFOSCOPE_DB, else the user's data folder). With `demo`, a
    new store is filled with the demo. `prefix` is the path under which a proxy serves it.
    """
    workspace = Workspace(db, background=True)
    if demo:
        workspace.load_demo()
    prefix = f"/{prefix.strip('/')}".rstrip("/")
    app = dash.Dash(
        __name__,
        title="Trafoscope",
        update_title=None,
        index_string=_INDEX,
        assets_folder=str(Path(__file__).parent / "assets"),
        assets_ignore=r"^wall",
        requests_pathname_prefix=f"{prefix}/",
        routes_pathname_prefix="/",
        external_stylesheets=[
            f"{prefix}/bootstrap/bootstrap.min.css",
            f"{prefix}/bootstrap/font/bootstrap-icons.min.css",
        ],
        suppress_callback_exceptions=True,
    )
    app.server.config["PATH_PREFIX"] = prefix
    app.server.extensions["workspace"] = workspace
    app.server.extensions["watcher"] = start_watcher(workspace)
    _serve_bootstrap(app)
    router.install(app, offered("pages", "PAGE"))
    server.install(app)
    return app


def _serve_bootstrap(app: dash.Dash) -> None:
    """From the bootstrap-flask wheel, so that no page asks another host for anything."""
    package = importlib.util.find_spec("flask_bootstrap")
    assert package is not None and package.origin is not None
    folder = Path(package.origin).parent / "static" / "bootstrap5" / "css"

    @route(app, "/bootstrap/<path:name>", Role.PUBLIC)
    def bootstrap(name: str) -> flask.Response:
        return flask.send_from_directory(folder, name, max_age=86_400)


if __name__ == "__main__":
    import runpy

    sys.argv.insert(1, "serve")
    runpy.run_module("cli", run_name="__main__")
