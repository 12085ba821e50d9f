"""Records that are no table rows, kept as JSON."""

from collections.abc import Sequence
from typing import Any

import orjson
import pandas as pd
import sqlalchemy as sa

from analytics.errors import ConflictError
from analytics.records.delivery import Document
from analytics.records.store import journal, schema, units
from analytics.records.store.change import Change
from analytics.records.store.writer import Counts

_DOCUMENTS, _UNITS = schema.documents, schema.transformers
_JSON = orjson.OPT_SERIALIZE_NUMPY | orjson.OPT_NON_STR_KEYS
_LONGEST_LOGGED = 500


def find(connection: sa.Connection, kind: str, fleet: str, **equal: str | None) -> list[Document]:
    """The documents of a kind, by key; optionally only those of one `key` or `transformer`."""
    columns = {"key": _DOCUMENTS.c.key, "transformer": _UNITS.c.transformer}
    query = (
        sa.select(_DOCUMENTS.c.key, _DOCUMENTS.c.body, _UNITS.c.transformer, _DOCUMENTS.c.revision)
        .outerjoin_from(_DOCUMENTS, _UNITS, _UNITS.c.id == _DOCUMENTS.c.unit_id)
        .where(_DOCUMENTS.c.kind == kind, _DOCUMENTS.c.fleet == fleet)
        .where(*(columns[name] == value for name, value in equal.items() if value is not None))
    )
    found = [
        Document(kind, key, orjson.loads(body), transformer, revision)
        for key, body, transformer, revision in connection.execute(query)
    ]
    return sorted(found, key=lambda document: document.key)


def put(change: Change, document: Document, fleet: str, revision: int | None) -> None:
    unit = units.get(change.connection, document.transformer) if document.transformer else None
    fleet = unit["fleet"] if unit else fleet
    stored = _stored(change, document.kind, document.key, fleet)
    if revision is not None and revision != (stored.revision if stored else 0):
        raise ConflictError(
            f"Not saved: someone else changed {document.kind} “{document.key}” after you opened "
            "it. Reload to see their change, then make yours again."
        )
    if body := _write(change, document, fleet, unit and unit["id"], stored)[1]:
        if stored:
            journal.record_edit(change, _DOCUMENTS.name, stored.id, ["body"])
        shown = f": {body}" if len(body) <= _LONGEST_LOGGED else ""
        detail = _title(document.kind, document.key, fleet) + shown
        change.log(f"save {document.kind}", detail, document.transformer)
        change.finish()


def put_logged(change: Change, entries: Sequence[tuple[Document, str, str]]) -> None:
    """Store units' documents that no import brings, each with its action and detail for the log.

    A document's `revision` is the one that its author saw, or 0 for a new one.
    """
    for document, action, detail in entries:
        unit = units.get(change.connection, document.transformer or "")
        stored = _stored(change, document.kind, document.key, unit["fleet"])
        if document.revision != (stored.revision if stored else 0):
            raise ConflictError(
                f"Not saved: someone else changed the {document.kind} of {document.transformer} "
                "after you opened it. Reload to see their change, then make yours again."
            )
        _write(change, document, unit["fleet"], unit["id"], stored)
        change.log(action, detail, document.transformer)
    if entries:
        change.finish()


def delete(change: Change, kind: str, key: str, fleet: str) -> None:
    for document in find(change.connection, kind, fleet, key=key):
        change.connection.execute(_DOCUMENTS.delete().filter_by(kind=kind, key=key, fleet=fleet))
        _touch(change, document, fleet)
        change.log(f"delete {kind}", _title(kind, key, fleet), document.transformer)
        change.finish()


def deliver(
    change: Change, placed: list[tuple[Document, str, int | None]]
) -> tuple[dict[str, Counts], journal.Entry]:
    """Store an import's documents, each with its fleet and unit id."""
    tally: dict[str, list[int]] = {}
    added: dict[int, bool] = {}
    before: dict[int, str] = {}
    last = {(one.kind, one.key, fleet): (one, fleet, unit) for one, fleet, unit in placed}
    for document, fleet, unit_id in last.values():
        stored = _stored(change, document.kind, document.key, fleet)
        row_id, written = _write(change, document, fleet, unit_id, stored)
        added[row_id] = stored is None
        if stored and written:
            before[row_id] = stored.body
        tally.setdefault(document.kind, [0, 0, 0])[0 if not stored else 1 if written else 2] += 1
    entry = journal.Entry(
        _DOCUMENTS.name,
        pd.DataFrame({"body": True}, index=list(added)),
        pd.Series(added, dtype=bool),
        {"body": pd.Series(before, dtype=object)},
    )
    return {kind: Counts(*counts) for kind, counts in tally.items()}, entry


def _stored(change: Change, kind: str, key: str, fleet: str) -> sa.Row[Any] | None:
    query = sa.select(_DOCUMENTS).filter_by(kind=kind, key=key, fleet=fleet)
    return change.connection.execute(query).first()


def _write(
    change: Change, document: Document, fleet: str, unit_id: Any, stored: sa.Row[Any] | None
) -> tuple[int, str | None]:
    """The document's row id, and its JSON unless that was stored already."""
    body = orjson.dumps(document.body, option=_JSON).decode()
    if stored and stored.unit_id == unit_id and orjson.loads(stored.body) == orjson.loads(body):
        return stored.id, None
    values = {"body": body, "unit_id": unit_id, "revision": change.version}
    row_id = stored.id if stored else change.new_ids(1)[0]
    if stored:
        change.connection.execute(_DOCUMENTS.update().filter_by(id=row_id), values)
    else:
        place = {"id": row_id, "kind": document.kind, "key": document.key, "fleet": fleet}
        change.connection.execute(_DOCUMENTS.insert(), values | place)
    _touch(change, document, fleet)
    return row_id, body


def _touch(change: Change, document: Document, fleet: str) -> None:
    named = [document.transformer] if document.transformer else []
    change.touched.touch(f"document:{document.kind}", named, [fleet])


def _title(kind: str, key: str, fleet: str) -> str:
    return f"{kind.capitalize()} “{key}”" + (f" of {fleet}" if fleet else "")
