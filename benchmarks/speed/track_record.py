"""A track record against one assessment, each from cold."""

import pandas as pd

from analytics.fleet.core.view import now
from analytics.fleet.core.workspace import Workspace
from analytics.fleet.evidence.kinds import sources
from analytics.fleet.verdict.assessment import assessment_of
from analytics.fleet.verdict.track_record import Trial, finished_record
from benchmarks import fleets
from benchmarks.measure import Measurement, in_new_process, seconds

UNITS, CUTS, RUNS = 1_000, 10, 3


def measure() -> list[Measurement]:
    times = [[_from_cold(work) for work in (_assess, _replay)] for _ in range(RUNS)]
    assessing, replaying = map(min, zip(*times, strict=True))
    return [
        Measurement(
            f"Track record of {UNITS:,} units over {CUTS} cuts against one cold assessment",
            replaying / assessing,
            "×",
            3,
            note=f"{replaying:.2f} s against {assessing:.2f} s",
        )
    ]


def _from_cold(work) -> float:
    """As in `assessing`: a new process, with the monitors' daily medians already stored."""
    with fleets.store_copy(UNITS) as path:
        return in_new_process(_timed, work, path)


def _timed(work, path) -> float:
    sources()
    workspace = Workspace(path)
    return seconds(lambda: work(workspace.view()))


def _assess(view) -> None:
    assessment_of(view)


def _replay(view) -> None:
    # The generated record is ten years long, so ten cuts that all count lie closer than a year.
    cuts = pd.date_range(end=now() - pd.DateOffset(years=2), periods=CUTS, freq="290D")
    assert [cut.units for cut in finished_record(view, Trial(tuple(cuts))).cuts] == [UNITS] * CUTS
