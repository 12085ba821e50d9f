"""One verdict a transformer, with its guidance, history, changes and track record."""

from analytics.fleet.verdict import changes
from analytics.fleet.verdict.assessment import (
    RECORD_KEYS,
    RECORD_TYPES,
    Assessment,
    assessment_of,
    records,
)
from analytics.fleet.verdict.dossier import Dossier, Finding, Held
from analytics.fleet.verdict.history import verdict_history
from analytics.fleet.verdict.measures import Measure, health_measure, likeness

__all__ = [
    "RECORD_KEYS",
    "RECORD_TYPES",
    "Assessment",
    "Dossier",
    "Finding",
    "Held",
    "Measure",
    "assessment_of",
    "changes",
    "health_measure",
    "likeness",
    "records",
    "verdict_history",
]
