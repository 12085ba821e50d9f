"""Verdicts from cold, and after one new sample."""

import statistics
from pathlib import Path

import pandas as pd

from analytics.fleet.core.view import now
from analytics.fleet.core.workspace import Workspace
from analytics.fleet.evidence.kind import Verdict
from analytics.fleet.evidence.kinds import sources
from analytics.fleet.verdict.assessment import assessment_of
from analytics.records.delivery import Batch, Delivery
from benchmarks import fleets
from benchmarks.measure import Measurement, in_new_process, peak_megabytes, seconds


def measure() -> list[Measurement]:
    found, cold = [], {}
    for units in fleets.SIZES:
        with fleets.store_copy(units) as path:
            cold[units], peak, update = in_new_process(assess, path)
        large = units == fleets.SIZES[-1]
        found += [
            Measurement(
                f"Assess {units:,} units from cold",
                cold[units],
                "s",
                5 if large else None,
                note=f"peak memory {peak:,.0f} MB",
            ),
            Measurement(
                f"One new sample to its verdict, {units:,} units",
                update,
                "s",
                0.5 if large else None,
            ),
        ]
    small, large = cold.values()
    return [*found, Measurement("Assess 10,000 units against 1,000", large / small, "×", 12)]


def assess(path: Path) -> tuple[float, float, float]:
    """Cold is a new process with nothing read and no model fitted."""
    sources()
    workspace = Workspace(path)
    cold = seconds(lambda: assessment_of(workspace.view()))
    peak = peak_megabytes()

    def new_sample(unit: str) -> None:
        gases = {"h2": 400.0, "ch4": 60.0, "c2h6": 10.0, "c2h4": 90.0, "c2h2": 600.0}
        rows = pd.DataFrame([{"transformer": unit, "date": now().as_unit("us"), **gases}])
        workspace.store.save(Delivery([Batch("oil", rows)]), name="sample", who="benchmark")
        assert assessment_of(workspace.view()).units.loc[unit, "level"] == Verdict.ACT_NOW

    updates = [seconds(lambda unit=unit: new_sample(unit)) for unit in fleets.names(8)[1:]]
    return cold, peak, statistics.median(updates)
