"""A known finding accepted at its present level, until it worsens or its review date passes.

Acceptance never changes a verdict or a rank. Whether it still holds is worked out from the data
at each look, so nothing has to be running for a unit to come back.
"""

import zlib
from collections.abc import Iterator
from dataclasses import replace
from datetime import date

import pandas as pd

from analytics.errors import UserError
from analytics.fleet.core import wording
from analytics.fleet.core.view import FleetView
from analytics.fleet.evidence.kind import Verdict
from analytics.fleet.evidence.kinds import sources
from analytics.fleet.verdict.assessment import assess, assessment_of
from analytics.fleet.work import entries
from analytics.frames import Row, dicts_by_label, labelled, row_at, row_dicts
from analytics.methods.dga.gases import FAULT_GASES, NAMES
from analytics.records.delivery import Document

KIND = "acceptance"
LONGEST_DAYS = 731
ACCEPTANCE_KEYS = (
    *("transformer", "fleet", "site", "holds", "reason", "review", "verdict", "ceilings"),
    *("returned", "made_by", "made_at"),
)

# Ours. A gas has worsened once it is up by more than laboratories scatter, and by these ppm.
_SCATTER = 0.2
_LEAST_RISE = {"h2": 25, "ch4": 10, "c2h6": 10, "c2h4": 10, "c2h2": 1}
_USUAL_DAYS = 182
_STORED = ("reason", "verdict", "ceilings", "levels", "made_by")
_DATES = ("review", "seen", "made_at")


def list_acceptances(view: FleetView) -> pd.DataFrame:
    """A row for each unit in service with an acceptance, with ACCEPTANCE_KEYS.

    Where it no longer `holds`, `returned` says why. `verdict` is the one accepted, and `ceilings`
    has the ppm of each fault gas above which the unit returns. A unit that is Normal has no row.
    """
    if assessment_of(view).pending:
        return _listed(view)
    return view.memo("acceptances", lambda: _listed(view))


def suggested_review(view: FleetView) -> pd.Timestamp:
    return entries.today(view) + pd.Timedelta(days=_USUAL_DAYS)


def shown_mark(view: FleetView, unit: str) -> int:
    """It changes with the unit's verdict or latest result, so that nobody accepts either unseen."""
    verdict = assessment_of(view).units["verdict"][unit]
    return zlib.crc32(f"{verdict} {entries.seen(view, unit)}".encode())


def why_not_acceptable(view: FleetView, unit: str) -> str:
    """A sentence, or "" for a unit that may be accepted."""
    row = row_at(assessment_of(view).units, unit)
    if row["retired"] or row["level"] <= Verdict.NORMAL:
        return f"{unit} has no finding to accept."
    acute = [kind for kind, level in _levels(row).items() if level == Verdict.ACT_NOW]
    # Gas is Act now only while it rises, or has no history to show that it does not.
    if "gas" in acute or not all(_was_so_before(view, unit, kind) for kind in acute):
        return "An Act-now finding that is rising, or not yet shown steady, cannot be accepted."
    if row["sudden_gassing"]:
        return "Sudden gassing cannot be accepted."
    return ""


def accept(view: FleetView, unit: str, *, reason: str, review: date | str, who: str) -> None:
    """Accept a unit as the view shows it, in place of any earlier acceptance."""
    entries.checked_units(view, [unit])
    if refusal := why_not_acceptable(view, unit):
        raise UserError(refusal)
    reason = entries.checked_text(reason, "a reason", entries.LONGEST_TEXT)
    day = entries.checked_day(review, "the review date")
    if not 0 < (day - entries.today(view)).days <= LONGEST_DAYS:
        raise UserError(
            f"Not saved: the review date must be after {wording.day(view.as_of)}, "
            "and within two years of it."
        )
    row = row_at(assessment_of(view).units, unit)
    gases = row[list(FAULT_GASES)].astype(float).fillna(0)
    body = {
        "reason": reason,
        "review": entries.iso(day),
        "verdict": row["verdict"],
        "levels": _levels(row),
        "ceilings": {
            gas: round(ppm + max(_SCATTER * ppm, _LEAST_RISE[gas]), 2)
            for gas, ppm in labelled(gases)
        },
        "seen": entries.seen(view, unit),
        **entries.signed(view, who, "made"),
    }
    detail = f"At {row['verdict']} until {wording.day(day)}: {reason} ({row['reasons']})"
    made = (Document(KIND, entries.new_id(), body, unit), "accept", detail)
    view.workspace.store.put_logged([*_ended(view, unit, who, "Replaced"), made], who=who)


def end_acceptance(view: FleetView, unit: str, *, who: str) -> None:
    entries.checked_units(view, [unit])
    if not (ended := list(_ended(view, unit, who, "Withdrawn"))):
        raise UserError(f"{unit} is not accepted.")
    view.workspace.store.put_logged(ended, who=who)


def _standing(view: FleetView) -> list[Document]:
    day = str(entries.iso(view.as_of))
    found = entries.documents(view, KIND)
    return [d for d in found if not (ended := d.body.get("ended_as_of")) or ended > day]


def _ended(view: FleetView, unit: str, who: str, how: str) -> Iterator[tuple[Document, str, str]]:
    for old in _standing(view):
        if old.transformer == unit:
            body = old.body | entries.signed(view, who, "ended")
            yield replace(old, body=body), "end acceptance", f"{how}: {old.body['reason']}"


def _levels(row: Row) -> dict[str, int]:
    return {kind: int(row[f"{kind}_level"]) for kind, s in sources().items() if s.decides}


def _was_so_before(view: FleetView, unit: str, kind: str) -> bool:
    """Whether this kind of evidence was Act now without its latest result too."""
    latest = assessment_of(view).units[f"{kind}_date"][unit]
    if pd.isna(latest):
        return False
    earlier = view.only([unit]).at(latest.normalize() - pd.Timedelta(microseconds=1))
    return bool(assess(earlier).units[f"{kind}_level"][unit] == Verdict.ACT_NOW)


def _listed(view: FleetView) -> pd.DataFrame:
    units = assessment_of(view).in_service
    units = units[units["level"] > Verdict.NORMAL]
    rows = entries.frame(_standing(view), (*_STORED, *_DATES), _DATES)
    rows = rows[rows["transformer"].isin(units.index)].sort_values(["made_at", "revision"])
    rows = rows.drop_duplicates("transformer", keep="last")  # A merge can bring two together.
    present = row_dicts(units.loc[rows["transformer"]])
    peaks = _peaks_since(view, rows.set_index("transformer")["seen"])
    returned = [
        next(_returns(view, accepted, row, peaks.get(accepted["transformer"], {})), None)
        for accepted, row in zip(row_dicts(rows), present, strict=True)
    ]
    rows = rows.assign(
        fleet=view.name,
        site=[row["site"] for row in present],
        returned=pd.Series(returned, rows.index, dtype="str"),
        holds=pd.Series([why is None for why in returned], rows.index, dtype=bool),
    )
    return rows.sort_values(["holds", "review"], ignore_index=True)[list(ACCEPTANCE_KEYS)]


def _peaks_since(view: FleetView, seen: pd.Series) -> dict[str, dict[str, float]]:
    """The most of each gas in later samples: a rise that falls back has still to be looked at."""
    if seen.empty:
        return {}
    oil = view.oil()
    oil = oil[oil["transformer"].isin(seen.index)]
    later = oil[~(oil["date"].to_numpy() <= seen.reindex(oil["transformer"]).to_numpy())]
    return dicts_by_label(later.groupby("transformer")[list(FAULT_GASES)].max())


def _returns(view: FleetView, accepted: Row, row: Row, peaks: dict[str, float]) -> Iterator[str]:
    """Each reason why an acceptance does not hold, the weightiest first."""
    if row["sudden_gassing"]:
        yield "Sudden gassing"
    for gas in reversed(FAULT_GASES):
        ceiling = accepted["ceilings"][gas]
        if over := [ppm for ppm in (row[gas], peaks.get(gas, 0)) if ppm > ceiling]:
            amount, limit = wording.number(max(over)), wording.number(ceiling)
            yield f"{NAMES[gas]} reached {amount} ppm, over the {limit} accepted"
    for kind, level in _levels(row).items():
        label = sources()[kind].label
        if level > max(accepted["levels"].get(kind, 0), Verdict.NORMAL):
            yield f"{label}: worsened to {Verdict(level).label}"
        elif level == Verdict.ACT_NOW and row[f"{kind}_date"] > accepted["seen"]:
            # There is no worse verdict for it to reach.
            yield f"{label}: a new result, still at Act now"
    if accepted["review"] < entries.today(view):
        yield f"Its review date, {wording.day(accepted['review'])}, has passed"
