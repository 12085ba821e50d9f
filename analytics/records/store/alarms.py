"""Alarms and their history.

There is one row for each transformer and kind of alarm, used again for each occurrence, so no
two processes can hold the same alarm twice. Ids are counted under the store's write lock.
A row that has had no occurrence is never listed: it holds what was known when its unit was first
checked.
"""

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from datetime import datetime
from typing import Any

import pandas as pd
import sqlalchemy as sa

from analytics.records.store.alarm_schema import alarm_history, alarms
from analytics.records.store.schema import transformers

SUMMARY = "summary"
"""The kind of alarm that speaks of many units. It is kept with one of them."""

_IDS_A_QUERY = 500


@dataclass(frozen=True)
class Alarm:
    """Times are naive UTC, and levels are verdicts' numbers. A new one is closed."""

    transformer: str
    fleet: str
    kind: str
    raised_at: datetime
    id: int = 0
    occurrence: int = 0
    """How many times it has asked to be acknowledged."""
    peak: int = 0
    """The level last announced, with `message`."""
    message: str = ""
    level: int = 0
    """The level now, with `latest`; 0 once cleared."""
    latest: str = ""
    action: str = ""
    better_since: datetime | None = None
    """Set while the off-delay runs."""
    eased_at: datetime | None = None
    """When it fell below its peak."""
    cleared_at: datetime | None = None
    acknowledged_at: datetime | None = None
    acknowledged_by: str | None = None
    shelved_until: datetime | None = None
    shelved_by: str | None = None
    shelved_reason: str | None = None
    data_version: int = 0
    """The store's version that the last decision rested on."""


_STORED = [field.name for field in fields(Alarm) if field.name in alarms.c]
_WITH_UNITS = sa.select(
    transformers.c.transformer, transformers.c.fleet, *(alarms.c[name] for name in _STORED)
).join_from(alarms, transformers, transformers.c.id == alarms.c.unit_id)


class Ledger:
    """The alarm tables in one transaction. An alarm follows its transformer's name and fleet."""

    def __init__(self, connection: sa.Connection) -> None:
        self.connection = connection

    def version(self) -> int:
        return last_id(self.connection, alarm_history)

    def alarms(self, fleet: str | None, *, listed: bool = False) -> list[Alarm]:
        """With `listed`, only those that are active, unacknowledged or shelved."""
        query = _WITH_UNITS if fleet is None else _WITH_UNITS.where(transformers.c.fleet == fleet)
        query = query.where(alarms.c.occurrence > 0 if listed else alarms.c.peak > 0)
        if listed:
            unseen, shelved = (
                alarms.c.acknowledged_at.is_(None),
                alarms.c.shelved_until.is_not(None),
            )
            query = query.where((alarms.c.level > 0) | unseen | shelved)
        return self._found(query)

    def blanks(self, fleet: str) -> dict[tuple[str, str], int]:
        """By transformer and kind, the ids of the rows that `alarms` leaves out as empty."""
        query = _WITH_UNITS.with_only_columns(transformers.c.transformer, *alarms.c["kind", "id"])
        query = query.where(transformers.c.fleet == fleet, alarms.c.peak == 0)
        return {(unit, kind): row for unit, kind, row in self.connection.execute(query)}

    def by_id(self, ids: list[int]) -> list[Alarm]:
        parts = (ids[at : at + _IDS_A_QUERY] for at in range(0, len(ids), _IDS_A_QUERY))
        return [a for part in parts for a in self._found(_WITH_UNITS.where(alarms.c.id.in_(part)))]

    def record(
        self, changes: Sequence[tuple[Alarm, str, str]], who: str, moment: datetime
    ) -> list[Alarm | None]:
        """Store each alarm, and its event and detail if it has one.

        Gives them back with their ids; None where the transformer has just left the fleet.
        """
        units = self._unit_ids({alarm.fleet for alarm, _, _ in changes})
        newest, entry_id = last_id(self.connection, alarms), self.version()
        saved: list[Alarm | None] = []
        added: list[dict[str, Any]] = []
        updated: list[dict[str, Any]] = []
        entries: list[dict[str, Any]] = []
        for alarm, event, detail in changes:
            if (unit_id := units.get((alarm.fleet, alarm.transformer))) is None:
                saved.append(None)
                continue
            if alarm.id:
                updated.append(_values(alarm) | {"row": alarm.id})
            else:
                alarm = replace(alarm, id=newest + len(added) + 1)
                added.append(_values(alarm) | {"unit_id": unit_id})
            saved.append(alarm)
            if event:
                entry = {"id": entry_id + len(entries) + 1, "at": moment, "who": who}
                entry |= {"unit_id": unit_id, "event": event, "detail": detail}
                entries.append(entry | _subject(alarm))
        for statement, rows in (
            (alarms.insert(), added),
            (alarms.update().where(alarms.c.id == sa.bindparam("row")), updated),
            (alarm_history.insert(), entries),
        ):
            if rows:
                self.connection.execute(statement, rows)
        return saved

    def history(self, fleet: str, transformer: str | None, limit: int) -> pd.DataFrame:
        """Newest first. A transformer that is gone keeps its entries, under its last name."""
        entries = alarm_history.c
        name: sa.ColumnElement[str] = sa.func.coalesce(
            transformers.c.transformer, entries.transformer
        )
        name = sa.case((entries.kind == SUMMARY, ""), else_=name)
        shown = [entries[column] for column in ("at", "who", "kind", "event", "level", "detail")]
        query = (
            sa.select(name.label("transformer"), *shown)
            .outerjoin_from(alarm_history, transformers, transformers.c.id == entries.unit_id)
            .where(sa.func.coalesce(transformers.c.fleet, entries.fleet) == fleet)
            .where(sa.true() if transformer is None else name == transformer)
            .order_by(entries.id.desc())
            .limit(limit)
        )
        found = self.connection.execute(query)
        return pd.DataFrame(found.all(), columns=list(found.keys()))

    def _found(self, query: sa.Select[Any]) -> list[Alarm]:
        rows = self.connection.execute(query.order_by(alarms.c.id)).mappings()
        return [Alarm(**row) for row in rows]

    def _unit_ids(self, fleets: set[str]) -> dict[tuple[str, str], int]:
        units = transformers.c
        query = sa.select(units.fleet, units.transformer, units.id).where(units.fleet.in_(fleets))
        return {(fleet, name): unit_id for fleet, name, unit_id in self.connection.execute(query)}


def last_id(connection: sa.Connection, table: sa.Table) -> int:
    return int(connection.scalar(sa.select(sa.func.max(table.c.id))) or 0)


def _values(alarm: Alarm) -> dict[str, Any]:
    return {name: getattr(alarm, name) for name in _STORED}


def _subject(alarm: Alarm) -> dict[str, Any]:
    named = {"transformer": alarm.transformer, "fleet": alarm.fleet, "kind": alarm.kind}
    return named | {"level": alarm.level or alarm.peak}
