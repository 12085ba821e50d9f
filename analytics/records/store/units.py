"""Upkeep of transformers and fleets that imports, edits and undo share."""

from collections.abc import Iterable
from typing import Any

import sqlalchemy as sa

from analytics.errors import UserError
from analytics.records.store import rows, schema
from analytics.records.store.change import Change
from analytics.records.store.queries import Selection, conditions

DEFAULT_FLEET = "My fleet"

_UNITS, _FLEETS, _DOCUMENTS = schema.transformers, schema.fleets, schema.documents


def find(connection: sa.Connection, name: str) -> dict[str, Any] | None:
    row = connection.execute(sa.select(_UNITS).where(_UNITS.c.transformer == name)).first()
    return None if row is None else row._asdict()


def get(connection: sa.Connection, name: str) -> dict[str, Any]:
    if (unit := find(connection, name)) is None:
        raise UserError(f"There is no transformer named “{name}”.")
    return unit


def fleet_kinds(connection: sa.Connection) -> dict[str, str]:
    return {row.name: row.kind for row in connection.execute(sa.select(_FLEETS))}


def demo_name(connection: sa.Connection, name: str, taken: Iterable[str]) -> str:
    """A free name for a demo unit whose own name the user needs."""
    name = f"{name} (demo)"
    return demo_name(connection, name, taken) if name in taken or find(connection, name) else name


def rename(change: Change, unit_id: int, old: str, new: str) -> None:
    execute = change.connection.execute
    named = {"transformer": new, "revision": change.version}
    execute(_UNITS.update().where(_UNITS.c.id == unit_id).values(named))
    execute(schema.spellings.delete().where(schema.spellings.c.name == new))
    execute(schema.log.update().where(schema.log.c.transformer == old).values(transformer=new))
    mine = schema.series.c.unit_id == unit_id
    execute(schema.series.update().where(mine).values(revision=change.version))
    change.log("rename", f"Renamed from “{old}” to “{new}”", new)
    change.touched.everything = True


def with_readings(connection: sa.Connection, unit_ids: list[int]) -> set[int]:
    found: set[int] = set()
    for sql in schema.UNIT_TABLES.values():
        query = sa.select(sql.c.unit_id).where(*conditions(sql, unit_ids, Selection()))
        found.update(connection.scalars(query.distinct()))
    return found


def with_work(connection: sa.Connection) -> set[int]:
    """The units with an action or an acceptance, which no import can bring back."""
    worked_on = _DOCUMENTS.c.kind.in_(("action", "acceptance"))
    return set(connection.scalars(sa.select(_DOCUMENTS.c.unit_id).where(worked_on)))


def remove(connection: sa.Connection, unit_ids: list[int]) -> None:
    """Remove units with all that belongs to them."""
    for sql in schema.UNIT_TABLES.values():
        connection.execute(sql.delete().where(*conditions(sql, unit_ids, Selection())))
    for sql in (schema.series, schema.spellings, _DOCUMENTS):
        connection.execute(sql.delete().where(rows.among(sql.c.unit_id, unit_ids)))
    rows.delete(connection, _UNITS, unit_ids)


def tidy_fleets(change: Change) -> None:
    """After units moved or went: documents follow them, and the list of fleets follows both."""
    connection = change.connection
    change.touched.everything = True
    _bring_documents(connection)
    # Settings alone keep no fleet in the list, but they apply again if its name comes back.
    held = sa.select(_DOCUMENTS.c.fleet).where(_DOCUMENTS.c.kind != "settings")
    others = (sa.select(sql.c.fleet) for sql in (_UNITS, *schema.FLEET_TABLES.values()))
    used = set(connection.scalars(sa.union(held, *others))) - {""}
    listed = fleet_kinds(connection).keys()
    connection.execute(_FLEETS.delete().where(_FLEETS.c.name.in_(listed - used)))
    for name in used - listed:
        connection.execute(_FLEETS.insert().values(name=name, kind="user", credit=""))


def _bring_documents(connection: sa.Connection) -> None:
    strays = (
        sa.select(_DOCUMENTS.c.id, _DOCUMENTS.c.kind, _DOCUMENTS.c.key, _UNITS.c.fleet)
        .join(_UNITS, _UNITS.c.id == _DOCUMENTS.c.unit_id)
        .where(_DOCUMENTS.c.fleet.not_in([_UNITS.c.fleet, ""]))
    )
    for document, kind, key, fleet in connection.execute(strays).all():
        there = sa.select(_DOCUMENTS.c.id).filter_by(kind=kind, fleet=fleet)
        while connection.scalar(there.filter_by(key=key)) is not None:
            key += " (moved)"
        connection.execute(_DOCUMENTS.update().filter_by(id=document).values(fleet=fleet, key=key))
