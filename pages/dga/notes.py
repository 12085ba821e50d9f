"""Remarks that several tabs make."""

from analytics.fleet.core import day, listing
from analytics.fleet.evidence.gases import GasRecord, verdict_beside_status
from components import blocks
from components.figures.dga.frames import Frame
from components.page import Node

_MOST_DATES = 5


def zone_key(figure: str) -> Node:
    meanings = Frame(figure).meanings
    entries = (
        f"{zone} {meaning}".replace(" ", "\N{NO-BREAK SPACE}") for zone, meaning in meanings.items()
    )
    return blocks.note(" · ".join(entries))


def beside_status(record: GasRecord, source: str) -> Node:
    words = verdict_beside_status(record, source)
    return blocks.note(words) if words else None


def fluid_caution(record: GasRecord) -> Node:
    if not record.fluid:
        return None
    if record.has_own_limits:
        return blocks.note(
            f"This unit's fluid is {record.fluid}, judged by its own limits and Triangle 3. The "
            "IEEE status, ratios, other triangles, pentagons and fault probabilities are for "
            "mineral oil, and are not applied."
        )
    text = (
        "This fluid has no limits of its own. The zones and limits are for mineral oil, so no "
        "fault is named and the status is only a guide; the trends still hold."
    )
    return blocks.note(text, caution=True)


def degassing_caution(record: GasRecord) -> Node:
    if not record.unrecorded_falls:
        return None
    dates = listing([day(date) for date in record.unrecorded_falls[-_MOST_DATES:]])
    text = (
        f"All gases fell together on {dates}, with no degassing or oil change on record. No rate "
        "spans such a fall. Record the event, or exclude the sample if it was badly taken."
    )
    return blocks.note(text, caution=True)
