"""Why a unit's verdict is not what its IEEE status suggests."""

from analytics.fleet.evidence.gases.record import GasRecord
from analytics.fleet.evidence.kind import Verdict


def verdict_beside_status(record: GasRecord, source: str) -> str:
    """A sentence where status 1, 2 and 3 do not go with Normal, Watch and worse; else ""."""
    found = record.tracks[source].appraisal
    status, level = int(found.over.status[0]), Verdict(found.urgency.level[0])
    if found.amounts is None or min(level, Verdict.INVESTIGATE) == status:
        return ""
    if level > status:
        why = "it also looks at the unit's own past, and at the hydrocarbons together"
    elif level == Verdict.NORMAL:
        why = "the status marks what is unusual, and this is too little gas to act on"
    else:
        why = "that takes more of a fault gas (not CO or CO₂), or a larger rise"
        return f"The verdict is Watch and not Investigate: {why}."
    return f"The verdict is {level.label} at status {status}: {why}."
