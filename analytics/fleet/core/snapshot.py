"""One fleet's data in memory at one version of the store, and what has been worked out from it."""

import threading
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass, replace
from typing import Any, Protocol, TypeVar, cast

import numpy as np
import pandas as pd

from analytics.fleet.core.settings import KIND as SETTINGS
from analytics.records.store import Changes, FleetInfo, Store
from analytics.records.tables import TABLES

T = TypeVar("T")

_MOST_UNITS_PATCHED = 500
_MOST_MEMOS = 256


class Memo:
    """Values computed once each, also when several threads ask at the same time."""

    def __init__(self, most: int = _MOST_MEMOS) -> None:
        self._most = most
        self._guard = threading.Lock()
        self._cells: dict[Hashable, tuple[threading.RLock, list[Any]]] = {}

    def get(self, key: Hashable, compute: Callable[[], T]) -> T:
        with self._guard:
            # Put back last, so that the first is the one used longest ago.
            lock, box = self._cells[key] = self._cells.pop(key, (threading.RLock(), []))
            if len(self._cells) > self._most:
                del self._cells[next(iter(self._cells))]
        with lock:
            if not box:
                box.append(compute())
            return cast(T, box[0])

    def drop(self, key: Hashable) -> None:
        with self._guard:
            self._cells.pop(key, None)


class Reader(Protocol):
    """Whatever names the tables that it reads: all that a snapshot knows of a kind of evidence."""

    @property
    def reads(self) -> tuple[str, ...]: ...


@dataclass(frozen=True)
class KeptEvidence:
    """Today's evidence, carried from version to version with the units that it no longer fits."""

    source: Reader
    day: pd.Timestamp
    evidence: Any
    population: bool
    outdated: frozenset[str] = frozenset()


class Snapshot:
    """Tables load on first use. Monitor and load series stay in the store."""

    def __init__(self, store: Store, info: FleetInfo, version: int) -> None:
        self.store = store
        self.info = info
        self.version = version
        self.evidence: dict[str, KeptEvidence] = {}
        self.monitor_days: dict[str, tuple[int, Any]] = {}
        self._tables: dict[str, pd.DataFrame] = {}
        self._loading = threading.Lock()

    def table(self, name: str) -> pd.DataFrame:
        if name not in self._tables:
            with self._loading:
                if name not in self._tables:
                    self._tables[name] = self._read(name)
        return self._tables[name]

    def series_index(self, table: str) -> pd.DataFrame:
        return self.store.series_index(table, self.info.name)

    def series(self, table: str, unit: str, start: Any = None, end: Any = None) -> pd.DataFrame:
        source = "monitor" if table == "oil" else None
        return self.store.read(table, units=[unit], source=source, start=start, end=end)

    def after(self, changes: Changes, info: FleetInfo) -> "Snapshot":
        """The snapshot of a later version, reading again only what changed."""
        if changes.everything:
            return Snapshot(self.store, info, changes.version)
        if info.name not in changes.fleets:
            self.version = changes.version
            return self
        later = Snapshot(self.store, info, changes.version)
        later.monitor_days = dict(self.monitor_days)
        for name, rows in list(self._tables.items()):
            units = changes.units.get(name)
            if units is None:
                later._tables[name] = rows
            elif _few(name, units):
                later._tables[name] = _patched(name, rows, units, self._read(name, units))
        for kind, kept in list(self.evidence.items()):
            outdated = _outdated(kept, changes)
            if outdated is not None and len(outdated | kept.outdated) <= _MOST_UNITS_PATCHED:
                later.evidence[kind] = replace(kept, outdated=kept.outdated | outdated)
        return later

    def _read(self, name: str, units: Iterable[str] | None = None) -> pd.DataFrame:
        chosen = None if units is None else sorted(units)
        if name == "transformers":
            return self.store.register(self.info.name, chosen)
        source = "lab" if name == "oil" else None
        return self.store.read(name, fleet=self.info.name, units=chosen, source=source)


def unit_spans(rows: pd.DataFrame, units: list[str]) -> list[tuple[int, int]]:
    """Where each unit's rows start and stop in a table, which is sorted by transformer."""
    names, wanted = np.asarray(rows["transformer"].array), np.array(units, dtype=object)
    starts, stops = names.searchsorted(wanted), names.searchsorted(wanted, side="right")
    return list(zip(starts.tolist(), stops.tolist(), strict=True))


def _few(name: str, units: set[str]) -> bool:
    by_unit = name in TABLES and TABLES[name].per_transformer
    return by_unit and 0 < len(units) <= _MOST_UNITS_PATCHED


def _patched(name: str, rows: pd.DataFrame, units: set[str], fresh: pd.DataFrame) -> pd.DataFrame:
    if name == "transformers":
        return pd.concat([rows[~rows.index.isin(units)], fresh]).sort_index()
    names, parts, done = sorted(units), [], 0
    for old, new in zip(unit_spans(rows, names), unit_spans(fresh, names), strict=True):
        parts += [rows.iloc[done : old[0]], fresh.iloc[new[0] : new[1]]]
        done = old[1]
    return pd.concat([*parts, rows.iloc[done:]], ignore_index=True)


def _outdated(kept: KeptEvidence, changes: Changes) -> set[str] | None:
    """The units whose evidence the changes outdate, or None for all of them."""
    outdated: set[str] = set()
    for name in (*kept.source.reads, "transformers", f"document:{SETTINGS}"):
        if (units := changes.units.get(name)) is not None:
            if kept.population or not _few(name, units):
                return None
            outdated |= units
    return outdated
