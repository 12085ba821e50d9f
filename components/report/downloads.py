"""The one-click reports of the fleet, transformer and track record pages."""

import io
from collections.abc import Iterable

import dash
import flask
from dash import html

from analytics.errors import UserError
from analytics.fleet.access import Role
from analytics.fleet.core import FleetView
from analytics.fleet.verdict.track_record import Trial, finished_record
from analytics.fleet.work import FILTER_KEYS, Filter
from components import blocks
from components.callbacks import route
from components.context import Context, context
from components.figures.chart import file_name
from components.page import Node
from components.report import browser
from components.report.document import record_html, report_html
from components.report.forms import DOCUMENTS, FORMS, NEED_BROWSER, check_form, document_file
from components.report.workbook import assessment_csv, assessment_workbook

_LABELS = {"html": "Report", "pdf": "PDF", "docx": "Word", "xlsx": "Excel", "csv": "CSV"}
_ON_LETTER = ("-US", "-CA", "-MX")
_RECORD = "track-record"


def report_file(
    view: FleetView,
    unit: str | None,
    form: str,
    remark: str = "",
    *,
    letter: bool = False,
    chosen: Filter | None = None,
) -> bytes:
    """Of a unit, else of the `chosen` part of the fleet, else of all of it."""
    if form == "xlsx":
        return assessment_workbook(view, unit, chosen)
    if form == "csv":
        return assessment_csv(view, unit, chosen)
    return document_file(report_html(view, unit, remark, chosen), form, letter=letter)


def buttons(ctx: Context, unit: str | None) -> Node:
    """For a unit, or with none for the part of the fleet that the address's filter keeps."""
    if unit is not None:
        return _buttons(ctx, (*DOCUMENTS, "xlsx"), transformer=unit)
    try:
        Filter.of(ctx.params).checked(ctx.view)
    except UserError as error:
        return blocks.note(str(error))
    kept = {key: ctx.params.get(key) for key in FILTER_KEYS}
    return _buttons(ctx, FORMS, transformer=None, **kept)


def record_buttons(ctx: Context) -> Node:
    evidence = ctx.params.get("evidence")
    return _buttons(ctx, DOCUMENTS, transformer=None, of=_RECORD, evidence=evidence)


def _buttons(ctx: Context, forms: Iterable[str], **params: str | None) -> Node:
    able = browser.find_browser() is not None
    links = [
        blocks.download(_LABELS[form], ctx.href(f"/download/report.{form}", **params))
        for form in forms
        if able or form not in NEED_BROWSER
    ]
    needs = html.Span("PDF and Word need Chrome, Chromium or Edge on the server.", className="note")
    return html.Div(links if able else [*links, needs], className="buttons")


def register(app: dash.Dash) -> None:
    @route(app, f"/download/report.<any({', '.join(FORMS)}):form>", Role.VIEWER)
    def report(form: str) -> flask.Response:
        ctx = context(flask.request.query_string.decode(errors="replace"))
        if ctx.notices:
            raise UserError(" ".join(ctx.notices))
        check_form(form)
        view = ctx.view
        letter = (flask.request.accept_languages.best or "").endswith(_ON_LETTER)
        if ctx.params.get("of") == _RECORD:
            body, about = _record_file(ctx, form, letter), [view.name, _RECORD]
        elif ctx.unit:
            body, about = report_file(view, ctx.unit, form, letter=letter), [ctx.unit, "report"]
        else:
            chosen = Filter.of(ctx.params, ctx.actor.name).checked(view)
            body = report_file(view, None, form, letter=letter, chosen=chosen)
            about = [view.name, chosen.words, "report"]
        name = file_name(*about, f"{view.as_of:%Y-%m-%d}", "simulated" * (view.kind == "simulated"))
        return flask.send_file(io.BytesIO(body), as_attachment=True, download_name=f"{name}.{form}")


def _record_file(ctx: Context, form: str, letter: bool) -> bytes:
    if form not in DOCUMENTS:
        raise UserError("A track record comes as HTML, PDF or Word.")
    trial = Trial(gases_only=ctx.params.get("evidence") == "gases")
    page = record_html(ctx.view, finished_record(ctx.view, trial), gases_only=trial.gases_only)
    return document_file(page, form, letter=letter)
