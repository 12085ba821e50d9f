"""Views of a fleet as it stood, for a replay."""

import json
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any, cast

import numpy as np
import pandas as pd

from analytics.fleet.core.jobs import Progress, Work
from analytics.fleet.core.settings import S, Section
from analytics.fleet.core.view import FleetView
from analytics.fleet.evidence.kind import Evidence, Source
from analytics.fleet.evidence.kinds import sources
from analytics.frames import places_in
from analytics.records.delivery import Document
from analytics.records.tables import GASES, OIL

_TESTS = [column.name for column in OIL.columns if column.kind == "number"]


@dataclass(frozen=True)
class Trial:
    """How to replay. `tried` stands in for the fleet's saved sections of those kinds."""

    cuts: tuple[pd.Timestamp, ...] = ()
    """By default the year-ends."""
    gases_only: bool = False
    tried: tuple[Section, ...] = ()


class Past(FleetView):
    """A view that waits for its models and stores none: they would push out today's."""

    def __init__(
        self,
        view: FleetView,
        until: pd.Timestamp,
        trial: Trial,
        progress: Progress,
        peers: FleetView | None = None,
        units: Iterable[str] = (),
    ) -> None:
        super().__init__(view.workspace, view.snapshot, until, peers, units)
        self._today, self._trial, self._progress = view, trial, progress

    def only(self, units: Iterable[str]) -> FleetView:
        return Past(self._today, self.as_of, self._trial, self._progress, self.peers, units)

    def at(self, until: pd.Timestamp) -> FleetView:
        whole = Past(self._today, min(until, self.as_of), self._trial, self._progress)
        return whole if self._peers is None else whole.only(self._units)

    def settings(self, section: type[S]) -> S:
        tried = [values for values in self._trial.tried if type(values) is section]
        return tried[0] if tried else self._today.settings(section)

    def documents(self, kind: str, transformer: str | None = None) -> list[Document]:
        return self._today.documents(kind, transformer)

    def model(self, name: str, version: int, inputs: object, fit: Callable[[], object]) -> Any:
        key, _ = self._address(name, version, inputs)
        found = self.workspace.models.find(key)
        if found is not None:
            return found
        return self.peers.memo(
            key, lambda: json.loads(json.dumps(fit(), default=lambda array: array.tolist()))
        )

    def background(
        self, name: str, version: int, inputs: object, fit: Callable[[Progress], object]
    ) -> Work:
        result = self.model(name, version, inputs, lambda: fit(lambda share: self._progress(0)))
        return Work(name, "done", result, 1.0)

    def _register(self) -> pd.DataFrame:
        # A unit that was sampled after the cut was not retired at it, whatever it is today.
        rows = self._nameplates()
        return rows.assign(status=rows["status"].mask(rows["status"] == "retired"))

    def _nameplates(self) -> pd.DataFrame:
        return super()._register()

    def _until(self, rows: pd.DataFrame) -> pd.DataFrame:
        return self._heeded(super()._until(rows))

    def _heeded(self, rows: pd.DataFrame) -> pd.DataFrame:
        if not self._trial.gases_only or "date" not in rows:
            return rows
        if "h2" in rows:
            others = [name for name in _TESTS if name in rows and name not in GASES]
            return rows.assign(**dict.fromkeys(others, np.nan))
        return rows if "kind" in rows else rows.iloc[:0]


class Cases(Past):
    """Units at several cuts, as one fleet with a unit for each case.

    Methods are vectorised over units, so this costs far less than an assessment for each cut.
    `cases` has `transformer` and `cut`, and is indexed by names that sort as its rows do.
    """

    def __init__(
        self, view: FleetView, cases: pd.DataFrame, trial: Trial, progress: Progress
    ) -> None:
        last = cases["cut"].max() if len(cases) else view.as_of
        super().__init__(view, last, trial, progress, Past(view, last, trial, progress))
        self._cases = cases

    def only(self, units: Iterable[str]) -> FleetView:
        chosen = self._cases[self._cases.index.isin(list(units))]
        return Cases(self._today, chosen, self._trial, self._progress)

    def judged_at(self) -> pd.DatetimeIndex:
        return pd.DatetimeIndex(self._cases["cut"])

    # A replay is asked for whole sources only, which FleetView, a floor below, cannot name.
    def evidence(self, source: Source) -> Evidence:  # type: ignore[override]
        """A model of the population, or a network that knows units by name, needs its own cut."""
        self._progress(list(sources()).index(source.kind) / len(sources()))
        kinds = [name.partition("document:")[2] for name in source.reads]
        if not (source.population(self) or any(self.documents(kind) for kind in kinds if kind)):
            return source.evaluate(self)
        values, findings = [], []
        for cut, cases in self._cases.groupby("cut"):
            names = pd.Series(cases.index, cases["transformer"])
            then = Past(self._today, cast("pd.Timestamp", cut), self._trial, self._progress).only(
                names.index
            )
            found = source.evaluate(then)
            values.append(found.values.set_axis(pd.Index(names[found.values.index])))
            renamed = names[found.findings["transformer"]].array
            findings.append(found.findings.assign(transformer=renamed))
        return Evidence(_joined(values), _joined(findings).reset_index(drop=True))

    def series_index(self, table: str) -> pd.DataFrame:
        def build() -> pd.DataFrame:
            index = self._today.series_index(table)
            cases = self._cases[self._cases["transformer"].isin(index.index)]
            copies = index.loc[cases["transformer"]].set_axis(cases.index)
            return copies[copies["first"] <= cases["cut"]]

        return self.memo(("series index", table), build)

    def monitor_days(self) -> pd.DataFrame:
        return self.memo("monitor days", lambda: self._copied(self._today.monitor_days()))

    def _nameplates(self) -> pd.DataFrame:
        rows = self._today.register.loc[self._cases["transformer"]].set_axis(self._cases.index)
        return rows.assign(age=(self._cases["cut"].dt.year - rows["year"]).clip(lower=0))

    def _readings(self, table: str) -> pd.DataFrame:
        return self._copied(self._today.readings(table))

    def _copied(self, rows: pd.DataFrame) -> pd.DataFrame:
        """Each case's own rows, up to its cut."""
        if "transformer" not in rows:
            return self._until(rows)
        owner, names = pd.factorize(rows["transformer"])
        # A unit without rows gets place -1, which is the empty count at the end.
        counts = np.bincount(owner, minlength=len(names) + 1)
        unit = places_in(names, self._cases["transformer"])
        case = np.arange(len(unit)).repeat(counts[unit])
        shift = counts.cumsum()[unit] - counts[unit].cumsum()
        place = owner.argsort(kind="stable")[np.arange(len(case)) + shift[case]]
        if "date" in rows:
            known = rows["date"].to_numpy()[place] <= self._cases["cut"].to_numpy()[case]
            case, place = case[known], place[known]
        copies = rows.take(place).reset_index(drop=True)
        return self._heeded(copies.assign(transformer=self._cases.index[case]))


def _joined(parts: list[pd.DataFrame]) -> pd.DataFrame:
    # An empty frame's guessed types must not change the others'.
    return pd.concat([part for part in parts if len(part)] or parts[:1])
