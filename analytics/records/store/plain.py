"""The small tables that hold no readings and have no undo: accounts, and watched files."""

from datetime import datetime
from typing import Any, TypeAlias

import pandas as pd
import sqlalchemy as sa

from analytics.records.store import schema
from analytics.records.store.change import write_log
from analytics.records.store.queries import small_frame
from analytics.records.store.store import Store

Row: TypeAlias = sa.Row[Any]


class PlainTable:
    """Rows are chosen by equal values. Each call joins the caller's `store.writing()`, if any."""

    def __init__(self, store: Store, name: str) -> None:
        self._store, self._table = store, schema.metadata.tables[name]

    def rows(self, **equal: object) -> list[Row]:
        with self._store.reading() as connection:
            return list(connection.execute(sa.select(self._table).filter_by(**equal)))

    def first(self, **equal: object) -> Row | None:
        return next(iter(self.rows(**equal)), None)

    def frame(self, *columns: str) -> pd.DataFrame:
        with self._store.reading() as connection:
            return small_frame(connection, sa.select(*self._table.c[columns]))

    def insert(self, **values: object) -> None:
        self._write(self._table.insert().values(**values))

    def update(self, values: dict[str, object], **equal: object) -> None:
        self._write(self._table.update().filter_by(**equal).values(**values))

    def delete(self, **equal: object) -> int:
        """Gives the number of rows deleted."""
        return self._write(self._table.delete().filter_by(**equal))

    def expire(self, column: str, before: datetime) -> None:
        self._write(self._table.delete().where(self._table.c[column] < before))

    def log(self, who: str, action: str, detail: str) -> None:
        with self._store.writing() as connection:
            write_log(connection, who, action, detail)

    def _write(self, statement: sa.Executable) -> int:
        with self._store.writing() as connection:
            return connection.execute(statement).rowcount
