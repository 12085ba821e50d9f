"""Fitted models and background work, shared by all processes.

All of it can be computed again, so it has no migrations and is in no backup. With SQLite it has
a file of its own beside the store; that way a page never waits for a long import to end.
"""

import time
from dataclasses import dataclass
from typing import Literal

import sqlalchemy as sa

from analytics.records.store.database import Database
from analytics.records.store.upgrade import use_wal

_KEPT_IN_SLOT = 8
_CACHE_LOCK = 0x7472_6167

metadata = sa.MetaData()
_RESULTS = sa.Table(
    "cached_results",
    metadata,
    sa.Column("key", sa.Text, primary_key=True),
    sa.Column("slot", sa.Text, nullable=False, index=True),
    sa.Column("place", sa.BigInteger, nullable=False),
    sa.Column("body", sa.Text, nullable=False),
)
_WORK = sa.Table(
    "background_work",
    metadata,
    sa.Column("key", sa.Text, primary_key=True),
    sa.Column("owner", sa.Text, nullable=False),
    sa.Column("status", sa.Text, nullable=False),
    sa.Column("progress", sa.Double),
    sa.Column("message", sa.Text, nullable=False),
    sa.Column("heartbeat", sa.Double, nullable=False),
)


@dataclass(frozen=True)
class WorkState:
    status: Literal["running", "failed", "cancelled"]
    progress: float | None
    message: str
    age: float
    """Seconds since the last heartbeat."""


class Results:
    def __init__(self, store: Database) -> None:
        url = store.url.set(database=f"{store.path}-cache") if store.path else store.url
        self._database = Database(url, lock=_CACHE_LOCK)
        use_wal(self._database)
        if store.path:
            sa.event.listen(
                self._database.engine,
                "checkout",
                lambda connection, *_: connection.execute("PRAGMA synchronous = NORMAL"),
            )
        with self._database.writing() as connection:
            metadata.create_all(connection)

    def close(self) -> None:
        self._database.close()

    def get(self, key: str) -> str | None:
        with self._database.reading() as connection:
            return connection.scalar(sa.select(_RESULTS.c.body).filter_by(key=key))

    def latest(self, slot: str) -> str | None:
        query = sa.select(_RESULTS.c.body).filter_by(slot=slot).order_by(_RESULTS.c.place.desc())
        with self._database.reading() as connection:
            return connection.scalar(query.limit(1))

    def put(self, key: str, slot: str, body: str) -> None:
        """Keep a result. A slot holds the results of one model, of which the newest few stay."""
        with self._database.writing() as connection:
            newest = sa.select(sa.func.max(_RESULTS.c.place)).filter_by(slot=slot)
            place = (connection.scalar(newest) or 0) + 1
            old = (_RESULTS.c.slot == slot) & (_RESULTS.c.place <= place - _KEPT_IN_SLOT)
            connection.execute(_RESULTS.delete().where(old | (_RESULTS.c.key == key)))
            connection.execute(_RESULTS.insert().values(key=key, slot=slot, place=place, body=body))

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

    def _now(self) -> sa.ColumnElement[float]:
        """Several hosts share PostgreSQL's clock, since their own may disagree."""
        if self._database.path:
            return sa.literal(time.time())
        return sa.literal_column("date_part('epoch', clock_timestamp())", sa.Double)
