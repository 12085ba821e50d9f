"""The OpenAPI description, built from the same declarations as the answers."""

from typing import Any

from analytics.fleet import alarms
from analytics.fleet.assessment import RECORD_KEYS
from analytics.fleet.posting import TABLES, Column
from server.api import listing, readings

Schema = dict[str, Any]

_TEXT: Schema = {"type": "string"}
_WHOLE: Schema = {"type": "integer"}
_TEXTS: Schema = {"type": "array", "items": _TEXT}
_KIND: Schema = {"enum": ["user", "published", "simulated"]}
_PRIORITY: Schema = {"enum": list(alarms.PRIORITIES.values())}

_PARAMETERS: dict[str, tuple[Schema, str]] = {
    "fleet": (_TEXT, "Reading: one fleet only. Posting: the fleet for new transformers."),
    "transformer": (_TEXT, "Reading: one transformer only. Posting: for rows that name none."),
    "limit": (
        _WHOLE | {"minimum": 1, "maximum": listing.MOST, "default": listing.DEFAULT_LIMIT},
        "The most items on a page.",
    ),
    "offset": (_WHOLE | {"minimum": 0, "default": 0}, "The items to pass over."),
    "verdict": ({"enum": list(listing.VERDICTS)}, "This verdict only."),
    "as_of": (_TEXT | {"format": "date"}, "Use the readings up to the end of this day."),
    "state": ({"enum": list(alarms.STATES)}, "This state only."),
    "priority": (_PRIORITY, "This priority only."),
    "table": ({"enum": list(TABLES)}, "By default it is found from the columns."),
    "date_order": ({"enum": list(readings.DATE_ORDERS)}, "Which comes first in 03/05/2024."),
    "answer": (_TEXTS, "KEY=CHOICE, for a question that a 422 answer asked."),
    "filename": (_TEXT, "The name under which the import is listed."),
    "dry_run": ({"type": "boolean"}, "Report what would change, and store nothing."),
}
_LISTS = {
    "fleets": ("Fleet", "The fleets, the user's own first."),
    "transformers": ("Transformer", "The register, by fleet and name."),
    "assessments": ("Assessment", "Verdicts and reasons, by fleet and worst first."),
    "alarms": ("Alarm", "Alarms that are not closed, most pressing first."),
}
_ERRORS = {
    "400": "The request or its file cannot be used; the message says why.",
    "401": "No token, or one that is unknown or revoked.",
    "403": "The token's role does not allow this.",
    "503": "The store is out of reach or its disk is full. Nothing is half stored; try again.",
}


def describe(root: str) -> Schema:
    paths = {f"/{name}": {"get": _listing(name)} for name in _LISTS}
    return {
        "openapi": "3.1.0",
        "info": {
            "title": "Trafoscope",
            "version": "1",
            "description": "Times are UTC. A missing value is null. Keys may be added within v1.",
        },
        "servers": [{"url": root}],
        "security": [{"token": []}],
        "paths": paths | {"/readings": {"post": _posting()}},
        "components": {
            "securitySchemes": {"token": {"type": "http", "scheme": "bearer"}},
            "schemas": _answers() | {_row_name(table): _row(table) for table in TABLES},
        },
    }


def _listing(name: str) -> Schema:
    item, summary = _LISTS[name]
    page = dict.fromkeys(("total", "limit", "offset"), _WHOLE)
    page |= {"items": _array(_ref(item)), "next": _or_null("string")}
    if name == "assessments":
        page["pending"] = _TEXTS | {"description": "Evidence that is still being worked out."}
    return {
        "operationId": f"list_{name}",
        "summary": summary,
        "parameters": _parameters(listing.PARAMETERS[name]),
        "responses": _responses(_object(page), {"404": "There is no such fleet or transformer."}),
    }


def _posting() -> Schema:
    rows = _array({"anyOf": [_ref(_row_name(table)) for table in TABLES]})
    named = _object({"table": _PARAMETERS["table"][0], "rows": rows}) | {"required": ["rows"]}
    file = _TEXT | {"format": "binary"}
    bodies = {
        "application/json": {"oneOf": [rows, named]},
        "application/octet-stream": file,
        "multipart/form-data": _object({"file": _array(file)}),
    }
    errors = {
        "413": "The body is too large.",
        "422": "A file reads two ways (see `questions`), or every row was refused (`refused`).",
    }
    return {
        "operationId": "post_readings",
        "summary": "Import rows or files as one transaction. A repeat changes nothing.",
        "description": "Needs the role engineer. Check `refused` for rows and values left out.",
        "parameters": _parameters(readings.PARAMETERS),
        "requestBody": {
            "required": True,
            "content": {kind: {"schema": schema} for kind, schema in bodies.items()},
        },
        "responses": _responses(_ref("Import"), errors),
    }


def _answers() -> dict[str, Schema]:
    text, number = _or_null("string"), _or_null("number")
    numbers = ("hi", "vibration_h", "failure_probability", "short_circuit_risk", "dp")
    assessment = {key: number if key in numbers else text for key in RECORD_KEYS}
    assessment |= {"rank": _WHOLE, "dga_status": _or_null("integer"), "fleet_kind": _KIND}
    assessment |= {"verdict": _PARAMETERS["verdict"][0], "sudden_gassing": {"type": "boolean"}}
    assessment["own_fields"] = {"type": "object", "additionalProperties": _TEXT}
    assessment["provisional"] = {"type": "boolean"}
    alarm = dict.fromkeys(("fleet", "transformer", "message", "action"), _TEXT)
    alarm |= dict.fromkeys(("acknowledged_by", "shelved_by", "shelved_reason"), text)
    for time in ("raised_at", "cleared_at", "better_since", "acknowledged_at", "shelved_until"):
        alarm[time] = text | {"format": "date-time"}
    alarm |= {"id": _WHOLE, "occurrence": _WHOLE, "active": {"type": "boolean"}}
    alarm |= {"kind": {"enum": list(alarms.KINDS)}, "state": _PARAMETERS["state"][0]}
    counts = dict.fromkeys(("added", "updated", "unchanged"), _WHOLE)
    refusal = dict.fromkeys(("file", "sheet", "column", "value", "cause"), _TEXT) | {"row": _WHOLE}
    report = counts | dict.fromkeys(("skipped", "refused_rows", "refused_values"), _WHOLE)
    report |= dict.fromkeys(("new_transformers", "unused_columns", "notes"), _TEXTS)
    report |= {"import": _or_null("integer"), "fleet": _TEXT, "refused": _array(_object(refusal))}
    report["blanks"] = _or_null("string")
    report["tables"] = {"type": "object", "additionalProperties": _object(counts)}
    question = {"key": _TEXT, "text": _TEXT, "choices": {"type": "object"}}
    error = {"status": _WHOLE, "message": _TEXT, "questions": _array(_object(question))}
    nameplate = {column.name: _column(column) for column in TABLES["transformers"].columns}
    return {
        "Fleet": _object({"name": _TEXT, "kind": _KIND, "credit": _TEXT, "units": _WHOLE}),
        "Transformer": _object(nameplate | {"fleet_kind": _KIND}),
        "Assessment": _object(assessment),
        "Alarm": _object(alarm | {"priority": _PRIORITY, "fleet_kind": _KIND}),
        "Import": _object(report),
        "Error": _object({"error": _object(error | {"refused": report["refused"]})}),
    }


def _row_name(table: str) -> str:
    return f"{table.title().replace('_', '')}Row"


def _row(table: str) -> Schema:
    columns = [column for column in TABLES[table].columns if column.name != "qualifiers"]
    return _object({column.name: _column(column) for column in columns}) | {
        "title": TABLES[table].label,
        "required": [column.name for column in columns if column.required],
    }


def _column(column: Column) -> Schema:
    if column.name == "own_fields":
        return _or_null("object") | {"description": column.label, "additionalProperties": _TEXT}
    kinds = {"number": "number", "integer": "integer", "flag": "boolean"}
    schema = _or_null(kinds.get(column.kind, "string"))
    schema["description"] = ", ".join(filter(None, [column.label, column.unit]))
    if column.kind == "date":
        schema["description"] += " or time in ISO 8601; UTC unless it gives a zone"
    if column.choices:
        schema["enum"] = [*column.choices, None]
    limits = {"minimum": column.low, "maximum": column.high}
    return schema | {name: limit for name, limit in limits.items() if limit is not None}


def _parameters(names: tuple[str, ...]) -> list[Schema]:
    return [
        {"name": name, "in": "query", "schema": schema, "description": meaning}
        for name, (schema, meaning) in _PARAMETERS.items()
        if name in names
    ]


def _responses(success: Schema, errors: dict[str, str]) -> Schema:
    def answer(description: str, schema: Schema) -> Schema:
        return {"description": description, "content": {"application/json": {"schema": schema}}}

    failed = {status: answer(text, _ref("Error")) for status, text in (_ERRORS | errors).items()}
    return {"200": answer("Done.", success), **failed}


def _object(properties: dict[str, Schema]) -> Schema:
    return {"type": "object", "properties": properties}


def _array(items: Schema) -> Schema:
    return {"type": "array", "items": items}


def _or_null(kind: str) -> Schema:
    return {"type": [kind, "null"]}


def _ref(name: str) -> Schema:
    return {"$ref": f"#/components/schemas/{name}"}
