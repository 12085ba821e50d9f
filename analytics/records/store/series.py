"""A summary of each unit's monitor and load series, kept so that nobody has to count them."""

from collections.abc import Iterable, Iterator, Sequence

import pandas as pd
import sqlalchemy as sa

from analytics.records.store import rows, schema
from analytics.records.store.change import Change
from analytics.records.store.queries import (
    Selection,
    conditions,
    find_units,
    readings_table,
    uniform_columns,
)

_SERIES = schema.series
_TABLES = ("oil", "loading")
_CHUNK = 25_000


def index(connection: sa.Connection, table: str, fleet: str | None) -> pd.DataFrame:
    units = schema.transformers
    query = (
        sa.select(units.c.transformer, *_SERIES.c["first", "last", "rows", "revision"])
        .join_from(_SERIES, units, units.c.id == _SERIES.c.unit_id)
        .where(_SERIES.c.table_name == table)
    )
    if fleet is not None:
        query = query.where(units.c.fleet == fleet)
    found = pd.DataFrame(list(connection.execute(query)), columns=query.selected_columns.keys())
    whole = dict.fromkeys(("first", "last", "rows", "revision"), "int64")
    found = found.astype({"transformer": "str", **whole})
    found = found.astype(dict.fromkeys(("first", "last"), "datetime64[us]"))
    return found.set_index("transformer").sort_index()


def since(
    connection: sa.Connection, table: str, unit: str, revision: int
) -> tuple[int, pd.Timestamp | None]:
    sql = schema.READINGS[table]
    unit_ids = find_units(connection, names=[unit])["id"]
    later = sql.c.revision > revision
    query = sa.select(sa.func.count().filter(~later), sa.func.min(sql.c.date).filter(later))
    query = query.where(*conditions(sql, unit_ids, Selection(source="monitor")))
    unchanged, first = connection.execute(query).one()
    return unchanged, None if first is None else pd.Timestamp(first, unit="us")


def monitor_chunks(
    connection: sa.Connection, unit: str, names: Sequence[str], start: pd.Timestamp | None
) -> Iterator[pd.DataFrame]:
    table, sql = readings_table("oil")
    unit_ids = find_units(connection, names=[unit])["id"]
    where = conditions(sql, unit_ids, Selection(source="monitor", start=start))
    uniform = uniform_columns(connection, table, names, where)
    query = sa.select(*(sql.c[name] for name in names if name not in uniform))
    query = query.where(*where).order_by(sql.c.date)
    with connection.execute(query) as result:
        while found := result.cursor.fetchmany(_CHUNK):
            yield rows.typed(table, rows.raw_frame(query, found), [], uniform)


def extend(change: Change, table: str, changed: pd.DataFrame) -> None:
    """Take in raw rows that were added (column "added") or updated, without reading the series."""
    if table not in _TABLES:
        return
    if "source" in changed:
        changed = changed[changed["source"] == "monitor"]
    if changed.empty:
        return
    fresh = changed.groupby("unit_id", as_index=False).agg(
        first=("date", "min"), last=("date", "max"), rows=("added", "sum")
    )
    query = sa.select(*_SERIES.c["unit_id", "first", "last", "rows"])
    stored = change.connection.execute(query.where(*_of(table, fresh["unit_id"])))
    both = pd.concat([fresh, pd.DataFrame(list(stored), columns=fresh.columns, dtype="int64")])
    summary = both.groupby("unit_id", as_index=False).agg(
        {"first": "min", "last": "max", "rows": "sum"}
    )
    change.connection.execute(_SERIES.delete().where(*_of(table, summary["unit_id"])))
    summary = summary.assign(table_name=table, revision=change.version)
    rows.insert(change.connection, _SERIES, summary)


def recount(change: Change, table: str, unit_ids: Iterable[int]) -> None:
    if table not in _TABLES:
        return
    sql, units = schema.READINGS[table], list(unit_ids)
    change.connection.execute(_SERIES.delete().where(*_of(table, units)))
    counted = (
        sa.select(
            sa.literal(table),
            sql.c.unit_id,
            sa.func.min(sql.c.date),
            sa.func.max(sql.c.date),
            sa.func.count(),
            sa.literal(change.version),
        )
        .where(*conditions(sql, units, Selection(source="monitor")))
        .group_by(sql.c.unit_id)
    )
    change.connection.execute(_SERIES.insert().from_select(_SERIES.c.keys(), counted))


def _of(table: str, unit_ids: Iterable[int]) -> list[sa.ColumnElement[bool]]:
    return [_SERIES.c.table_name == table, rows.among(_SERIES.c.unit_id, unit_ids)]
