"""Verdicts from cold, and after one new sample."""

import multiprocessing
import resource
import statistics
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import pandas as pd

from analytics.fleet.core.view import now
from analytics.fleet.core.workspace import Workspace
from analytics.fleet.evidence.kind import Verdict
from analytics.fleet.evidence.kinds import sources
from analytics.fleet.verdict.assessment import assessment_of
from analytics.records.delivery import Batch, Delivery
from benchmarks import fleets
from benchmarks.measure import Measurement, seconds


def measure() -> list[Measurement]:
    found, cold = [], {}
    for units in fleets.SIZES:
        with fleets.store_copy(units) as path:
            digest = _in_new_process(_digest_monitors, path)
            cold[units], peak, update = _in_new_process(_assess, path)
        large = units == fleets.SIZES[-1]
        rows = round(units * fleets.MONITORED_SHARE) * fleets.MONITOR_ROWS
        found += [
            Measurement(f"Daily medians of {rows:,} monitor rows, once after import", digest, "s"),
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


def _in_new_process(work, path: Path):
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(work, path).result()


def _digest_monitors(path: Path) -> float:
    return seconds(Workspace(path).view().monitor_days)


def _assess(path: Path) -> tuple[float, float, float]:
    """Cold is a new process with nothing read and no model fitted."""
    sources()
    workspace = Workspace(path)
    cold = seconds(lambda: assessment_of(workspace.view()))
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024

    def new_sample(unit: str) -> None:
        gases = {"h2": 400.0, "ch4": 60.0, "c2h6": 10.0, "c2h4": 90.0, "c2h2": 600.0}
        rows = pd.DataFrame([{"transformer": unit, "date": now().as_unit("us"), **gases}])
        workspace.store.save(Delivery([Batch("oil", rows)]), name="sample", who="benchmark")
        assert assessment_of(workspace.view()).units.loc[unit, "level"] == Verdict.ACT_NOW

    updates = [seconds(lambda unit=unit: new_sample(unit)) for unit in fleets.names(8)[1:]]
    return cold, peak, statistics.median(updates)
