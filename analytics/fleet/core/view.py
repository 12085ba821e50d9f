"""A fleet as it stands now or stood on a past date: what every method reads."""

from collections.abc import Callable, Hashable, Iterable
from typing import Any, Protocol, TypeVar

import numpy as np
import pandas as pd

from analytics import moved
from analytics.fleet.core import blanks, oil, settings
from analytics.fleet.core.fingerprint import fingerprint
from analytics.fleet.core.jobs import Progress, Work
from analytics.fleet.core.monitors import monitor_days
from analytics.fleet.core.services import Services
from analytics.fleet.core.snapshot import Memo, Snapshot, unit_spans
from analytics.frames import places_in
from analytics.records.delivery import Document
from analytics.records.tables import TABLES

T = TypeVar("T")
T_co = TypeVar("T_co", covariant=True)

_NARROWED_KEPT = 8

WHOLE_DAY = pd.Timedelta(days=1, microseconds=-1)
"""From a midnight to the last moment of its day."""


def now() -> pd.Timestamp:
    """The time in the store's terms: naive UTC."""
    return pd.Timestamp.now("UTC").tz_localize(None)


class Evaluator(Protocol[T_co]):
    """All that a view knows of a kind of evidence."""

    @property
    def evaluate(self) -> Callable[["FleetView"], T_co]: ...


class FleetView:
    """Read-only. Its frames are shared between requests: derive from them, never change them."""

    def __init__(
        self,
        workspace: Services,
        snapshot: Snapshot,
        until: pd.Timestamp | None = None,
        peers: "FleetView | None" = None,
        units: Iterable[str] = (),
    ) -> None:
        self.workspace = workspace
        self.snapshot = snapshot
        self.name = snapshot.info.name
        self.kind = snapshot.info.kind
        self.credit = snapshot.info.credit
        self.until = until
        """The past moment that this view shows, or None for the present."""
        self._peers = peers
        self._units = sorted(set(units))
        self._memo = Memo()
        self._narrowed = Memo(most=_NARROWED_KEPT)

    @property
    def as_of(self) -> pd.Timestamp:
        return now() if self.until is None else self.until

    @property
    def peers(self) -> "FleetView":
        """The whole fleet, which population models are fitted to, also from `only`."""
        return self._peers or self

    def only(self, units: Iterable[str]) -> "FleetView":
        """The same view, narrowed to some units. The parts of a unit's page share theirs."""
        chosen = frozenset(units)

        def narrow() -> FleetView:
            return FleetView(self.workspace, self.snapshot, self.until, self.peers, chosen)

        if self._peers is not None and chosen == set(self._units):
            return self
        return self._narrowed.get(chosen, narrow)

    def at(self, until: pd.Timestamp) -> "FleetView":
        """The same units with only the readings up to a moment."""
        whole = FleetView(self.workspace, self.snapshot, until)
        return whole if self._peers is None else whole.only(self._units)

    def memo(self, key: Hashable, compute: Callable[[], T]) -> T:
        """Compute once for this view; any change to the fleet makes a new view."""
        return self._memo.get(key, compute)

    def forget(self, key: Hashable) -> None:
        """Let `memo` compute this again."""
        self._memo.drop(key)

    @property
    def register(self) -> pd.DataFrame:
        """Nameplates by transformer, retired units too, with `age` in years at `as_of`."""
        return self.memo("register", self._register)

    @property
    def units(self) -> pd.Index:
        return self.register.index

    def judged_at(self) -> pd.DatetimeIndex:
        """`as_of` for each unit, in the register's order. In a replay each has its own."""
        return pd.DatetimeIndex([self.as_of]).repeat(len(self.units))

    def readings(self, table: str) -> pd.DataFrame:
        """A whole table by transformer and date; of "oil" the lab rows, excluded ones too."""
        if table == "loading":
            raise ValueError("Load history is read one unit at a time, with series()")
        return self.memo(("readings", table), lambda: self._readings(table))

    def oil(self, compartment: str = "main") -> pd.DataFrame:
        """The lab samples that may be used: not excluded, and with drop-outs blanked.

        A gas left blank is 0 here if the fleet's blanks mean "not detected".
        """

        def build() -> pd.DataFrame:
            rows = oil.usable(self.readings("oil"), compartment)
            undetected = self.settings(blanks.BlankSettings).meaning == "not detected"
            return blanks.not_detected_as_zero(rows) if undetected else rows

        return self.memo(("oil", compartment), build)

    def series_index(self, table: str) -> pd.DataFrame:
        """The units with monitor ("oil") or "loading" rows: first, last, rows, revision.

        On a past date it lists the series that had begun; `last` and `rows` are still today's.
        """

        def build() -> pd.DataFrame:
            if self._peers is not None:
                return self._narrow(self._peers.series_index(table))
            index = self.snapshot.series_index(table)
            index = index[index.index.isin(self.units)]
            return index if self.until is None else index[index["first"] <= self.until]

        return self.memo(("series index", table), build)

    @property
    def monitors(self) -> pd.DataFrame:
        return self.series_index("oil")

    def series(
        self,
        table: str,
        unit: str,
        start: pd.Timestamp | None = None,
        end: pd.Timestamp | None = None,
    ) -> pd.DataFrame:
        """One unit's monitor ("oil") or "loading" rows as stored; see also `oil.usable`."""
        if self.until is not None:
            end = self.until if end is None else min(end, self.until)
        return self.snapshot.series(table, unit, start, end)

    def monitor_days(self) -> pd.DataFrame:
        """Daily medians of every monitor: transformer, date, readings, the gases and water."""
        return self.memo(
            "monitor days",
            lambda: self._until(monitor_days(self.snapshot, self.workspace.models, self.monitors)),
        )

    def documents(self, kind: str, transformer: str | None = None) -> list[Document]:
        store = self.snapshot.store
        return self.peers.memo(
            ("documents", kind, transformer),
            lambda: store.documents(kind, fleet=self.name, transformer=transformer),
        )

    def settings(self, section: type[settings.S]) -> settings.S:
        return self.peers.memo(
            section, lambda: settings.load(self.snapshot.store, self.name, section)[0]
        )

    def model(self, name: str, version: int, inputs: object, fit: Callable[[], object]) -> Any:
        """A model fitted once for these inputs, as JSON gives it back (arrays become lists).

        `inputs` holds all the data and settings that `fit` uses; raise `version` when its code
        changes. The store keeps the newest few results of each name, so put the unit in the name
        of a model that is fitted for each unit. A result is never None.
        """
        return self.workspace.models.get(*self._address(name, version, inputs), fit)

    def background(
        self, name: str, version: int, inputs: object, fit: Callable[[Progress], object]
    ) -> Work:
        """Like `model`, for work over a second. In the dashboard it returns at once."""
        key, slot = self._address(name, version, inputs)
        if self.workspace.background:
            return self.workspace.jobs.request(key, slot, fit)
        result = self.workspace.models.get(key, slot, lambda: fit(lambda share: None))
        return Work(key, "done", result, 1.0)

    def evidence(self, source: Evaluator[T]) -> T:
        """One kind of evidence, worked out afresh."""
        return source.evaluate(self)

    def assessment(self) -> Any:
        """Kept for released programs; use `verdict.assessment_of`."""
        return moved.method("analytics.fleet.view:FleetView.assessment")(self)

    def _address(self, name: str, version: int, inputs: object) -> tuple[str, str]:
        return fingerprint(name, version, inputs), fingerprint(self.name, name, version)

    def _register(self) -> pd.DataFrame:
        rows = self._narrow(self.snapshot.table("transformers"))
        return rows.assign(age=(self.as_of.year - rows["year"]).clip(lower=0))

    def _narrow(self, by_unit: pd.DataFrame) -> pd.DataFrame:
        if self._peers is None:
            return by_unit
        places = places_in(by_unit.index, self._units)
        return by_unit.take(places[places >= 0])

    def _until(self, rows: pd.DataFrame) -> pd.DataFrame:
        if self.until is None or "date" not in rows:
            return rows
        return rows[rows["date"] <= self.until].reset_index(drop=True)

    def _readings(self, table: str) -> pd.DataFrame:
        rows = self.snapshot.table(table)
        if not TABLES[table].per_transformer:
            return self._until(rows)
        if self._peers is not None:
            spans = [np.arange(*span) for span in unit_spans(rows, self._units)]
            rows = rows.take(np.concatenate(spans) if spans else []).reset_index(drop=True)
        # Tables load on first use, so an import or undo may have come since the register was read.
        known = rows["transformer"].isin(self.units)
        return self._until(rows if known.all() else rows[known].reset_index(drop=True))
