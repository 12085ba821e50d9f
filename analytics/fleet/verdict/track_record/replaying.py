"""The fleet's verdicts and ranks at past dates, beside what became of each unit."""

import numpy as np
import pandas as pd

from analytics.fleet.core.jobs import Progress
from analytics.fleet.core.view import WHOLE_DAY, FleetView
from analytics.fleet.verdict.assessment import assess
from analytics.fleet.verdict.track_record.past import Cases, Past, Trial
from analytics.methods.arrays import Integers
from analytics.methods.dga.gases import STATUS_GASES
from analytics.methods.track_record.gassing import later_gassing, year_ends

# Bounds the memory. A cut is never split, as its units are ranked together.
_CASES_AT_ONCE = 12_000


def gas_samples(view: FleetView) -> pd.DataFrame:
    """The main tank's lab samples; of a unit that has none, its monitor's monthly medians."""
    columns = ["transformer", "date", *STATUS_GASES]
    lab = view.oil()[columns].dropna(subset=list(STATUS_GASES), how="all")
    lab = lab[lab["date"] <= view.as_of]
    days = closed_months(view)[columns].dropna(subset=list(STATUS_GASES), how="all")
    days = days[~days["transformer"].isin(lab["transformer"].unique())]
    if days.empty:
        return lab
    months = days.groupby(["transformer", days["date"].to_numpy().astype("datetime64[M]")])
    medians = months[list(STATUS_GASES)].median().assign(date=months["date"].max())
    return pd.concat([lab, medians.reset_index("transformer")], ignore_index=True)


def closed_months(view: FleetView) -> pd.DataFrame:
    """Monitor days before this month, so that each new reading does not start a new replay."""
    days = view.monitor_days()
    return days[days["date"] < view.as_of.normalize().replace(day=1)]


def changed_verdicts(view: FleetView, trial: Trial, progress: Progress) -> dict[str, list[int]]:
    """The units in service whose level the trial's settings change, worst first: before, after."""
    # Both are assessed in the same way, so that only the settings differ.
    until = view.until or view.as_of.normalize() + WHOLE_DAY
    before, after = (
        assess(Past(view, until, each, progress)).units["level"] for each in (Trial(), trial)
    )
    both = pd.DataFrame({"before": before, "after": after.reindex(before.index)})
    both = both[
        (both["before"] != both["after"])
        & (view.register["status"] != "retired").reindex(both.index)
    ]
    return dict(zip(both.index, both.to_numpy().tolist(), strict=True))


def replay(view: FleetView, trial: Trial, progress: Progress = lambda share: None) -> pd.DataFrame:
    """A row for each unit that counts at each cut.

    The columns are those of `later_gassing`, and the `level`, `dga_status` and `rank` (among
    the units that count) that the assessment gives with no reading after the cut.
    """
    samples = gas_samples(view)
    cases = later_gassing(samples, sorted(set(trial.cuts)) or year_ends(samples["date"]))
    names = pd.Index(
        [f"{place:09d}" for place in range(len(cases))], dtype="str", name="transformer"
    )
    starts = cases["cut"].searchsorted(cases["cut"]) if len(cases) else np.empty(0)
    then = np.full((len(cases), 3), np.nan)
    for rows in cases.groupby(starts // _CASES_AT_ONCE).indices.values():
        batch = cases.iloc[rows].set_axis(names[rows])
        units = assess(
            Cases(view, batch, trial, _part(progress, np.asarray(rows), len(cases)))
        ).units
        then[rows] = units.loc[batch.index, ["level", "rank", "dga_status"]].to_numpy(dtype=float)
    level, order, status = then.T
    rank = pd.Series(order).groupby(cases["cut"]).rank()
    return cases.assign(level=level.astype(int), rank=rank.astype(int), dga_status=status)


def _part(progress: Progress, rows: Integers, size: int) -> Progress:
    """The progress of some rows among all. A model reports 0, only to hear of a cancel."""
    most = 0.0

    def report(share: float) -> None:
        nonlocal most
        most = max(most, share)
        progress((rows[0] + most * len(rows)) / size)

    return report
