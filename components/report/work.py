"""Open actions and acceptances, in words for a report's tables."""

from collections.abc import Collection

import pandas as pd

from analytics.fleet.core import FleetView, wording
from analytics.fleet.work import ACTION_STATES, DONE, list_acceptances, list_actions


def work_tables(view: FleetView, units: Collection[str]) -> dict[str, pd.DataFrame]:
    actions, accepted = list_actions(view), list_acceptances(view)
    actions = actions[actions["transformer"].isin(units) & (actions["state"] != DONE)]
    accepted = accepted[accepted["transformer"].isin(units)]
    return {
        "actions": pd.DataFrame(
            {
                "Transformer": row.transformer,
                "Task": row.task,
                "Owner": row.owner,
                "Due": wording.day(row.due),
                "State": ACTION_STATES[str(row.state)] + ", overdue" * bool(row.overdue),
            }
            for row in actions.itertuples()
        ),
        "acceptances": pd.DataFrame(
            {
                "Transformer": row.transformer,
                "Accepted at": row.verdict,
                "Reason": row.reason,
                "By": f"{row.made_by!s}, {wording.day(row.made_at)}",
                "Review": wording.day(row.review),
                "State": "Holds" if row.holds else f"Lapsed: {row.returned!s}",
            }
            for row in accepted.itertuples()
        ),
    }
