"""Fixtures that run a test on SQLite and on PostgreSQL. A conftest imports the ones it needs.

PostgreSQL is a throw-away cluster on loopback, one for each pytest process.
"""

import glob
import itertools
import os
import shutil
import socket
import subprocess
import tempfile
from pathlib import Path

import pandas as pd
import pytest

from analytics.records.delivery import Batch, Delivery
from analytics.records.store import Store

BOTH = ["sqlite", pytest.param("postgres", marks=pytest.mark.postgres)]

_CLUSTER = pytest.StashKey()


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


class Cluster:
    def __init__(self, programs):
        self.programs = programs
        self.folder = Path(tempfile.mkdtemp(prefix="trafoscope-postgres-"))
        # PostgreSQL refuses to run as root.
        self.user = "nobody" if os.name == "posix" and os.geteuid() == 0 else None
        if self.user:
            shutil.chown(self.folder, self.user)
        self.port = free_port()
        self._numbers = itertools.count()
        self._run("initdb", "-U", "test", "-A", "trust", "-E", "UTF8", "--no-locale", "--no-sync")
        with (self.folder / "data" / "postgresql.conf").open("a") as settings:
            settings.write(
                f"listen_addresses = '127.0.0.1'\nport = {self.port}\n"
                "unix_socket_directories = ''\nfsync = off\nshared_buffers = 32MB\n"
                "autovacuum = off\n"
            )
        self.start()
        self.template = None

    def url(self, name):
        return f"postgresql://test@127.0.0.1:{self.port}/{name}"

    def start(self):
        self._run("pg_ctl", "-w", "-l", str(self.folder / "log"), "start")

    def stop(self):
        self._run("pg_ctl", "-w", "-m", "immediate", "stop")

    def remove(self):
        self.stop()
        shutil.rmtree(self.folder)

    def database(self, template="template1", encoding="UTF8"):
        import psycopg

        name = f"store{next(self._numbers)}"
        with psycopg.connect(self.url("postgres"), autocommit=True) as connection:
            connection.execute(f"CREATE DATABASE {name} TEMPLATE {template} ENCODING {encoding}")
        return self.url(name)

    def empty_store(self):
        if self.template is None:
            self.template = self.database()
            Store(self.template).close()
        return self.database(self.template.rpartition("/")[2])

    def _run(self, program, *arguments):
        command = [str(self.programs / program), "-D", str(self.folder / "data"), *arguments]
        done = subprocess.run(command, user=self.user, cwd=self.folder, capture_output=True)
        assert done.returncode == 0, done.stderr.decode()


def postgres(request):
    """This process's cluster, started on first use; skips the test where there can be none."""
    stash = request.config.stash
    if _CLUSTER not in stash:
        pytest.importorskip("psycopg", reason="the PostgreSQL driver psycopg is not installed")
        debian = sorted(glob.glob("/usr/lib/postgresql/*/bin/initdb"))  # noqa: PTH207
        initdb = debian[-1] if debian else shutil.which("initdb")
        if initdb is None:
            pytest.skip("PostgreSQL is not installed (Debian: apt install postgresql)")
        stash[_CLUSTER] = Cluster(Path(initdb).resolve().parent)
        request.config.add_cleanup(stash[_CLUSTER].remove)
    return stash[_CLUSTER]


@pytest.fixture(params=BOTH)
def nowhere(request, tmp_path):
    """A place that holds no store yet."""
    return tmp_path / "new.db" if request.param == "sqlite" else postgres(request).database()


@pytest.fixture(params=BOTH)
def location(request, tmp_path, empty_store_file):
    """An empty store of each kind."""
    if request.param == "sqlite":
        return shutil.copy(empty_store_file, tmp_path / "store.db")
    return postgres(request).empty_store()


@pytest.fixture
def store(location):
    opened = Store(location)
    yield opened
    opened.close()


def batch(table="oil", **columns):
    """Rows from columns; by default one oil sample of T1."""
    if table in ("oil", "vibration", "loading", "events", "fault_currents"):
        columns = {"transformer": "T1", "date": "2024-03-05", **columns}
    length = max((len(v) for v in columns.values() if pd.api.types.is_list_like(v)), default=1)
    rows = pd.DataFrame(columns, index=range(length))
    if "date" in rows:
        rows["date"] = pd.to_datetime(rows["date"], format="ISO8601")
    return Batch(table, rows)


def save(store, *batches, documents=(), **options):
    options = {"name": "file.csv", "who": "engineer", **options}
    return store.save(Delivery(list(batches), list(documents)), **options)


def contents(store):
    """Every table's rows without ids and revisions, to compare two states of a store."""
    from analytics.records.tables import TABLES

    found = {}
    for name, table in TABLES.items():
        rows = store.read(name)[list(table.names)].astype(object)
        found[name] = sorted(rows.where(rows.notna(), None).to_numpy().tolist(), key=repr)
    return found | {"fleets": store.fleets()}
