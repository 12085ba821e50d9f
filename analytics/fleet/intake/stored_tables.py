"""A stored table as one frame, for analysts."""

from collections.abc import Sequence

import pandas as pd

from analytics.errors import UserError
from analytics.fleet.core.workspace import Workspace
from analytics.records.tables import TABLES


def stored_table(
    workspace: Workspace, table: str, fleets: Sequence[str], unit: str | None = None
) -> pd.DataFrame:
    """Every row as it is stored, numbers as numbers, without the store's own bookkeeping."""
    if table not in TABLES:
        raise UserError(f"There is no table “{table}”. The tables are: {', '.join(TABLES)}.")
    store, units = workspace.store, [unit] if unit else None
    frames = [
        store.register(fleet, units).reset_index()
        if table == "transformers"
        else store.read(table, fleet=fleet, units=units)
        for fleet in fleets or [workspace.view().name]
    ]
    return pd.concat(frames, ignore_index=True)[list(TABLES[table].names)]
