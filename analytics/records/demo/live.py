"""Keeps the simulated monitors sending for as long as the demo is shown."""

from datetime import datetime

import numpy as np
import pandas as pd

from analytics.records.delivery import Batch, Delivery
from analytics.records.demo.oil import MONITOR_HOURS
from analytics.records.demo.register import STORIES
from analytics.records.demo.simulated import SIMULATED_FLEET
from analytics.records.store import Store

_STEP = pd.Timedelta(hours=MONITOR_HOURS)
# Well within the day after which a monitor counts as quiet, and only two imports a day.
_BATCH = pd.Timedelta(hours=12)
_REPEATED_READINGS = 12


def keep_monitors_sending(store: Store, now: datetime) -> None:
    """Import simulated readings up to `now`: each monitor's last three days, over again.

    Only the simulated fleet gets any, and the monitor whose story is its silence stays silent.
    """
    if _behind(store, now).empty:
        return
    # Asked again under the write lock: another process may have sent them, or removed the demo.
    with store.writing():
        parts = [
            _readings(store, str(unit), last, now) for unit, last in _behind(store, now).items()
        ]
        if parts:
            store.save(
                Delivery([Batch("oil", pd.concat(parts, ignore_index=True))]),
                name="Demo: simulated monitor readings",
                who="Trafoscope",
                fleet=SIMULATED_FLEET,
                kind="simulated",
            )


def _behind(store: Store, now: datetime) -> pd.Series:
    last = store.series_index("oil", SIMULATED_FLEET)["last"]
    if not any(one.name == SIMULATED_FLEET and one.kind == "simulated" for one in store.fleets()):
        return last.iloc[:0]
    silent = last.index.str.removesuffix(" (demo)") == STORIES["quiet monitor"]
    return last[~silent & (last <= now - _BATCH)]


def _readings(store: Store, unit: str, last: pd.Timestamp, now: datetime) -> pd.DataFrame:
    since = last - (_REPEATED_READINGS - 1) * _STEP
    recent = store.read("oil", units=[unit], source="monitor", start=since)
    values = recent.select_dtypes(float).dropna(axis=1, how="all")
    dates = pd.date_range(last + _STEP, now, freq=_STEP, unit="us")
    rows = values.take(np.arange(len(dates)) % len(values))
    return rows.assign(transformer=unit, date=dates, source="monitor", compartment="main")
