"""Alarms and their history as tables, for pages, the API and metrics."""

from typing import Any

import pandas as pd

from analytics.fleet.core.services import Services
from analytics.fleet.core.workspace import Workspace
from analytics.fleet.evidence.kind import Verdict
from analytics.frames import row_dicts
from analytics.records.store.alarms import SUMMARY, Alarm, Ledger

STATES = ("unacknowledged", "cleared unacknowledged", "acknowledged", "shelved")
"""Of listed alarms, most pressing first. One that has cleared and been acknowledged is closed."""

PRIORITIES: dict[int, str] = {
    Verdict.ACT_NOW: "high",
    Verdict.INVESTIGATE: "medium",
    Verdict.WATCH: "low",
}
LEVELS = {priority: level for level, priority in PRIORITIES.items()}

_DATES = ("raised_at", "cleared_at", "better_since", "acknowledged_at", "shelved_until")
_AS_STORED = (
    *("id", "occurrence", "fleet", "transformer", "kind", "action"),
    *(*_DATES, "acknowledged_by", "shelved_by", "shelved_reason"),
)
_COLUMNS = (*_AS_STORED, "state", "active", "level", "priority", "message")


def list_alarms(workspace: Services, fleet: str | None = None) -> pd.DataFrame:
    """The alarms that are not closed, in one fleet or all, most pressing first. Times are UTC.

    `kind` is a key of KINDS, `state` one of STATES and `priority` a value of PRIORITIES, whose
    key is `level`. `active` is False once the condition has gone. A summary's `transformer` is "".
    """
    with workspace.store.reading() as connection:
        alarms = Ledger(connection).alarms(fleet, listed=True)
    rows = [as_row(alarm) for alarm in alarms]
    rows.sort(key=lambda row: row["raised_at"], reverse=True)
    rows.sort(key=lambda row: (STATES.index(row["state"]), -row["level"]))
    types = dict.fromkeys(_DATES, "datetime64[us]") | {"active": bool, "level": int}
    return pd.DataFrame(rows, columns=list(_COLUMNS)).astype(types)


def alarm_records(alarms: pd.DataFrame) -> list[dict[str, Any]]:
    """Rows of `list_alarms` in plain JSON types, with ISO times and None for what is missing."""
    times = {
        name: pd.to_datetime(alarms[name]).dt.strftime("%Y-%m-%dT%H:%M:%SZ") for name in _DATES
    }
    rows = alarms.assign(**times).drop(columns="level")
    return row_dicts(rows.astype(object).where(rows.notna(), None))


def alarm_history(
    workspace: Workspace, fleet: str, transformer: str | None = None, limit: int = 1000
) -> pd.DataFrame:
    """Newest first: `at` (UTC), `who`, `transformer`, `kind`, `event`, `level` and `detail`."""
    with workspace.store.reading() as connection:
        return Ledger(connection).history(fleet, transformer, limit)


def alarms_version(workspace: Workspace) -> int:
    """One cheap query; it changes whenever an alarm's state does."""
    with workspace.store.reading() as connection:
        return Ledger(connection).version()


def worst_first(alarms: list[Alarm], lowest_priority: str) -> list[dict[str, Any]]:
    """The rows of those that reach a priority."""
    rows = [as_row(alarm) for alarm in alarms if alarm.level >= LEVELS[lowest_priority]]
    return sorted(rows, key=lambda row: -row["level"])


def as_row(alarm: Alarm) -> dict[str, Any]:
    """Until it is acknowledged an alarm shows the worst that it was; then, what it is now."""
    current = alarm.acknowledged_at is not None and alarm.level > 0
    level = alarm.level if current else alarm.peak
    return {name: getattr(alarm, name) for name in _AS_STORED} | {
        "transformer": "" if alarm.kind == SUMMARY else alarm.transformer,
        "state": _state(alarm),
        "active": alarm.level > 0,
        "level": level,
        "priority": PRIORITIES[level],
        "message": alarm.latest if current else alarm.message,
    }


def _state(alarm: Alarm) -> str:
    if alarm.shelved_until is not None:
        return "shelved"
    if alarm.acknowledged_at is not None:
        return "acknowledged"
    return "unacknowledged" if alarm.level else "cleared unacknowledged"
