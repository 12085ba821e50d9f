"""Bring a store to this release's format, or refuse it untouched."""

import sqlite3
import threading
import time
from contextlib import closing
from pathlib import Path

import sqlalchemy as sa

from analytics.errors import UserError
from analytics.files import replacing
from analytics.records.store.database import Database

MIGRATIONS = Path(__file__).parent.parent / "migrations"

_ALEMBIC = threading.Lock()  # Alembic keeps the running migration in module globals.


def formats() -> list[str]:
    """All format versions, from the migrations' file names, since importing Alembic is slow."""
    return sorted(path.name[:4] for path in (MIGRATIONS / "versions").glob("[0-9]*.py"))


def format_of(database: Database) -> str | None:
    """A store's format version, or None for an empty database."""
    with database.reading() as connection:
        names = sa.inspect(connection).get_table_names()
        if not names:
            return None
        if not {"alembic_version", "transformers", "state"} <= set(names):
            raise UserError(
                f"{database.label} holds other tables and is not a Trafoscope store. "
                "Name a new file or an empty database."
            )
        found = str(connection.exec_driver_sql("SELECT version_num FROM alembic_version").scalar())
    if found not in formats():
        raise UserError(
            f"The store at {database.label} comes from a newer release of Trafoscope (format "
            f"{found}; this release reads up to {formats()[-1]}). It was left untouched. "
            "Upgrade Trafoscope to open it."
        )
    return found


def upgrade(database: Database, target: str | None = None) -> None:
    """Migrate in one transaction. A SQLite store is first copied to a file beside it."""
    target = target or formats()[-1]
    found = format_of(database)
    use_wal(database)
    if found == target:
        return
    with database.writing() as connection:
        found = format_of(database)  # Another process may have been quicker.
        if found == target:
            return
        if found is not None and database.path:
            name = f"{database.path.name}.format-{found}.bak"
            keep_copy(database.path, database.path.with_name(name))
        _migrate(connection, target)


def use_wal(database: Database) -> None:
    """Let a SQLite file be read while it is written."""
    if not database.path:
        return
    with database.explained(), database.engine.connect() as connection:
        for tries_left in reversed(range(100)):
            try:
                connection.exec_driver_sql("PRAGMA journal_mode = WAL")
                return
            except sa.exc.OperationalError as error:
                # This statement fails at once, without waiting, if two processes start together.
                if not tries_left or "locked" not in str(error):
                    raise
                time.sleep(0.05)


def keep_copy(source: Path, target: Path) -> None:
    """A copy that gets its name only when it is whole."""
    with replacing(target, private=True) as draft:
        copy_sqlite(source, draft)


def copy_sqlite(source: Path, target: Path, *, alone: bool = False) -> None:
    """A consistent copy in one file, also while others write.

    `alone` locks others out instead, which needs no space on the source's disk.
    """
    with closing(sqlite3.connect(source)) as live, closing(sqlite3.connect(target)) as copy:
        if alone:
            live.execute("PRAGMA locking_mode = EXCLUSIVE")
            live.execute("SELECT 1 FROM sqlite_master")  # Fails where `backup` would wait for ever.
        live.backup(copy)
        copy.execute("PRAGMA journal_mode = DELETE")


def _migrate(connection: sa.Connection, target: str) -> None:
    from alembic import command
    from alembic.config import Config

    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(MIGRATIONS).replace("%", "%%"))
    with _ALEMBIC:
        command.upgrade(config, target)
