"""How verdicts have moved since a date or an import."""

from typing import Any

import pandas as pd

from analytics.fleet.core.jobs import Progress, Work
from analytics.fleet.core.snapshot import Snapshot
from analytics.fleet.core.view import WHOLE_DAY, FleetView
from analytics.fleet.evidence.kind import Verdict
from analytics.fleet.verdict.assessment import assess, assessment_of
from analytics.frames import labelled
from analytics.records.store.rewinding import Rewind


class _WithoutImport(Snapshot):
    def __init__(self, now: Snapshot, import_id: int, version_before: int) -> None:
        super().__init__(now.store, now.info, version_before)
        self._now = now
        with now.store.reading() as connection:
            self._rewind = Rewind(connection, import_id)

    def table(self, name: str) -> pd.DataFrame:
        return self._rewind.rows(name, self._now.table(name))

    def series_index(self, table: str) -> pd.DataFrame:
        # Daily medians are cached by revision, and these are not the stored series'.
        index = super().series_index(table)
        revision = index["revision"]
        return index.assign(revision=revision.where(revision <= self.version, -revision))

    def series(self, table: str, unit: str, start: Any = None, end: Any = None) -> pd.DataFrame:
        return self._rewind.rows(table, super().series(table, unit, start, end))


def last_import(view: FleetView) -> pd.Series | None:
    """The fleet's latest import that stands: its id, when, name and version_before."""
    imports = view.workspace.store.imports(view.name)
    standing = imports[~imports["undone"]]
    return None if standing.empty else standing.iloc[0]


def levels_before(view: FleetView, since: pd.Timestamp | pd.Series) -> Work:
    """Each unit's verdict level at the end of a day, or without an import of `last_import`."""

    def replay(_: Progress) -> dict[str, int]:
        if isinstance(since, pd.Timestamp):
            before = view.at(since + WHOLE_DAY)
        else:
            snapshot = _WithoutImport(view.snapshot, int(since["id"]), int(since["version_before"]))
            before = FleetView(view.workspace, snapshot, view.until)
        return dict(labelled(assess(before).units["level"]))

    moment = since if isinstance(since, pd.Timestamp) else int(since["id"])
    inputs = (view.name, view.snapshot.version, view.until, moment, assessment_of(view).pending)
    return view.background("levels before", 1, inputs, replay)


def moved(view: FleetView, before: dict[str, int]) -> pd.DataFrame:
    """The units in service whose verdict is not the earlier one, which is in `was`."""
    units = assessment_of(view).in_service
    was = pd.Series(before, dtype=int).reindex(units.index, fill_value=int(Verdict.NO_DATA))
    return units.assign(was=was)[was != units["level"]]
