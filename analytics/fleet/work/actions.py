"""Actions: who does what about a unit, by when, and what they found."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import date
from typing import Any

import pandas as pd

from analytics.errors import UserError
from analytics.fleet.access.accounts import Accounts
from analytics.fleet.core import wording
from analytics.fleet.core.view import FleetView
from analytics.fleet.evidence.kind import Verdict
from analytics.fleet.verdict.assessment import assessment_of
from analytics.fleet.work import entries
from analytics.fleet.work.entries import LONGEST_NAME, LONGEST_TEXT
from analytics.records.delivery import Document

KIND = "action"
OPEN, AWAITING, DONE, REVIEW = "open", "awaiting laboratory", "done", "review"
ACTION_STATES = {
    REVIEW: "New result: review",
    OPEN: "Open",
    AWAITING: "Awaiting the laboratory",
    DONE: "Done",
}
"""Each state's label. People set all but "review", which a new result does."""

ACTION_KEYS = (
    *("id", "revision", "transformer", "fleet", "site", "task", "owner", "due", "state"),
    *("overdue", "found", "finding", "new_result", "made_by", "made_at", "done_by", "done_at"),
)

_TEXTS = ("task", "owner", "state", "found", "finding", "made_by", "done_by")
_DATES = ("due", "seen", "made_at", "done_at", "done_as_of")
_DAYS_ALLOWED = {Verdict.ACT_NOW: 1, Verdict.INVESTIGATE: 30}
_USUAL_DAYS = 90

_Entry = tuple[Document, str, str]


def list_actions(view: FleetView) -> pd.DataFrame:
    """A row an action, with ACTION_KEYS: those to review, then by due date, then those done.

    `finding` is the unit's verdict and reasons when the action was made, and `new_result` the
    date of the latest result, once a new one has brought it back for review.
    """
    return view.memo("actions", lambda: _listed(view))


def has_action(view: FleetView, action_id: str) -> bool:
    return any(document.key == action_id for document in view.documents(KIND))


def is_mine(owners: pd.Series, who: str) -> pd.Series:
    return owners.astype("str").str.casefold().eq(who.casefold())


def known_owners(view: FleetView) -> list[str]:
    """Names to offer: the users, and whoever has had an action. Any other name will do."""
    users = Accounts.of(view.workspace).users()["name"]
    return sorted({*users, *list_actions(view.peers)["owner"]}, key=str.casefold)


def suggested_due(view: FleetView, level: int) -> pd.Timestamp:
    """A day for Act now, a month for Investigate, else a quarter. Ours."""
    return entries.today(view) + pd.Timedelta(days=_DAYS_ALLOWED.get(Verdict(level), _USUAL_DAYS))


def add_action(
    view: FleetView,
    unit: str,
    *,
    owner: str,
    who: str,
    due: date | str | None = None,
    task: str = "",
) -> str:
    """Make an action and give its id. Task and due date default to what the verdict advises."""
    entries.checked_units(view, [unit])
    entry = _new(view, unit, _checked(owner=owner, due=due or None, task=task or None), who)
    view.workspace.store.put_logged([entry], who=who)
    return entry[0].key


def assign(
    view: FleetView,
    units: Iterable[str],
    *,
    owner: str,
    who: str,
    due: date | str | None = None,
    task: str = "",
) -> int:
    """Give units to one owner, all or none: their unfinished actions, or else a new one each."""
    chosen = entries.checked_units(view, units)
    values = _checked(owner=owner, due=due or None, task=task or None)
    unfinished: dict[str | None, list[Document]] = {}
    for document in entries.documents(view, KIND):
        if document.body["state"] != DONE:
            unfinished.setdefault(document.transformer, []).append(document)
    changes = [_new(view, unit, values, who) for unit in chosen if unit not in unfinished]
    for unit in chosen:
        changes += filter(None, (_changed(view, d, values, who) for d in unfinished.get(unit, ())))
    view.workspace.store.put_logged(changes, who=who)
    return len(chosen)


def update_action(
    view: FleetView,
    action_id: str,
    *,
    who: str,
    revision: int | None = None,
    owner: str | None = None,
    due: date | str | None = None,
    task: str | None = None,
    state: str | None = None,
    found: str | None = None,
) -> None:
    """Change what is given. To give a `state` is to have reviewed the results so far.

    With the `revision` that was on screen, a change by someone else is not overwritten.
    """
    document = next((d for d in entries.documents(view, KIND) if d.key == action_id), None)
    if document is None:
        raise UserError(f"There is no action “{action_id}” in “{view.name}”.")
    values = _checked(owner=owner, due=due, task=task, found=found)
    if state is not None:
        if state not in (OPEN, AWAITING, DONE):
            raise UserError(f"An action's state is “{OPEN}”, “{AWAITING}” or “{DONE}”.")
        values |= {"state": state, **_seen(view, str(document.transformer), document.body["seen"])}
    if revision is not None:
        document = replace(document, revision=revision)
    if entry := _changed(view, document, values, who):
        view.workspace.store.put_logged([entry], who=who)


def _listed(view: FleetView) -> pd.DataFrame:
    rows = entries.frame(entries.documents(view, KIND), (*_TEXTS, *_DATES, "values"), _DATES)
    today, units = entries.today(view), rows["transformer"]
    done = rows["state"].eq(DONE) & (rows["done_as_of"] <= today)
    rows.loc[rows["state"].eq(DONE) & ~done, ["found", "done_by", "done_at"]] = None
    latest = rows["seen"]
    if len(rows):
        latest = entries.latest_results(view).reindex(units).set_axis(rows.index)
    known = pd.Series([entries.values_known(view, unit) for unit in units], rows.index, float)
    late = (latest == rows["seen"]) & (known > rows["values"].astype(float))
    new = ~done & latest.notna() & (late | ~(latest <= rows["seen"]))
    rows = rows.assign(
        fleet=view.name,
        site=view.register["site"].reindex(units).to_numpy(),
        state=rows["state"].replace(DONE, OPEN).mask(new, REVIEW).mask(done, DONE),
        overdue=~done & (rows["due"] < today),
        new_result=latest.where(new),
        place=done.astype(int) - new.astype(int),
    )
    order = ["place", "done_at", "due", "transformer"]
    rows = rows.sort_values(order, ascending=[True, False, True, True], ignore_index=True)
    return rows[list(ACTION_KEYS)]


def _checked(
    *, owner: str | None, due: date | str | None, task: str | None, found: str | None = None
) -> dict[str, Any]:
    values: dict[str, Any] = {}
    if owner is not None:
        values["owner"] = " ".join(entries.checked_text(owner, "an owner", LONGEST_NAME).split())
    if due is not None:
        values["due"] = entries.iso(entries.checked_day(due, "the due date"))
    if task is not None:
        values["task"] = entries.checked_text(task, "what is to be done", LONGEST_TEXT)
    if found is not None:
        text = entries.checked_text(found, "what was found", LONGEST_TEXT, needed=False)
        values["found"] = text or None
    return values


def _new(view: FleetView, unit: str, values: dict[str, Any], who: str) -> _Entry:
    units = assessment_of(view).units
    body = {
        "task": units["action"][unit],
        "due": entries.iso(suggested_due(view, units["level"][unit])),
        "state": OPEN,
        "found": None,
        "finding": f"{units['verdict'][unit]}: {units['reasons'][unit]}",
        **_seen(view, unit),
        **entries.signed(view, who, "made"),
        **values,
    }
    detail = f"To {body['owner']}, due {wording.day(body['due'])}: {body['task']}"
    return Document(KIND, entries.new_id(), body, unit), "assign", detail


def _seen(view: FleetView, unit: str, before: str | None = None) -> dict[str, Any]:
    """The results known now, so that a new one can be told from them."""
    seen = max(filter(None, (entries.seen(view, unit), before)), default=None)
    return {"seen": seen, "values": entries.values_known(view, unit)}


def _changed(view: FleetView, old: Document, values: dict[str, Any], who: str) -> _Entry | None:
    values = {name: value for name, value in values.items() if value != old.body.get(name)}
    if not values:
        return None
    body = old.body | values
    if body["state"] == DONE and not body["found"]:
        raise UserError("Not saved: to close an action, say what was found.")
    if "state" in values:
        closing = entries.signed(view, who, "done")
        body |= closing if body["state"] == DONE else dict.fromkeys(closing)
    words = {
        "owner": f"owner {old.body['owner']} → {body['owner']}",
        "due": f"due {wording.day(old.body['due'])} → {wording.day(body['due'])}",
        "task": f"was “{old.body['task']}”",
        "seen": f"reviewed the result of {wording.day(body['seen'])}",
        "values": "" if "seen" in values else "reviewed a late result",
        "state": f"{old.body['state']} → {body['state']}",
        "found": f"found: {body['found'] or 'nothing noted'}",
    }
    said = [text for key, text in words.items() if key in values and text]
    detail = f"{body['task']}: {'; '.join(said)}"
    logged = "close action" if values.get("state") == DONE else "edit action"
    return replace(old, body=body), logged, detail
