"""The one-click reports of the fleet and transformer pages."""

import io

import dash
import flask
from dash import html

from analytics.errors import UserError
from analytics.fleet.access import Role
from analytics.fleet.core import FleetView
from components import blocks
from components.callbacks import route
from components.context import Context, context
from components.figures.chart import file_name
from components.page import Node
from components.report import browser
from components.report.document import report_html
from components.report.workbook import assessment_workbook

FORMS = ("html", "pdf", "xlsx")
_ON_LETTER = ("-US", "-CA", "-MX")


def report_file(
    view: FleetView, unit: str | None, form: str, remark: str = "", *, letter: bool = False
) -> bytes:
    """A PDF is on A4 or `letter`; the HTML leaves the paper to the print dialog."""
    if form == "xlsx":
        return assessment_workbook(view, unit)
    page = report_html(view, unit, remark)
    if form == "html":
        return page.encode()
    paper = f"<style>@page {{ size: {'letter' if letter else 'A4'}; }}</style>"
    return browser.printed(page.replace("</style>", f"</style>{paper}", 1))


def buttons(ctx: Context, unit: str | None) -> Node:
    labels = {"html": "Report", "pdf": "PDF" if browser.find_browser() else "", "xlsx": "Excel"}
    links = [
        blocks.download(label, ctx.href(f"/download/report.{form}", transformer=unit))
        for form, label in labels.items()
        if label
    ]
    return html.Div(links, className="buttons")


def register(app: dash.Dash) -> None:
    @route(app, f"/download/report.<any({', '.join(FORMS)}):form>", Role.VIEWER)
    def report(form: str) -> flask.Response:
        ctx = context(flask.request.query_string.decode(errors="replace"))
        if ctx.notices:
            raise UserError(" ".join(ctx.notices))
        mark = "simulated" if ctx.view.kind == "simulated" else ""
        name = file_name(ctx.unit or ctx.view.name, "report", f"{ctx.view.as_of:%Y-%m-%d}", mark)
        letter = (flask.request.accept_languages.best or "").endswith(_ON_LETTER)
        body = io.BytesIO(report_file(ctx.view, ctx.unit, form, letter=letter))
        return flask.send_file(body, as_attachment=True, download_name=f"{name}.{form}")
