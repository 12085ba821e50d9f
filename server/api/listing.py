"""The lists that the API gives, a page at a time."""

from collections.abc import Callable
from dataclasses import asdict
from typing import Any

import flask
import pandas as pd
from flask import request

from analytics.fleet import work
from analytics.fleet.core import FleetView
from analytics.fleet.evidence import Verdict
from analytics.fleet.intake import TABLES, own_fields
from analytics.fleet.verdict import assessment_of
from analytics.fleet.work import alarms as alarm_lists
from components.context import url, workspace
from server.api import params

DEFAULT_LIMIT, MOST = 100, 1000
VERDICTS = tuple(verdict.label for verdict in Verdict)
_FILTERS = ("fleet", "transformer", "limit", "offset")
PARAMETERS = {
    "fleets": ("limit", "offset"),
    "transformers": _FILTERS,
    "assessments": (*_FILTERS, "verdict", "as_of"),
    "alarms": (*_FILTERS, "state", "priority"),
    "actions": (*_FILTERS, "action_state", "owner", "overdue"),
    "acceptances": _FILTERS,
    "due": (*_FILTERS, "within", "as_of"),
}

Page = dict[str, Any]


def fleets() -> Page:
    params.allow(PARAMETERS["fleets"])
    return _page([pd.DataFrame(map(asdict, workspace().fleets()))], _plain)


def transformers() -> Page:
    params.allow(PARAMETERS["transformers"])
    columns = list(TABLES["transformers"].names)
    parts = [view.register.reset_index()[columns].assign(fleet_kind=view.kind) for view in _views()]
    return _page([_where(rows) for rows in parts], _nameplates)


def assessments() -> Page:
    params.allow(PARAMETERS["assessments"])
    verdict = params.choice("verdict", VERDICTS)
    views = _views(params.date("as_of"))
    pending = [text for view in views for text in assessment_of(view).pending]
    parts = [_where(work.units_with_work(view), verdict=verdict) for view in views]
    return _page(parts, work.records_with_work) | {"pending": pending}


def alarms() -> Page:
    params.allow(PARAMETERS["alarms"])
    state = params.choice("state", alarm_lists.STATES)
    priority = params.choice("priority", list(alarm_lists.PRIORITIES.values()))
    kinds = {view.name: view.kind for view in _views()}
    rows = alarm_lists.list_alarms(workspace(), request.args.get("fleet"))
    rows = _where(rows.assign(fleet_kind=rows["fleet"].map(kinds)), state=state, priority=priority)
    return _page([rows], alarm_lists.alarm_records)


def actions() -> Page:
    params.allow(PARAMETERS["actions"])
    state, parts = params.choice("action_state", work.ACTION_STATES), []
    for view in _views():
        rows = work.list_actions(view).assign(fleet_kind=view.kind)
        if (owner := request.args.get("owner")) is not None:
            rows = rows[work.is_mine(rows["owner"], owner)]
        if "overdue" in request.args:
            rows = rows[rows["overdue"] == params.flag("overdue")]
        parts.append(_where(rows, state=state))
    return _page(parts, _dated)


def acceptances() -> Page:
    params.allow(PARAMETERS["acceptances"])
    parts = [work.list_acceptances(view).assign(fleet_kind=view.kind) for view in _views()]
    return _page([_where(rows) for rows in parts], _dated)


def due() -> Page:
    params.allow(PARAMETERS["due"])
    days, parts = params.whole("within", work.USUAL_DAYS, 0, work.MOST_DAYS), []
    named = bool(request.args.keys() & {"fleet", "transformer"})
    for view in _views(params.date("as_of")):
        if named or view.kind != "published":
            rows = work.sampling_list(view, days)[[*work.DUE_KEYS, "overdue"]]
            parts.append(_where(rows.assign(fleet=view.name, fleet_kind=view.kind)))
    return _page(parts, _dated)


def _dated(rows: pd.DataFrame) -> list[Any]:
    return work.plain_records(rows, rows.columns)


def _unit() -> str | None:
    unit = request.args.get("transformer")
    return unit and workspace().unit_named(unit, request.args.get("fleet"))


def _views(as_of: pd.Timestamp | None = None) -> list[FleetView]:
    space = workspace()
    names = [info.name for info in space.fleets()]
    if (fleet := request.args.get("fleet")) is not None:
        if fleet not in names:
            flask.abort(404, f"There is no fleet named “{fleet}”.")
        names = [fleet]
    if (unit := _unit()) is not None:
        if (home := space.fleet_of(unit)) is None or home not in names:
            flask.abort(404, f"There is no transformer named “{unit}”.")
        names = [home]
    return [space.view(name, as_of) for name in names]


def _where(rows: pd.DataFrame, **equal: str | None) -> pd.DataFrame:
    if (unit := _unit()) is not None:
        rows = rows[rows.get("transformer", rows.index) == unit]
    for name, value in equal.items():
        rows = rows if value is None else rows[rows[name] == value]
    return rows


def _page(parts: list[pd.DataFrame], convert: Callable[[pd.DataFrame], list[Any]]) -> Page:
    """Only the rows of the page are converted."""
    limit = params.whole("limit", DEFAULT_LIMIT, 1, MOST)
    offset = params.whole("offset", 0, 0, 10**9)
    items: list[Any] = []
    total = 0
    for rows in parts:
        wanted = rows.iloc[max(offset - total, 0) :].head(limit - len(items))
        items += convert(wanted) if len(wanted) else []
        total += len(rows)
    following = url(request.path, **{**request.args.to_dict(), "offset": offset + limit})
    more = offset + limit < total
    return {
        "items": items,
        "total": total,
        "limit": limit,
        "offset": offset,
        "next": following if more else None,
    }


def _nameplates(rows: pd.DataFrame) -> list[Any]:
    plates = _plain(rows.astype({"year": "Int64"}))
    return [plate | {"own_fields": own_fields.unpack(plate["own_fields"])} for plate in plates]


def _plain(rows: pd.DataFrame) -> list[Any]:
    return list(rows.astype(object).where(rows.notna(), None).to_dict("records"))
