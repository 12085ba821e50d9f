"""The gases that are put to the diagnostic methods: one sample, or what formed since another."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from analytics.fleet.dga.record import GasRecord
from analytics.fleet.dga.settings import GasRuleSettings
from analytics.fleet.dga.tracks import Track, tracks
from analytics.fleet.wording import day
from analytics.methods.dga.diagnosis import name_fault
from analytics.methods.dga.gases import FAULT_GASES, STATUS_GASES, Flags, Floats, gas_formed, matrix
from analytics.methods.dga.series import to_dates
from analytics.methods.dga.uncertainty import plausible_samples
from analytics.records.tables import GASES

_FIVE = slice(len(FAULT_GASES))


@dataclass(frozen=True)
class Case:
    unit: str
    source: str
    date: pd.Timestamp
    gases: dict[str, float]
    settings: GasRuleSettings
    abnormal: bool = False
    """Whether levels or rates call for a diagnosis."""
    fault: str = ""
    method: str = ""
    """The key of the method that named the fault."""
    fluid: str = ""
    """Set where it is not mineral oil."""
    status: float = np.nan
    baseline: "Case | None" = None
    total: dict[str, float] | None = None
    """With a baseline, the sample itself; `gases` is then the gas formed."""

    @property
    def label(self) -> str:
        what = {"lab": "Sample of", "monitor": "Monitor median to"}[self.source]
        if self.baseline is None:
            return f"{what} {day(self.date)}"
        return f"Gas formed from {day(self.baseline.date)} to {day(self.date)}"

    def draws(self) -> dict[str, Floats]:
        """What the true gases may be, given the lab's error."""
        since = None if self.baseline is None else self.baseline.gases
        error, limits = self.settings.error_percent, self.settings.detection
        return plausible_samples(self.total or self.gases, error, limits, since)


def sample_choices(record: GasRecord) -> pd.DataFrame:
    """Lab samples and monthly monitor medians, newest first, indexed by a key for the URL."""
    parts = [
        record.lab.assign(source="lab"),
        record.monitor_months.assign(source="monitor", baseline=False),
    ]
    rows = pd.concat([part[["date", "source", "baseline", *GASES]] for part in parts])
    rows.index = rows["source"] + "-" + np.datetime_as_string(rows["date"].to_numpy(), unit="m")
    return rows[~rows.index.duplicated(keep="last")].sort_values("date", ascending=False)


def baseline_choices(record: GasRecord, case: Case) -> pd.DataFrame:
    """Earlier samples from the same source with no degassing since, newest first."""
    rows = sample_choices(record)
    began = max((date for date in record.breaks if date <= case.date), default=pd.Timestamp.min)
    return rows[(rows["source"] == case.source) & rows["date"].between(began, case.date, "left")]


def gas_case(record: GasRecord, key: str | None = None, baseline: str | None = None) -> Case | None:
    """The sample behind the verdict, or one of `sample_choices`; None with no main-tank gas."""
    if record.deciding is None:
        return None
    choices = sample_choices(record) if key or baseline else pd.DataFrame()
    if key in choices.index:
        row = choices.loc[key]
        then = record.view.at(row["date"])
        track = next(track for track in tracks(then) if track.source == row["source"])
        case = _from_row(record, row)
    else:
        track = record.deciding
        case = _latest(record, track)
    found = track.appraisal
    justified = found.justified
    case = replace(case, status=float(found.over.status[0]))
    if baseline in choices.index and baseline in baseline_choices(record, case).index:
        since = _from_row(record, choices.loc[baseline])
        formed = {gas: float(new[0]) for gas, new in gas_formed(case.gases, since.gases).items()}
        case = replace(case, gases=formed, baseline=since, total=case.gases)
        grew = matrix(formed, STATUS_GASES) > found.limits.delta
        justified = (grew & (found.over.by_gas > 1) & ~found.changes.rebound)[:, _FIVE]
    return _diagnosed(case, justified)


def tap_changer_case(record: GasRecord) -> Case | None:
    rows = record.tap_changer.dropna(subset=["ch4", "c2h4", "c2h2"])
    return _from_row(record, rows.iloc[-1]) if len(rows) else None


def _from_row(record: GasRecord, row: pd.Series) -> Case:
    gases = {gas: float(row[gas]) for gas in GASES}
    settings = record.view.settings(GasRuleSettings)
    return Case(record.unit, row["source"], row["date"], gases, settings, fluid=record.fluid)


def _latest(record: GasRecord, track: Track) -> Case:
    found = track.appraisal
    level, days = found.changes.level[0], found.changes.day[0]
    dated = ~np.isnan(found.sample[0])
    row = (record.lab if track.source == "lab" else record.view.monitor_days()).iloc[-1].copy()
    row[list(STATUS_GASES)] = [*(found.sample[0] if dated.any() else level[_FIVE]), *level[5:]]
    latest = days[_FIVE][dated].max() if dated.any() else found.day[0]
    row["date"], row["source"] = to_dates(np.array([latest]))[0], track.source
    return _from_row(record, row)


def _diagnosed(case: Case, justified: Flags) -> Case:
    named = name_fault(matrix(case.gases, FAULT_GASES), justified).fillna("").iloc[0]
    case = replace(case, abnormal=bool(justified.any()))
    return case if case.fluid else replace(case, fault=named["fault"], method=named["method"])
