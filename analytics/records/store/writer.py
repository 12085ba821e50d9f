"""Write incoming rows into one table: add the new ones, fill and correct the others."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
import sqlalchemy as sa

from analytics.frames import objects_or_none
from analytics.records import own_fields
from analytics.records.columns import Table
from analytics.records.store import matching, rows, schema, series
from analytics.records.store.change import Change
from analytics.records.store.journal import Entry
from analytics.records.store.queries import Selection, conditions

MOST_CHANGES_LISTED = 500


@dataclass(frozen=True)
class Counts:
    added: int = 0
    updated: int = 0
    unchanged: int = 0


class TableWriter:
    """Takes raw rows a slice at a time and remembers what it did. A dry run only remembers."""

    def __init__(self, change: Change, table: Table, *, dry_run: bool = False) -> None:
        self.change = change
        self.table = table
        self.sql = schema.metadata.tables[table.name]
        self.dry_run = dry_run
        self.added = self.updated = 0
        self.unit_ids: set[int] = set()
        self.listed: list[tuple[Any, ...]] = []
        """The first changed cells: unit id, raw date, column, old value, new value."""
        self._cells: list[pd.DataFrame] = []
        self._added: list[pd.Series] = []
        self._before: dict[str, list[pd.Series]] = {}

    def write(self, incoming: pd.DataFrame) -> None:
        stored = self._candidates(incoming)
        places = matching.match(self.table, incoming, stored)
        new = places < 0
        ids = np.empty(len(incoming), dtype=np.int64)
        ids[new] = self.change.new_ids(int(new.sum()))
        ids[~new] = stored["id"].to_numpy()[places[~new]]
        changed = new.copy()
        if new.any():
            self._add(incoming[new].assign(id=ids[new]))
        if not new.all():
            changed[~new] = self.revise(incoming[~new], stored.take(places[~new]))
        self.remember(incoming, ids, new)
        if "unit_id" in incoming and not self.dry_run:
            self.unit_ids.update(incoming["unit_id"][changed].unique().tolist())
            series.extend(self.change, self.table.name, incoming.assign(added=new)[changed])

    def revise(self, incoming: pd.DataFrame, stored: pd.DataFrame) -> matching.Mask:
        """Give stored rows the values of their incoming rows. Says which rows that changed."""
        changed: dict[str, matching.Mask] = {}
        for name in self._values(incoming):
            if name != "qualifiers":
                old, new = stored[name].to_numpy(), incoming[name].to_numpy()
                if name == "own_fields":
                    new = np.array([*map(own_fields.merged, old, new)], dtype=object)
                changed[name] = matching.differs(old, new) | (pd.isna(old) & pd.notna(new))
                self._set(stored, name, new, changed[name])
        if "compartment" in incoming:
            old, new = stored["compartment"].to_numpy(), incoming["compartment"].to_numpy()
            changed["compartment"] = (old == "ltc") & (new != "ltc")
            self._set(stored, "compartment", new, changed["compartment"])
        if "qualifiers" in stored:
            typed = _qualifiers(incoming, stored, changed)
            changed["qualifiers"] = typed != stored["qualifiers"].to_numpy()
            self._set(stored, "qualifiers", typed, changed["qualifiers"])
        any_cell: matching.Mask = np.any([np.zeros(len(stored), bool), *changed.values()], axis=0)
        self.updated += int(any_cell.sum())
        return any_cell

    def remember(self, incoming: pd.DataFrame, ids: Any, added: matching.Mask) -> None:
        self.added += int(added.sum())
        self._cells.append(incoming[self._values(incoming)].notna().set_axis(ids))
        self._added.append(pd.Series(added, index=ids))

    def entry(self) -> Entry:
        before = {name: pd.concat(parts) for name, parts in self._before.items()}
        return Entry(self.table.name, pd.concat(self._cells), pd.concat(self._added), before)

    def counts(self, offered: int) -> Counts:
        return Counts(self.added, self.updated, offered - self.added - self.updated)

    def _values(self, incoming: pd.DataFrame) -> list[str]:
        key = self.table.key or self.table.names
        return [name for name in self.table.names if name in incoming and name not in key]

    def _candidates(self, incoming: pd.DataFrame) -> pd.DataFrame:
        sql = self.sql
        needed = (*incoming, "id", "qualifiers", "compartment_label")
        names = [name for name in sql.c.keys() if name in needed]  # noqa: SIM118
        query = sa.select(*(sql.c[name] for name in names))
        if not self.table.per_transformer:
            query = query.where(sql.c.fleet == incoming["fleet"].iloc[0])
        else:
            sources = incoming["source"].unique() if "source" in incoming else []
            only = Selection(source=sources[0] if len(sources) == 1 else None)
            query = query.where(*conditions(sql, incoming["unit_id"].unique(), only))
        if "date" in incoming:
            dates = incoming["date"]
            query = query.where(sql.c.date.between(int(dates.min()), int(dates.max())))
        return rows.fetch(self.change.connection, query).sort_values("id", ignore_index=True)

    def _add(self, fresh: pd.DataFrame) -> None:
        if self.dry_run:
            return
        for column in self.table.columns:
            if isinstance(column.default, bool):
                given = fresh.get(column.name)
                default = float(column.default)
                fresh[column.name] = default if given is None else given.fillna(default)
        rows.insert(self.change.connection, self.sql, fresh.assign(revision=self.change.version))

    def _set(self, stored: pd.DataFrame, name: str, new: Any, where: matching.Mask) -> None:
        if not where.any():
            return
        hit, values = stored[where], new[where]
        ids = hit["id"].to_numpy()
        self._before.setdefault(name, []).append(hit[name].set_axis(ids))
        if not self.dry_run:
            cells = pd.Series(values, index=ids, dtype=values.dtype)
            rows.update(self.change.connection, self.sql, name, cells, self.change.version)
        room = 0 if name == "qualifiers" else MOST_CHANGES_LISTED - len(self.listed)
        for row, value in zip(hit.head(room).to_dict("records"), values[:room], strict=True):
            self.listed.append((row.get("unit_id"), row.get("date"), name, row[name], value))


def _qualifiers(
    incoming: pd.DataFrame, stored: pd.DataFrame, changed: dict[str, matching.Mask]
) -> Any:
    typed = stored["qualifiers"].to_numpy(copy=True)
    new = np.full(len(incoming), None)
    if "qualifiers" in incoming:
        new = objects_or_none(incoming["qualifiers"])
    for row in np.flatnonzero(pd.notna(typed) | pd.notna(new)):
        replaced = [name for name, where in changed.items() if where[row]]
        typed[row] = matching.merged_qualifiers(typed[row], new[row], replaced)
    return typed
