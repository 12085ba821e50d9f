"""One unit's gas readings and their appraisal, as the plots and the page need them."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from analytics.fleet.core import oil
from analytics.fleet.core.view import FleetView
from analytics.fleet.evidence.gases.tracks import Track, tracks
from analytics.fleet.evidence.insulating_oil import oil_treatments, other_fluids
from analytics.methods.dga.gases import COMBUSTIBLE_GASES, STATUS_GASES, matrix, tdcg
from analytics.methods.dga.series import history_of
from analytics.methods.fluids.profiles import NON_MINERAL
from analytics.methods.times import to_dates
from analytics.records.tables import GASES, TAP_COMPARTMENTS

_NO_ROWS = pd.DataFrame(columns=["date", *GASES, "tdcg"], dtype=float).astype(
    {"date": "datetime64[us]"}
)


def _with_gas(rows: pd.DataFrame) -> pd.DataFrame:
    measured = ~np.isnan(matrix(rows, STATUS_GASES)).all(axis=1)
    return rows.take(np.flatnonzero(measured)).reset_index(drop=True)


def with_tdcg(rows: pd.DataFrame) -> pd.DataFrame:
    """The rows that hold a gas, with `tdcg`.

    A row that lacks one of the series' usual gases gets none, or the trend would dip there.
    """
    rows = _with_gas(rows)
    measured = ~np.isnan(matrix(rows, COMBUSTIBLE_GASES))
    usual = 2 * measured.sum(axis=0) >= len(rows)
    whole = (measured | ~usual).all(axis=1) & (usual.sum() > 1)
    return rows.assign(tdcg=np.where(whole, tdcg(rows).round(6), np.nan))


@dataclass(frozen=True)
class GasRecord:
    """`view` is narrowed to the unit. Each part is worked out when first asked for."""

    view: FleetView
    unit: str

    @property
    def monitored(self) -> bool:
        return self.unit in self.view.monitors.index

    @cached_property
    def stored(self) -> pd.DataFrame:
        """Lab and monitor rows of every compartment that hold a gas, also excluded ones."""
        rows = self.view.readings("oil")
        if self.monitored:
            rows = pd.concat([rows, self.view.series("oil", self.unit)])
            rows = rows.sort_values("date", kind="stable")
        return _with_gas(rows)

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
        if not self.monitored:
            return _NO_ROWS
        rows = self.readings
        return with_tdcg(rows[(rows["source"] == "monitor") & ~rows["drop_out"]])

    @cached_property
    def monitor_months(self) -> pd.DataFrame:
        """Medians by calendar month, dated by the month's last reading."""
        if not self.monitored:
            return _NO_ROWS
        days = self.view.monitor_days()
        months = days.groupby(days["date"].to_numpy().astype("datetime64[M]"))
        return with_tdcg(months[list(oil.MONITORED)].median().assign(date=months["date"].max()))

    @cached_property
    def samples(self) -> pd.DataFrame:
        """Lab samples and monthly monitor medians, newest first, indexed by a key for the URL."""
        columns = ["date", "source", "baseline", *GASES]
        rows = self.lab[columns]
        if self.monitored:
            months = self.monitor_months.assign(source="monitor", baseline=False)
            rows = pd.concat([rows, months[columns]])
        rows.index = rows["source"] + "-" + np.datetime_as_string(rows["date"].to_numpy(), unit="m")
        return rows[~rows.index.duplicated(keep="last")].sort_values("date", ascending=False)

    @cached_property
    def tap_changer(self) -> pd.DataFrame:
        sampled = self.stored["compartment"].isin(TAP_COMPARTMENTS).any()
        return with_tdcg(oil.usable(self.stored, "ltc")) if sampled else _NO_ROWS

    @cached_property
    def tracks(self) -> dict[str, Track]:
        """The sources with main-tank gases, the deciding one first. The unit is their row 0."""
        found = (track for track in tracks(self.view) if len(track.units))
        return {track.source: track for track in sorted(found, key=lambda track: -track.say[0])}

    @property
    def deciding(self) -> Track | None:
        return next(iter(self.tracks.values()), None)

    @cached_property
    def fluid(self) -> str:
        """The fluid's name if it is not mineral oil, else ""."""
        return str(other_fluids(self.view).dropna().get(self.unit, ""))

    @property
    def has_own_limits(self) -> bool:
        """Whether it holds an ester or silicone, to which no method for mineral oil applies."""
        return self.fluid in NON_MINERAL

    @cached_property
    def unrecorded_falls(self) -> list[pd.Timestamp]:
        """When all gases fell together with no degassing or oil change on record."""
        histories = {source: track.appraisal.history for source, track in self.tracks.items()}
        if "monitor" in histories:  # The verdict looks back only two years.
            days = self.view.monitor_days()
            histories["monitor"] = history_of(days, oil_treatments(self.view), monitor=True)
        falls = {name: to_dates(found.day[found.unrecorded]) for name, found in histories.items()}
        # The lab sees at its next sample what the monitor saw at once.
        seen: Iterable[pd.Timestamp] = falls.get("monitor", [])
        dates = self.lab["date"]
        unseen = [
            date
            for date in falls.get("lab", [])
            if not any(dates[dates < date].max() <= other <= date for other in seen)
        ]
        return sorted([*seen, *unseen])

    @property
    def events(self) -> pd.DataFrame:
        return self.view.readings("events")

    @property
    def breaks(self) -> list[pd.Timestamp]:
        """Every degassing, recorded or not."""
        return sorted([*oil_treatments(self.view)["date"], *self.unrecorded_falls])


def gas_record(view: FleetView, unit: str) -> GasRecord:
    own = view.only([unit])
    return own.memo("gas record", lambda: GasRecord(own, unit))
