"""One unit's gas readings and their appraisal, as the plots and the page need them."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from analytics.fleet import oil
from analytics.fleet.dga.evidence import other_fluids, track_rows
from analytics.fleet.dga.tracks import RESETS, Track, resets, tracks, unrecorded_falls
from analytics.fleet.snapshot import Memo
from analytics.fleet.view import FleetView
from analytics.methods.dga.gases import COMBUSTIBLE_GASES, STATUS_GASES, matrix, tdcg
from analytics.methods.dga.series import history_of

_UNITS_KEPT = 8


def with_tdcg(rows: pd.DataFrame) -> pd.DataFrame:
    """The rows that hold a gas, with `tdcg`.

    A row that lacks one of the series' usual gases gets none, or the trend would dip there.
    """
    rows = rows[rows[list(STATUS_GASES)].notna().any(axis=1)].reset_index(drop=True)
    measured = ~np.isnan(matrix(rows, COMBUSTIBLE_GASES))
    usual = 2 * measured.sum(axis=0) >= len(rows)
    whole = (measured | ~usual).all(axis=1) & (usual.sum() > 1)
    return rows.assign(tdcg=np.where(whole, tdcg(rows).round(6), np.nan))


@dataclass(frozen=True)
class GasRecord:
    """`view` is narrowed to the unit. Each part is worked out when first asked for."""

    view: FleetView
    unit: str

    @cached_property
    def stored(self) -> pd.DataFrame:
        """Lab and monitor rows of every compartment that hold a gas, also excluded ones."""
        parts = [self.view.readings("oil")]
        if self.unit in self.view.monitors.index:
            parts.append(self.view.series("oil", self.unit))
        rows = pd.concat(parts, ignore_index=True)
        rows = rows[rows[list(STATUS_GASES)].notna().any(axis=1)]
        return rows.sort_values("date", kind="stable", ignore_index=True)

    @cached_property
    def readings(self) -> pd.DataFrame:
        """The main tank's rows that are not excluded, with drop-outs marked."""
        rows = self.stored[(self.stored["compartment"] == "main") & ~self.stored["excluded"]]
        return rows.assign(drop_out=oil.drop_outs(rows))

    @cached_property
    def lab(self) -> pd.DataFrame:
        return with_tdcg(self.view.oil())

    @cached_property
    def monitor(self) -> pd.DataFrame:
        rows = self.readings
        return with_tdcg(rows[(rows["source"] == "monitor") & ~rows["drop_out"]])

    @cached_property
    def monitor_months(self) -> pd.DataFrame:
        """Medians by calendar month, dated by the month's last reading."""
        days = self.view.monitor_days()
        months = days.groupby(days["date"].to_numpy().astype("datetime64[M]"))
        return with_tdcg(months[list(oil.MONITORED)].median().assign(date=months["date"].max()))

    @cached_property
    def tap_changer(self) -> pd.DataFrame:
        return with_tdcg(oil.usable(self.stored, "ltc"))

    @cached_property
    def tracks(self) -> dict[str, Track]:
        """The sources with main-tank gases, the deciding one first. The unit is their row 0."""
        found = {track.source: track for track in tracks(self.view) if len(track.units)}
        return {source: found[source] for source in (*track_rows(self.view)["gas_source"], *found)}

    @property
    def deciding(self) -> Track | None:
        return next(iter(self.tracks.values()), None)

    @property
    def fluid(self) -> str:
        """The fluid's name if it is not mineral oil, else ""."""
        return str(other_fluids(self.view).get(self.unit, ""))

    @cached_property
    def unrecorded_falls(self) -> list[pd.Timestamp]:
        """When all gases fell together with no degassing or oil change on record."""
        recorded = resets(self.view)
        seen = unrecorded_falls(history_of(self.view.monitor_days(), recorded, monitor=True))
        sampled = unrecorded_falls(history_of(self.view.oil(), pd.concat([recorded, seen])))
        return sorted([*seen["date"], *sampled["date"]])

    @property
    def events(self) -> pd.DataFrame:
        return self.view.readings("events")

    @property
    def breaks(self) -> list[pd.Timestamp]:
        """Every degassing, recorded or not."""
        recorded = self.events.loc[self.events["kind"].isin(RESETS), "date"]
        return sorted([*recorded, *self.unrecorded_falls])


def gas_record(view: FleetView, unit: str) -> GasRecord:
    kept = view.memo("gas records", lambda: Memo(most=_UNITS_KEPT))
    return kept.get(unit, lambda: GasRecord(view.only([unit]), unit))
