"""Store a delivery as one import."""

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from itertools import groupby
from typing import Any

import numpy as np
import pandas as pd
import sqlalchemy as sa

from analytics.errors import UserError
from analytics.frames import labelled
from analytics.records import own_fields
from analytics.records.columns import Column, Table
from analytics.records.delivery import Delivery
from analytics.records.store import (
    documents,
    journal,
    matching,
    rows,
    schema,
    spellings,
    units,
    values,
)
from analytics.records.store.database import utc_now
from analytics.records.store.placing import Placing, overruled_note
from analytics.records.store.writer import MOST_CHANGES_LISTED, Counts, TableWriter
from analytics.records.tables import TABLES, TRANSFORMERS

_SLICE = 100_000
_NO_DATE = np.iinfo(np.int64).min


@dataclass(frozen=True)
class ImportResult:
    """`id` is None after a dry run or if nothing changed. `changes` lists the first few hundred."""

    id: int | None
    fleet: str
    counts: dict[str, Counts]
    new_units: list[str]
    units: list[str]
    changes: pd.DataFrame
    notes: list[str]


def gather(delivery: Delivery) -> dict[str, pd.DataFrame]:
    """One checked raw frame for each table. Needs no store, so it runs before the lock is taken."""
    parts: dict[str, list[pd.DataFrame]] = {}
    for batch in delivery.batches:
        if len(batch.rows):
            parts.setdefault(batch.table, []).append(_complete(TABLES[batch.table], batch.rows))
    return {name: pd.concat(frames, ignore_index=True) for name, frames in parts.items()}


class Saving:
    """The steps of one import. The caller commits, or rolls back if `run` gave no id."""

    def __init__(
        self, placing: Placing, dry_run: bool, progress: Callable[[float], object] | None
    ) -> None:
        self._placing = placing
        self._change = placing.change
        self._dry_run = dry_run
        self._progress = progress or (lambda _: None)
        self._counts: dict[str, Counts] = {}
        self._writers: list[TableWriter] = []
        self._entries: list[journal.Entry] = []
        self._landed: Counter[str] = Counter()

    def run(self, delivery: Delivery, tables: dict[str, pd.DataFrame], name: str) -> ImportResult:
        placing = self._placing
        self._place(delivery, tables)
        total, done = sum(map(len, tables.values())), 0
        for table, incoming in tables.items():
            for count in self._write(TABLES[table], incoming):
                done += count
                self._progress(done / total)
        if self._change.touched.everything:
            units.tidy_fleets(self._change)
        self._write_documents(delivery)
        fleet = self._landed.most_common(1)[0][0] if self._landed else placing.home()
        written = any(counts.added + counts.updated for counts in self._counts.values())
        changed = written or placing.new_units or delivery.joins.renamed
        return ImportResult(
            self._record(name, fleet) if changed and not self._dry_run else None,
            fleet,
            self._counts,
            placing.new_units,
            sorted(placing.names.values()),
            self._changes(),
            [*delivery.notes, *placing.notes],
        )

    def _place(self, delivery: Delivery, tables: dict[str, pd.DataFrame]) -> None:
        placing = self._placing
        named = [raw["transformer"].unique() for raw in tables.values() if "transformer" in raw]
        spelt = {name for names in named for name in names}
        spelt.update(one.transformer for one in delivery.documents if one.transformer)
        if not spelt:
            return
        register = tables.pop(TRANSFORMERS.name, None)
        placing.place(sorted(spelt), register, delivery.joins)
        self._writers.append(placing.writer)
        self._landed.update(placing.fleets.values())
        if register is not None:
            listed = {placing.ids[name] for name in register["transformer"]}
            new = len({placing.names[unit] for unit in listed}.intersection(placing.new_units))
            updated = placing.writer.updated
            self._counts[TRANSFORMERS.name] = Counts(new, updated, len(listed) - new - updated)

    def _write(self, table: Table, incoming: pd.DataFrame) -> Iterator[int]:
        placing = self._placing
        writer = TableWriter(self._change, table, dry_run=self._dry_run)
        if table.per_transformer:
            incoming["unit_id"] = incoming.pop("transformer").map(placing.ids)
            for unit_id, count in labelled(incoming["unit_id"].value_counts()):
                self._landed[placing.fleets[unit_id]] += count
        else:
            incoming["fleet"] = placing.home()
            self._landed[placing.home()] += len(incoming)
        overruled = 0
        for part in _slices(incoming):
            records, lost = matching.distinct(table, part)
            writer.write(records)
            overruled += lost
            yield len(part)
        if overruled:
            placing.notes.append(overruled_note(table.label, overruled))
        self._writers.append(writer)
        self._counts[table.name] = writer.counts(len(incoming))

    def _write_documents(self, delivery: Delivery) -> None:
        placing = self._placing
        placed: list[Any] = []
        for document in delivery.documents:
            if document.transformer:
                unit_id = placing.ids[document.transformer]
                named = replace(document, transformer=placing.names[unit_id])
                placed.append((named, placing.fleets[unit_id], unit_id))
            else:
                placed.append((document, placing.home(), None))
            self._landed[placed[-1][1]] += 1
        if placed:
            counts, entry = documents.deliver(self._change, placed)
            self._counts |= counts
            self._entries.append(entry)

    def _record(self, name: str, fleet: str) -> int:
        change, placing = self._change, self._placing
        import_id = int(change.connection.scalar(sa.func.max(schema.imports.c.id)) or 0) + 1
        added = sum(counts.added for counts in self._counts.values())
        updated = sum(counts.updated for counts in self._counts.values())
        row = {"id": import_id, "at": utc_now(), "who": change.who, "name": name, "fleet": fleet}
        row |= {"kind": placing.kind, "added": added, "updated": updated, "undone": False}
        change.connection.execute(
            schema.imports.insert(), row | {"version_before": change.version - 1}
        )
        spellings.remember(change.connection, placing.spellings, import_id)
        for entry in (*self._entries, *(writer.entry() for writer in self._writers)):
            journal.record(change, entry, import_id)
        for writer in self._writers:
            if writer.added or writer.updated:
                named = [placing.names[unit] for unit in writer.unit_ids]
                fleets = {placing.fleets[unit] for unit in writer.unit_ids} or {placing.home()}
                change.touched.touch(writer.table.name, named, fleets)
                self._log_overwritten(writer, name)
        only = next(iter(placing.names.values())) if len(placing.names) == 1 else None
        change.log("import", f"{name}: {added:,} added, {updated:,} updated in {fleet}", only)
        change.finish()
        return import_id

    def _log_overwritten(self, writer: TableWriter, name: str) -> None:
        table = writer.table
        cells = [cell for cell in writer.listed if pd.notna(cell[3])]
        cells.sort(key=lambda cell: (cell[0] or 0, cell[1] or 0))
        for (unit, date), group in groupby(cells, lambda cell: cell[:2]):
            words = (values.cell_change(table[column], old, new) for *_, column, old, new in group)
            detail = f"{values.row_title(table, date)}: {'; '.join(words)} (by {name})"
            self._change.log("correct", detail, self._placing.names.get(unit))

    def _changes(self) -> pd.DataFrame:
        listed = [
            (
                writer.table.name,
                self._placing.names.get(unit),
                pd.NaT if date is None else pd.Timestamp(date, unit="us"),
                column,
                *(_shown(writer.table[column], value) for value in (old, new)),
            )
            for writer in self._writers
            for unit, date, column, old, new in writer.listed
        ]
        names = ["table", "transformer", "date", "column", "old", "new"]
        changes = pd.DataFrame(listed[:MOST_CHANGES_LISTED], columns=names, dtype=object)
        return changes.astype({"date": "datetime64[us]"})


def _shown(column: Column, value: Any) -> Any:
    if pd.isna(value):
        return None
    if column.kind == "flag":
        return bool(value)
    if column.name == "own_fields":
        return own_fields.in_words(value)
    return value if isinstance(value, str) else float(value)


def _complete(table: Table, given: pd.DataFrame) -> pd.DataFrame:
    """Raw rows with their whole key."""
    raw = rows.to_raw(table, given)
    for column in table.columns:
        name = column.name
        if column.required and (name not in raw or _missing(column, raw[name])):
            raise UserError(f"{table.label}: every row needs a value for “{column.label}”.")
        if name in (table.key or table.names) and name not in raw:
            raw[name] = np.nan if column.kind == "number" else pd.Series(None, dtype=object)
        if name in table.key and column.default is not None:
            raw[name] = raw[name].fillna(column.default)
        if column.kind == "choice" and name in raw:
            for odd in set(raw[name].dropna().unique()) - set(column.choices):
                values.checked(table, {name: odd})
    return raw


def _missing(column: Column, cells: pd.Series) -> bool:
    return bool((cells == _NO_DATE).any() if column.kind == "date" else cells.isna().any())


def _slices(incoming: pd.DataFrame) -> Iterator[pd.DataFrame]:
    """Rows by unit and date, in slices that part no rows of one key, to bound the memory used."""
    if "date" not in incoming:
        yield incoming
        return
    unit_ids, dates = incoming["unit_id"].to_numpy(), incoming["date"].to_numpy()
    order = np.lexsort([dates, unit_ids])
    steps = (np.diff(unit_ids[order]) != 0) | (np.diff(dates[order]) != 0)
    starts = np.flatnonzero(steps) + 1
    cuts = starts[np.diff(starts // _SLICE, prepend=0) > 0]
    for part in np.split(order, cuts):
        yield incoming.take(part).reset_index(drop=True)
