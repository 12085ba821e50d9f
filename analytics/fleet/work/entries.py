"""What actions and acceptances share: their checks, and how they are kept.

Each is a document of its unit, so it follows a rename, a move and a merge, and is in backups.
"""

import secrets
from collections.abc import Iterable
from datetime import date
from typing import Any

import pandas as pd

from analytics.errors import UserError
from analytics.fleet.core.view import FleetView, now
from analytics.fleet.evidence.kinds import sources
from analytics.frames import row_dicts
from analytics.records.delivery import Document
from analytics.records.tables import TABLES

LONGEST_NAME = 100
LONGEST_TEXT = 2000

_NO_RESULTS = ("events", "loading", "fault_currents")
_REPORTING_TIME = pd.Timedelta(days=60)  # ours
_CLOCK_SLACK = pd.Timedelta(days=1)  # the laboratory's date may be ahead of UTC


def new_id() -> str:
    return secrets.token_hex(6)


def today(view: FleetView) -> pd.Timestamp:
    return view.as_of.normalize()


def iso(day: Any) -> str | None:
    return None if pd.isna(day) else f"{day:%Y-%m-%d}"


def signed(view: FleetView, who: str, prefix: str) -> dict[str, Any]:
    """Who and when (UTC), and the day of the data that they were looking at."""
    return {
        f"{prefix}_by": who,
        f"{prefix}_at": now().isoformat(timespec="seconds"),
        f"{prefix}_as_of": iso(min(view.as_of, now())),
    }


def checked_text(text: str | None, what: str, longest: int, *, needed: bool = True) -> str:
    text = (text or "").strip()
    if needed and not text:
        raise UserError(f"Not saved: give {what}.")
    if len(text) > longest or "\0" in text:
        raise UserError(f"Not saved: give {what} in at most {longest:,} characters of plain text.")
    return text


def checked_day(day: date | str | None, what: str) -> pd.Timestamp:
    try:
        found = date.fromisoformat(day) if isinstance(day, str) else day
    except ValueError:
        found = None
    if found is None or not 1900 <= found.year <= 2200:
        raise UserError(f"Not saved: give {what} as a date, such as 2031-03-14.")
    return pd.Timestamp(found).normalize()


def checked_units(view: FleetView, units: Iterable[str]) -> list[str]:
    chosen = list(dict.fromkeys(units))
    if not chosen:
        raise UserError("Select at least one transformer.")
    if unknown := [unit for unit in chosen if unit not in view.units]:
        raise UserError(f"There is no transformer named “{unknown[0]}” in “{view.name}”.")
    return chosen


def documents(view: FleetView, kind: str) -> list[Document]:
    """A past view leaves out what was entered about a later day."""
    day, units = str(iso(view.as_of)), set(view.units)
    return [
        document
        for document in view.documents(kind)
        if document.transformer in units and document.body["made_as_of"] <= day
    ]


def latest_results(view: FleetView) -> pd.Series:
    """The date of each unit's latest sample or survey. A monitor's reading is neither."""

    def find() -> pd.Series:
        rows = pd.concat([found[["transformer", "date"]] for found in _results(view)])
        rows = rows[rows["date"] <= view.as_of + _CLOCK_SLACK]
        return pd.to_datetime(rows.groupby("transformer")["date"].max().reindex(view.units))

    return view.memo("latest results", find)


def seen(view: FleetView, unit: str) -> str | None:
    """What to store, so that a later result can be told from those known now."""
    latest = latest_results(view)[unit]
    return None if pd.isna(latest) else str(latest.isoformat())


def values_known(view: FleetView, unit: str) -> int:
    """How many measured values a unit has in the weeks up to its latest result.

    It grows with a late report: of a sample drawn before the latest, or of one more test of it.
    """

    def count() -> pd.Series:
        since, counts = latest_results(view) - _REPORTING_TIME, pd.Series(0, view.units)
        for found in _results(view):
            near = found[found["date"].to_numpy() >= since.reindex(found["transformer"]).to_numpy()]
            values = near.select_dtypes(float).count(axis=1).groupby(near["transformer"]).sum()
            counts += values.reindex(view.units, fill_value=0)
        return counts

    return int(view.memo("values known", count)[unit])


def _results(view: FleetView) -> list[pd.DataFrame]:
    read = {name for source in sources().values() if source.decides for name in source.reads}
    tables = [TABLES[name] for name in sorted(read & TABLES.keys()) if name not in _NO_RESULTS]
    return [view.readings(t.name) for t in tables if t.per_transformer and "date" in t.names]


def frame(found: list[Document], columns: Iterable[str], dates: Iterable[str]) -> pd.DataFrame:
    rows = pd.DataFrame(
        [
            d.body | {"id": d.key, "transformer": d.transformer, "revision": d.revision}
            for d in found
        ],
        columns=["id", "transformer", "revision", *columns],
        dtype=object,
    )
    parsed = {name: pd.to_datetime(rows[name], format="ISO8601") for name in dates}
    return rows.assign(**parsed).astype({"transformer": "str", "revision": int})


def plain_records(rows: pd.DataFrame, keys: Iterable[str]) -> list[dict[str, Any]]:
    """In JSON types: a key that ends in "_at" is a UTC time, and any other date a day."""
    rows = rows[list(keys)].copy()
    for name in rows.select_dtypes("datetime").columns:
        form = "%Y-%m-%dT%H:%M:%SZ" if name.endswith("_at") else "%Y-%m-%d"
        rows[name] = rows[name].dt.strftime(form)
    return row_dicts(rows.astype(object).where(rows.notna(), None))
