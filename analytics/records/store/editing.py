"""Corrections by hand. Each names the revision that it saw, so none overwrites another unseen."""

from typing import Any

import sqlalchemy as sa

from analytics.errors import ConflictError, UserError
from analytics.records.columns import Table
from analytics.records.store import (
    by_hand,
    journal,
    matching,
    schema,
    series,
    spellings,
    units,
    values,
)
from analytics.records.store.change import Change
from analytics.records.store.queries import Selection, conditions, readings_table
from analytics.records.tables import TRANSFORMERS

_UNITS = schema.transformers


def update_row(
    change: Change, name: str, row_id: int, typed: dict[str, Any], revision: int
) -> None:
    table, sql = readings_table(name)
    row = _current(change, table, sql, row_id, revision)
    new = values.checked(table, typed)
    owner = _owner(change, row)
    target = new.pop("transformer", owner["transformer"])
    new = {column: value for column, value in new.items() if value != row[column]}
    words = [values.cell_change(table[key], row[key], new[key]) for key in new]
    if "qualifiers" in row and "qualifiers" not in typed:
        kept = matching.merged_qualifiers(row["qualifiers"], None, list(new))
        new |= {} if kept == row["qualifiers"] else {"qualifiers": kept}
    if target != owner["transformer"]:
        other = units.get(change.connection, target)
        check_same_kind(change, owner["fleet"], other["fleet"])
        new["unit_id"] = other["id"]
        words.append(f"moved to “{target}”")
    if not new:
        return
    _check_key_free(change, table, sql, row, new)
    change.connection.execute(sql.update().filter_by(id=row_id), new | {"revision": change.version})
    journal.record_edit(change, name, row_id, new)
    for state in (row, row | new) if "unit_id" in new else (row,):
        _touch(change, name, state)
    detail = f"{values.row_title(table, row.get('date'))}: {'; '.join(words)}"
    change.log("edit", detail, owner["transformer"])
    change.finish()


def delete_row(change: Change, name: str, row_id: int, revision: int) -> None:
    table, sql = readings_table(name)
    row = _current(change, table, sql, row_id, revision)
    change.connection.execute(sql.delete().filter_by(id=row_id))
    _touch(change, name, row)
    change.log("delete", values.row_in_words(table, row), _owner(change, row)["transformer"])
    change.finish()


def update_transformer(change: Change, name: str, typed: dict[str, Any], revision: int) -> None:
    unit = units.get(change.connection, name)
    _check_revision(change, f"“{name}”", unit["revision"], revision, name)
    new = values.checked(TRANSFORMERS, typed)
    new = {column: value for column, value in new.items() if value != unit[column]}
    if not new:
        return
    if "transformer" in new:
        name = values.check_name(new.pop("transformer"), "transformer")
        if units.find(change.connection, name):
            raise UserError(
                f"“{name}” exists already. If both are one transformer, merge them; if not, "
                f"name this one “{spellings.qualified(name, unit['fleet'])}”."
            )
        units.rename(change, unit["id"], unit["transformer"], name)
        if spellings.plain(unit["transformer"]) == unit["local_name"] != unit["transformer"]:
            # Its files still say "T1", and must not go to another fleet's T1.
            kept = {"name": unit["transformer"], "unit_id": unit["id"], "renamed_to": None}
            spellings.remember(change.connection, [kept], None)
    if "fleet" in new:
        check_same_kind(change, unit["fleet"], values.check_name(new["fleet"] or "", "fleet"))
    if new:
        revised = new | {"revision": change.version}
        change.connection.execute(_UNITS.update().filter_by(id=unit["id"]), revised)
        replaced = {key: unit[key] for key in by_hand.KEPT if key in new}
        journal.record_edit(change, TRANSFORMERS.name, unit["id"], new, replaced)
        words = (values.cell_change(TRANSFORMERS[key], unit[key], new[key]) for key in new)
        change.log("edit", f"{TRANSFORMERS.label}: {'; '.join(words)}", name)
    if "fleet" in new:
        units.tidy_fleets(change)
    change.touched.touch(TRANSFORMERS.name, [name], [unit["fleet"]])
    change.finish()


def check_same_kind(change: Change, fleet: str, other: str) -> None:
    kinds = units.fleet_kinds(change.connection)
    if kinds[fleet] != kinds.get(other, "user"):
        raise UserError(
            f"Records cannot move between “{fleet}” and “{other}”: published, simulated and "
            "your own data are kept apart."
        )


def _current(
    change: Change, table: Table, sql: sa.Table, row_id: int, revision: int
) -> dict[str, Any]:
    found = change.connection.execute(sa.select(sql).filter_by(id=row_id)).first()
    if found is None:
        raise ConflictError("Not saved: someone else removed this record after you opened it.")
    row = found._asdict()
    title = f"this record ({values.row_title(table, row.get('date'))})"
    _check_revision(change, title, row["revision"], revision, _owner(change, row)["transformer"])
    return row


def _check_revision(change: Change, what: str, stored: int, seen: int, unit: str | None) -> None:
    if stored == seen:
        return
    log = schema.log
    query = sa.select(log).where(log.c.transformer == unit).order_by(log.c.id.desc()).limit(1)
    last = change.connection.execute(query).first() if unit else None
    latest = (
        f" The last change logged for “{unit}” is by {last.who}: {last.detail}." if last else ""
    )
    raise ConflictError(
        f"Not saved: someone else changed {what} after you opened it.{latest} "
        "Reload, then make your change again."
    )


def _check_key_free(
    change: Change, table: Table, sql: sa.Table, row: dict[str, Any], new: dict[str, Any]
) -> None:
    key = matching.key_of(table)
    if table.name in matching.REPEATABLE or not new.keys() & set(key):
        return
    after = row | new
    query = sa.select(sql.c.id).where(*(sql.c[name] == after[name] for name in key))
    if table.per_transformer:
        query = query.where(*conditions(sql, [after["unit_id"]], Selection()))
    else:
        query = query.filter_by(fleet=row["fleet"])
    if change.connection.scalar(query) is not None:
        raise UserError(f"{table.label}: another record has the same {', '.join(table.key)}.")


def _owner(change: Change, row: dict[str, Any]) -> dict[str, Any]:
    if "unit_id" not in row:
        return {"transformer": None, "fleet": row["fleet"]}
    query = sa.select(_UNITS.c.transformer, _UNITS.c.fleet).filter_by(id=row["unit_id"])
    return change.connection.execute(query).one()._asdict()


def _touch(change: Change, table: str, row: dict[str, Any]) -> None:
    owner = _owner(change, row)
    named = [owner["transformer"]] if "unit_id" in row else []
    change.touched.touch(table, named, [owner["fleet"]])
    if named:
        series.recount(change, table, [row["unit_id"]])
