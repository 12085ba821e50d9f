"""Move many rows between frames and SQL quickly.

In a *raw* frame numbers and flags are floats, dates and ids are int64, and text is objects.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain
from typing import Any

import numpy as np
import pandas as pd
import sqlalchemy as sa
from numpy.typing import NDArray

from analytics.frames import objects_or_none
from analytics.records.columns import Table

_WHOLE = ("id", "unit_id", "date", "revision")
_ROWS_AT_ONCE = 10_000
_MOST_BOUND = 999  # Values in one statement, in SQLite before 3.32.


def among(column: sa.ColumnElement[Any], ids: Iterable[int]) -> sa.ColumnElement[bool]:
    """`column IN ids`, with the numbers written out since drivers limit the bound values."""
    listed = ", ".join(str(int(one)) for one in ids) or "NULL"
    return column.op("IN", is_comparison=True)(sa.literal_column(f"({listed})"))


def pieces(values: Sequence[Any], size: int = 5000) -> Iterator[Sequence[Any]]:
    for start in range(0, len(values), size):
        yield values[start : start + size]


def fetch(connection: sa.Connection, query: sa.Select[Any]) -> pd.DataFrame:
    """A query's rows as a raw frame."""
    with connection.execute(query) as result:
        # The driver's own tuples: SQLAlchemy's rows would take a third longer.
        cursor = result.cursor
        parts = [
            raw_frame(query, found) for found in iter(lambda: cursor.fetchmany(_ROWS_AT_ONCE), [])
        ]
    if len(parts) > 1:
        return pd.concat(parts, ignore_index=True)
    return parts[0] if parts else raw_frame(query, [])


def raw_frame(query: sa.Select[Any], found: Sequence[Any]) -> pd.DataFrame:
    columns = query.selected_columns
    flat = np.fromiter(chain.from_iterable(found), object, len(found) * len(columns))
    cells = flat.reshape(len(found), len(columns))
    data: dict[str, Any] = {}
    for (name, column), values in zip(columns.items(), cells.T, strict=True):
        if isinstance(column.type, sa.Text):
            # The driver makes each cell anew; equal texts share one object here.
            seen: dict[Any, Any] = {}
            texts = np.fromiter(map(seen.setdefault, values, values), object, len(values))
            data[name] = pd.Series(texts, dtype=object, copy=False)
        else:
            data[name] = values.astype(np.int64 if name in _WHOLE else float)
    return pd.DataFrame(data, copy=False)


def to_raw(table: Table, rows: pd.DataFrame) -> pd.DataFrame:
    """The declared columns that `rows` has."""
    data: dict[str, Any] = {}
    for column in table.columns:
        if column.name not in rows:
            continue
        values = rows[column.name]
        if column.kind == "date":
            dates = pd.DatetimeIndex(values)
            data[column.name] = (dates.tz_convert(None) if dates.tz else dates).as_unit("us").asi8
        elif column.kind in ("text", "choice"):
            text = objects_or_none(values.astype("str"))
            text[text == ""] = None
            data[column.name] = pd.Series(text, dtype=object, copy=False)
        else:
            data[column.name] = values.astype(float).to_numpy()
    return pd.DataFrame(data, index=pd.RangeIndex(len(rows)), copy=False)


def typed(
    table: Table, raw: pd.DataFrame, extras: Sequence[str], uniform: Mapping[str, Any] | None = None
) -> pd.DataFrame:
    """A raw frame with the types that `Column` promises. `uniform` adds columns of one value."""
    data: dict[str, Any] = {}
    shared: dict[tuple[str, Any], pd.Series] = {}
    for column in table.columns:
        if uniform and column.name in uniform:
            # Most of a table can be empty, so these share their memory until one is written to.
            kind, value = like = column.kind, uniform[column.name]
            if like not in shared:
                one = _as(kind, np.array([np.nan if value is None else value]))
                shared[like] = pd.Series(one.repeat(len(raw)), copy=False)
            data[column.name] = shared[like]
        elif column.name in raw:
            data[column.name] = _as(column.kind, raw[column.name].to_numpy())
    data |= {name: raw[name].to_numpy(copy=True) for name in extras}
    return pd.DataFrame(data, copy=len(raw) < _ROWS_AT_ONCE)


def _as(kind: str, values: NDArray[Any]) -> Any:
    if kind == "date":
        return values.astype("datetime64[us]")
    if kind == "flag":
        return values == 1
    return pd.array(values, dtype="str") if kind in ("text", "choice") else values.copy()


def insert(connection: sa.Connection, sql: sa.Table, raw: pd.DataFrame) -> None:
    names = ", ".join(f'"{name}"' for name in raw.columns)
    for start in range(0, len(raw), _ROWS_AT_ONCE):
        part = raw.iloc[start : start + _ROWS_AT_ONCE]
        rows = zip(*(_plain(sql.c[name], part[name]) for name in part.columns), strict=True)
        insert_rows(connection, f'"{sql.name}" ({names})', list(rows))


def insert_rows(connection: sa.Connection, into: str, rows: list[tuple[Any, ...]]) -> None:
    if connection.dialect.name == "sqlite":
        # Many rows to a statement are quicker than one each.
        marks, each = f"({', '.join('?' * len(rows[0]))})", max(1, _MOST_BOUND // len(rows[0]))
        whole = len(rows) - len(rows) % each
        packed = [tuple(chain.from_iterable(some)) for some in pieces(rows[:whole], each)]
        for count, values in ((each, packed), (1, rows[whole:])):
            if values:
                listed = ", ".join([marks] * count)
                connection.exec_driver_sql(f"INSERT INTO {into} VALUES {listed}", values)
        return
    driver: Any = connection.connection.driver_connection
    with driver.cursor() as cursor, cursor.copy(f"COPY {into} FROM STDIN") as copy:
        for row in rows:
            copy.write_row(row)


def update(
    connection: sa.Connection, sql: sa.Table, name: str, values: pd.Series, revision: int
) -> None:
    """Set one column; `values` is indexed by row id."""
    mark = cell = "?" if connection.dialect.name == "sqlite" else "%s"
    if isinstance(sql.c[name].type, sa.Boolean):
        cell = f"({mark} = 1)"
    statement = (
        f'UPDATE "{sql.name}" SET "{name}" = {cell}, revision = {revision} WHERE id = {mark}'
    )
    if len(values):
        pairs = zip(_plain(sql.c[name], values), values.index.tolist(), strict=True)
        connection.exec_driver_sql(statement, list(pairs))


def delete(connection: sa.Connection, sql: sa.Table, ids: Sequence[int]) -> None:
    for part in pieces(ids):
        connection.execute(sql.delete().where(among(sql.c.id, part)))


def _plain(column: sa.Column[Any], values: pd.Series) -> list[Any]:
    missing = values.isna().to_numpy()
    array = values.to_numpy()
    if isinstance(column.type, sa.Boolean | sa.Integer):
        # Flags go as 0 and 1, which SQLite's driver binds several times faster than booleans.
        array = np.where(missing, 0, array).astype(np.int64)
    if missing.any():
        array = np.where(missing, np.array(None), array.astype(object))
    return list(array.tolist())
