"""A fleet's state in one sentence, for its page and its report."""

import pandas as pd

from analytics.fleet.core import wording
from analytics.fleet.evidence import Verdict
from analytics.fleet.verdict import Assessment

_NAMED = 3
_NEEDED = ("level", "retired", "silent", "provisional", "evidence_date")
_NEEDS = {
    Verdict.ACT_NOW: ("needs action now", "need action now"),
    Verdict.INVESTIGATE: ("should be investigated", "should be investigated"),
    Verdict.WATCH: ("should be watched", "should be watched"),
}


def fleet_finding(assessment: Assessment) -> tuple[str, Verdict]:
    return units_finding(assessment.units)


def units_finding(units: pd.DataFrame) -> tuple[str, Verdict]:
    """For any rows of an assessment, worst first."""
    serving = units.loc[~units["retired"], list(_NEEDED)]
    sentence, worst = _state(serving)
    silent = int(serving["silent"].sum())
    if 0 < silent < len(serving):
        sentence += f" Listed apart, untested for years: {wording.count(silent, 'more unit')}."
    if waiting := int(serving["provisional"].sum()):
        verb = "is" if waiting == 1 else "are"
        sentence += f" {wording.count(waiting, 'verdict')} {verb} provisional."
    return sentence, worst


def current(units: pd.DataFrame) -> pd.DataFrame:
    """Of an assessment's units, those that count: in service, and not silent for years."""
    return units[~(units["retired"] | units["silent"])]


def tally(units: pd.DataFrame) -> dict[Verdict, int]:
    levels = units["level"].to_numpy()[~(units["retired"] | units["silent"]).to_numpy()]
    return {verdict: int((levels == verdict).sum()) for verdict in Verdict}


def _state(serving: pd.DataFrame) -> tuple[str, Verdict]:
    counts, units = tally(serving), current(serving)
    if units.empty and len(serving):
        last = wording.day(serving["evidence_date"].max())
        return f"No unit has been tested since {last}, so no verdict is current.", Verdict.NO_DATA
    total = wording.count(len(units), "unit")
    worst = max((verdict for verdict in Verdict if counts[verdict]), default=Verdict.NO_DATA)
    if worst in _NEEDS:
        amount = counts[worst]
        names = list(units.index[: min(amount, _NAMED)])
        names += [f"{amount - _NAMED:,} more"] * (amount > _NAMED)
        return (
            f"{amount:,} of {total} {_NEEDS[worst][amount > 1]}: {wording.listing(names)}.",
            worst,
        )
    if units.empty:
        return "No unit of this fleet is in service.", worst
    if worst == Verdict.NO_DATA:
        return "No unit has test results that give a verdict.", worst
    untested = counts[Verdict.NO_DATA]
    tested = wording.count(counts[Verdict.NORMAL], "tested unit")
    rest = f"; {untested:,} more {'has' if untested == 1 else 'have'} no data" if untested else ""
    return f"Nothing abnormal in the {tested}{rest}.", worst
