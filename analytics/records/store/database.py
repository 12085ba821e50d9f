"""Connections and transactions, alike on SQLite and PostgreSQL."""

import os
import sqlite3
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

import platformdirs
import sqlalchemy as sa

from analytics.errors import StoreUnavailableError, UserError

_WAIT_SECONDS = 600  # A writer may queue behind an import of millions of rows.
_WRITE_LOCK = 0x7472_6166  # Any number that all our processes agree on.


def utc_now() -> datetime:
    return datetime.now(UTC).replace(tzinfo=None)


def locate(location: str | Path | None) -> sa.URL:
    """The URL of a path or URL; by default TRAFOSCOPE_DB, else a file in the user's data folder."""
    default = platformdirs.user_data_path("trafoscope", appauthor=False) / "trafoscope.db"
    text = str(location or os.environ.get("TRAFOSCOPE_DB") or default)
    if "://" in text:
        try:
            url = sa.make_url(text)
        except (sa.exc.ArgumentError, ValueError):
            raise UserError(
                "The store's URL cannot be read. Write it as postgresql://user:password@host/name."
            ) from None
        if url.get_backend_name() in ("postgres", "postgresql"):
            return url.set(drivername="postgresql+psycopg")
        if url.get_backend_name() != "sqlite":
            raise UserError(f"The store is SQLite or PostgreSQL, not {url.get_backend_name()}.")
        text = url.database or ":memory:"
    if text == ":memory:":
        raise UserError("The store needs a file, so that threads and processes can share it.")
    return sa.URL.create("sqlite", database=str(Path(text).expanduser().resolve()))


class Database:
    """An engine whose writers take turns, over all processes, and whose readers never wait.

    On PostgreSQL, writers with the same `lock` take turns. On SQLite a writer waits up to `wait`
    seconds, and a power cut may lose the last commits unless they are `durable`.
    """

    def __init__(
        self,
        url: sa.URL,
        *,
        lock: int = _WRITE_LOCK,
        wait: float = _WAIT_SECONDS,
        durable: bool = True,
    ) -> None:
        self.url = url
        self.path = Path(url.database or "") if url.drivername == "sqlite" else None
        self.label = str(self.path or url.set(drivername="postgresql", query={}))
        self.subject = f"The store at {self.label}"
        """What an outage is said of."""
        self._lock = lock
        self._local = threading.local()
        self.engine = _sqlite(url, self.path, wait, durable) if self.path else _postgres(url)

    def close(self) -> None:
        self.engine.dispose()

    @contextmanager
    def reading(self) -> Iterator[sa.Connection]:
        """One consistent view of the store. Inside `writing`, the view of that transaction."""
        if (writer := getattr(self._local, "writer", None)) is not None:
            yield writer
            return
        with self.explained(), self.engine.connect() as connection:
            if self.path:
                connection.exec_driver_sql("BEGIN")
            else:
                connection.execution_options(isolation_level="REPEATABLE READ")
            yield connection

    @contextmanager
    def writing(self) -> Iterator[sa.Connection]:
        """One transaction, committed at the end. Inside another, a part of that one."""
        if (writer := getattr(self._local, "writer", None)) is not None:
            yield writer
            return
        with self.explained(), self.engine.begin() as connection:
            if self.path:
                connection.exec_driver_sql("BEGIN IMMEDIATE")
            else:
                connection.exec_driver_sql(f"SELECT pg_advisory_xact_lock({self._lock})")
            self._local.writer = connection
            try:
                yield connection
            finally:
                self._local.writer = None

    @contextmanager
    def explained(self) -> Iterator[None]:
        """Turn an outage into a message that says what to do."""
        driver = self.engine.dialect.loaded_dbapi
        try:
            yield
        except (sa.exc.DBAPIError, driver.Error) as error:
            cause = getattr(error, "orig", None) or error
            if isinstance(cause, driver.DataError):
                raise UserError(
                    f"The store cannot hold this value: {_first_line(cause)}"
                ) from error
            outage = _sqlite_outage(cause) if self.path else _postgres_outage(cause, driver)
            if outage is None:
                raise
            raise StoreUnavailableError(f"{self.subject} {outage}") from error
        except UnicodeEncodeError as error:
            raise UserError("The text holds a character that is not valid Unicode.") from error


def _sqlite(url: sa.URL, path: Path, wait: float, durable: bool) -> sa.Engine:
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise StoreUnavailableError(
            f"The folder {path.parent} cannot be made: {error.strerror}."
        ) from error
    # With no isolation level the driver begins nothing itself, so DDL is transactional too.
    arguments = {"timeout": wait, "isolation_level": None}
    engine = sa.create_engine(url, connect_args=arguments, max_overflow=-1)

    @sa.event.listens_for(engine, "connect")
    def tune(connection: sqlite3.Connection, _: Any) -> None:
        connection.execute(f"PRAGMA synchronous = {'FULL' if durable else 'NORMAL'}")
        connection.execute("PRAGMA cache_size = -16000")
        connection.execute("PRAGMA journal_size_limit = 33554432")

    return engine


def _postgres(url: sa.URL) -> sa.Engine:
    # Left to itself, the driver gives bytes for the text of a database in SQL_ASCII.
    arguments = {"connect_timeout": 10, "client_encoding": "utf8"}
    try:
        return sa.create_engine(url, pool_pre_ping=True, max_overflow=-1, connect_args=arguments)
    except ImportError:
        raise UserError(
            'PostgreSQL needs its driver. Install it with: pip install "psycopg[binary]"'
        ) from None


_FULL = "cannot be written: its disk is full. Nothing was changed. Free some space and try again."
_SQLITE_OUTAGES = {
    sqlite3.SQLITE_FULL: _FULL,
    sqlite3.SQLITE_IOERR: "cannot be written or read: its disk is full or failing. "
    "Nothing was changed. Check the disk and try again.",
    sqlite3.SQLITE_BUSY: "is busy with another change. Try again shortly.",
    sqlite3.SQLITE_READONLY: "is read-only. Check the permissions of the file and its folder.",
    sqlite3.SQLITE_CANTOPEN: "cannot be opened. Check the path, its permissions and free space.",
    sqlite3.SQLITE_NOTADB: "is not a Trafoscope store.",
    sqlite3.SQLITE_CORRUPT: "is damaged. Restore a backup into a new file.",
}


def _sqlite_outage(cause: BaseException) -> str | None:
    return _SQLITE_OUTAGES.get(getattr(cause, "sqlite_errorcode", 0) & 0xFF)


def _postgres_outage(cause: BaseException, driver: Any) -> str | None:
    code = getattr(cause, "sqlstate", None)
    if code == "53100":
        return _FULL
    if code == "53200":
        return "has run out of memory. Nothing was changed."
    if code in ("25006", "42501"):  # a read-only standby; missing privileges
        return f"refuses the change: {_first_line(cause)}"
    if isinstance(cause, driver.OperationalError | driver.InterfaceError):
        return (
            "cannot be reached for now. Nothing is half stored; try again when the database is "
            f"back. It said: {_first_line(cause)}"
        )
    return None


def _first_line(cause: BaseException) -> str:
    return str(cause).strip().partition("\n")[0]
