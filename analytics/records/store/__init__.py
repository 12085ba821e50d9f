"""The store: SQLite in a file, or PostgreSQL by URL."""

from analytics.records.store import alarm_schema  # noqa: F401  (completes the metadata)
from analytics.records.store.change import Changes
from analytics.records.store.queries import FleetInfo
from analytics.records.store.results import Results, WorkState
from analytics.records.store.saving import ImportResult
from analytics.records.store.store import Store
from analytics.records.store.units import DEFAULT_FLEET
from analytics.records.store.writer import Counts

__all__ = [
    "DEFAULT_FLEET",
    "Changes",
    "Counts",
    "FleetInfo",
    "ImportResult",
    "Results",
    "Store",
    "WorkState",
]
