"""Slow models, fitted in the background with progress and cancel that every process sees."""

import contextlib
import logging
import threading
import uuid
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal

from analytics.errors import StoreUnavailableError, UserError
from analytics.fleet.core.cache import CLAIM_SECONDS, ModelCache
from analytics.records.store import Store

Progress = Callable[[float], None]
"""Called with the share done, 0 to 1. It raises once the work is cancelled."""

Status = Literal["done", "running", "failed", "cancelled"]

_HEARTBEAT_SECONDS = 0.4
_AT_ONCE = 2
_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Work:
    """Where a background model stands. Until it is done, `result` is the last one, or None."""

    key: str
    status: Status
    result: Any = None
    progress: float = 0.0
    message: str = ""

    @property
    def done(self) -> bool:
        return self.status == "done"


class _CancelledError(Exception):
    pass


class Jobs:
    def __init__(self, store: Store, models: ModelCache) -> None:
        self._results = store.results
        self._models = models
        self._turns = threading.Semaphore(_AT_ONCE)
        self._running: dict[threading.Thread, threading.Event] = {}

    def request(self, key: str, slot: str, fit: Callable[[Progress], object]) -> Work:
        """Start the work unless it is done, under way, cancelled or failed. Never waits."""
        work = self.state(key)
        if work is None:
            work = self._start(key, slot, fit)
        if work.done:
            return work
        return Work(key, work.status, self._models.previous(slot), work.progress, work.message)

    def state(self, key: str) -> Work | None:
        """None where nobody has started the work, or whoever did has died."""
        result = self._models.find(key)
        state = self._results.state(key) if result is None else None
        # Work that ends between those two looks has left a result and no state.
        if state is None and (result := self._models.find(key)) is not None:
            return Work(key, "done", result, 1.0)
        if state is None or (state.status == "running" and state.age > CLAIM_SECONDS):
            return None
        return Work(key, state.status, None, state.progress or 0.0, state.message or "")

    def cancel(self, key: str) -> None:
        self._results.cancel(key)

    def retry(self, key: str) -> None:
        """Let the next request start cancelled or failed work again."""
        self._results.forget(key)

    def stop(self) -> None:
        """Give up this process's work, so that the next process to ask takes it over."""
        for thread, stop in list(self._running.items()):
            stop.set()
            thread.join(timeout=5)

    def _start(self, key: str, slot: str, fit: Callable[[Progress], object]) -> Work:
        owner = uuid.uuid4().hex
        try:
            claimed = self._results.claim(key, owner, CLAIM_SECONDS)
        except StoreUnavailableError as error:
            return Work(key, "failed", message=str(error))
        if claimed:
            stop = threading.Event()
            thread = threading.Thread(
                target=self._run, args=(key, slot, owner, fit, stop), daemon=True
            )
            self._running[thread] = stop
            thread.start()
        return Work(key, "running")

    def _run(
        self,
        key: str,
        slot: str,
        owner: str,
        fit: Callable[[Progress], object],
        stop: threading.Event,
    ) -> None:
        share = 0.0
        cancelled = threading.Event()

        def progress(done: float) -> None:
            nonlocal share
            share = float(done)
            if stop.is_set() or cancelled.is_set():
                raise _CancelledError

        def heartbeat() -> None:
            while not stop.wait(_HEARTBEAT_SECONDS):
                with contextlib.suppress(StoreUnavailableError):
                    if not self._results.beat(key, owner, share):
                        cancelled.set()
                        return

        threading.Thread(target=heartbeat, daemon=True).start()
        outcome: Literal["done", "failed", "cancelled"] = "done"
        message = ""
        try:
            with self._turns:
                progress(0.0)
                # Another process may have finished between our look and our claim.
                if self._models.find(key) is None:
                    self._models.keep(key, slot, fit(progress))
        except _CancelledError:
            outcome = "cancelled" if cancelled.is_set() else "done"
        except UserError as error:
            outcome, message = "failed", str(error)
        except Exception:
            _log.exception("Background work %s failed", slot)
            outcome, message = "failed", "The calculation failed. The server's log has the cause."
        finally:
            stop.set()
            with contextlib.suppress(StoreUnavailableError):
                self._results.release(key, owner, outcome, message)
            self._running.pop(threading.current_thread(), None)
