"""Make two spellings of one transformer one unit."""

from typing import Any

import numpy as np
import sqlalchemy as sa

from analytics.errors import UserError
from analytics.frames import row_dicts
from analytics.records import own_fields
from analytics.records.store import journal, matching, rows, schema, series, units, values
from analytics.records.store.change import Change
from analytics.records.store.editing import check_same_kind
from analytics.records.store.queries import Selection, conditions
from analytics.records.tables import TABLES, TRANSFORMERS

_MOST_LOGGED = 100


def merge(change: Change, source: str, target: str) -> None:
    """Move all of `source` to `target`. Later imports that name `source` go to `target` too."""
    connection = change.connection
    if source == target:
        raise UserError("Choose two different transformers to merge.")
    old, new = units.get(connection, source), units.get(connection, target)
    check_same_kind(change, old["fleet"], new["fleet"])
    for sql in schema.UNIT_TABLES.values():
        _merge_readings(change, sql, old["id"], new)
    for sql in (schema.documents, schema.spellings):
        connection.execute(sql.update().filter_by(unit_id=old["id"]).values(unit_id=new["id"]))
    gaps = {name: old[name] for name in TRANSFORMERS.names if new[name] is None}
    gaps["own_fields"] = own_fields.merged(old["own_fields"], new["own_fields"])
    filled = gaps | {"revision": change.version}
    connection.execute(schema.transformers.update().filter_by(id=new["id"]), filled)
    units.remove(connection, [old["id"]])
    connection.execute(schema.spellings.delete().filter_by(name=source))
    connection.execute(schema.spellings.insert().values(name=source, unit_id=new["id"]))
    connection.execute(schema.log.update().filter_by(transformer=source).values(transformer=target))
    units.tidy_fleets(change)
    nameplate = values.row_in_words(TRANSFORMERS, old)
    change.log("merge", f"Merged “{source}” into “{target}”. {nameplate}", target)
    change.finish()


def _merge_readings(change: Change, sql: sa.Table, source_id: int, target: dict[str, Any]) -> None:
    """A record stored under both names is kept once; one that differs is kept too if it can be."""
    connection, table = change.connection, TABLES[sql.name]
    theirs, ours = (conditions(sql, [unit], Selection()) for unit in (source_id, target["id"]))
    query = sa.select(sql).order_by(sql.c.id)
    moving = rows.fetch(connection, query.where(*theirs)).assign(unit_id=target["id"])
    if moving.empty:
        return
    staying = rows.fetch(connection, query.where(*ours))
    places = matching.match(table, moving.drop(columns=["id", "revision"]), staying)
    twins, kept = moving[places >= 0], staying.take(places[places >= 0])
    names = [column.name for column in table.columns[1:] if column.kind != "flag"]
    clashes = [matching.differs(kept[n].to_numpy(), twins[n].to_numpy()) for n in names]
    clash = np.any(clashes, axis=0)
    if table.name in matching.REPEATABLE:
        twins, kept = twins[~clash], kept[~clash]
    else:
        for row in row_dicts(twins[clash].head(_MOST_LOGGED)):
            detail = f"Dropped in a merge. {values.row_in_words(table, row)}"
            change.log("delete", detail, target["transformer"])
    for column in table.columns[1:]:
        old, new = kept[column.name], twins[column.name].set_axis(kept["id"])
        gaps = (old == 0) if column.kind == "flag" else old.isna()
        given = (new == 1) if column.kind == "flag" else new.notna()
        filled = new[gaps.to_numpy() & given.to_numpy()]
        rows.update(connection, sql, column.name, filled, change.version)
    cells = twins[list(table.names[1:])].notna().set_axis(kept["id"].to_numpy())
    journal.record_merge(change, table.name, cells)
    rows.delete(connection, sql, twins["id"].tolist())
    moved = {"unit_id": target["id"], "revision": change.version}
    connection.execute(sql.update().where(*theirs).values(moved))
    series.recount(change, table.name, [target["id"]])
