"""Changing actions, acceptances and selections of units."""

from collections.abc import Callable, Sequence
from typing import Any, TypeVar

import flask
import pandas as pd
from flask import request
from pydantic import BaseModel, ValidationError

from analytics.errors import UserError
from analytics.fleet import work
from analytics.fleet.core import FleetView
from components.context import actor, workspace
from server.api import params
from server.api.work_schemas import ActionChange, NewAcceptance, NewAction, Selection

M = TypeVar("M", bound=BaseModel)
Record = dict[str, Any]


def add_action() -> Record:
    body = _body(NewAction)
    view, (unit,) = _units([body.transformer])
    key = work.add_action(
        view, unit, owner=body.owner, due=body.due, task=body.task, who=actor().name
    )
    return _one(view.name, work.list_actions, "id", key)


def change_action(key: str) -> Record:
    body, space = _body(ActionChange, ()), workspace()
    views = (space.view(info.name) for info in space.fleets())
    if (view := next((one for one in views if work.has_action(one, key)), None)) is None:
        flask.abort(404, f"There is no action “{key}”.")
    work.update_action(view, key, who=actor().name, **dict(body))
    return _one(view.name, work.list_actions, "id", key)


def accept() -> Record:
    body = _body(NewAcceptance)
    view, (unit,) = _units([body.transformer])
    work.accept(view, unit, reason=body.reason, review=body.review, who=actor().name)
    return _one(view.name, work.list_acceptances, "transformer", unit)


def end_acceptance() -> Record:
    params.allow(("fleet", "transformer"))
    if "transformer" not in request.args:
        raise UserError("Name the unit with the parameter “transformer”.")
    view, (unit,) = _units([request.args["transformer"]])
    work.end_acceptance(view, unit, who=actor().name)
    return {"transformers": 1}


def change_selection() -> Record:
    body, who = _body(Selection), actor().name
    view, units = _units(body.transformers)
    if body.do == "assign":
        count = work.assign(view, units, owner=body.owner, due=body.due, task=body.task, who=who)
    elif body.do == "move":
        count = work.move(view, units, body.place or "", body.name, who=who)
    else:
        count = work.retire(view, units, retired=body.do == "retire", who=who)
    return {"transformers": count}


def _body(model: type[M], parameters: Sequence[str] = ("fleet",)) -> M:
    params.allow(parameters)
    try:
        return model.model_validate_json(request.get_data().removeprefix(b"\xef\xbb\xbf"))
    except ValidationError as error:
        first = error.errors()[0]
        where = f"“{'.'.join(map(str, first['loc']))}”" if first["loc"] else "The body"
        raise UserError(f"{where}: {first['msg']}.") from None


def _units(names: Sequence[str]) -> tuple[FleetView, list[str]]:
    """The store's names for these units, and the first one's fleet."""
    space, fleet = workspace(), request.args.get("fleet")
    units = [space.unit_named(name, fleet) for name in names]
    if (home := space.fleet_of(units[0])) is None or fleet not in (None, home):
        flask.abort(404, f"There is no transformer named “{names[0]}”.")
    return space.view(home), units


def _one(fleet: str, listed: Callable[[FleetView], pd.DataFrame], key: str, value: str) -> Record:
    view = workspace().view(fleet)
    rows = listed(view).assign(fleet_kind=view.kind)
    return work.plain_records(rows[rows[key] == value], rows.columns)[0]
