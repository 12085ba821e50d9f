"""Readings as they would be without one import, with nothing changed in the store."""

import pandas as pd
import sqlalchemy as sa

from analytics.records.store import journal


class Rewind:
    def __init__(self, connection: sa.Connection, import_id: int) -> None:
        self._entries = {entry.table: entry for entry in journal.read(connection, import_id)}

    def rows(self, table: str, rows: pd.DataFrame) -> pd.DataFrame:
        """Rows that `Store.read` gave, less those it added and with the values it replaced."""
        entry = self._entries.get(table)
        if entry is None or "id" not in rows:
            return rows
        kept = rows[~rows["id"].isin(entry.added.index[entry.added])].reset_index(drop=True)
        for name, old in entry.before.items():
            replaced = kept["id"].isin(old.index)
            values = kept[name].astype(object).mask(replaced, kept["id"].map(old))
            kept[name] = values.astype(kept[name].dtype)
        return kept
