import os
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

import pandas as pd
import pytest
import sqlalchemy as sa

from analytics.errors import StoreUnavailableError
from analytics.records.store import Store
from tests.stores import batch, contents, postgres, save

HOURS = pd.date_range("2024-01-01", periods=3000, freq="h")


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
def test_killing_an_import_at_50_random_moments_leaves_all_of_it_or_none(location, request):
    command = [sys.executable, "-m", "tests.analytics.records.store.killing", str(location)]
    done = subprocess.run(command, cwd=request.config.rootpath, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    whole, absent = map(int, done.stdout.split())
    assert whole > 0 and absent > 0


def test_two_imports_at_once_both_land(nowhere):
    together = threading.Barrier(2)

    def first_start_and_import(own):
        together.wait()
        store = Store(nowhere)
        together.wait()
        shared = batch("loading", date=HOURS, load_pu=0.5)
        result = save(store, shared, batch(transformer=own, date=HOURS, h2=1.0))
        store.close()
        return result.counts["loading"].added

    with ThreadPoolExecutor() as pool:
        assert sorted(pool.map(first_start_and_import, ["A", "B"])) == [0, len(HOURS)]
    store = Store(nowhere)
    assert store.read("oil")["transformer"].value_counts().to_dict() == {"A": 3000, "B": 3000}
    assert store.series_index("loading", None)["rows"].to_dict() == {"T1": 3000}
    store.close()


def test_readers_see_the_old_state_while_an_import_runs(store):
    seen = []
    with ThreadPoolExecutor() as pool:
        look = lambda _: seen.append(len(pool.submit(store.read, "oil").result()))  # noqa: E731
        save(store, batch(h2=1.0), progress=look)
    assert (seen, len(store.read("oil"))) == ([0], 1)


@contextmanager
def full_disk(store):
    """SQLite gets a file that cannot grow. PostgreSQL gives its own error, part way through."""
    if store.database.path:

        def limit(connection, *_):
            connection.execute("PRAGMA max_page_count = 1")

        sa.event.listen(store.engine, "checkout", limit)
        yield
        sa.event.remove(store.engine, "checkout", limit)
        store.engine.dispose()
        return
    with store.writing() as connection:
        connection.exec_driver_sql(
            "CREATE FUNCTION no_space() RETURNS trigger LANGUAGE plpgsql AS "
            "'BEGIN RAISE disk_full; END'; CREATE TRIGGER no_space BEFORE INSERT ON oil "
            "FOR EACH ROW WHEN (NEW.h2 > 2000) EXECUTE FUNCTION no_space()"
        )
    yield
    with store.writing() as connection:
        connection.exec_driver_sql("DROP TRIGGER no_space ON oil")


def test_a_full_disk_says_so_and_loses_nothing(store):
    save(store, batch("vibration", rms=1.0))
    before, large = contents(store), batch(transformer="T2", date=HOURS, h2=range(len(HOURS)))
    with full_disk(store):
        with pytest.raises(StoreUnavailableError, match=r"disk is full\. Nothing was changed"):
            save(store, large)
        assert contents(store) == before
    assert save(store, large).counts["oil"].added == len(HOURS)


def test_a_write_that_the_system_refuses_says_so_and_loses_nothing(workspace, request):
    pytest.importorskip("resource")
    save(workspace.store, batch(h2=1.0))
    script = (
        "import resource, sys, pandas as pd\n"
        "from tests.stores import Store, batch, save\n"
        "store = Store()\n"
        "resource.setrlimit(resource.RLIMIT_FSIZE, (500_000, 500_000))\n"
        "save(store, batch(date=pd.date_range('2000', periods=30_000, freq='h'), h2=2.0))"
    )
    root = request.config.rootpath
    done = subprocess.run([sys.executable, "-c", script], cwd=root, capture_output=True, text=True)
    assert "its disk is full or failing" in done.stderr.splitlines()[-1]
    assert workspace.store.read("oil")["h2"].tolist() == [1]


@pytest.mark.postgres
def test_a_database_restart_says_so_and_loses_nothing(request):
    cluster = postgres(request)
    store = Store(cluster.empty_store().replace("test@", "test:secret@"))
    save(store, batch(h2=1.0))
    before, later = contents(store), batch(transformer="T2", h2=2.0)
    try:
        with pytest.raises(StoreUnavailableError, match="cannot be reached for now"):
            save(store, later, progress=lambda _: cluster.stop())
        with pytest.raises(StoreUnavailableError) as refusal:
            store.version()
        assert "secret" not in str(refusal.value)
    finally:
        cluster.start()
    assert contents(store) == before
    assert save(store, later).id == 2
    store.close()
