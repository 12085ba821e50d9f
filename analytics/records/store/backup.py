"""Backups. A backup is one SQLite file, whichever database it came from or goes into."""

import shutil
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager
from datetime import datetime
from pathlib import Path
from typing import Any

import sqlalchemy as sa

from analytics.errors import StoreUnavailableError, UserError
from analytics.files import replacing
from analytics.records.store import rows, schema
from analytics.records.store.alarm_mail import Mailroom
from analytics.records.store.change import Change
from analytics.records.store.database import Database, locate, utc_now
from analytics.records.store.upgrade import copy_sqlite, format_of, keep_copy, upgrade

_NOT_COPIED = {"alembic_version", "background_work", "sessions", "sign_in_attempts"}
_ROWS_AT_ONCE = 20_000
_NEARLY_FULL_BYTES = 1_000_000


def back_up(location: str | Path | None, target: Path, *, overwrite: bool = False) -> None:
    """Write one consistent state of a store, which may be in use, without migrating it."""
    url = locate(location)
    if url.drivername == "sqlite" and not Path(url.database or "").is_file():
        raise UserError(f"There is no store at {url.database}.")
    if not target.parent.is_dir():
        raise UserError(f"There is no folder {target.parent}.")
    with closing(Database(url)) as source:
        if source.path == target.resolve():
            raise UserError(f"{target} is the store itself. Name another file.")
        if target.exists() and not overwrite:
            raise UserError(f"{target} exists already. Name another file, or add --overwrite.")
        alone = False
        try:
            if (found := format_of(source)) is None:
                raise UserError(f"There is no store at {source.label}.")
        except StoreUnavailableError:
            # Even to read a store together with others, SQLite has to make a file beside it.
            if not source.path or shutil.disk_usage(source.path).free > _NEARLY_FULL_BYTES:
                raise
            source.close()
            alone = True
        with replacing(target, private=True) as draft, closing(Database(locate(draft))) as copy:
            copy.subject = f"The backup {target}"
            with copy.explained():
                if source.path:
                    copy_sqlite(source.path, draft, alone=alone)
                else:
                    _from_postgres(source, copy, str(found))
            _drop_password(copy)


def restore(
    backup: Path, location: str | Path | None, *, who: str, replace: bool = False
) -> Path | None:
    """Make a store, which may be in use, hold what a backup does, in one transaction.

    Returns the file in which a SQLite store's former contents were kept, if it had any.
    """
    with closing(Database(locate(location))) as target, _scratch() as source:
        if target.path == backup.resolve():
            raise UserError(f"{backup} is the store itself. Name the store to fill with --db.")
        _open_copy(backup, source)
        upgrade(target)
        # The innermost block words a failure, and it is the target that is written.
        with ExitStack() as on_failure:
            with source.reading() as reader, target.writing() as connection:
                if kept := _make_way(target, connection, replace):
                    on_failure.callback(kept.unlink)
                _refill(reader, connection, who, backup.name)
            on_failure.pop_all()
    return kept


def _refill(reader: sa.Connection, writer: sa.Connection, who: str, name: str) -> None:
    old, new = (one.execute(sa.select(schema.state)).one() for one in (writer, reader))
    mail = Mailroom(writer).settings()
    _copy_rows(reader, writer)
    restored = Mailroom(writer).settings()
    if mail and restored and mail.account == restored.account and not restored.password:
        Mailroom(writer).set_password(mail.password)
    # The counters never run back, or a running server would trust what it had read.
    counters = {counter: max(old._mapping[counter], n) for counter, n in new._asdict().items()}
    writer.execute(schema.state.update().values(counters))
    writer.execute(schema.sessions.delete())
    change = Change(writer, who)
    writer.execute(schema.series.update().values(revision=change.version))
    change.touched.everything = True
    change.log("restore", f"Restored from {name}")
    change.finish()


def _drop_password(copy: Database) -> None:
    """The mail server's is the one password that cannot be kept as a hash, and backups travel."""
    with copy.writing() as connection:
        if sa.inspect(connection).has_table("alarm_mail"):
            Mailroom(connection).set_password("")


@contextmanager
def _scratch() -> Iterator[Database]:
    with (
        tempfile.TemporaryDirectory(prefix="trafoscope-", ignore_cleanup_errors=True) as scratch,
        closing(Database(locate(Path(scratch) / "copy.db"))) as database,
    ):
        yield database


def _from_postgres(source: Database, copy: Database, version: str) -> None:
    upgrade(copy, version)
    copy.close()
    with copy.engine.connect() as connection:
        connection.exec_driver_sql("PRAGMA journal_mode = DELETE")
    with source.reading() as reader, copy.writing() as writer:
        _copy_rows(reader, writer)


def _open_copy(backup: Path, copy: Database) -> None:
    """Check a backup and bring a copy of it to this release's format."""
    assert copy.path is not None
    with backup.open("rb") as file:
        if file.read(16) != b"SQLite format 3\0":
            raise UserError(f"{backup} is not a Trafoscope backup.")
    copy.label = str(backup)
    copy.subject = f"The working copy of {backup} in {tempfile.gettempdir()}"
    with copy.explained():
        copy_sqlite(backup, copy.path)
    with copy.reading() as connection:
        sound = connection.exec_driver_sql("PRAGMA quick_check").scalar() == "ok"
    if not sound or format_of(copy) is None:
        raise UserError(f"{backup} is damaged or empty. Nothing was restored.")
    upgrade(copy)


def _make_way(target: Database, connection: sa.Connection, replace: bool) -> Path | None:
    if connection.scalar(sa.select(schema.log.c.id).limit(1)) is None:
        return None
    if not replace:
        raise UserError(
            f"The store at {target.label} is in use. Restore into a new one with --db, or add "
            "--replace to replace all that it holds."
        )
    if target.path is None:
        return None
    kept = target.path.with_name(f"{target.path.name}.replaced-{utc_now():%Y%m%d-%H%M%S}.bak")
    keep_copy(target.path, kept)
    return kept


def _copy_rows(reader: sa.Connection, writer: sa.Connection) -> None:
    """Between two stores of one format. The SQLite side says which tables that format has."""
    inspector = sa.inspect(reader if reader.dialect.name == "sqlite" else writer)
    for table in sorted(set(inspector.get_table_names()) - _NOT_COPIED):
        columns = inspector.get_columns(table)
        names = ", ".join(f'"{column["name"]}"' for column in columns)
        timed = any(isinstance(column["type"], sa.DateTime) for column in columns)
        writer.exec_driver_sql(f'DELETE FROM "{table}"')
        query = sa.text(f'SELECT {names} FROM "{table}"').execution_options(stream_results=True)
        for part in reader.execute(query).partitions(_ROWS_AT_ONCE):
            found = [tuple(map(_portable, row) if timed else row) for row in part]
            rows.insert_rows(writer, f'"{table}" ({names})', found)
    if writer.dialect.name == "postgresql":
        writer.exec_driver_sql(
            "SELECT setval(pg_get_serial_sequence('change_log', 'id'), max(id)) FROM change_log"
        )


def _portable(value: Any) -> Any:
    return value.isoformat(" ", "microseconds") if isinstance(value, datetime) else value
