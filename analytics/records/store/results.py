"""Fitted models and background work, shared by all processes.

None of this waits for an import to end. On PostgreSQL it has a lock of its own. SQLite has one
lock a file, so running work is noted in a file beside the store, and so is any result that comes
while the store is busy. That file can be deleted whenever no server runs.
"""

import time
from contextlib import suppress
from dataclasses import dataclass
from typing import Literal

import sqlalchemy as sa

from analytics.errors import StoreUnavailableError
from analytics.records.store import schema
from analytics.records.store.database import Database
from analytics.records.store.upgrade import use_wal

_RESULTS, _WORK = schema.cached_results, schema.background_work
_KEPT_IN_SLOT = 8
_OWN_LOCK = 0x7472_6167


@dataclass(frozen=True)
class WorkState:
    status: Literal["running", "failed", "cancelled"]
    progress: float | None
    message: str
    age: float
    """Seconds since the last heartbeat."""


class Results:
    def __init__(self, store: Database) -> None:
        url = store.url.set(database=f"{store.path}-work") if store.path else store.url
        self._database = Database(url, lock=_OWN_LOCK, durable=False)
        self._homes = [self._database]
        if store.path:
            self._homes.insert(0, Database(store.url, wait=0.05, durable=False))
            use_wal(self._database)
            with self._database.writing() as connection:
                schema.metadata.create_all(connection, [_RESULTS, _WORK])

    def close(self) -> None:
        for home in self._homes:
            home.close()

    def get(self, key: str) -> str | None:
        return self._newest(_RESULTS.c.key == key)

    def latest(self, slot: str) -> str | None:
        return self._newest(_RESULTS.c.slot == slot)

    def put(self, key: str, slot: str, body: str) -> None:
        """Keep a result. A slot holds the results of one model, of which the newest few stay.

        On a full disk the result is not kept: it can be computed again, and pages must go on.
        """
        order = sa.select(_RESULTS.c.place).filter_by(slot=slot).order_by(_RESULTS.c.place.desc())
        for home in self._homes:
            with suppress(StoreUnavailableError), home.writing() as connection:
                places = connection.scalars(order).all()
                old = _RESULTS.c.place.in_(places[_KEPT_IN_SLOT - 1 :]) & (_RESULTS.c.slot == slot)
                connection.execute(_RESULTS.delete().where(old | (_RESULTS.c.key == key)))
                place = max(time.time_ns(), places[0] + 1 if places else 0)
                connection.execute(
                    _RESULTS.insert().values(key=key, slot=slot, place=place, body=body)
                )
                return

    def claim(self, key: str, owner: str, stale_after: float) -> bool:
        """Take on work, unless someone whose heart still beats is at it."""
        with self._database.writing() as connection:
            state = self.state(key)
            if state and state.status == "running" and state.age <= stale_after:
                return False
            connection.execute(_WORK.delete().filter_by(key=key))
            row = {"key": key, "owner": owner, "status": "running", "message": ""}
            connection.execute(_WORK.insert().values(**row, heartbeat=self._now()))
        return True

    def beat(self, key: str, owner: str, progress: float | None = None) -> bool:
        """Say that the work goes on. False once it was cancelled or taken over."""
        mine = _WORK.update().filter_by(key=key, owner=owner, status="running")
        if progress is not None:
            mine = mine.values(progress=float(progress))
        with self._database.writing() as connection:
            return connection.execute(mine.values(heartbeat=self._now())).rowcount == 1

    def release(
        self,
        key: str,
        owner: str,
        outcome: Literal["done", "failed", "cancelled"],
        message: str = "",
    ) -> None:
        ended = _WORK.update().values(status=outcome, message=message, heartbeat=self._now())
        statement = _WORK.delete() if outcome == "done" else ended
        with self._database.writing() as connection:
            connection.execute(statement.filter_by(key=key, owner=owner))

    def state(self, key: str) -> WorkState | None:
        age = self._now() - _WORK.c.heartbeat
        query = sa.select(*_WORK.c["status", "progress", "message"], age).where(_WORK.c.key == key)
        with self._database.reading() as connection:
            row = connection.execute(query).first()
        return None if row is None else WorkState(row[0], row[1], row[2], max(float(row[3]), 0.0))

    def cancel(self, key: str) -> None:
        running = _WORK.update().filter_by(key=key, status="running")
        with self._database.writing() as connection:
            connection.execute(running.values(status="cancelled"))

    def forget(self, key: str) -> None:
        with self._database.writing() as connection:
            connection.execute(_WORK.delete().filter_by(key=key).where(_WORK.c.status != "running"))

    def _newest(self, where: sa.ColumnElement[bool]) -> str | None:
        query = sa.select(*_RESULTS.c["place", "body"]).where(where)
        found: list[tuple[int, str]] = []
        for home in self._homes:
            with home.reading() as connection:
                newest = connection.execute(query.order_by(_RESULTS.c.place.desc()).limit(1))
                found += [(place, body) for place, body in newest]
        return max(found)[1] if found else None

    def _now(self) -> sa.ColumnElement[float]:
        """Several hosts share PostgreSQL's clock, since their own may disagree."""
        if self._database.path:
            return sa.literal(time.time())
        return sa.literal_column("date_part('epoch', clock_timestamp())", sa.Double)
