"""Daily medians stand for a monitor's history, so that its readings can stay in the store."""

import base64
import zlib
from typing import Any

import numpy as np
import pandas as pd

from analytics.fleet.core.cache import ModelCache
from analytics.fleet.core.fingerprint import fingerprint
from analytics.fleet.core.oil import MONITORED, daily_medians
from analytics.fleet.core.snapshot import Snapshot

_VERSION = 1
_DAY = np.dtype([("date", "<M8[us]"), *((name, "<f8") for name in ("readings", *MONITORED))])


def monitor_days(snapshot: Snapshot, models: ModelCache, monitors: pd.DataFrame) -> pd.DataFrame:
    """The days of the units in a series index: transformer, date, readings, gases and water."""
    parts = [
        _unit_days(snapshot, models, unit, revision, rows)
        for unit, revision, rows in zip(
            monitors.index, monitors["revision"].tolist(), monitors["rows"].tolist(), strict=True
        )
    ]
    days = pd.DataFrame(np.concatenate([np.empty(0, _DAY), *parts]))
    days.insert(0, "transformer", monitors.index.repeat([len(part) for part in parts]))
    return days


def _unit_days(snapshot: Snapshot, models: ModelCache, unit: str, revision: int, rows: int) -> Any:
    kept = snapshot.monitor_days.get(unit)
    if kept is None or kept[0] != revision:
        slot = fingerprint("monitor days", _VERSION, unit)

        def digest() -> dict[str, Any]:
            days = _brought_up_to_date(snapshot, unit, models.previous(slot), revision)
            packed = base64.b64encode(zlib.compress(days.tobytes(), 1)).decode()
            return {"revision": revision, "rows": rows, "days": packed}

        stored = models.get(fingerprint(slot, revision), slot, digest, remember=False)
        kept = snapshot.monitor_days[unit] = (revision, _unpacked(stored))
    return kept[1]


def _brought_up_to_date(snapshot: Snapshot, unit: str, earlier: Any, revision: int) -> Any:
    """Where readings were only added since the earlier digest, read from their first day on."""
    start, kept = None, np.empty(0, _DAY)
    if earlier is not None and 0 < earlier["revision"] < revision:
        unchanged, first_new = snapshot.store.series_since("oil", unit, earlier["revision"])
        if unchanged == earlier["rows"] and first_new is not None:
            start, days = first_new.normalize(), _unpacked(earlier)
            kept = days[days["date"] < start.to_datetime64()]
    fresh = daily_medians(snapshot.series("oil", unit, start))[list(_DAY.names or ())]
    return np.concatenate([kept, fresh.to_records(index=False).astype(_DAY)])


def _unpacked(digest: dict[str, Any]) -> Any:
    return np.frombuffer(zlib.decompress(base64.b64decode(digest["days"])), _DAY)
