"""The Import tab: drop files, check what was understood, correct it, import."""

import contextlib
from collections.abc import Mapping
from typing import Any

import dash
import flask
from dash import ALL, MATCH, Input, Output, State, dcc, html

from analytics.errors import UserError
from analytics.fleet.access import Role
from analytics.fleet.intake.importing import MAX_UPLOAD_BYTES, MEGABYTE, Upload, too_large
from components import blocks
from components.attributes import aria, data_attributes
from components.callbacks import callback, go_to, notify, refresh, route
from components.context import Context, context, url
from components.page import Node
from components.progress import work_progress
from pages.data import preview
from pages.data.exports import attachment

# Where tables that belong to a whole fleet are seen; all others open the fleet itself.
_SHOWN_ON = {
    "lifetimes": "/reliability",
    "fault_cases": "/reliability",
    "health_by_age": "/health",
    "network": "/short-circuit",
}


def render(ctx: Context) -> Node:
    if "upload" not in ctx.params:
        return _start(ctx)
    try:
        upload = Upload(ctx.params["upload"])
    except UserError as error:
        return [blocks.note(str(error), caution=True), *_start(ctx)]
    storing = upload.storing(ctx.workspace)
    if storing and storing.done:
        _finish(ctx, upload, storing.result)
        return blocks.finding("Imported.")
    if storing and storing.status == "running":
        return work_progress(storing, "Importing")
    work = upload.preview(ctx.workspace, _own_fleet(ctx))
    if not work.done:
        return [work_progress(work, "Reading the files"), html.Div(preview.discard_button())]
    stopped = storing and f"Nothing was stored: {storing.message or 'the import was cancelled.'}"
    return [stopped and blocks.note(stopped, caution=True), *preview.render(upload, work.result)]


def _own_fleet(ctx: Context) -> str | None:
    """New units join the fleet on screen, unless that is the demo."""
    own = [info.name for info in ctx.workspace.fleets() if info.kind == "user"]
    return ctx.view.name if ctx.view.name in own else None


def _start(ctx: Context) -> list[Node]:
    inside = [
        html.I(className="bi bi-upload", **aria(hidden="true")),
        html.P("Drop files here, or click to choose them", className="lead-line"),
        html.P(
            f"CSV, text, Excel or OpenDocument; vibration recordings; networks. Several at once, "
            f"up to {MAX_UPLOAD_BYTES // MEGABYTE} MB.",
            className="note",
        ),
        html.Progress(max="1", hidden=True, title="Uploading"),
    ]
    # assets/upload.js takes the files from this control and streams them to `receive`.
    zone = html.Label(
        dcc.Upload(
            inside, multiple=True, className="drop-target", className_active="drop-target over"
        ),
        className="drop-zone",
        **data_attributes(
            post=url("/upload"),
            then=ctx.href(None, upload=None),
            limit=MAX_UPLOAD_BYTES,
            too_large=too_large(),
        ),
    )
    return [
        blocks.finding(
            "Drop in a lab file as it is.",
            detail="You see what was understood, and what would change, before anything is stored.",
        ),
        zone,
        blocks.columns(
            _explained(
                "What it reads",
                "Gas and oil tests, monitor exports, vibration surveys, load, events, fault "
                "currents and the register, with a row a sample, a row a test or dates across.",
            ),
            _explained(
                "What it asks",
                "Whatever reads two ways, such as 03/04/2025, or furan with no unit. Your "
                "corrections are remembered for files with the same headers.",
            ),
            _explained(
                "What stays safe",
                "Bad cells are listed and the rest is kept. Importing a file twice changes "
                "nothing, and History undoes any import.",
            ),
            split="thirds",
        ),
    ]


def _explained(title: str, text: str) -> Node:
    return blocks.card(title, html.P(text))


def _finish(ctx: Context, upload: Upload, outcome: Mapping[str, Any]) -> None:
    upload.discard()
    notify(f"Imported into {outcome['fleet']}: {outcome['summary']}.")
    pages = {_SHOWN_ON.get(table, "/") for table in outcome["tables"]}
    page = pages.pop() if len(pages) == 1 else "/"
    go_to(ctx.href(page, fleet=outcome["fleet"], transformer=None, as_of=None))


def _opened(search: str) -> tuple[Context, Upload]:
    ctx = context(search, "/data")
    return ctx, Upload(ctx.params.get("upload", ""))


def register(app: dash.Dash) -> None:
    search = State("url", "search")

    @route(app, "/upload", Role.ENGINEER, methods=["POST"])
    def receive() -> flask.Response:
        request = flask.request
        token = request.args.get("upload")
        upload = Upload(token) if token else Upload.begin()
        upload.add(request.args.get("name", ""), request.stream)
        return flask.jsonify(upload=upload.token)

    @route(app, "/download/refused/<token>.csv", Role.ENGINEER)
    def refused(token: str) -> flask.Response:
        return attachment(Upload(token).refused(), "refused.csv")

    for kind in (preview.CHOSEN, preview.TYPED):
        _register_answers(app, kind)

    @callback(
        app,
        Role.ENGINEER,
        Output("import-store", "disabled"),
        Input("import-store", "n_clicks"),
        State({preview.TYPED: ALL}, "value"),
        State({preview.TYPED: ALL}, "placeholder"),
        search,
        running=[(Output("import-store", "children"), "Importing…", "Import")],
    )
    def store(_: int, typed: list[str | None], shown: list[str], query: str) -> bool:
        ctx, upload = _opened(query)
        # A name typed just before the click may not have been sent yet.
        for box, text, before in zip(dash.ctx.states_list[0], typed, shown, strict=True):
            if text and text != before:
                upload.answer({preview.key_of(box["id"]): text})
        work = upload.store(ctx.workspace, _own_fleet(ctx), ctx.actor.name)
        if work.done:
            _finish(ctx, upload, work.result)
        else:
            refresh()
        return True

    @callback(
        app,
        Role.ENGINEER,
        Output("import-discard", "disabled"),
        Input("import-discard", "n_clicks"),
        search,
    )
    def discard(_: int, query: str) -> bool:
        with contextlib.suppress(UserError):
            _opened(query)[1].discard()
        go_to(context(query, "/data").href(None, upload=None))
        return True

    reset = {"import-reset": MATCH}

    @callback(app, Role.ENGINEER, Output(reset, "disabled"), Input(reset, "n_clicks"), search)
    def start_over(_: int, query: str) -> bool:
        ctx, upload = _opened(query)
        upload.reset(ctx.workspace, dash.ctx.triggered_id["import-reset"], ctx.actor.name)
        refresh()
        return False


def _register_answers(app: dash.Dash, kind: str) -> None:
    control = {kind: MATCH}

    @callback(
        app, Role.ENGINEER, Output(control, "name"), Input(control, "value"), State("url", "search")
    )
    def answer(value: str | None, query: str) -> Any:
        # The box also reports when a click on Import takes the focus, by when the upload is gone.
        with contextlib.suppress(UserError):
            _opened(query)[1].answer({preview.key_of(dash.ctx.triggered_id): str(value or "")})
            refresh()
        return dash.no_update
