"""Where a unit is, and whether it is in service, stay as set by hand when an old file returns."""

import pandas as pd
import sqlalchemy as sa

from analytics.records.store import journal, matching, schema

KEPT = ("fleet", "site", "region", "status")


def without_replaced(
    connection: sa.Connection, incoming: pd.DataFrame, stored: pd.DataFrame
) -> tuple[pd.DataFrame, int]:
    """Register rows less each value that an edit replaced, and how many units had one.

    `incoming` begins with a row for each of `stored`. Any other value is news, and stays.
    """
    known = incoming.iloc[: len(stored)]
    differing = {
        name: known[matching.differs(stored[name].to_numpy(), known[name].to_numpy())]
        for name in KEPT
        if name in incoming
    }
    units = {unit for rows in differing.values() for unit in rows["unit_id"].tolist()}
    replaced = {
        (name, unit, value)
        for entry in journal.edits(connection, schema.transformers.name, units)
        for name, before in entry.before.items()
        for unit, value in before.items()
    }
    incoming, kept = incoming.copy(), set()
    for name, rows in differing.items():
        cells = zip(rows.index, rows["unit_id"], rows[name], strict=True)
        if old := [row for row, unit, value in cells if (name, unit, value) in replaced]:
            incoming.loc[old, name] = None
            kept.update(old)
    return incoming, len(kept)
