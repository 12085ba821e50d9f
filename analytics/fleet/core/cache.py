"""The model cache: each model is fitted once, and kept in memory and in the store as JSON."""

import contextlib
import json
import threading
import time
import uuid
from collections import OrderedDict
from collections.abc import Callable, Iterator
from typing import Any
from weakref import WeakValueDictionary

from analytics.errors import StoreUnavailableError
from analytics.records.store import Store

CLAIM_SECONDS = 30.0
"""A claim with no heartbeat for this long belongs to a process that has died."""

_MEMORY_BYTES = 64_000_000


class ModelCache:
    def __init__(self, store: Store) -> None:
        self._results = store.results
        self._memory: OrderedDict[str, tuple[Any, int]] = OrderedDict()
        self._bytes = 0
        self._guard = threading.Lock()
        self._flights: WeakValueDictionary[str, Any] = WeakValueDictionary()
        self.fits = 0
        """How many models this process has had to compute."""

    def find(self, key: str, *, remember: bool = True) -> Any:
        """The result for `key`, or None. Callers share it and must not change it."""
        with self._guard:
            if key in self._memory:
                self._memory.move_to_end(key)
                return self._memory[key][0]
        body = self._results.get(key)
        return None if body is None else self._decode(key, body, remember)

    def previous(self, slot: str) -> Any:
        """The newest result of this model for any input, or None."""
        body = self._results.latest(slot)
        return None if body is None else json.loads(body)

    def keep(self, key: str, slot: str, result: object, *, remember: bool = True) -> Any:
        """Store a result, and return it as every later reader will see it."""
        body = json.dumps(result, default=lambda array: array.tolist(), separators=(",", ":"))
        self.fits += 1
        # A full disk must not stop people from reading their fleet.
        with contextlib.suppress(StoreUnavailableError):
            self._results.put(key, slot, body)
        return self._decode(key, body, remember)

    def get(self, key: str, slot: str, fit: Callable[[], object], *, remember: bool = True) -> Any:
        """The result for `key`. Of all threads and processes that miss it, one calls `fit`."""
        if (found := self.find(key, remember=remember)) is not None:
            return found
        with self._guard:
            flight = self._flights.setdefault(key, threading.RLock())
        with flight, self._claimed(key):
            if (found := self.find(key, remember=remember)) is not None:
                return found
            return self.keep(key, slot, fit(), remember=remember)

    @contextlib.contextmanager
    def _claimed(self, key: str) -> Iterator[None]:
        owner = uuid.uuid4().hex
        with contextlib.suppress(StoreUnavailableError):
            while not self._results.claim(key, owner, CLAIM_SECONDS):
                time.sleep(0.05)
        try:
            yield
        finally:
            with contextlib.suppress(StoreUnavailableError):
                self._results.release(key, owner, "done")

    def _decode(self, key: str, body: str, remember: bool) -> Any:
        result = json.loads(body)
        if remember:
            with self._guard:
                self._bytes += len(body) - self._memory.get(key, (None, 0))[1]
                self._memory[key] = (result, len(body))
                while self._bytes > _MEMORY_BYTES and len(self._memory) > 1:
                    self._bytes -= self._memory.popitem(last=False)[1][1]
        return result
