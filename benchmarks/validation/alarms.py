"""Replays five years of a real monitor with no known fault, and counts the alarms.

python -m benchmarks.validation.alarms path/to/uk-monitor.csv [DAYS_BETWEEN_CHECKS]

The data is by Lewis, Wild and Allcock, doi 10.5281/zenodo.5796243, CC BY 4.0.
"""

import sys
import tempfile
from collections.abc import Iterable
from pathlib import Path

import pandas as pd

from analytics.fleet.core.workspace import Workspace
from analytics.fleet.verdict.assessment import assessment_of
from analytics.fleet.work import alarms
from analytics.fleet.work.alarms.conditions import conditions
from analytics.records.delivery import Batch, Delivery
from benchmarks.validation.arguments import data_set

UNIT = "UK monitor"
_COLUMNS = ["date", "h2", "ch4", "c2h2", "c2h4", "c2h6", "co", "co2", "o2", "water"]


def readings(path: Path) -> pd.DataFrame:
    rows = pd.read_csv(path, header=0, names=_COLUMNS).dropna(subset=_COLUMNS[1:], how="all")
    rows["date"] = pd.to_datetime(rows["date"], dayfirst=True)
    return rows.sort_values("date").assign(transformer=UNIT, source="monitor")


def replay(
    workspace: Workspace, fleet: str, days: Iterable[pd.Timestamp]
) -> tuple[pd.DataFrame, pd.Series]:
    """Check at the end of each day, and acknowledge all.

    Gives what was announced, and for each kind how often its condition rose: the number of alarms
    that there would be with no hysteresis.
    """
    levels = [dict.fromkeys(alarms.KINDS, 0)]
    for day in days:
        view = workspace.view(fleet, day)
        alarms.check_fleet(view)
        found = conditions(view, assessment_of(view))
        levels.append(levels[0] | {kind: one.level for (_, kind), one in found.items()})
        listed = alarms.list_alarms(workspace, fleet)
        waiting = listed[listed["acknowledged_at"].isna()]
        if len(waiting):
            seen = dict(zip(waiting["id"], waiting["occurrence"], strict=True))
            alarms.acknowledge(workspace, seen, who="operator")
    history = alarms.alarm_history(workspace, fleet, limit=100_000)
    announced = history[history["event"].isin(["raised", "worsened"])].iloc[::-1]
    return announced, (pd.DataFrame(levels).diff() > 0).sum()


def main(path: Path, step: int) -> None:
    rows = readings(path)
    with tempfile.TemporaryDirectory() as folder:
        workspace = Workspace(Path(folder) / "replay.db")
        fleet = workspace.store.save(Delivery([Batch("oil", rows)]), name=UNIT, who="replay").fleet
        days = pd.date_range(rows["date"].min().normalize(), rows["date"].max(), freq=f"{step}D")
        announced, rises = replay(workspace, fleet, days)
        workspace.close()
    print(f"| In {len(days):,} checks | Alarms | With no hysteresis |\n|---|---|---|")
    for kind, label in alarms.KINDS.items():
        print(f"| {label} | {(announced['kind'] == kind).sum()} | {rises[kind]} |")
    print("\n| Date | Alarm |\n|---|---|")
    for alarm in announced.itertuples():
        print(f"| {alarm.at:%Y-%m-%d} | {alarm.detail} |")


if __name__ == "__main__":
    if len(sys.argv) not in (2, 3):
        sys.exit(__doc__)
    main(data_set(sys.argv[1]), int(sys.argv[2]) if len(sys.argv) == 3 else 1)
