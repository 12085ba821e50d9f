"""A unit's lab samples and its monitor are judged apart: their calibrations differ."""

from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd

from analytics.fleet.core.view import FleetView
from analytics.fleet.evidence.gases.settings import rules_of
from analytics.fleet.evidence.insulating_oil import oil_treatments, own_limit_fluids
from analytics.methods.arrays import Flags, Floats
from analytics.methods.dga.appraisal import Appraisal, appraise
from analytics.methods.dga.gases import FAULT_GASES
from analytics.methods.dga.limits import TWO_YEARS
from analytics.methods.dga.series import History
from analytics.methods.times import to_dates, to_days

# Ours: how much newer the other source must be before a result stops counting.
_LAB_LASTS_DAYS, _MONITOR_LASTS_DAYS = 365, 30


@dataclass(frozen=True)
class Track:
    """`current` marks the units for which the other source has not overtaken this one."""

    source: str
    appraisal: Appraisal
    current: Flags

    @property
    def units(self) -> pd.Index:
        return self.appraisal.history.units

    @property
    def say(self) -> Floats:
        """Of a unit's two tracks the higher decides: the worse, the one with a fault, the later."""
        found = self.appraisal
        rank = 2 * found.urgency.level + found.faults["fault"].notna().to_numpy()
        return np.where(self.current, rank + found.day / 1e6, 0)


def tracks(view: FleetView) -> list[Track]:
    """The lab's and, if the view has a monitor, the monitors'."""
    return view.memo("gas tracks", lambda: _tracks(view))


def _tracks(view: FleetView) -> list[Track]:
    recorded, ages = oil_treatments(view), view.register["age"]
    judge = partial(appraise, ages=ages, rules=rules_of(view), fluids=own_limit_fluids(view))
    if view.monitors.empty:
        lab = judge(view.oil(), recorded)
        return [Track("lab", lab, np.ones(len(lab.day), dtype=bool))]
    monitor = judge(_recent(view.monitor_days()), recorded, monitor=True)
    # A degassing that only the monitor saw ends the lab's series too.
    known = pd.concat([recorded, _unrecorded_falls(monitor.history)])
    lab = judge(view.oil(), known)
    return [
        Track("lab", lab, ~_overtaken(lab, monitor, known, _LAB_LASTS_DAYS)),
        Track("monitor", monitor, ~_overtaken(monitor, lab, known, _MONITOR_LASTS_DAYS)),
    ]


def _unrecorded_falls(history: History) -> pd.DataFrame:
    rows = history.unrecorded
    units = history.units[history.unit[rows]]
    return pd.DataFrame({"transformer": units, "date": to_dates(history.day[rows])})


def _recent(days: pd.DataFrame) -> pd.DataFrame:
    """No rule looks back further than two years before a monitor's last day."""
    last = days.groupby("transformer")["date"].transform("max")
    return days[days["date"] >= last - pd.Timedelta(days=TWO_YEARS)]


def _overtaken(old: Appraisal, new: Appraisal, ends: pd.DataFrame, after_days: float) -> Flags:
    """Where `new` has every fault gas of `old`, and much later or after a degassing."""
    units, five = old.history.units, slice(len(FAULT_GASES))
    old_day = old.changes.day[:, five]
    new_day = pd.DataFrame(new.changes.day[:, five], new.history.units).reindex(units).to_numpy()
    end = to_days(ends.groupby("transformer")["date"].max().reindex(units))[:, None]
    later = (new_day > old_day + after_days) | ((end > old.day[:, None]) & (new_day >= end))
    return np.asarray((later | np.isnan(old_day)).all(axis=1) & later.any(axis=1))
