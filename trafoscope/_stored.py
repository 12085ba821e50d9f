"""The verbs on a stored fleet."""

import os
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Self

import pandas as pd

from analytics.fleet.core import FleetView, Workspace
from analytics.fleet.evidence.gases import diagnose_samples
from analytics.fleet.intake import stored_table
from analytics.fleet.work import UNIT_KEYS, unit_records
from trafoscope import _plots
from trafoscope._boundary import plain_errors

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

Moment = str | date | None

_DATES = ("next_sample", "evidence_date", "action_due", "accepted_until")


def open(location: str | os.PathLike[str] | None = None, fleet: str | None = None) -> "Fleet":
    """Open a store that the dashboard or ``trafoscope import`` has filled.

    Parameters
    ----------
    location : path or URL, optional
        A SQLite file or a PostgreSQL URL. By default, the dashboard's own store.
    fleet : str, optional
        One of its fleets. By default all your own or, if there are none, the demo's.

    Returns
    -------
    Fleet
    """
    where = None if location is None else os.fspath(location)
    if where is not None and "://" not in where and not Path(where).expanduser().is_file():
        raise FileNotFoundError(f"There is no store at {where}.")
    with plain_errors():
        return Fleet(Workspace(where), fleet)


class Fleet:
    """A stored fleet, from `open`. It sees later imports, and changes no record."""

    def __init__(self, workspace: Workspace, fleet: str | None = None) -> None:
        self._workspace, self._fleet = workspace, fleet
        workspace.view(fleet)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        """Let go of the store."""
        self._workspace.close()

    @property
    def fleets(self) -> list[str]:
        """The names of the fleets that the verbs cover."""
        known = self._workspace.fleets()
        own = [info for info in known if info.kind == "user"]
        return [self._fleet] if self._fleet else [info.name for info in own or known]

    def read(self, table: str = "oil", *, transformer: str | None = None) -> pd.DataFrame:
        """One stored table, of every transformer or of one."""
        with plain_errors():
            view, unit = self._find(transformer, None)
            return stored_table(self._workspace, table, [view.name] if unit else self.fleets, unit)

    def diagnose(self, *, transformer: str | None = None) -> pd.DataFrame:
        """Each stored oil sample by itself, as `trafoscope.diagnose` gives it."""
        register = self.read("transformers").set_index("transformer")[["kv", "fluid"]]
        oil = self.read("oil", transformer=transformer)
        return diagnose_samples(oil.join(register, on="transformer"))

    def assess(self, *, as_of: Moment = None) -> pd.DataFrame:
        """One row a transformer, worst first within each fleet, as `trafoscope.assess` gives."""
        with plain_errors():
            views = [self._view(fleet, as_of) for fleet in self.fleets]
            found = [record for view in views for record in unit_records(view)]
        units = pd.DataFrame(found, columns=list(UNIT_KEYS))
        return units.assign(**{name: pd.to_datetime(units[name]) for name in _DATES})

    def plot(self, name: str, *, transformer: str | None = None, as_of: Moment = None) -> "Figure":
        """One of `trafoscope.plots`. A plot of one unit shows the worst, unless one is named."""
        with plain_errors():
            return _plots.of_view(name, *self._find(transformer, as_of))

    def _view(self, fleet: str | None, as_of: Moment) -> FleetView:
        return self._workspace.view(fleet, None if as_of is None else pd.Timestamp(as_of))

    def _find(self, transformer: str | None, as_of: Moment) -> tuple[FleetView, str | None]:
        if transformer is None:
            return self._view(next(iter(self.fleets), None), as_of), None
        unit = self._workspace.unit_named(str(transformer), self._fleet)
        home = self._workspace.fleet_of(unit)
        if home is None or self._fleet not in (None, home):
            raise ValueError(f"There is no transformer named “{transformer}”.")
        return self._view(home, as_of), unit
