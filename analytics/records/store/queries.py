"""Read fleets, the register, readings and history."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np
import pandas as pd
import sqlalchemy as sa

from analytics.errors import UserError
from analytics.records.columns import Table
from analytics.records.delivery import FleetKind
from analytics.records.store import rows, schema
from analytics.records.tables import TABLES, TRANSFORMERS

_UNITS = schema.transformers
_MANY_UNITS = 200
_SAMPLED = 1000


@dataclass(frozen=True)
class FleetInfo:
    name: str
    kind: FleetKind
    credit: str
    units: int


@dataclass(frozen=True)
class Selection:
    """Which rows of a table to read. `start` and `end` are inclusive."""

    fleet: str | None = None
    units: Iterable[str] | None = None
    source: str | None = None
    start: Any = None
    end: Any = None


def readings_table(name: str) -> tuple[Table, sa.Table]:
    if name not in schema.READINGS:
        raise UserError(f"There is no table “{name}”. The tables are: {', '.join(TABLES)}.")
    return TABLES[name], schema.READINGS[name]


def fleets(connection: sa.Connection) -> list[FleetInfo]:
    counted = sa.select(_UNITS.c.fleet, sa.func.count()).group_by(_UNITS.c.fleet)
    units = {fleet: count for fleet, count in connection.execute(counted)}  # noqa: C416
    found = [
        FleetInfo(name, kind, credit, units.get(name, 0))
        for name, kind, credit in connection.execute(sa.select(schema.fleets))
    ]
    return sorted(found, key=lambda info: (info.kind != "user", info.name))


def find_units(
    connection: sa.Connection,
    fleet: str | None = None,
    names: Iterable[str] | None = None,
    columns: Iterable[str] = ("id", "transformer", "fleet"),
) -> pd.DataFrame:
    """Raw register rows in order of name. Python sorts them: databases differ in collation."""
    query = sa.select(*(_UNITS.c[name] for name in columns))
    if fleet is not None:
        query = query.where(_UNITS.c.fleet == fleet)
    wanted = None if names is None else set(names)
    if wanted is not None and len(wanted) <= 2000:
        query, wanted = query.where(_UNITS.c.transformer.in_(wanted)), None
    found = rows.fetch(connection, query)
    if wanted is not None:
        found = found[found["transformer"].isin(wanted)]
    return found.sort_values("transformer", ignore_index=True)


def register(
    connection: sa.Connection, fleet: str | None, units: Iterable[str] | None
) -> pd.DataFrame:
    raw = find_units(connection, fleet, units, _UNITS.c.keys())
    return rows.typed(TRANSFORMERS, raw, ["revision"]).set_index("transformer")


def read(connection: sa.Connection, name: str, selection: Selection) -> pd.DataFrame:
    if name == TRANSFORMERS.name:
        raw = find_units(connection, selection.fleet, selection.units, _UNITS.c.keys())
        return rows.typed(TRANSFORMERS, raw, ["id", "revision"])
    table, sql = readings_table(name)
    if not table.per_transformer:
        query = sa.select(sql).order_by(sql.c.id)
        if selection.fleet is not None:
            query = query.where(sql.c.fleet == selection.fleet)
        return rows.typed(table, rows.fetch(connection, query), ["id", "revision"])
    if connection.scalar(sa.select(sql.c.id).limit(1)) is None:
        return _nothing(name).copy(deep=False)
    units = find_units(connection, selection.fleet, selection.units)
    where = conditions(sql, units["id"], selection)
    many = len(units) > _MANY_UNITS
    uniform = uniform_columns(connection, table, table.names, where) if many else {}
    query = sa.select(*(column for column in sql.c if column.name not in uniform)).where(*where)
    return _named(table, rows.fetch(connection, query), units, uniform)


def read_chunks(
    connection: sa.Connection, name: str, selection: Selection, size: int
) -> Iterator[pd.DataFrame]:
    if name not in schema.UNIT_TABLES:
        whole = read(connection, name, selection)
        for start in range(0, len(whole), size):
            yield whole.iloc[start : start + size].reset_index(drop=True)
        return
    table, sql = readings_table(name)
    units = find_units(connection, selection.fleet, selection.units)
    counted = sa.select(sql.c.unit_id, sa.func.count()).group_by(sql.c.unit_id)
    found = connection.execute(counted.where(*conditions(sql, units["id"], selection)))
    counts = {unit: count for unit, count in found}  # noqa: C416
    for pack in _packs([unit for unit in units["id"].tolist() if unit in counts], counts, size):
        query = sa.select(sql).where(*conditions(sql, pack, selection))
        if len(pack) > 1:
            yield _named(table, rows.fetch(connection, query), units)
            continue
        query = query.order_by(*(sql.c[key] for key in ("date", "id") if key in sql.c))
        with connection.execute(query.execution_options(stream_results=True)) as result:
            for part in result.partitions(size):
                yield _named(table, rows.raw_frame(query, part), units)


def conditions(
    sql: sa.Table, unit_ids: Iterable[int], selection: Selection
) -> list[sa.ColumnElement[bool]]:
    found = [rows.among(sql.c.unit_id, unit_ids)]
    if "source" in sql.c:
        # The source leads the index, so it is named even where any will do.
        sources = [selection.source] if selection.source else TABLES[sql.name]["source"].choices
        found.append(sql.c.source.in_(sources))
    if "date" in sql.c and selection.start is not None:
        found.append(sql.c.date >= microseconds(selection.start))
    if "date" in sql.c and selection.end is not None:
        found.append(sql.c.date <= microseconds(selection.end))
    return found


def microseconds(moment: Any) -> int:
    return int(pd.Timestamp(moment).as_unit("us").asm8.astype(np.int64))


def imports(connection: sa.Connection, fleet: str | None) -> pd.DataFrame:
    sql = schema.imports
    rest = ("who", "name", "fleet", "kind", "added", "updated", "undone", "version_before")
    query = sa.select(sql.c.id, sql.c.at.label("when"), *(sql.c[name] for name in rest))
    if fleet is not None:
        query = query.where(sql.c.fleet == fleet)
    return small_frame(connection, query.order_by(sql.c.id.desc()))


def log(connection: sa.Connection, transformer: str | None, limit: int) -> pd.DataFrame:
    sql = schema.log
    query = sa.select(
        sql.c.at.label("when"), sql.c.who, sql.c.action, sql.c.transformer, sql.c.detail
    )
    if transformer is not None:
        query = query.where(sql.c.transformer == transformer)
    return small_frame(connection, query.order_by(sql.c.id.desc()).limit(limit))


def small_frame(connection: sa.Connection, query: sa.Select[Any]) -> pd.DataFrame:
    """A short result, with the right types even when it is empty."""
    kinds = {"str": "str", "int": "int64", "bool": "bool", "datetime": "datetime64[us]"}
    types = {
        name: kinds[column.type.python_type.__name__]
        for name, column in query.selected_columns.items()
    }
    return pd.DataFrame(list(connection.execute(query)), columns=list(types)).astype(types)


def uniform_columns(
    connection: sa.Connection,
    table: Table,
    names: Iterable[str],
    where: list[sa.ColumnElement[bool]],
) -> dict[str, Any]:
    """Those that are all empty or all at their default, which need not be fetched.

    Few fleets have every test, and counting a column costs far less than fetching it.
    """
    sql = schema.READINGS[table.name]
    usual = {name: table[name].default for name in names if not table[name].required}
    first = sa.select(sql).where(*where).limit(_SAMPLED).subquery()
    for rows_of, among in ((first, []), (sql, where)):
        if usual:
            other = [rows_of.c[name].is_distinct_from(value) for name, value in usual.items()]
            counted = sa.select(*(sa.func.count().filter(one) for one in other))
            counts = connection.execute(counted.where(*among, sa.or_(*other))).one()
            usual = {name: usual[name] for name, n in zip(usual, counts, strict=True) if not n}
    return usual


@cache
def _nothing(name: str) -> pd.DataFrame:
    table, sql = readings_table(name)
    raw = rows.raw_frame(sa.select(sql), []).assign(transformer=pd.Series(dtype=object))
    return rows.typed(table, raw, ["id", "revision"])


def _packs(units: list[int], counts: dict[int, int], size: int) -> Iterator[list[int]]:
    """Runs of units with at most `size` rows together. A larger unit is a run of its own."""
    pack: list[int] = []
    total = 0
    for unit in units:
        if pack and total + counts[unit] > size:
            yield pack
            pack, total = [], 0
        pack.append(unit)
        total += counts[unit]
    if pack:
        yield pack


def _named(
    table: Table, raw: pd.DataFrame, units: pd.DataFrame, uniform: Mapping[str, Any] | None = None
) -> pd.DataFrame:
    place = pd.Index(units["id"]).get_indexer(raw["unit_id"])
    order = np.lexsort([*(raw[key] for key in ("id", "date") if key in raw), place])
    raw["transformer"] = pd.Series(units["transformer"].to_numpy()[place], dtype=object)
    in_order = (order == np.arange(len(order))).all()
    return rows.typed(table, raw if in_order else raw.take(order), ["id", "revision"], uniform)
