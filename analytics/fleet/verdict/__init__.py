"""One verdict a transformer, with its guidance, history, changes and track record."""

from typing import TYPE_CHECKING

from analytics import late

if TYPE_CHECKING:
    from analytics.fleet.verdict import changes
    from analytics.fleet.verdict.assessment import (
        RECORD_KEYS,
        RECORD_TYPES,
        Assessment,
        EvidenceAgeSettings,
        assessment_of,
        records,
    )
    from analytics.fleet.verdict.dossier import Dossier, Finding, Held
    from analytics.fleet.verdict.driver import driver_of, leading_words
    from analytics.fleet.verdict.history import verdict_history
    from analytics.fleet.verdict.measures import Measure, health_measure, likeness
    from analytics.fleet.verdict.places import PartState, part_states
    from analytics.fleet.verdict.sheets import Sheet, gas_sheet, oil_sheet
else:
    __getattr__ = late.names_of(__name__)

__all__ = [
    "RECORD_KEYS",
    "RECORD_TYPES",
    "Assessment",
    "Dossier",
    "EvidenceAgeSettings",
    "Finding",
    "Held",
    "Measure",
    "PartState",
    "Sheet",
    "assessment_of",
    "changes",
    "driver_of",
    "gas_sheet",
    "health_measure",
    "leading_words",
    "likeness",
    "oil_sheet",
    "part_states",
    "records",
    "verdict_history",
]
