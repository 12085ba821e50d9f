"""Where the work on each unit stands, beside its verdict."""

from datetime import date
from typing import Any, Literal

import pandas as pd

from analytics.fleet.core import wording
from analytics.fleet.core.view import FleetView
from analytics.fleet.evidence.kind import Verdict
from analytics.fleet.verdict.assessment import RECORD_TYPES, assessment_of, records
from analytics.fleet.work import entries
from analytics.fleet.work.acceptances import list_acceptances
from analytics.fleet.work.actions import AWAITING, DONE, OPEN, REVIEW, list_actions
from analytics.frames import Row

_WORK_TYPES: dict[str, Any] = {
    "owner": str | None,
    "action_state": Literal[OPEN, AWAITING, REVIEW] | None,
    "action_due": date | None,
    "action_overdue": bool,
    "accepted": bool,
    "accepted_until": date | None,
    "accepted_reason": str | None,
    "returned": str | None,
}
UNIT_TYPES = RECORD_TYPES | _WORK_TYPES
"""What `assess` and the API give for each unit: its verdict, then its work."""
UNIT_KEYS = tuple(UNIT_TYPES)


def work_of(view: FleetView) -> pd.DataFrame:
    """A row a unit, in the assessment's order, with no column that the assessment has.

    Of its most pressing unfinished action: `owner`, `action_state`, `action_due`, `action_task`
    and `action_overdue` (True if any is). `accepted` is True while an acceptance holds, with
    `accepted_until` and `accepted_reason`; once it does not, `returned` says why.
    """
    actions = list_actions(view)
    actions = actions[actions["state"] != DONE]
    units = assessment_of(view).units.index
    first = actions.drop_duplicates("transformer").set_index("transformer").reindex(units)
    acceptances = list_acceptances(view).set_index("transformer")
    holding = acceptances[acceptances["holds"]]
    return pd.DataFrame(
        {
            "owner": first["owner"].astype("str"),
            "action_state": first["state"].astype("str"),
            "action_due": first["due"],
            "action_task": first["task"].astype("str"),
            "action_overdue": units.isin(actions.loc[actions["overdue"], "transformer"]),
            "accepted": units.isin(holding.index),
            "accepted_until": holding["review"].reindex(units),
            "accepted_reason": holding["reason"].astype("str").reindex(units),
            "returned": acceptances["returned"].reindex(units),
        },
        index=units,
    )


def units_with_work(view: FleetView) -> pd.DataFrame:
    """`Assessment.units` with the columns of `work_of`."""
    return pd.concat([assessment_of(view).units, work_of(view)], axis=1)


def short_list(view: FleetView, lowest: Verdict = Verdict.INVESTIGATE) -> pd.DataFrame:
    """The rows of `units_with_work` that ask for attention: not accepted, silent or retired."""
    units = units_with_work(view)
    return units[(units["level"] >= lowest) & ~units[["accepted", "silent", "retired"]].any(axis=1)]


def work_words(row: Row) -> str:
    """A row of `work_of` in a few words, such as "Ana, overdue since 3 Mar 2031"; or ""."""
    words = []
    if row["accepted"]:
        words.append(f"Accepted until {wording.day(row['accepted_until'])}")
    elif pd.notna(row["returned"]):
        words.append("Back from acceptance")
    if pd.notna(row["owner"]):
        state = {REVIEW: "new result to review", AWAITING: "awaiting the laboratory"}.get(
            row["action_state"], f"due {wording.day(row['action_due'])}"
        )
        words.append(f"{row['owner']}, {state}{', overdue' * bool(row['action_overdue'])}")
    return "; ".join(words)


def unit_records(view: FleetView) -> list[dict[str, Any]]:
    """Every unit's verdict and work in plain JSON types, with UNIT_KEYS."""
    return records_with_work(units_with_work(view))


def records_with_work(units: pd.DataFrame) -> list[dict[str, Any]]:
    """The same for some rows of `units_with_work`."""
    work = entries.plain_records(units, _WORK_TYPES)
    return [verdict | more for verdict, more in zip(records(units), work, strict=True)]
