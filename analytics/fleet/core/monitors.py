"""Daily medians stand for a monitor's history, so that its readings can stay in the store."""

import base64
import zlib
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from analytics.fleet.core.cache import ModelCache
from analytics.fleet.core.fingerprint import fingerprint
from analytics.fleet.core.oil import MONITORED, daily_medians
from analytics.fleet.core.snapshot import Snapshot
from analytics.records.store import Store

_VERSION = 1
_READ = ("date", "compartment", "excluded", "qualifiers", *MONITORED)
_DAY = np.dtype([("date", "<M8[us]"), *((name, "<f8") for name in ("readings", *MONITORED))])


def monitor_days(snapshot: Snapshot, models: ModelCache, monitors: pd.DataFrame) -> pd.DataFrame:
    """The days of the units in a series index: transformer, date, readings, gases and water."""
    parts = [_unit_days(snapshot, models, *monitor) for monitor in _listed(monitors)]
    days = pd.DataFrame(np.concatenate([np.empty(0, _DAY), *parts]))
    days.insert(0, "transformer", monitors.index.repeat([len(part) for part in parts]))
    return days


def digest_ahead(
    store: Store, models: ModelCache, since: int, progress: Callable[[float], object]
) -> Callable[[], None]:
    """Work out the days of each monitor changed after version `since`, so that no page waits.

    It runs in the import's transaction, which can still be cancelled. Call the result once that
    is committed: a version that was rolled back is given out again.
    """
    monitors = store.series_index("oil", None)
    monitors = monitors[monitors["revision"] > since]
    total, done, digests = int(monitors["rows"].sum()), 0, []

    def count(readings: int) -> None:
        nonlocal done
        done += readings
        progress(min(done / total, 1))

    for unit, revision, rows in _listed(monitors):
        digest = _digest(store, models, unit, revision, rows, count)
        digests.append((*_address(unit, revision), digest))

    def keep() -> None:
        for key, slot, digest in digests:
            models.keep(key, slot, digest, remember=False)

    return keep


def _listed(monitors: pd.DataFrame) -> Iterator[tuple[str, int, int]]:
    return zip(
        monitors.index, monitors["revision"].tolist(), monitors["rows"].tolist(), strict=True
    )


def _address(unit: str, revision: int) -> tuple[str, str]:
    slot = fingerprint("monitor days", _VERSION, unit)
    return fingerprint(slot, revision), slot


def _unit_days(snapshot: Snapshot, models: ModelCache, unit: str, revision: int, rows: int) -> Any:
    kept = snapshot.monitor_days.get(unit)
    if kept is None or kept[0] != revision:
        digest = partial(_digest, snapshot.store, models, unit, revision, rows)
        stored = models.get(*_address(unit, revision), digest, remember=False)
        kept = snapshot.monitor_days[unit] = (revision, _unpacked(stored))
    return kept[1]


def _digest(
    store: Store,
    models: ModelCache,
    unit: str,
    revision: int,
    rows: int,
    count: Callable[[int], None] = lambda readings: None,
) -> dict[str, Any]:
    """Where readings were only added since the earlier digest, read from their first day on."""
    earlier = models.previous(_address(unit, revision)[1])
    start, parts = None, [np.empty(0, _DAY)]
    if earlier is not None and 0 < earlier["revision"] < revision:
        unchanged, first_new = store.series_since("oil", unit, earlier["revision"])
        if unchanged == earlier["rows"] and first_new is not None:
            start, days = first_new.normalize(), _unpacked(earlier)
            parts.append(days[days["date"] < start.to_datetime64()])
    with closing(store.monitor_chunks(unit, _READ, start)) as chunks:
        for readings in _whole_days(chunks):
            fresh = daily_medians(readings)[list(_DAY.names or ())]
            parts.append(fresh.to_records(index=False).astype(_DAY))
            count(len(readings))
    packed = base64.b64encode(zlib.compress(np.concatenate(parts).tobytes(), 1)).decode()
    return {"revision": revision, "rows": rows, "days": packed}


def _whole_days(chunks: Iterable[pd.DataFrame]) -> Iterator[pd.DataFrame]:
    """Rows in order of date, cut anew so that no day is parted."""
    held = None
    for chunk in chunks:
        if held is not None:
            cut = held["date"].searchsorted(chunk["date"].iloc[0].normalize())
            yield held.iloc[:cut]
            chunk = pd.concat([held.iloc[cut:], chunk], ignore_index=True)
        held = chunk
    if held is not None:
        yield held


def _unpacked(digest: dict[str, Any]) -> Any:
    return np.frombuffer(zlib.decompress(base64.b64decode(digest["days"])), _DAY)
