"""A small store of each format, kept as SQL text in tests/fixtures/stores.

After adding a migration, run `python -m tests.analytics.records.store.old_stores`.
"""

import sqlite3
import tempfile
from contextlib import closing
from pathlib import Path

from analytics.records.store.database import Database, locate
from analytics.records.store.upgrade import formats, upgrade

FOLDER = Path(__file__).parents[3] / "fixtures" / "stores"


def old_store(version, path):
    with closing(sqlite3.connect(path)) as connection:
        connection.execute("PRAGMA synchronous = OFF")
        connection.executescript((FOLDER / f"{version}.sql").read_text(encoding="utf-8"))
    return path


def dump(path, version):
    with closing(sqlite3.connect(path)) as connection:
        lines = [line.rstrip() for part in connection.iterdump() for line in part.splitlines()]
    (FOLDER / f"{version}.sql").write_text("\n".join(lines) + "\n", encoding="utf-8")


if __name__ == "__main__":
    previous, newest = formats()[-2:]
    with tempfile.TemporaryDirectory() as folder:
        file = old_store(previous, Path(folder) / "store.db")
        with closing(Database(locate(file))) as database:
            upgrade(database)
        dump(file, newest)
