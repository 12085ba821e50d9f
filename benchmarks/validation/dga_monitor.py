"""The gas rules on five years of a real monitor with no known fault, and with arcs added to it.

Data: Lewis, Wild and Allcock, doi 10.5281/zenodo.5796243 (CC BY 4.0).
Run: python -m benchmarks.validation.dga_monitor uk-monitor.csv
"""

from pathlib import Path

import numpy as np
import pandas as pd

from analytics.fleet.core.oil import daily_medians
from analytics.methods.dga.appraisal import Appraisal, appraise
from analytics.methods.dga.urgency import ACT_NOW, INVESTIGATE
from benchmarks.validation.arguments import data_path

COLUMNS = ["date", "h2", "ch4", "c2h2", "c2h4", "c2h6", "co", "co2", "o2", "water"]
# Gas that an arc makes for each ppm of acetylene: the Key Gas pattern, with more ethylene.
ARC = {"c2h2": 1, "h2": 2, "c2h4": 0.6, "ch4": 0.3}
TWO_YEARS_OF_DAYS = 731


def read_monitor(path: Path) -> pd.DataFrame:
    rows = pd.read_csv(path, names=COLUMNS, header=0).dropna()
    rows["date"] = pd.to_datetime(rows["date"], dayfirst=True)
    return rows.sort_values("date").assign(n2=np.nan, compartment="main", excluded=False)


def judge_each(histories: list[pd.DataFrame]) -> Appraisal:
    """Each history stands as a unit of its own, so that one call judges them all."""
    units = [days.tail(TWO_YEARS_OF_DAYS).assign(transformer=n) for n, days in enumerate(histories)]
    return appraise(pd.concat(units), monitor=True)


def replay(days: pd.DataFrame) -> pd.DataFrame:
    """The result at the end of each day."""
    found = judge_each([days.head(count + 1) for count in range(len(days))])
    sudden = found.changes.sudden.any(axis=1)
    return found.faults.assign(level=found.urgency.level, sudden=sudden)


def after_arcs(readings: pd.DataFrame, acetylene: float, hours: int, every: int = 30) -> Appraisal:
    """Arcs that add this much within 12 hours, one a month, judged some hours after the onset."""
    days, histories = daily_medians(readings), []
    for onset in days["date"].iloc[20:-5:every] - pd.Timedelta(hours=7):
        rows = readings[
            readings["date"].between(onset.normalize(), onset + pd.Timedelta(hours=hours))
        ]
        if rows["date"].max() < onset + pd.Timedelta(hours=hours - 12):
            continue  # The monitor was off.
        added = acetylene * ((rows["date"] - onset) / pd.Timedelta(hours=12)).clip(0, 1)
        live = rows["co2"] > 0
        rows = rows.assign(**{gas: rows[gas] + share * added * live for gas, share in ARC.items()})
        histories.append(pd.concat([days[days["date"] < onset.normalize()], daily_medians(rows)]))
    return judge_each(histories)


def main(path: Path) -> None:
    readings = read_monitor(path)
    daily = replay(daily_medians(readings))
    worse, sudden = daily["level"].diff() > 0, daily["sudden"].astype(int).diff() > 0
    print("| Replay, day by day | Count |\n|---|---|")
    for name, holds in {
        "Days": daily["level"] > 0,
        **{
            f"Days on {word}": daily["level"] == level
            for level, word in enumerate(("Normal", "Watch", "Investigate", "Act now"), start=1)
        },
        "Days with a discharge named": daily["fault"].isin(["D1", "D2", "DT"]),
        "Days on which the verdict worsens or sudden gassing begins": worse | sudden,
    }.items():
        print(f"| {name} | {holds.sum():,} |")
    print("\n| Acetylene | Hours on | Arcs | Sudden gassing | Investigate or worse | Act now |")
    print("|---|---|---|---|---|---|")
    for acetylene, hours in ((2, 48), (4, 48), (6, 48), (8, 48), (10, 24), (10, 48), (50, 24)):
        found = after_arcs(readings, acetylene, hours)
        level = found.urgency.level
        counts = (found.changes.sudden.any(axis=1), level >= INVESTIGATE, level == ACT_NOW)
        cells = " | ".join(str(holds.sum()) for holds in counts)
        print(f"| {acetylene} ppm | {hours} | {len(level)} | {cells} |")


if __name__ == "__main__":
    main(data_path("the monitor record of Lewis, Wild and Allcock"))
