"""The gases that are put to the diagnostic methods: one sample, or what formed since another."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from analytics.fleet.core.wording import day
from analytics.fleet.evidence.gases.chances import chances_by_type
from analytics.fleet.evidence.gases.record import GasRecord
from analytics.fleet.evidence.gases.settings import GasRuleSettings
from analytics.fleet.evidence.gases.tracks import Track, tracks
from analytics.frames import Row, row_at
from analytics.methods.arrays import Flags, Floats
from analytics.methods.dga.classifiers import METHODS
from analytics.methods.dga.diagnosis import name_fault
from analytics.methods.dga.gases import FAULT_GASES, STATUS_GASES, gas_formed, matrix
from analytics.methods.dga.non_mineral import with_fluid_faults
from analytics.methods.dga.triangles import duval_triangle
from analytics.methods.dga.uncertainty import plausible_samples
from analytics.methods.fluids.profiles import NON_MINERAL
from analytics.methods.times import to_dates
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
    chances: dict[str, float] | None = None
    """Each fault type's probability, where the gases call for a diagnosis."""

    @property
    def label(self) -> str:
        what = {"lab": "Sample of", "monitor": "Monitor median to"}[self.source]
        if self.baseline is None:
            return f"{what} {day(self.date)}"
        return f"Gas formed from {day(self.baseline.date)} to {day(self.date)}"

    @property
    def figure(self) -> str:
        """The key of the triangle for a main tank of this fluid."""
        return "triangle_3" if self.fluid in NON_MINERAL else "triangle_1"

    @cached_property
    def answers(self) -> dict[str, str]:
        """Each method's answer; "" where it has none."""
        if self.fluid in NON_MINERAL:
            zone = duval_triangle(self.gases, 3, self.fluid)[0]
            found = dict.fromkeys(METHODS, "") | {"triangle_3": zone}
        else:
            found = {key: method(self.gases)[0] for key, (_, method) in METHODS.items()}
        return {key: answer if isinstance(answer, str) else "" for key, answer in found.items()}

    @cached_property
    def draws(self) -> dict[str, Floats]:
        """What the true gases may be, given the lab's error."""
        since = None if self.baseline is None else self.baseline.gases
        error, limits = self.settings.error_percent, self.settings.detection
        return plausible_samples(self.total or self.gases, error, limits, since)


def baseline_choices(record: GasRecord, case: Case) -> pd.DataFrame:
    """Earlier samples from the same source with no degassing since, newest first."""
    rows = record.samples
    began = max((date for date in record.breaks if date <= case.date), default=pd.Timestamp.min)
    return rows[(rows["source"] == case.source) & rows["date"].between(began, case.date, "left")]


def usual_baseline(record: GasRecord, case: Case) -> str | None:
    """The key of the sample that the user marked, or else of the latest that is a month older."""
    rows = baseline_choices(record, case)
    older = rows["date"] <= case.date - pd.Timedelta(days=case.settings.rise_days)
    return next(iter([*rows.index[rows["baseline"]], *rows.index[older]]), None)


def gas_case(record: GasRecord, key: str | None = None, baseline: str | None = None) -> Case | None:
    """The sample behind the verdict, or one of `record.samples`; None with no main-tank gas."""
    return record.view.memo(("gas case", key, baseline), lambda: _case(record, key, baseline))


def _case(record: GasRecord, key: str | None, baseline: str | None) -> Case | None:
    if record.deciding is None:
        return None
    keys = record.samples.index if key or baseline else ()
    if key in keys:
        row = row_at(record.samples, key)
        then = record.view.at(row["date"])
        track = next(track for track in tracks(then) if track.source == row["source"])
        case = _from_row(record, row)
    else:
        track = record.deciding
        case = _latest(record, track)
    found = track.appraisal
    justified = found.justified
    case = replace(case, status=float(found.over.status[0]))
    if baseline in keys and baseline in baseline_choices(record, case).index:
        since = _from_row(record, row_at(record.samples, baseline))
        formed = {gas: float(new[0]) for gas, new in gas_formed(case.gases, since.gases).items()}
        case = replace(case, gases=formed, baseline=since, total=case.gases)
        grew = matrix(formed, STATUS_GASES) > found.limits.delta
        justified = (grew & (found.over.by_gas > 1) & ~found.changes.rebound)[:, _FIVE]
    return _diagnosed(case, justified)


def tap_changer_case(record: GasRecord, series: pd.DataFrame | None = None) -> Case | None:
    """The latest sample of one compartment's `series`, or of any."""
    rows = (record.tap_changer if series is None else series).dropna(subset=["ch4", "c2h4", "c2h2"])
    return _from_row(record, rows.iloc[-1]) if len(rows) else None


def _from_row(record: GasRecord, row: Row) -> Case:
    gases = {gas: float(row[gas]) for gas in GASES}
    settings = record.view.settings(GasRuleSettings)
    return Case(record.unit, row["source"], row["date"], gases, settings, fluid=record.fluid)


def _latest(record: GasRecord, track: Track) -> Case:
    found = track.appraisal
    level, days = found.changes.level[0], found.changes.day[0]
    dated = ~np.isnan(found.sample[0])
    last = (record.lab if track.source == "lab" else record.view.monitor_days()).iloc[-1]
    row = {**last, **dict(zip(STATUS_GASES, level, strict=True))}
    if dated.any():
        row |= dict(zip(FAULT_GASES, found.sample[0], strict=True))
    latest = days[_FIVE][dated].max() if dated.any() else found.day[0]
    row["date"], row["source"] = to_dates(np.array([latest]))[0], track.source
    return _from_row(record, row)


def _diagnosed(case: Case, justified: Flags) -> Case:
    case = replace(case, abnormal=bool(justified.any()))
    if not case.abnormal or case.fluid not in ("", *NON_MINERAL):
        return case
    levels = matrix(case.gases, FAULT_GASES)
    named = with_fluid_faults(
        name_fault(levels, justified), levels, justified, np.array([case.fluid], object)
    )
    fault, method = named.to_numpy(na_value="")[0]
    if case.fluid:
        return replace(case, fault=fault, method=method)
    return replace(case, fault=fault, method=method, chances=chances_by_type(levels, justified)[0])
