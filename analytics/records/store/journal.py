"""What each change said about which rows, kept so that any import can be undone later.

An entry lists every row that a change named, whether it added the row, which cells it gave a
value for, and what the cells held before where that differed. Values that were only added are not
repeated here, so the entry for a million new rows takes a few kilobytes.
"""

import zlib
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import orjson
import pandas as pd
import sqlalchemy as sa

from analytics.records.store import schema
from analytics.records.store.change import Change

_JOURNAL = schema.journal
_NEVER_UNDONE = 0  # In place of an import's id; those start at 1.


@dataclass
class Entry:
    """`cells` and `added` are booleans by row id; `before` holds a column's old values by id."""

    table: str
    cells: pd.DataFrame
    added: pd.Series
    before: dict[str, pd.Series] = field(default_factory=dict)
    version: int = 0
    import_id: int | None = None

    def pack(self) -> bytes:
        marks = np.column_stack([self.added.to_numpy(bool), self.cells.to_numpy(bool)])
        head = {
            "rows": len(self.added),
            "columns": list(self.cells.columns),
            "before": {
                name: [old.index.tolist(), old.tolist()] for name, old in self.before.items()
            },
        }
        steps = np.diff(self.added.index.to_numpy(), prepend=0).astype("<i8")
        body = orjson.dumps(head) + b"\n" + steps.tobytes() + np.packbits(marks.T).tobytes()
        return zlib.compress(body, 3)


def record(change: Change, entry: Entry, import_id: int | None = None) -> None:
    if ids := entry.added.index.tolist():
        row = {"table_name": entry.table, "version": change.version, "import_id": import_id}
        span = {"low": min(ids), "high": max(ids), "body": entry.pack()}
        change.connection.execute(_JOURNAL.insert(), row | span)


def record_edit(
    change: Change,
    table: str,
    row_id: int,
    columns: Iterable[str],
    replaced: Mapping[str, Any] | None = None,
) -> None:
    """An edit by hand, which outlasts the undoing of an earlier import's correction."""
    cells = pd.DataFrame(True, index=[row_id], columns=list(columns))
    before = {
        name: pd.Series({row_id: old}, dtype=object) for name, old in (replaced or {}).items()
    }
    record(change, Entry(table, cells, pd.Series(False, index=[row_id]), before))


def edits(connection: sa.Connection, table: str, row_ids: Collection[int]) -> list[Entry]:
    """The edits by hand of these rows."""
    if not row_ids:
        return []
    query = sa.select(_JOURNAL).filter_by(table_name=table, import_id=None)
    return [_unpack(row) for row in connection.execute(query) if row.low in row_ids]


def read(connection: sa.Connection, import_id: int) -> list[Entry]:
    query = sa.select(_JOURNAL).filter_by(import_id=import_id)
    return [_unpack(row) for row in connection.execute(query)]


def record_merge(change: Change, table: str, cells: pd.DataFrame) -> None:
    """Rows that two imports brought under two names. Undoing one of them must not take these."""
    record(change, Entry(table, cells, pd.Series(False, index=cells.index)), _NEVER_UNDONE)


def take(connection: sa.Connection, import_id: int) -> list[Entry]:
    """Remove an import's entries from the journal and return them."""
    entries = read(connection, import_id)
    connection.execute(_JOURNAL.delete().filter_by(import_id=import_id))
    return entries


def later_than(connection: sa.Connection, entry: Entry) -> Iterator[Entry]:
    """The later entries that may name the same rows, oldest first."""
    query = sa.select(_JOURNAL).where(
        _JOURNAL.c.table_name == entry.table,
        _JOURNAL.c.version > entry.version,
        _JOURNAL.c.low <= int(entry.added.index.max()),
        _JOURNAL.c.high >= int(entry.added.index.min()),
    )
    return map(_unpack, connection.execute(query.order_by(_JOURNAL.c.version)).all())


def rewrite(connection: sa.Connection, entry: Entry) -> None:
    this = (_JOURNAL.c.table_name == entry.table, _JOURNAL.c.version == entry.version)
    connection.execute(_JOURNAL.update().where(*this).values(body=entry.pack()))


def _unpack(row: sa.Row[Any]) -> Entry:
    text, _, arrays = zlib.decompress(row.body).partition(b"\n")
    head = orjson.loads(text)
    count, width = head["rows"], len(head["columns"]) + 1
    ids = np.frombuffer(arrays, "<i8", count).cumsum()
    bits = np.unpackbits(np.frombuffer(arrays, np.uint8, offset=8 * count), count=count * width)
    marks = bits.reshape(width, count).T.astype(bool)
    return Entry(
        row.table_name,
        pd.DataFrame(marks[:, 1:], index=ids, columns=head["columns"]),
        pd.Series(marks[:, 0], index=ids),
        {name: pd.Series(old, at, dtype=object) for name, (at, old) in head["before"].items()},
        row.version,
        row.import_id,
    )
