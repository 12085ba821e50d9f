"""The imports made so far, and taking them back."""

import pandas as pd

from analytics.fleet.core.services import Services


def past_imports(workspace: Services, fleet: str | None = None) -> pd.DataFrame:
    return workspace.store.imports(fleet)


def undo_import(workspace: Services, number: int, *, who: str) -> None:
    workspace.store.undo(number, who=who)


def remove_demo(workspace: Services, *, who: str) -> None:
    workspace.store.remove_demo(who=who)
