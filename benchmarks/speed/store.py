"""The store alone, with no file to read: saving, reading and undoing on SQLite."""

import tempfile
from contextlib import closing
from pathlib import Path

import numpy as np
import pandas as pd

from analytics.records.delivery import Batch, Delivery
from analytics.records.store import Store
from analytics.records.tables import GASES
from benchmarks.measure import Measurement, seconds


def samples(units: int, each: int, step: str, source: str, start: str = "2005") -> Delivery:
    values = np.random.default_rng(0).lognormal(3, 1, (units * each, 7)).round(1)
    rows = pd.DataFrame(values, columns=GASES[:7]).assign(
        transformer=np.repeat(np.array([f"T{n}" for n in range(units)], dtype=object), each),
        date=np.tile(pd.date_range(start, periods=each, freq=step), units),
        source=source,
    )
    return Delivery([Batch("oil", rows)])


def measure() -> list[Measurement]:
    with tempfile.TemporaryDirectory() as folder, closing(Store(Path(folder) / "s.db")) as store:
        return measure_on(store)


def measure_on(store: Store) -> list[Measurement]:
    def saving(delivery: Delivery) -> float:
        return seconds(lambda: store.save(delivery, name="benchmark", who="benchmark"))

    monitor = samples(20, 50_000, "h", "monitor")
    first, again = saving(monitor), saving(monitor)
    saving(samples(10_000, 20, "365D", "lab"))
    lab = seconds(lambda: store.read("oil", fleet="My fleet", source="lab"), 2)
    one = min(saving(samples(1, 1, "D", "monitor", f"202{n}")) for n in range(5))
    index = seconds(lambda: store.series_index("oil", "My fleet"), 3)
    undo = seconds(lambda: store.undo(1, who="benchmark"))
    return [
        Measurement("Store 1,000,000 monitor rows", first, "s"),
        Measurement("Store them again, which changes nothing", again, "s"),
        Measurement("Read 200,000 lab rows from among them", lab, "s"),
        Measurement("Store one new reading", one * 1000, "ms"),
        Measurement("List the monitors' series", index * 1000, "ms"),
        Measurement("Undo the 1,000,000 rows", undo, "s"),
    ]
