"""The store with its model cache and jobs: all that a view needs of its workspace."""

import threading
from pathlib import Path

from analytics.fleet.core.cache import ModelCache
from analytics.fleet.core.jobs import Jobs
from analytics.records.store import Store
from analytics.records.store.spellings import qualified


class Services:
    """With `background`, slow models run on threads; without it, callers wait for them."""

    def __init__(self, location: str | Path | None = None, *, background: bool = False) -> None:
        self.store = Store(location)
        self.background = background
        self.models = ModelCache(self.store)
        self.jobs = Jobs(self.store, self.models)
        self.closed = threading.Event()

    def fleet_of(self, unit: str) -> str | None:
        found = self.store.register(units=[unit])
        return None if found.empty else str(found["fleet"].iloc[0])

    def unit_named(self, name: str, fleet: str | None) -> str:
        """The store's name for a fleet's unit: the T1 of South may be "T1 (South)"."""
        if fleet is None or self.fleet_of(name) == fleet:
            return name
        marked = qualified(name, fleet)
        unit = self.store.spellings().get(marked, marked)
        return unit if self.fleet_of(unit) == fleet else name

    def close(self) -> None:
        self.closed.set()
        self.jobs.stop()
        self.store.close()
