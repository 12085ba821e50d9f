"""The two-year health forecast, replayed at every year-end of a fleet's laboratory file.

Run: python -m benchmarks.validation.forecast fleet.csv
"""

from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd

from analytics.fleet.core.view import WHOLE_DAY, FleetView
from analytics.fleet.core.workspace import Workspace
from analytics.fleet.evidence.health.forecast import replay
from benchmarks.validation.arguments import data_path
from cli import trafoscope

YEARS = 2
FEWEST_UNITS = 30


def row(name: str, scores: pd.DataFrame) -> str:
    """The ratio's 90 % interval comes from resampling whole units."""
    totals = scores.groupby(level=0)[["score", "no_change"]].sum().to_numpy()
    resampled = np.random.default_rng(0).choice(totals, (1000, len(totals))).sum(axis=1)
    low, high = np.quantile(resampled[:, 0] / resampled[:, 1], [0.05, 0.95])
    score, no_change = scores["score"].mean(), scores["no_change"].mean()
    return (
        f"| {name} | {len(scores)} | {score:.3f} | {no_change:.3f} | {score / no_change:.2f} "
        f"({low:.2f} to {high:.2f}) | {100 * (scores['chance'] < 0.01).mean():.1f} % |"
    )


def report(view: FleetView) -> None:
    dates = view.oil()["date"]
    print("| From the end of | Units | Score | No change | Ratio | Outcomes given under 1 % |")
    print("|---|---|---|---|---|---|")
    pooled = []
    for year in range(dates.min().year, dates.max().year - YEARS):
        scores = replay(view, pd.Timestamp(year, 12, 31) + WHOLE_DAY, YEARS)
        if len(scores) >= FEWEST_UNITS:
            pooled.append(scores)
            print(row(str(year), scores))
    print(row("All", pd.concat(pooled)))


def main(path: Path) -> None:
    with TemporaryDirectory() as folder:
        store = str(Path(folder) / "fleet.db")
        trafoscope(["import", str(path), "--db", store], standalone_mode=False)
        workspace = Workspace(store)
        report(workspace.view())
        workspace.close()


if __name__ == "__main__":
    main(data_path("a fleet's laboratory results, with names and dates"))
