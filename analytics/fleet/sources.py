"""The kinds of evidence, each kept up to date by assessing again only the units that changed."""

import functools
from dataclasses import replace

import pandas as pd

from analytics.fleet.discovery import offered
from analytics.fleet.evidence import Evidence, Source
from analytics.fleet.snapshot import KeptEvidence
from analytics.fleet.view import FleetView

_ORDER = ("gas", "oil", "paper", "vibration", "short_circuit", "failure")


@functools.cache
def sources() -> dict[str, Source]:
    """By kind, in the order that pages and reasons show them."""
    found = {s.kind: s for offer in offered("analytics.fleet", "SOURCES") for s in offer}
    return {kind: found[kind] for kind in (*_ORDER, *found) if kind in found}


def evidence_of(view: FleetView, source: Source) -> Evidence:
    if view.until is not None or view.peers is not view:
        return source.evaluate(view)
    today = view.as_of.normalize()
    kept = view.snapshot.evidence.get(source.kind)
    if kept is None or kept.day != today:
        evidence = source.evaluate(view)
    elif kept.outdated:
        fresh = source.evaluate(view.only(kept.outdated))
        evidence = _spliced(kept.evidence, fresh, kept.outdated)
    else:
        return kept.evidence
    if not evidence.pending:
        view.snapshot.evidence[source.kind] = KeptEvidence(
            source, today, evidence, source.population(view)
        )
    return evidence


def _spliced(old: Evidence, fresh: Evidence, units: frozenset[str]) -> Evidence:
    values = old.values[~old.values.index.isin(units)]
    findings = old.findings[~old.findings["transformer"].isin(units)]
    return replace(
        fresh,
        values=_joined(values, fresh.values).sort_index(),
        findings=_joined(findings, fresh.findings).reset_index(drop=True),
    )


def _joined(first: pd.DataFrame, second: pd.DataFrame) -> pd.DataFrame:
    # An empty frame's guessed types must not change the other's.
    if first.empty or second.empty:
        return second if first.empty else first
    return pd.concat([first, second])
