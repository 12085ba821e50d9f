"""The other names of transformers.

A name is unique in the store, so that it is all that pages, alarms and programs need. A second T1
carries what tells it apart, as in "T1 (South)".
"""

import re
from typing import Any

import sqlalchemy as sa

from analytics.records.delivery import Joins
from analytics.records.store import rows, schema, units
from analytics.records.store.change import Change
from analytics.records.tables import TRANSFORMERS

_SPELLINGS, _UNITS = schema.spellings, schema.transformers
_QUALIFIED = re.compile(r"(.+) \((?:[^()]|\([^()]*\))+\)", re.DOTALL)


def qualified(name: str, mark: str) -> str:
    return f"{name} ({mark})"


def plain(name: str) -> str:
    """The "T1" of "T1 (South)"."""
    match = name.endswith(")") and _QUALIFIED.fullmatch(name)
    return match[1] if match else name


def known(connection: sa.Connection) -> dict[str, str]:
    query = sa.select(_SPELLINGS.c.name, _UNITS.c.transformer)
    found = connection.execute(query.where(_SPELLINGS.c.unit_id == _UNITS.c.id))
    return {name: unit for name, unit in found}  # noqa: C416


def moved_from(connection: sa.Connection, fleet: str) -> set[str]:
    """Going by the log, where an edit and an import word a move alike."""
    words = f"{TRANSFORMERS['fleet'].label} from “{fleet}” to "
    said = schema.log.c.detail.contains(words, autoescape=True)
    return set(connection.scalars(sa.select(schema.log.c.transformer).where(said)))


def rows_for(joins: Joins, ids: dict[str, int]) -> list[dict[str, Any]]:
    return [
        {"name": name, "unit_id": ids[unit], "renamed_to": joins.renamed.get(name)}
        for name, unit in (joins.spellings | joins.renamed).items()
    ]


def remember(connection: sa.Connection, found: list[dict[str, Any]], import_id: int | None) -> None:
    for part in rows.pieces(found):
        names = [row["name"] for row in part]
        connection.execute(_SPELLINGS.delete().where(_SPELLINGS.c.name.in_(names)))
        connection.execute(_SPELLINGS.insert(), [row | {"import_id": import_id} for row in part])


def forget(change: Change, import_id: int) -> None:
    """Drop an import's spellings. A unit that it renamed, and nobody since, gets its name back."""
    connection = change.connection
    query = sa.select(_UNITS.c.id, _UNITS.c.transformer, _SPELLINGS.c.name).where(
        _SPELLINGS.c.import_id == import_id,
        _SPELLINGS.c.unit_id == _UNITS.c.id,
        _SPELLINGS.c.renamed_to == _UNITS.c.transformer,
    )
    for unit_id, name, former in connection.execute(query).all():
        if units.find(connection, former) is None:
            units.rename(change, unit_id, name, former)
    connection.execute(_SPELLINGS.delete().filter_by(import_id=import_id))
