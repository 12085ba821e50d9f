"""A transformer's past verdicts, worked out again with today's settings and fleet models."""

from typing import Any

import numpy as np
import pandas as pd

from analytics.fleet.core import settings
from analytics.fleet.core.jobs import Progress, Work
from analytics.fleet.core.view import WHOLE_DAY, FleetView
from analytics.fleet.evidence.kind import Verdict
from analytics.fleet.evidence.kinds import dated_tables, sources
from analytics.fleet.verdict.assessment import assess, assessment_of
from analytics.frames import named_rows

_MOST_DAYS = 60


class _PastSelves(FleetView):
    """One unit on many past days, as a fleet with a unit for each day.

    Every method is vectorised over units, so all the days cost little more than one.
    """

    def __init__(self, own: FleetView, ends: pd.DatetimeIndex) -> None:
        self._own, self._ends = own, ends
        # Names that no unit has. Not with NUL, at which pandas 3.0 ends a string when it groups.
        self._names = pd.Index([f"\1{day:03d}" for day in range(len(ends))], name="transformer")
        super().__init__(own.workspace, own.snapshot, own.until, own.peers, self._names)

    def _register(self) -> pd.DataFrame:
        rows = self._own.register.take([0] * len(self._names)).set_axis(self._names)
        return rows.assign(age=(self._ends.year.to_numpy() - rows["year"]).clip(lower=0))

    def judged_at(self) -> pd.DatetimeIndex:
        return self._ends

    def readings(self, table: str) -> pd.DataFrame:
        return self.memo(("readings", table), lambda: self._so_far(self._own.readings(table)))

    def monitor_days(self) -> pd.DataFrame:
        return self.memo("monitor days", lambda: self._so_far(self._own.monitor_days()))

    def series_index(self, table: str) -> pd.DataFrame:
        index = self._own.series_index(table)
        if index.empty:
            return index
        copies = index.take([0] * len(self._names)).set_axis(self._names)
        return copies[copies["first"] <= self._ends]

    def _so_far(self, rows: pd.DataFrame) -> pd.DataFrame:
        if "date" not in rows:
            return rows
        day, place = np.nonzero(rows["date"].to_numpy() <= self._ends.to_numpy()[:, None])
        return rows.take(place).reset_index(drop=True).assign(transformer=self._names[day])


def verdict_history(view: FleetView, unit: str) -> Work:
    """Each change of a unit's verdict, as date, level and reasons.

    It is assessed as of each day with a reading; of a long history, the latest days and an even
    spread of the earlier ones.
    """
    own, today = view.only([unit]), assessment_of(view).units.loc[unit]
    tables = [own.readings(name) for name in dated_tables(*sources().values())]
    days = _days(pd.concat([rows["date"] for rows in (*tables, own.monitor_days())]))

    def replay(progress: Progress) -> list[dict[str, Any]]:
        if days.empty:
            return []
        ends = days + WHOLE_DAY
        past = assess(_PastSelves(own, ends)).units.sort_index().reset_index(drop=True)
        # A network finds its transformers by name, so these days are assessed one by one. The
        # risk rises as DP falls: before the last day on which it was low, it was low too.
        if today["short_circuit_level"] >= Verdict.WATCH:
            for place in reversed(range(len(ends))):
                progress(1 - place / len(ends))
                row = assess(own.at(ends[place])).units.iloc[0]
                past.loc[place, ["level", "reasons"]] = row[["level", "reasons"]]
                if row["short_circuit_level"] < Verdict.WATCH:
                    break
        changed = past[past["level"] != past["level"].shift(fill_value=int(Verdict.NO_DATA))]
        return [
            {"date": days[row.Index].isoformat(), "level": int(row.level), "reasons": row.reasons}
            for row in named_rows(changed)
        ]

    inputs = (
        [rows[["id", "revision"]].to_numpy() for rows in tables],
        (unit, today["revision"], today["reasons"], days.to_numpy()),
        own.monitors["revision"].to_numpy(),
        [(document.key, document.revision) for document in view.documents(settings.KIND)],
    )
    return view.background(f"verdict history of {unit}", 3, inputs, replay)


def _days(dates: pd.Series) -> pd.DatetimeIndex:
    days = pd.DatetimeIndex(dates.dt.normalize().unique()).sort_values()
    if len(days) <= _MOST_DAYS:
        return days
    recent = _MOST_DAYS // 3
    spread = np.linspace(0, len(days) - recent - 1, _MOST_DAYS - recent).round().astype(int)
    return days[[*spread, *range(len(days) - recent, len(days))]]
