"""Every survey's h and grade, and every unit's trend and remaining life."""

from dataclasses import dataclass
from functools import cached_property
from typing import cast

import numpy as np
import pandas as pd

from analytics.fleet.core.view import FleetView
from analytics.fleet.evidence.kind import Verdict
from analytics.fleet.evidence.vibration.reference import Reference, reference
from analytics.fleet.evidence.vibration.settings import VibrationSettings
from analytics.frames import cell_at, places_in
from analytics.methods.times import YEAR
from analytics.methods.vibration.model import grade
from analytics.methods.vibration.trend import Trends, fit_trends

LEVELS = {"A": Verdict.NORMAL, "B": Verdict.WATCH, "C": Verdict.ACT_NOW}
_CONFIRM = "Repeat the survey at a similar load, and test the windings by frequency response"


@dataclass(frozen=True)
class Grades:
    """A fleet's surveys under one set of settings.

    `surveys` has transformer, date, rms, rmsd, h, `grade` (a letter), `lone` (one metric only,
    so h is an upper bound), `label` (such as "B or worse"), `current` (not before a repair) and
    `trended` (complete and current, so used for the trend).
    """

    settings: VibrationSettings
    reference: Reference
    surveys: pd.DataFrame

    @property
    def firm(self) -> bool:
        """Whether the model rests on enough surveys to place the limit of grade C."""
        surveys = self.reference.surveys
        return surveys is None or surveys >= self.settings.firm_surveys

    @property
    def levels(self) -> dict[str, Verdict]:
        """Each grade's verdict."""
        return LEVELS if self.firm else LEVELS | {"C": Verdict.INVESTIGATE}

    @property
    def actions(self) -> dict[str, str]:
        return self.settings.actions | ({} if self.firm else {"C": _CONFIRM})

    @cached_property
    def latest(self) -> pd.DataFrame:
        """Each unit's last survey, by transformer, lowest h first."""
        rows = self.surveys.drop_duplicates("transformer", keep="last").set_index("transformer")
        return rows.sort_values("h", kind="stable")

    @cached_property
    def deciding(self) -> pd.DataFrame:
        """Like `latest`, but with an earlier survey of a worse grade that nothing has cleared.

        One metric alone only bounds h from above, so it clears only a grade that rests on that
        same metric alone.
        """
        rows = self.surveys[self.surveys["current"]]
        complete = self._trends[0]["date"].reindex(rows["transformer"]).to_numpy()
        rows = rows[~(rows["date"] < complete)]
        kinds = rows[["rms", "rmsd"]].isna().assign(transformer=rows["transformer"])
        standing = rows[~kinds.duplicated(keep="last")].sort_values("grade", kind="stable")
        worst = standing.drop_duplicates("transformer", keep="last").set_index("transformer")
        worse = worst[worst["grade"] > self.latest["grade"].reindex(worst.index)]
        return pd.concat([self.latest.drop(worse.index), worse]).sort_values("h", kind="stable")

    def of(self, unit: str) -> pd.DataFrame:
        return self.surveys[self.surveys["transformer"] == unit]

    @cached_property
    def life(self) -> pd.DataFrame:
        """By transformer, for units with a complete survey: `surveys`, `last`, `rising`, `clear`.

        Also the years after `last` to grade B (`b`), to grade C (`c`) and to h = 0 (`end`), each
        with `_low` and `_high` limits. A grade that the last survey already has is 0 years away.
        """
        last, trends = self._trends
        columns = {"surveys": trends.surveys, "last": last["date"], "h": last["h"]}
        columns |= {"fitted": np.isfinite(trends.slope), "rising": trends.rising}
        columns |= {"clear": trends.clear}
        limits = {"b": self.settings.limit_b, "c": self.settings.limit_c, "end": 0.0}
        for name, h in limits.items():
            reached = (last["h"].to_numpy() <= h) & (name != "end")
            for suffix, years in zip(("", "_low", "_high"), trends.years_to(h), strict=True):
                columns[name + suffix] = np.where(reached, 0.0, years)
        return pd.DataFrame(columns, index=last.index)

    def trend(self, unit: str, until: float) -> pd.DataFrame:
        """A unit's fitted h and band, from its first survey to `until` years after its last."""
        last, trends = self._trends
        surveys = self.of(unit)
        end: pd.Timestamp = cell_at(last, unit, "date")
        years = np.linspace((surveys["date"][surveys["trended"]].min() - end) / YEAR, until, 120)
        h, low, high = trends.health(cast("int", last.index.get_loc(unit)), years)
        dates = end + pd.to_timedelta(np.round(years * YEAR.total_seconds()), "s")
        return pd.DataFrame({"date": dates, "h": h, "low": low, "high": high})

    @cached_property
    def _trends(self) -> tuple[pd.DataFrame, Trends]:
        rows = self.surveys[self.surveys["trended"]]
        last = rows.drop_duplicates("transformer", keep="last").set_index("transformer")
        unit = places_in(last.index, rows["transformer"])
        years = (rows["date"].to_numpy() - last["date"].to_numpy()[unit]) / YEAR.to_timedelta64()
        return last, fit_trends(unit, years, rows["h"].to_numpy(), len(last))


def grades(view: FleetView, settings: VibrationSettings | None = None) -> Grades:
    """Under the fleet's own settings, unless others are tried out."""
    chosen = settings or view.settings(VibrationSettings)
    return view.memo(("vibration grades", chosen), lambda: _grades(view, chosen))


def _grades(view: FleetView, settings: VibrationSettings) -> Grades:
    rows = view.readings("vibration")[["transformer", "date", "rms", "rmsd"]]
    # An energised tank never reads 0: that is a blank cell or a dead sensor.
    metrics = rows[["rms", "rmsd"]].where(lambda values: values > 0)
    rows = rows.assign(**metrics).dropna(subset=["rms", "rmsd"], how="all")
    basis = reference(view, settings)
    h = basis.model.health(rows["rms"].to_numpy(), rows["rmsd"].to_numpy())
    letter = pd.Series(grade(h, settings.limit_b, settings.limit_c), rows.index, "str")
    lone = rows["rms"].isna() | rows["rmsd"].isna()
    current = ~_before_repair(view, rows, settings)
    surveys = rows.assign(
        h=h,
        grade=letter,
        lone=lone,
        label=letter.mask(lone & (letter != "C"), letter + " or worse"),
        current=current,
        trended=current & ~lone,
    )
    return Grades(settings, basis, surveys)


def _before_repair(view: FleetView, rows: pd.DataFrame, settings: VibrationSettings) -> pd.Series:
    events = view.readings("events")
    repairs = events[(events["kind"] == "repair") & settings.restart_after_repair]
    repaired = repairs.groupby("transformer")["date"].max().reindex(rows["transformer"])
    return rows["date"] < repaired.to_numpy()
