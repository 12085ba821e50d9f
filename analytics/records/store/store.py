"""The store's one public class. Each method is one transaction."""

from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager
from pathlib import Path
from typing import Any

import pandas as pd
import sqlalchemy as sa

from analytics.records.delivery import Delivery, Document, FleetKind
from analytics.records.store import (
    documents,
    editing,
    merging,
    queries,
    schema,
    series,
    spellings,
    undoing,
)
from analytics.records.store.change import Change, Changes, changes_since, current_version
from analytics.records.store.database import Database, locate
from analytics.records.store.placing import Placing
from analytics.records.store.queries import FleetInfo, Selection
from analytics.records.store.results import Results
from analytics.records.store.saving import ImportResult, Saving, gather
from analytics.records.store.upgrade import upgrade


class Store:
    """Opens a path or URL (by default TRAFOSCOPE_DB, else the user's data folder) and migrates it.

    Safe to share between threads; any number of processes may open the same store.
    """

    def __init__(self, location: str | Path | None = None) -> None:
        self.database = Database(locate(location))
        self.engine = self.database.engine
        try:
            upgrade(self.database)
            self.results = Results(self.database)
        except BaseException:
            self.database.close()
            raise

    def close(self) -> None:
        self.results.close()
        self.database.close()

    def reading(self) -> AbstractContextManager[sa.Connection]:
        """A connection that sees one consistent state."""
        return self.database.reading()

    def writing(self) -> AbstractContextManager[sa.Connection]:
        """A transaction. Writers take turns over all processes; nested ones join the outer."""
        return self.database.writing()

    def version(self) -> int:
        """Rises with each change of readings, register or documents."""
        with self.reading() as connection:
            return current_version(connection)

    def changes_since(self, version: int) -> Changes:
        with self.reading() as connection:
            return changes_since(connection, version)

    def fleets(self) -> list[FleetInfo]:
        """The user's own fleets first."""
        with self.reading() as connection:
            return queries.fleets(connection)

    def register(
        self, fleet: str | None = None, units: Iterable[str] | None = None
    ) -> pd.DataFrame:
        """Nameplates and their revision, indexed by transformer."""
        with self.reading() as connection:
            return queries.register(connection, fleet, units)

    def read(
        self,
        table: str,
        *,
        fleet: str | None = None,
        units: Iterable[str] | None = None,
        source: str | None = None,
        start: Any = None,
        end: Any = None,
    ) -> pd.DataFrame:
        """All declared columns, id and revision, sorted by transformer, date and id."""
        with self.reading() as connection:
            return queries.read(connection, table, Selection(fleet, units, source, start, end))

    def read_chunks(
        self, table: str, *, rows: int = 100_000, **filters: Any
    ) -> Iterator[pd.DataFrame]:
        """What `read` gives, in frames of at most `rows` rows."""
        with self.reading() as connection:
            yield from queries.read_chunks(connection, table, Selection(**filters), rows)

    def series_index(self, table: str, fleet: str | None) -> pd.DataFrame:
        """First, last, rows and revision of each unit's monitor ("oil") or "loading" series."""
        with self.reading() as connection:
            return series.index(connection, table, fleet)

    def series_since(self, table: str, unit: str, revision: int) -> tuple[int, pd.Timestamp | None]:
        """How many rows of a series are as they were at a revision, and the first that is not."""
        with self.reading() as connection:
            return series.since(connection, table, unit, revision)

    def monitor_chunks(
        self, unit: str, columns: Sequence[str], start: pd.Timestamp | None = None
    ) -> Generator[pd.DataFrame]:
        """Some columns of a unit's monitor rows, by date, in frames of a bounded size."""
        with self.reading() as connection:
            yield from series.monitor_chunks(connection, unit, columns, start)

    def save(
        self,
        delivery: Delivery,
        *,
        name: str,
        who: str,
        fleet: str | None = None,
        kind: FleetKind = "user",
        credit: str = "",
        dry_run: bool = False,
        progress: Callable[[float], object] | None = None,
    ) -> ImportResult:
        """Store all of a delivery or none of it. New transformers land in `fleet`.

        A missing value never overwrites a stored one, and a repeat changes nothing. An exception
        from `progress` cancels the import.
        """
        tables = gather(delivery)
        with self._changing(who) as change:
            # Not a `with` block: after a full disk, SQLite has rolled back the savepoint itself.
            change.connection.exec_driver_sql("SAVEPOINT import")
            saving = Saving(Placing(change, fleet, kind, credit), dry_run, progress)
            result = saving.run(delivery, tables, name)
            if result.id is None:
                change.connection.exec_driver_sql("ROLLBACK TO SAVEPOINT import")
        return result

    def imports(self, fleet: str | None = None) -> pd.DataFrame:
        """The history of imports, newest first."""
        with self.reading() as connection:
            return queries.imports(connection, fleet)

    def undo(self, import_id: int, *, who: str) -> None:
        with self._changing(who) as change:
            undoing.undo(change, int(import_id))

    def remove_demo(self, *, who: str) -> None:
        with self._changing(who) as change:
            undoing.remove_demo(change)

    def update_row(
        self, table: str, id: int, values: dict[str, Any], *, revision: int, who: str
    ) -> None:
        with self._changing(who) as change:
            editing.update_row(change, table, int(id), values, int(revision))

    def delete_row(self, table: str, id: int, *, revision: int, who: str) -> None:
        with self._changing(who) as change:
            editing.delete_row(change, table, int(id), int(revision))

    def update_transformer(
        self, name: str, values: dict[str, Any], *, revision: int, who: str
    ) -> None:
        """Edit a nameplate. A new "transformer" renames the unit, and a new "fleet" moves it."""
        with self._changing(who) as change:
            editing.update_transformer(change, name, values, int(revision))

    def merge_transformers(self, source: str, target: str, *, who: str) -> None:
        with self._changing(who) as change:
            merging.merge(change, source, target)

    def spellings(self) -> dict[str, str]:
        """From each other name of a transformer to its own."""
        with self.reading() as connection:
            return spellings.known(connection)

    def former_units(self, fleet: str) -> set[str]:
        """The transformers that were moved out of a fleet."""
        with self.reading() as connection:
            return spellings.moved_from(connection, fleet)

    def log(self, *, transformer: str | None = None, limit: int = 200) -> pd.DataFrame:
        """Who changed what, newest first."""
        with self.reading() as connection:
            return queries.log(connection, transformer, limit)

    def document(self, kind: str, key: str, fleet: str = "") -> Document | None:
        with self.reading() as connection:
            return next(iter(documents.find(connection, kind, fleet, key=key)), None)

    def documents(
        self, kind: str, *, fleet: str = "", transformer: str | None = None
    ) -> list[Document]:
        with self.reading() as connection:
            return documents.find(connection, kind, fleet, transformer=transformer)

    def put_document(
        self, document: Document, *, fleet: str = "", who: str, revision: int | None = None
    ) -> None:
        """With a `revision` (0 for a new document), refuse to overwrite any other."""
        with self._changing(who) as change:
            documents.put(change, document, fleet, revision)

    def put_logged(self, entries: Sequence[tuple[Document, str, str]], *, who: str) -> None:
        """Units' documents in one change, each with its action and detail for the log."""
        with self._changing(who) as change:
            documents.put_logged(change, entries)

    def delete_document(self, kind: str, key: str, *, fleet: str = "", who: str) -> None:
        with self._changing(who) as change:
            documents.delete(change, kind, key, fleet)

    def once(self, flag: str) -> bool:
        """True for exactly one caller ever, over all processes."""
        with self.writing() as connection:
            if connection.scalar(sa.select(schema.flags).filter_by(name=flag)) is not None:
                return False
            connection.execute(schema.flags.insert().values(name=flag))
        return True

    @contextmanager
    def _changing(self, who: str) -> Iterator[Change]:
        with self.writing() as connection:
            yield Change(connection, who)
