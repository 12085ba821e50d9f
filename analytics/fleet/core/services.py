"""The store with its model cache and jobs: all that a view needs of its workspace."""

import threading
from pathlib import Path

from analytics.fleet.core.cache import ModelCache
from analytics.fleet.core.jobs import Jobs
from analytics.records.store import Store


class Services:
    """With `background`, slow models run on threads; without it, callers wait for them."""

    def __init__(self, location: str | Path | None = None, *, background: bool = False) -> None:
        self.store = Store(location)
        self.background = background
        self.models = ModelCache(self.store)
        self.jobs = Jobs(self.store, self.models)
        self.closed = threading.Event()

    def close(self) -> None:
        self.closed.set()
        self.jobs.stop()
        self.store.close()
