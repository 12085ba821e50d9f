"""What people do with an alarm: acknowledge it, shelve it, take it off the shelf."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import datetime, timedelta

from analytics.errors import ConflictError, UserError
from analytics.fleet.core import wording
from analytics.fleet.core.view import now
from analytics.fleet.core.workspace import Workspace
from analytics.fleet.work.alarms.life_cycle import unshelved
from analytics.records.store.alarms import SUMMARY, Alarm, Ledger

LONGEST_SHELF = timedelta(days=90)
_LONGEST_REASON = 500


def acknowledge(workspace: Workspace, seen: Mapping[int, int], *, who: str) -> int:
    """Acknowledge alarms, which clears none of them, and return how many were waiting for it.

    `seen` maps each id to the occurrence that was on screen, so that nobody acknowledges a
    worsening that they have not seen.
    """
    moment = now().to_pydatetime()
    with workspace.store.writing() as connection:
        ledger = Ledger(connection)
        changes = [
            (_seen_by(alarm, who, moment), "acknowledged", "")
            for alarm in _as_seen(ledger, seen)
            if alarm.acknowledged_at is None
        ]
        return len(ledger.record(changes, who, moment))


def shelve(
    workspace: Workspace,
    alarm_id: int,
    occurrence: int,
    *,
    length: timedelta,
    reason: str,
    who: str,
) -> None:
    """Set an alarm aside. It comes back when the time is up, or at once if it worsens."""
    reason = reason.strip()
    if not 0 < len(reason) <= _LONGEST_REASON or "\0" in reason:
        raise UserError(f"Give a reason for shelving, in at most {_LONGEST_REASON} characters.")
    if not timedelta(0) < length <= LONGEST_SHELF:
        raise UserError(f"An alarm can be shelved for up to {LONGEST_SHELF.days} days.")
    moment = now().to_pydatetime()
    with workspace.store.writing() as connection:
        ledger = Ledger(connection)
        (alarm,) = _as_seen(ledger, {alarm_id: occurrence})
        if alarm.level:
            # The shelf covers what the alarm is now, not a worse state that it once had.
            alarm = replace(alarm, peak=alarm.level, message=alarm.latest)
        shelved = replace(
            alarm,
            shelved_until=moment + length,
            shelved_by=who,
            shelved_reason=reason,
            acknowledged_at=alarm.acknowledged_at or moment,
            acknowledged_by=alarm.acknowledged_by or who,
        )
        detail = f"Until {wording.moment(moment + length)} UTC: {reason}"
        ledger.record([(shelved, "shelved", detail)], who, moment)


def unshelve(workspace: Workspace, alarm_id: int, *, who: str) -> None:
    with workspace.store.writing() as connection:
        ledger = Ledger(connection)
        shelved = [alarm for alarm in ledger.by_id([alarm_id]) if alarm.shelved_until]
        steps = [unshelved(alarm, "unshelved") for alarm in shelved]
        ledger.record([(s.alarm, s.event, s.detail) for s in steps], who, now().to_pydatetime())


def _seen_by(alarm: Alarm, who: str, moment: datetime) -> Alarm:
    """A summary has no cause that could go, so to see it is to close it."""
    alarm = replace(alarm, acknowledged_at=moment, acknowledged_by=who)
    return replace(alarm, level=0, cleared_at=moment) if alarm.kind == SUMMARY else alarm


def _as_seen(ledger: Ledger, seen: Mapping[int, int]) -> list[Alarm]:
    alarms = ledger.by_id(list(seen))
    if len(alarms) < len(seen):
        raise UserError("That alarm no longer exists: its transformer was removed.")
    for alarm in alarms:
        if alarm.occurrence != seen[alarm.id]:
            raise ConflictError(
                f"The alarm on {alarm.transformer} was raised again after it was shown to you. "
                "Nothing was changed; read it again."
            )
    return alarms
