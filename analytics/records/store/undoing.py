"""Take an import back, or remove the demo.

Undo leaves the store as if the import had never been made, while all later changes stand: a row
or a value that a later import also brought stays, and passes to that import, so that undoing both
in any order leads back to the start. A value edited by hand stays as long as its row does.
"""

import pandas as pd
import sqlalchemy as sa

from analytics.errors import UserError
from analytics.records.store import journal, rows, schema, series, spellings, units
from analytics.records.store.change import Change
from analytics.records.tables import TABLES

_IMPORTS = schema.imports


def undo(change: Change, import_id: int) -> None:
    connection = change.connection
    found = connection.execute(sa.select(_IMPORTS).filter_by(id=import_id)).first()
    if found is None:
        raise UserError(f"There is no import number {import_id}.")
    if found.undone:
        raise UserError(f"The import of {found.name} has been undone already.")
    entries = journal.take(connection, import_id)
    # The register comes last, since a unit goes only once its readings have.
    for entry in sorted(entries, key=lambda entry: entry.table == schema.transformers.name):
        _revert(change, entry)
    spellings.forget(change, import_id)
    connection.execute(_IMPORTS.update().filter_by(id=import_id).values(undone=True))
    units.tidy_fleets(change)
    change.log("undo", f"Import of {found.name} by {found.who}, {found.at:%Y-%m-%d %H:%M} UTC")
    change.finish()


def remove_demo(change: Change) -> None:
    connection = change.connection
    demo = [name for name, kind in units.fleet_kinds(connection).items() if kind != "user"]
    if not demo:
        return
    theirs = sa.select(schema.transformers.c.id).where(schema.transformers.c.fleet.in_(demo))
    units.remove(connection, list(connection.scalars(theirs)))
    for sql in (*schema.FLEET_TABLES.values(), schema.documents):
        connection.execute(sql.delete().where(sql.c.fleet.in_(demo)))
    loaded = sa.select(_IMPORTS.c.id).where(_IMPORTS.c.kind != "user")
    connection.execute(schema.journal.delete().where(schema.journal.c.import_id.in_(loaded)))
    connection.execute(_IMPORTS.update().where(_IMPORTS.c.kind != "user").values(undone=True))
    units.tidy_fleets(change)
    change.log("remove demo", f"Removed the fleets {', '.join(sorted(demo))}")
    change.finish()


def _revert(change: Change, entry: journal.Entry) -> None:
    connection, sql = change.connection, schema.metadata.tables[entry.table]
    added = entry.added.index[entry.added]
    doomed, before = added, dict(entry.before)
    blank = {name: added[entry.cells[name][entry.added]] for name in entry.cells.columns}
    for later in journal.later_than(connection, entry):
        if later.import_id is not None:
            later.added |= later.added.index.isin(doomed)
            doomed = doomed.difference(later.added.index)
        _hand_over(later, before, blank)
        journal.rewrite(connection, later)
    if sql is schema.transformers:
        doomed = doomed.difference(list(units.with_readings(connection, doomed.tolist())))
        doomed = doomed.difference(list(units.with_work(connection)))
    touched = _units_of(change, sql, entry.added.index.tolist())
    for name in before.keys() | blank.keys():
        emptied = blank.get(name, added[:0]).difference(doomed)
        old: pd.Series = pd.concat([_blanks(entry.table, name, emptied), before.get(name)])
        if name == "fleet" or not sql.c[name].nullable:
            old = old.dropna()
        rows.update(connection, sql, name, old, change.version)
    if sql is schema.transformers:
        units.remove(connection, doomed.tolist())
    else:
        rows.delete(connection, sql, doomed.tolist())
    series.recount(change, entry.table, touched)


def _hand_over(
    later: journal.Entry, before: dict[str, pd.Series], blank: dict[str, pd.Index]
) -> None:
    """Cells that `later` also gave keep their value; what they held at first passes to it."""
    for name in (before.keys() | blank.keys()) & {*later.cells, *later.before}:
        own = later.before.get(name, pd.Series(dtype=object))
        given = own.index.union(later.cells.index[later.cells[name]] if name in later.cells else [])
        passed = []
        if name in before:
            theirs = before[name].index.isin(given)
            passed.append(before[name][theirs])
            before[name] = before[name][~theirs]
        if name in blank:
            passed.append(_blanks(later.table, name, blank[name].intersection(given)))
            blank[name] = blank[name].difference(given)
        old = pd.concat([*passed, own])
        kept = ~old.index.duplicated() & ~old.index.isin(later.added.index[later.added])
        later.before[name] = old[kept]


def _blanks(table: str, name: str, ids: pd.Index) -> pd.Series:
    default = TABLES[table][name].default if table in TABLES else None
    return pd.Series([default] * len(ids), index=ids, dtype=object)


def _units_of(change: Change, sql: sa.Table, ids: list[int]) -> set[int]:
    found: set[int] = set()
    if sql.name in schema.UNIT_TABLES:
        for part in rows.pieces(ids):
            query = sa.select(sql.c.unit_id).where(rows.among(sql.c.id, part)).distinct()
            found.update(change.connection.scalars(query))
    return found
