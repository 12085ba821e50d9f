"""POST /api/v1/readings."""

from dataclasses import asdict

import flask
import orjson
from flask import request

from analytics.errors import UserError
from analytics.fleet.intake import importing, posting
from analytics.fleet.intake.importing import UNATTENDED
from components.context import actor, workspace
from server.api import params
from server.responses import problem

PARAMETERS = ("table", "fleet", "transformer", "date_order", "answer", "filename", "dry_run")
DATE_ORDERS = ("day", "month")


def post() -> flask.Response:
    params.allow(PARAMETERS)
    files, answers, shift = _posted()
    try:
        report = importing.import_files(
            workspace(),
            files,
            who=actor().name,
            fleet=request.args.get("fleet"),
            transformer=request.args.get("transformer"),
            answers=UNATTENDED | answers | _answers(),
            dry_run=params.flag("dry_run"),
        )
    except importing.NeedsAnswerError as error:
        questions = [asdict(question) for question in error.questions]
        for question in questions:
            del question["flags"], question["details"]
        advice = "Post it again with answer=KEY=CHOICE in the query for each question."
        return problem(422, f"{error} {advice}", questions=questions)
    record = report.record()
    for refusal in record["refused"]:
        refusal["row"] += shift
    if record["refused"] and not (report.added or report.updated or report.unchanged):
        message = "Every row was refused, and nothing was stored."
        return problem(422, message, refused=record["refused"])
    return flask.jsonify(record)


def _posted() -> tuple[list[tuple[str, bytes]], dict[str, str], int]:
    """The files, the answers that their form implies, and what to add to their row numbers."""
    table = params.choice("table", posting.TABLES)
    answers = {"table": table} if table else {}
    name = request.args.get("filename") or "API post"
    if request.mimetype == "multipart/form-data":
        if request.form:
            raise UserError(f"Give “{next(iter(request.form))}” in the query, not as a form field.")
        sent = [file for _, file in request.files.items(multi=True)]
        return [(file.filename or name, file.read()) for file in sent], answers, 0
    data = request.get_data()
    # curl labels any body as a form unless it is told otherwise.
    looks_like_json = data.lstrip()[:2] in (b"[{", b'{"') and "filename" not in request.args
    if not (request.is_json or looks_like_json):
        return [(name, data)], answers, 0
    try:
        body = orjson.loads(data.removeprefix(b"\xef\xbb\xbf"))
    except orjson.JSONDecodeError as error:
        raise UserError(f"The body is not JSON: {error}.") from None
    text, answers = posting.as_file(body, table)
    return [(name, text)], answers, -1


def _answers() -> dict[str, str]:
    answers = {}
    for text in request.args.getlist("answer"):
        key, _, value = text.rpartition("=")
        if not key:
            raise UserError(f"Write an answer as answer=KEY=CHOICE, not “{text}”.")
        answers[key] = value
    order = params.choice("date_order", DATE_ORDERS)
    return answers | ({"date_order": order} if order else {})
