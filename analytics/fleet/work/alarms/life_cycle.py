"""An alarm's life after ISA-18.2, as pure steps from one state to the next."""

from dataclasses import dataclass, replace
from datetime import datetime, timedelta

from analytics.fleet.evidence.kind import Verdict
from analytics.records.store.alarms import Alarm


@dataclass(frozen=True)
class Condition:
    """Something abnormal now. `level` is a Verdict's number and sets the priority."""

    level: int
    message: str
    action: str
    always_announced: bool = False


@dataclass(frozen=True)
class Hysteresis:
    off_delay: timedelta
    """How long a condition must stay better before the alarm follows it down."""
    repeat: timedelta
    """A return within this time is the same alarm, and is not announced again."""


@dataclass(frozen=True)
class Step:
    """The alarm after a change. With no `event`, the change is too small for the history."""

    alarm: Alarm
    event: str = ""
    detail: str = ""
    announce: bool = False


def follow(
    alarm: Alarm, condition: Condition | None, moment: datetime, hysteresis: Hysteresis
) -> Step | None:
    """What an alarm does about its condition, if anything."""
    level = 0 if condition is None else condition.level
    if condition is not None and level > alarm.level:
        return _rise(alarm, condition, moment, hysteresis)
    if level == alarm.level:
        return None if alarm.better_since is None else Step(replace(alarm, better_since=None))
    if moment - (alarm.better_since or moment) >= hysteresis.off_delay:
        return _fall(alarm, condition, moment, hysteresis)
    return None if alarm.better_since else Step(replace(alarm, better_since=moment))


def unshelved(alarm: Alarm, event: str) -> Step:
    """An alarm that comes off the shelf while still active has to be acknowledged again."""
    alarm = _off_shelf(alarm)
    if alarm.level:
        alarm = replace(_unacknowledged(alarm), peak=alarm.level, message=alarm.latest)
    return Step(alarm, event, announce=bool(alarm.level))


def ended_by_acceptance(cleared: Alarm, who: str, moment: datetime) -> Step:
    """Whoever accepts a finding has seen its alarm."""
    seen = replace(
        _off_shelf(cleared),
        acknowledged_at=cleared.acknowledged_at or moment,
        acknowledged_by=cleared.acknowledged_by or who,
    )
    return Step(seen, "cleared", f"Accepted by {who}")


def _rise(alarm: Alarm, condition: Condition, moment: datetime, hysteresis: Hysteresis) -> Step:
    risen = replace(
        alarm,
        level=condition.level,
        latest=condition.message,
        action=condition.action,
        better_since=None,
        cleared_at=None,
    )
    known = condition.level <= alarm.peak
    urgent = condition.always_announced or condition.level == Verdict.ACT_NOW
    repeated = _recently_eased(alarm, moment, hysteresis) and not urgent
    if known and (repeated or alarm.shelved_until is not None):
        return Step(risen, "returned", condition.message)
    # Worse than what was shelved: whoever shelved it has not seen this.
    risen = replace(
        _unacknowledged(_off_shelf(risen)),
        peak=condition.level,
        message=condition.message,
        raised_at=moment,
        eased_at=None,
    )
    return Step(risen, "worsened" if alarm.level else "raised", condition.message, announce=True)


def _fall(
    alarm: Alarm, condition: Condition | None, moment: datetime, hysteresis: Hysteresis
) -> Step:
    if alarm.level == alarm.peak:
        alarm = replace(alarm, eased_at=moment)
    elif alarm.acknowledged_at is not None and not _recently_eased(alarm, moment, hysteresis):
        # The old peak is history; the repeat window now guards the level being left.
        alarm = replace(alarm, peak=alarm.level, message=alarm.latest, eased_at=moment)
    if condition is None:
        return Step(replace(alarm, level=0, better_since=None, cleared_at=moment), "cleared")
    eased = replace(
        alarm,
        level=condition.level,
        latest=condition.message,
        action=condition.action,
        better_since=None,
    )
    return Step(eased, "eased", condition.message)


def _recently_eased(alarm: Alarm, moment: datetime, hysteresis: Hysteresis) -> bool:
    return alarm.eased_at is not None and moment - alarm.eased_at < hysteresis.repeat


def _unacknowledged(alarm: Alarm) -> Alarm:
    return replace(
        alarm, occurrence=alarm.occurrence + 1, acknowledged_at=None, acknowledged_by=None
    )


def _off_shelf(alarm: Alarm) -> Alarm:
    return replace(alarm, shelved_until=None, shelved_by=None, shelved_reason=None)
