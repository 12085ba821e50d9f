"""A reading dated in the future may raise a verdict, but must not hide what came before it."""

from dataclasses import replace

import pandas as pd

from analytics.fleet.core.view import FleetView
from analytics.fleet.evidence.kind import Evidence, Source
from analytics.records.tables import TABLES

# Dates with no zone are taken as UTC, so an honest one may be a day ahead.
_HONEST = pd.Timedelta(days=2)
_REMARK = "; a later reading is dated in the future, so check its date"


def evaluate(view: FleetView, source: Source) -> Evidence:
    """For each unit the worse of the evidence with and without such readings."""
    found = source.evaluate(view)
    misdated = view.memo("misdated", lambda: _misdated(view))
    if not misdated or not source.decides:
        return found
    known = source.evaluate(view.only(misdated).at(view.as_of.normalize() + _HONEST))
    levels = _worst(known)
    hidden = levels.index[levels > _worst(found).reindex(levels.index, fill_value=0)]
    if hidden.empty:
        return found
    findings = known.findings[known.findings["transformer"].isin(hidden)]
    findings = findings.assign(reason=findings["reason"] + _REMARK)
    return found.spliced(replace(known, values=known.values.loc[hidden], findings=findings), hidden)


def _misdated(view: FleetView) -> set[str]:
    latest = view.as_of.normalize() + _HONEST
    units = set(view.monitors.index[view.monitors["last"] > latest])
    for rows in (view.readings(name) for name, table in TABLES.items() if table.noun):
        units.update(rows["transformer"][rows["date"] > latest])
    return units


def _worst(evidence: Evidence) -> pd.Series:
    return evidence.findings.groupby("transformer")["level"].max()
