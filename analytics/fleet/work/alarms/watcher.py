"""The threads that check alarms and send them whether or not a browser is open."""

import gc
import logging
import threading
import time
from collections.abc import Callable

from analytics.fleet.core.view import now
from analytics.fleet.core.workspace import Workspace
from analytics.fleet.work.alarms import mail, webhook
from analytics.fleet.work.alarms.checking import check_fleet
from analytics.records.demo.live import keep_monitors_sending
from analytics.records.demo.simulated import SIMULATED_FLEET

_POLL_SECONDS = 1.5
# Monitors fall quiet and shelves end with no change of data.
_RECHECK_SECONDS = 30.0
_STUCK_SECONDS = 300.0
_COLLECT_SECONDS = 30.0
_log = logging.getLogger(__name__)


class Watcher:
    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace
        self._checked: dict[str, tuple[int, float]] = {}
        self._failing: set[str] = set()
        self._last_round = time.monotonic()
        self._collected = (workspace.store.version(), self._last_round)

    def is_watching(self, fleet: str) -> bool:
        """False where this fleet's check fails, or the thread has stopped or hangs."""
        return fleet not in self._failing and time.monotonic() - self._last_round < _STUCK_SECONDS

    def check(self) -> None:
        """One round over the fleets that need it. Published cases are not plant in service."""
        version = self._workspace.store.version()
        for fleet in self._workspace.fleets():
            checked, when = self._checked.get(fleet.name, (None, 0.0))
            fresh = checked == version and time.monotonic() - when < _RECHECK_SECONDS
            if fleet.kind != "published" and not fresh:
                self._check_fleet(fleet.name, version)
        self._last_round = time.monotonic()
        self._free_old_views(version)

    def _free_old_views(self, version: int) -> None:
        """Each change leaves a snapshot and its views behind, in a cycle of few but large objects.

        Python starts a full collection by the count of objects, so it would let them pile up.
        """
        collected, when = self._collected
        if version != collected and self._last_round - when > _COLLECT_SECONDS:
            gc.collect()
            self._collected = (version, self._last_round)

    def _check_fleet(self, fleet: str, version: int) -> None:
        try:
            if fleet == SIMULATED_FLEET:
                keep_monitors_sending(self._workspace.store, now())
            complete = check_fleet(self._workspace.view(fleet))
        except Exception:  # One fleet's trouble must not silence the others.
            if fleet not in self._failing:
                _log.exception("The alarms of %r could not be checked", fleet)
            self._failing.add(fleet)
        else:
            self._failing.discard(fleet)
            if complete:
                self._checked[fleet] = (version, time.monotonic())


def start_watcher(workspace: Workspace) -> Watcher:
    """Watch until the workspace closes. A slow receiver has its own thread and delays no alarm."""
    watcher = Watcher(workspace)
    tasks = {
        "alarm check": watcher.check,
        "alarm webhook": lambda: webhook.deliver(workspace.store),
        "alarm mail": lambda: mail.deliver(workspace),
        "weekly digest": lambda: mail.queue_digest(workspace),
    }
    for name, task in tasks.items():
        arguments = (name, task, workspace.closed)
        threading.Thread(target=_repeat, args=arguments, name=name, daemon=True).start()
    return watcher


def _repeat(name: str, task: Callable[[], None], stop: threading.Event) -> None:
    failing = False
    while not stop.wait(_POLL_SECONDS):
        try:
            task()
        except Exception:  # The store may be back at the next round.
            if not failing and not stop.is_set():
                _log.exception("The %s failed, and will be tried again", name)
            failing = True
        else:
            failing = False
