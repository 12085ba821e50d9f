"""The OpenAPI description, made from the models in `schemas`."""

from typing import Any

from pydantic import TypeAdapter

from server.api import listing, readings, work_schemas

Schema = dict[str, Any]

_LISTS = {
    "fleets": "The fleets, the user's own first.",
    "transformers": "The register, by fleet and name.",
    "assessments": "Verdicts and reasons, by fleet and worst first.",
    "alarms": "Alarms that are not closed, most pressing first.",
    "actions": "Actions: those to review, then by due date, then those done.",
    "acceptances": "Accepted units, and those that have returned.",
    "due": "The sampling list, by fleet and site.",
}
# Path, method and name: the summary, the parameters, and the models of the body and the answer.
_CHANGES = {
    ("/actions", "post", "add_action"): ("Make an action.", ("fleet",), "NewAction", "Action"),
    ("/actions/{id}", "patch", "change_action"): (
        "Change or close an action.",
        (),
        "ActionChange",
        "Action",
    ),
    ("/acceptances", "post", "accept"): (
        "Accept a unit at its present level.",
        ("fleet",),
        "NewAcceptance",
        "Acceptance",
    ),
    ("/acceptances", "delete", "end_acceptance"): (
        "Withdraw a unit's acceptance.",
        ("fleet", "transformer"),
        "",
        "Changed",
    ),
    ("/selection", "post", "change_selection"): (
        "Assign, move or retire units, all or none.",
        ("fleet",),
        "Selection",
        "Changed",
    ),
}
_ERRORS = {
    "400": "The request or its file cannot be used; the message says why.",
    "401": "No token, or one that is unknown or revoked.",
    "403": "The token's role does not allow this.",
    "503": "The store is out of reach or its disk is full. Nothing is half stored; try again.",
}
_LIST_ERRORS = _ERRORS | {"404": "There is no such fleet or transformer."}
_POST_ERRORS = _ERRORS | {
    "413": "The body is too large.",
    "422": "A file reads two ways (see `questions`), or every row was refused (`refused`).",
}
_CHANGE_ERRORS = _ERRORS | {
    "404": "There is no such transformer or action.",
    "409": "Someone else changed it meanwhile.",
}
_ID = {"name": "id", "in": "path", "required": True, "schema": {"type": "string"}}
_FILE = {"type": "string", "format": "binary"}
_FORM = {"type": "object", "properties": {"file": {"type": "array", "items": _FILE}}}


def describe(root: str) -> Schema:
    from server.api import schemas  # A server that is never asked need not build the models.

    kinds = schemas.pages() | {
        "rows": schemas.rows(),
        "import": schemas.Import,
        "error": schemas.Error,
    }
    models = {model for change in _CHANGES.values() for model in change[2:] if model}
    kinds |= {model: getattr(work_schemas, model) for model in sorted(models)}
    found, shared = TypeAdapter.json_schemas(
        [(name, "validation", TypeAdapter(kind)) for name, kind in kinds.items()],
        ref_template="#/components/schemas/{model}",
    )
    json = {name: {"application/json": {"schema": schema}} for (name, _), schema in found.items()}
    query = schemas.Query.model_json_schema()["properties"]

    def operation(parameters: tuple[str, ...], answer: str, errors: dict[str, str]) -> Schema:
        return {
            "parameters": [
                {
                    "name": name,
                    "in": "query",
                    "schema": schema,
                    "description": schema["description"],
                }
                for name, schema in query.items()
                if name in parameters
            ],
            "responses": {"200": {"description": "Done.", "content": json[answer]}}
            | {
                code: {"description": why, "content": json["error"]} for code, why in errors.items()
            },
        }

    paths = {
        f"/{name}": {
            "get": {"operationId": f"list_{name}", "summary": summary}
            | operation(listing.PARAMETERS[name], name, _LIST_ERRORS)
        }
        for name, summary in _LISTS.items()
    }
    for (path, method, name), (summary, parameters, body, answer) in _CHANGES.items():
        change = operation(parameters, answer, _CHANGE_ERRORS)
        change["parameters"] += [_ID] * ("{id}" in path)
        change |= {"requestBody": {"required": True, "content": json[body]}} if body else {}
        about = {"operationId": name, "summary": summary, "description": "Needs the role engineer."}
        paths.setdefault(path, {})[method] = about | change
    files = {
        "application/octet-stream": {"schema": _FILE},
        "multipart/form-data": {"schema": _FORM},
    }
    post = {
        "operationId": "post_readings",
        "summary": "Import rows or files as one transaction. A repeat changes nothing.",
        "description": "Needs the role engineer. Check `refused` for rows and values left out.",
        "requestBody": {"required": True, "content": json["rows"] | files},
        **operation(readings.PARAMETERS, "import", _POST_ERRORS),
    }
    return {
        "openapi": "3.1.0",
        "info": {
            "title": "Trafoscope",
            "version": "1",
            "description": "Times are UTC. A missing value is null. Keys may be added within v1.",
        },
        "servers": [{"url": root}],
        "security": [{"token": []}],
        "paths": paths | {"/readings": {"post": post}},
        "components": {
            "securitySchemes": {"token": {"type": "http", "scheme": "bearer"}},
            "schemas": shared["$defs"],
        },
    }
