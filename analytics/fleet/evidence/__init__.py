"""What each method finds. A folder here is one kind of evidence, with its own list of names."""

from analytics.fleet.evidence.insulating_oil import oil_treatments, own_limit_fluids
from analytics.fleet.evidence.kind import WORST_FIRST, Source, Trend, Verdict
from analytics.fleet.evidence.kinds import dated_tables, declared_keys, sources

__all__ = [
    "WORST_FIRST",
    "Source",
    "Trend",
    "Verdict",
    "dated_tables",
    "declared_keys",
    "oil_treatments",
    "own_limit_fluids",
    "sources",
]
