"""The kinds of evidence, each kept up to date by assessing again only the units that changed."""

import functools
from typing import cast

from analytics.fleet.core.discovery import offered
from analytics.fleet.core.snapshot import KeptEvidence
from analytics.fleet.core.view import FleetView
from analytics.fleet.evidence import misdated
from analytics.fleet.evidence.kind import Evidence, Key, Source
from analytics.records.tables import TABLES


@functools.cache
def sources() -> dict[str, Source]:
    """By kind, in the order that pages and reasons show them."""
    found = [s for offer in offered("analytics.fleet.evidence", "SOURCES") for s in offer]
    return {source.kind: source for source in sorted(found, key=lambda source: source.order)}


def declared_keys() -> dict[str, Key]:
    return {key.name: key for source in sources().values() for key in source.keys}


def dated_tables(*kinds: Source) -> list[str]:
    """The tables of dated rows that these kinds read. Load series are read by unit instead."""
    read = dict.fromkeys(name for source in kinds for name in source.reads)
    return [name for name in read if name in TABLES and (TABLES[name].noun or name == "events")]


def evidence_of(view: FleetView, source: Source) -> Evidence:
    if view.until is not None or view.peers is not view:
        return view.evidence(source)
    today = view.as_of.normalize()
    kept = view.snapshot.evidence.get(source.kind)
    # A change to a few units can be what makes the others depend on the population.
    if kept is None or kept.day != today or (kept.outdated and source.population(view)):
        evidence = misdated.evaluate(view, source)
    elif kept.outdated:
        fresh = misdated.evaluate(view.only(kept.outdated), source)
        evidence = kept.evidence.spliced(fresh, kept.outdated)
    else:
        return cast("Evidence", kept.evidence)
    if not evidence.pending:
        view.snapshot.evidence[source.kind] = KeptEvidence(
            source, today, evidence, source.population(view)
        )
    return evidence
