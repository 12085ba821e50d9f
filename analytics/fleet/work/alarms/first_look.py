"""What a unit's first results show is history, not news: one summary stands for all but Act now.

Each condition in the summary is kept as an unlisted alarm, so that a worsening is still told.
"""

from collections import Counter
from collections.abc import Mapping
from dataclasses import replace
from datetime import datetime

from analytics.fleet.core import wording
from analytics.fleet.evidence.kind import Verdict
from analytics.fleet.work.alarms.life_cycle import Condition, Step
from analytics.records.store.alarms import SUMMARY, Alarm

FEW = 3
"""So many units, new to a fleet that is being watched, still get an alarm each."""

_WORDS = {"gassing": "with sudden gassing", "quiet": "with a quiet monitor"}
_ACTION = "Assign or accept them on the Work page. Each raises its own alarm if it worsens"


def noted(alarm: Alarm, condition: Condition | None) -> Step:
    """An unlisted alarm at its condition's level. With none, it only marks its unit as known."""
    level, message = (condition.level, condition.message) if condition else (0, "")
    return Step(
        replace(alarm, level=level, peak=level, message=message, latest=message, better_since=None)
    )


def summary(
    conditions: Mapping[tuple[str, str], Condition], fleet: str, units: int, moment: datetime
) -> Step:
    """`conditions` are worst unit first. The alarm is kept with that unit, and goes if it does."""
    counts = Counter(
        _WORDS.get(kind) or f"at {Verdict(condition.level).label}"
        for (_, kind), condition in conditions.items()
    )
    names = list(dict.fromkeys(unit for unit, _ in conditions))
    named = names if len(names) <= FEW else [*names[:FEW], f"{len(names) - FEW:,} more"]
    found = wording.listing([f"{count:,} {words}" for words, count in counts.items()])
    message = (
        f"First results of {wording.count(units, 'unit')}: {found} ({wording.listing(named)})."
    )
    level = max(condition.level for condition in conditions.values())
    alarm = Alarm(names[0], fleet, SUMMARY, moment, occurrence=1, peak=level, level=level)
    alarm = replace(alarm, message=message, latest=message, action=_ACTION)
    return Step(alarm, "raised", message, announce=True)
