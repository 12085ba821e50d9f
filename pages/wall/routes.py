"""The wall's page and files, the address that it polls, and its plots."""

import hashlib
import importlib.util
import json
from pathlib import Path

import dash
import flask
from plotly.io.json import to_json_plotly

from analytics.errors import StoreUnavailableError
from analytics.fleet.access import Role
from analytics.fleet.core import FleetView, Workspace
from analytics.fleet.work import alarms
from components.callbacks import route
from components.context import url, workspace
from pages.wall.content import wall_content
from pages.wall.plots import wall_plot

_ASSETS = Path(__file__).parents[2] / "assets"
_PAGE = Path(__file__).with_name("page.html")


def register(app: dash.Dash) -> None:
    files = {name: _ASSETS / name for name in ("theme.css", "wall.css", "wall.js")}
    files["plotly.js"] = _plotly_js()
    build = _build([_PAGE, *files.values()])

    @route(app, "/wall", Role.WALL)
    def wall() -> flask.Response:
        page = flask.render_template_string(
            _PAGE.read_text(encoding="utf-8"), base=url("/wall"), build=build, theme=_theme()
        )
        return flask.Response(page, headers={"Cache-Control": "no-store"})

    @route(app, "/wall/files/<name>", Role.WALL)
    def wall_file(name: str) -> flask.Response:
        return flask.send_file(files.get(name) or flask.abort(404), max_age=86_400)

    @route(app, "/wall/state", Role.WALL)
    def wall_state() -> flask.Response:
        """The content only if it differs from the `version` that the screen already shows."""
        asked = flask.request.args
        try:
            version, content = _content(workspace().view(asked.get("fleet") or None))
        except StoreUnavailableError as error:
            return flask.Response(str(error), 503, mimetype="text/plain")
        content = "null" if asked.get("version") == version else content
        return _json(f'{{"build": "{build}", "version": "{version}", "content": {content}}}')

    @route(app, "/wall/plot", Role.WALL)
    def plot() -> flask.Response:
        view = workspace().view(flask.request.args.get("fleet") or None)
        unit, theme = flask.request.args.get("unit", ""), _theme()
        chart = view.memo(
            ("wall plot", unit, theme), lambda: to_json_plotly(wall_plot(view, unit, theme))
        )
        return _json(chart)


def _json(text: str) -> flask.Response:
    return flask.Response(text, mimetype="application/json", headers={"Cache-Control": "no-store"})


def _theme() -> str:
    return "light" if flask.request.args.get("theme") == "light" else "dark"


def _content(view: FleetView) -> tuple[str, str]:
    """Worked out again only when data or alarms change, or once a minute as monitors age."""
    site = flask.request.args.get("site") or None
    watching = flask.current_app.extensions["watcher"].is_watching(view.name)
    stamp = (alarms.alarms_version(Workspace.of(view)), view.as_of.floor("min"), watching)
    kept: dict[object, tuple[str, str]] = view.memo(("wall", site), dict)
    if (found := kept.get(stamp)) is None:
        content = wall_content(view, site, watching)
        text = json.dumps(content)
        found = (hashlib.sha256(text.encode()).hexdigest()[:16], text)
        kept.clear()
        if not content["pending"]:
            kept[stamp] = found
    return found


def _plotly_js() -> Path:
    package = importlib.util.find_spec("plotly")
    assert package is not None and package.origin is not None
    return Path(package.origin).parent / "package_data" / "plotly.min.js"


def _build(paths: list[Path]) -> str:
    """Changes with an upgrade, which tells open screens to load themselves again."""
    digest = hashlib.sha256()
    for path in paths:
        digest.update(path.read_bytes())
    return digest.hexdigest()[:16]
