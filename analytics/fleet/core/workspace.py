"""An open store with its caches: the start of every page, request and command."""

import threading
from datetime import datetime
from pathlib import Path
from typing import Any, cast

import pandas as pd

from analytics.errors import UserError
from analytics.fleet.core import settings
from analytics.fleet.core.services import Services
from analytics.fleet.core.snapshot import Memo, Snapshot
from analytics.fleet.core.view import WHOLE_DAY, FleetView, now
from analytics.records.store import DEFAULT_FLEET, FleetInfo

_VIEWS_KEPT = 6


class Workspace(Services):
    """Gives each fleet's view, kept up to date with the store."""

    def __init__(self, location: str | Path | None = None, *, background: bool = False) -> None:
        super().__init__(location, background=background)
        self._lock = threading.Lock()
        # Views are kept beside their snapshot, not in it: a cycle would delay freeing both.
        self._snapshots: dict[str, tuple[Snapshot, Memo]] = {}
        self._fleets: tuple[int, list[FleetInfo]] = (-1, [])

    @staticmethod
    def of(view: FleetView) -> "Workspace":
        """The workspace that made a view."""
        return cast(Workspace, view.workspace)

    def version(self) -> int:
        """Rises with each change of readings, register or documents."""
        return self.store.version()

    def saved_settings(self, fleet: str, section: type[settings.S]) -> tuple[settings.S, int]:
        """A fleet's settings, and the revision that `save_settings` must name."""
        return settings.load(self.store, fleet, section)

    def save_settings(
        self,
        fleet: str,
        section: type[settings.Section],
        values: dict[str, Any],
        *,
        who: str,
        revision: int | None = None,
    ) -> None:
        settings.save(self.store, fleet, section, values, who=who, revision=revision)

    def load_demo(self) -> None:
        """Load the demo into a store that has never held anything."""
        from analytics.records.demo import load_demo

        if self.store.version() == 0 and self.store.once("demo"):
            load_demo(self.store)

    def fleets(self) -> list[FleetInfo]:
        """The user's own fleets, then the simulated one, then the published ones."""
        return self._current()[1]

    def view(self, fleet: str | None = None, as_of: datetime | str | None = None) -> FleetView:
        """A fleet, by default the first, with all changes so far from any process.

        `as_of` is a past moment; a date with no time means the end of that day.
        """
        version, fleets = self._current()
        if fleet is None:
            info = fleets[0] if fleets else FleetInfo(DEFAULT_FLEET, "user", "", 0)
        elif known := [info for info in fleets if info.name == fleet]:
            info = known[0]
        else:
            names = ", ".join(info.name for info in fleets).removesuffix(".") or "none"
            raise UserError(f"There is no fleet named “{fleet}”. The fleets are: {names}.")
        with self._lock:
            last, views = self._snapshots.get(info.name) or (None, Memo())
            snapshot = last or Snapshot(self.store, info, version)
            if snapshot.version < version:
                snapshot = snapshot.after(self.store.changes_since(snapshot.version), info)
            if snapshot is not last:
                views = Memo(most=_VIEWS_KEPT)
            self._snapshots[info.name] = (snapshot, views)
        until = None if as_of is None else _end_of(pd.Timestamp(as_of))
        key = (until, now().normalize())
        return views.get(key, lambda: FleetView(self, snapshot, until))

    def _current(self) -> tuple[int, list[FleetInfo]]:
        version = self.store.version()
        if self._fleets[0] != version:
            order = ("user", "simulated", "published")
            fleets = sorted(self.store.fleets(), key=lambda info: order.index(info.kind))
            with self._lock:
                self._fleets = (version, fleets)
                for gone in self._snapshots.keys() - {info.name for info in fleets}:
                    del self._snapshots[gone]
        return self._fleets


def _end_of(moment: pd.Timestamp) -> pd.Timestamp:
    if moment.tzinfo is not None:
        return moment.tz_convert("UTC").tz_localize(None)
    return moment + WHOLE_DAY if moment == moment.normalize() else moment
