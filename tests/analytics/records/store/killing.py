"""Kill imports at random moments: `python -m tests.analytics.records.store.killing STORE`.

A process of its own, since forking is cheap but not safe among the test runner's threads.
Prints how many imports were found whole and how many absent.
"""

import os
import random
import signal
import sys
import time

import pandas as pd

from analytics.records.delivery import Delivery, Document
from analytics.records.store import Store
from tests.stores import batch

ROWS = 400


def delivery(number):
    """New rows in two tables, a new unit, a document, and a correction of an old row."""
    unit, dates = f"T{number}", pd.date_range("2024-01-01", periods=ROWS, freq="h")
    batches = [
        batch(transformer=unit, date=dates, source="monitor", h2=1.0),
        batch("vibration", transformer=[unit, "old"], rms=float(number)),
    ]
    return Delivery(batches, [Document("spectra", unit, [1], unit)])


def state(store):
    tables = ("oil", "vibration", "transformers", "documents", "series", "imports")
    # The write lock waits for a commit that the killed process may have sent already.
    with store.writing() as connection:
        counts = [connection.exec_driver_sql(f"SELECT count(*) FROM {t}").scalar() for t in tables]
        old = connection.exec_driver_sql("SELECT rms FROM vibration ORDER BY id LIMIT 1").scalar()
        return [*counts, store.version()], old


def import_and_die(store, number, seconds):
    incoming = delivery(number)
    store.close()  # No connection may cross a fork; the store reconnects when it is used.
    started, tell = os.pipe()
    if (child := os.fork()) == 0:
        try:
            with store.writing() as connection:
                if store.database.path:  # So that uncommitted pages reach the disk.
                    connection.exec_driver_sql("PRAGMA cache_size = 5")
            os.write(tell, b"!")
            store.save(incoming, name="killed", who="test")
            signal.pause()
        finally:
            os._exit(1)
    os.close(tell)
    os.read(started, 1)
    time.sleep(seconds)
    os.kill(child, signal.SIGKILL)
    assert os.WIFSIGNALED(os.waitpid(child, 0)[1]), "the import failed by itself"


def main(location):
    store, draw = Store(location), random.Random(1)
    store.save(Delivery([batch("vibration", transformer="old", rms=0.5)]), name="old", who="test")
    start = time.perf_counter()
    store.save(delivery(0), name="first", who="test")
    window, whole = time.perf_counter() - start, 0
    for number in range(1, 51):
        before = state(store)
        import_and_die(store, number, draw.uniform(0, window))
        added = zip(before[0], (ROWS, 1, 1, 1, 1, 1, 1), strict=True)
        after = state(store)
        assert after in (before, ([old + new for old, new in added], number)), (before, after)
        whole += after != before
        # However busy the machine, the moments keep spreading over the import and past its end.
        window *= 1.1 if after == before else 0.7
    print(whole, 50 - whole)


if __name__ == "__main__":
    main(sys.argv[1])
