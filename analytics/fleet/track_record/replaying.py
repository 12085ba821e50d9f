"""The fleet's verdicts and ranks at past dates, beside what became of each unit."""

import json
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any, cast

import numpy as np
import pandas as pd

from analytics.fleet.assessment import assess
from analytics.fleet.jobs import Progress, Work
from analytics.fleet.settings import S, Section
from analytics.fleet.view import WHOLE_DAY, FleetView
from analytics.methods.dga.gases import STATUS_GASES
from analytics.methods.track_record.gassing import later_gassing, year_ends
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


class _Past(FleetView):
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
        return _Past(self._today, self.as_of, self._trial, self._progress, self.peers, units)

    def at(self, until: pd.Timestamp) -> FleetView:
        whole = _Past(self._today, min(until, self.as_of), self._trial, self._progress)
        return whole if self._peers is None else whole.only(self._units)

    def settings(self, section: type[S]) -> S:
        tried = [values for values in self._trial.tried if type(values) is section]
        return cast(S, tried[0]) if tried else self._today.settings(section)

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
        result = self.model(name, version, inputs, lambda: fit(self._progress))
        return Work(name, "done", result, 1.0)

    def _register(self) -> pd.DataFrame:
        # A unit that was sampled after the cut was not retired at it, whatever it is today.
        rows = super()._register()
        return rows.assign(status=rows["status"].mask(rows["status"] == "retired"))

    def _until(self, rows: pd.DataFrame) -> pd.DataFrame:
        rows = super()._until(rows)
        if not self._trial.gases_only or "date" not in rows:
            return rows
        if "h2" in rows:
            others = [name for name in _TESTS if name in rows and name not in GASES]
            return rows.assign(**dict.fromkeys(others, np.nan))
        return rows if "kind" in rows else rows.iloc[:0]


def gas_samples(view: FleetView) -> pd.DataFrame:
    """The main tank's lab samples; of a unit that has none, its monitor's monthly medians."""
    columns = ["transformer", "date", *STATUS_GASES]
    lab = view.oil()[columns].dropna(subset=list(STATUS_GASES), how="all")
    lab = lab[lab["date"] <= view.as_of]
    days = closed_months(view)[columns].dropna(subset=list(STATUS_GASES), how="all")
    days = days[~days["transformer"].isin(lab["transformer"].unique())]
    if days.empty:
        return lab
    months = days.groupby(["transformer", days["date"].to_numpy().astype("datetime64[M]")])
    medians = months[list(STATUS_GASES)].median().assign(date=months["date"].max())
    return pd.concat([lab, medians.reset_index("transformer")], ignore_index=True)


def closed_months(view: FleetView) -> pd.DataFrame:
    """Monitor days before this month, so that each new reading does not start a new replay."""
    days = view.monitor_days()
    return days[days["date"] < view.as_of.normalize().replace(day=1)]


def changed_verdicts(view: FleetView, trial: Trial, progress: Progress) -> dict[str, list[int]]:
    """The units in service whose level the trial's settings change, worst first: before, after."""
    # Both are assessed in the same way, so that only the settings differ.
    until = view.until or view.as_of.normalize() + WHOLE_DAY
    before, after = (
        assess(_Past(view, until, each, progress)).units["level"] for each in (Trial(), trial)
    )
    both = pd.DataFrame({"before": before, "after": after.reindex(before.index)})
    both = both[
        (both["before"] != both["after"])
        & (view.register["status"] != "retired").reindex(both.index)
    ]
    return dict(zip(both.index, both.to_numpy().tolist(), strict=True))


def replay(view: FleetView, trial: Trial, progress: Progress = lambda share: None) -> pd.DataFrame:
    """A row for each unit that counts at each cut.

    The columns are those of `later_gassing`, and the `level`, `dga_status` and `rank` (among
    the units that count) that the assessment gives with no reading after the cut.
    """
    samples = gas_samples(view)
    cuts: Sequence[pd.Timestamp] = sorted(set(trial.cuts)) or year_ends(samples["date"])
    cases = later_gassing(samples, cuts)
    then = np.full((len(cases), 3), np.nan)
    for cut, rows in cases.groupby("cut").indices.items():
        done = rows[0] / len(cases)
        progress(done)
        names = cases["transformer"].iloc[rows]
        past = _Past(view, cut, trial, lambda _, done=done: progress(done))  # type: ignore[misc]
        units = assess(past.only(names)).units
        then[rows] = units.loc[names, ["level", "rank", "dga_status"]].to_numpy(dtype=float)
    level, rank, status = then.T
    return cases.assign(level=level.astype(int), rank=rank.astype(int), dga_status=status)
