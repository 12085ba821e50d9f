"""A fleet's lifetimes: as imported, or worked out from its register and failure events."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from analytics.fleet.core.view import FleetView
from analytics.fleet.core.wording import count
from analytics.methods.reliability.lifetimes import Lifetimes, impossible
from analytics.methods.times import YEAR

_YOUNGEST_FAILURE = 0.25  # years; only the year of building is known


@dataclass(frozen=True)
class LifeRecord:
    """`source` is "imported", "register" or "none"; `remarks` say what was assumed or left out."""

    source: str
    lives: Lifetimes
    remarks: tuple[str, ...] = ()


def life_records(view: FleetView, since: int) -> dict[str, LifeRecord]:
    """The records that the fleet has, by source, the preferred one first."""
    fleet = view.peers
    found = fleet.memo(("life records", since), lambda: (_imported(fleet), _register(fleet, since)))
    return {record.source: record for record in found if record is not None and len(record.lives)}


def no_record() -> LifeRecord:
    return LifeRecord("none", Lifetimes.of([]))


def columns_of(rows: pd.DataFrame) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Time, failed and entry of a lifetimes table; no entry age means watched from new."""
    entry = rows.reindex(columns=["entry"])["entry"].to_numpy(dtype=float)
    return rows["time"].to_numpy(dtype=float), rows["event"].to_numpy(bool), np.nan_to_num(entry)


def first_failures(view: FleetView) -> pd.Series:
    """The date of each failed unit's first failure."""
    events = view.readings("events")
    return events[events["kind"] == "failure"].groupby("transformer")["date"].min()


def watched_until(view: FleetView) -> pd.Series:
    """By unit: its first failure, else today, or for a retired unit the last record of it."""
    end = pd.Series(view.as_of.normalize(), view.units, dtype="datetime64[us]")
    retired = view.register["status"].eq("retired")
    if retired.any():
        dated = [view.readings(table)[["transformer", "date"]] for table in ("oil", "events")]
        last_seen = pd.concat(dated).groupby("transformer")["date"].max()
        end = end.mask(retired, last_seen.reindex(view.units))
    return first_failures(view).reindex(view.units).fillna(end)


def _imported(view: FleetView) -> LifeRecord:
    time, failed, entry = columns_of(view.readings("lifetimes"))
    bad = {cause: rows for cause, rows in impossible(time, failed, entry).items() if rows.any()}
    good = ~np.any([np.zeros(len(time), bool), *bad.values()], axis=0)
    remarks = [f"{count(rows.sum(), 'lifetime')} left out: {cause}." for cause, rows in bad.items()]
    lives = Lifetimes(time[good], failed[good], entry[good])
    return LifeRecord("imported", lives, tuple(remarks))


def _register(view: FleetView, since: int) -> LifeRecord | None:
    """A register lists survivors, so each unit counts only from when failures were recorded."""
    failures = first_failures(view)
    if not since and failures.empty:
        # No failure on record may only mean that nobody entered any.
        return None
    first_year = since or int(view.readings("events")["date"].min().year)
    built = view.register["year"].to_numpy(dtype=float) + 0.5
    failed = view.units.isin(failures.index)
    end = 1970 + ((watched_until(view) - pd.Timestamp("1970")) / YEAR).to_numpy(dtype=float)
    time, entry = end - built, np.maximum(first_year - built, 0)
    time = np.where(failed & (time > -0.5), np.maximum(time, _YOUNGEST_FAILURE), time)
    used = (time > entry) | (failed & (time == entry))

    why = "as set for this fleet" if since else "the year of the fleet's first event"
    remarks = [f"Every failure since {first_year} ({why}) is taken to be on record."]
    if not used.all():
        remarks.append(
            f"Left out: {count((~used).sum(), 'unit')} ({count((failed & ~used).sum(), 'failure')})"
            " with no year built or no time in service on record since then."
        )
    return LifeRecord("register", Lifetimes(time[used], failed[used], entry[used]), tuple(remarks))
