"""How verdicts have moved: since a date or an import, and through one unit's life."""

import numpy as np
import pandas as pd

from analytics.fleet.assessment import assess
from analytics.fleet.evidence import Verdict
from analytics.fleet.jobs import Progress, Work
from analytics.fleet.view import FleetView

_MOST_DATES = 30
_DATED = ("oil", "vibration", "fault_currents")


def moved(view: FleetView, before: FleetView) -> pd.DataFrame:
    """The units in service whose verdict differs from an earlier view's, which is in `was`."""
    units = view.assessment().in_service
    was = before.assessment().units["level"].reindex(units.index, fill_value=Verdict.NO_DATA)
    return units.assign(was=was)[was != units["level"]]


def verdict_history(view: FleetView, unit: str) -> Work:
    """Each change of a unit's verdict, as date, level and reasons, under today's settings.

    It is assessed again as of each day with a reading; of a long history, the latest days and an
    even spread of the earlier ones.
    """
    own = view.only([unit])
    tables = [own.readings(name) for name in (*_DATED, "events")]
    days = _days(pd.concat([rows["date"] for rows in (*tables, own.monitor_days())]))
    store = view.workspace.store
    inputs = (
        tables,
        own.register.drop(columns="age"),
        own.monitors["revision"],
        [(doc.key, doc.revision) for doc in store.documents("settings", fleet=view.name)],
        list(own.assessment().units["reasons"]),
        days.to_numpy(),
    )

    def replay(progress: Progress) -> list[dict[str, object]]:
        changes: list[dict[str, object]] = []
        for done, day in enumerate(days):
            progress(done / len(days))
            row = assess(own.at(day + pd.Timedelta(days=1, microseconds=-1))).units.iloc[0]
            if row["level"] != (changes[-1]["level"] if changes else Verdict.NO_DATA):
                changes.append(
                    {"date": day.isoformat(), "level": int(row["level"]), "reasons": row["reasons"]}
                )
        return changes

    return view.background(f"verdict history of {unit}", 1, inputs, replay)


def _days(dates: pd.Series) -> pd.DatetimeIndex:
    days = pd.DatetimeIndex(dates.dt.normalize().unique()).sort_values()
    if len(days) <= _MOST_DATES:
        return days
    recent = _MOST_DATES // 3
    spread = np.linspace(0, len(days) - recent - 1, _MOST_DATES - recent).round().astype(int)
    return days[[*spread, *range(len(days) - recent, len(days))]]
