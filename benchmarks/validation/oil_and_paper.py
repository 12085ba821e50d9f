"""How far oil quality and paper lengthen the list, at every year-end of a fleet's laboratory file.

Run: python -m benchmarks.validation.oil_and_paper fleet.csv
"""

from pathlib import Path
from tempfile import TemporaryDirectory

import pandas as pd

from analytics.fleet.core.view import WHOLE_DAY, FleetView
from analytics.fleet.core.workspace import Workspace
from analytics.fleet.evidence.kind import Verdict
from analytics.fleet.verdict.assessment import assessment_of
from benchmarks.validation.arguments import data_path
from cli import trafoscope

FEWEST_UNITS = 30
SAMPLED_WITHIN = pd.Timedelta(days=730)


def flags(view: FleetView) -> pd.DataFrame:
    """For each unit with a recent gas sample, what puts it on the list."""
    units = assessment_of(view).in_service
    units = units[units["gas_date"] >= view.as_of - SAMPLED_WITHIN]
    listed = units.filter(like="level") >= Verdict.INVESTIGATE
    return pd.DataFrame(
        {
            "All evidence": listed["level"],
            "Gases": listed["gas_level"],
            "Added by oil quality": listed["oil_quality_level"] & ~listed["gas_level"],
            "Added by paper": listed["paper_level"] & ~listed["gas_level"],
            "Oil quality at Watch": units["oil_quality_level"] == Verdict.WATCH,
        }
    )


def report(view: FleetView) -> None:
    dates = view.oil()["date"]
    years = range(dates.min().year, dates.max().year)
    found = {str(y): flags(view.at(pd.Timestamp(y, 12, 31) + WHOLE_DAY)) for y in years}
    found = {year: rows for year, rows in found.items() if len(rows) >= FEWEST_UNITS}
    found["All"] = pd.concat(found.values())
    print("| End of | Units |", " | ".join(found["All"].columns), "|")
    print("|---" * (2 + found["All"].shape[1]) + "|")
    for year, rows in found.items():
        print(f"| {year} | {len(rows)} |", " | ".join(f"{100 * s:.1f} %" for s in rows.mean()), "|")


def main(path: Path) -> None:
    with TemporaryDirectory() as folder:
        store = str(Path(folder) / "fleet.db")
        trafoscope(["import", str(path), "--db", store], standalone_mode=False)
        workspace = Workspace(store)
        report(workspace.view())
        workspace.close()


if __name__ == "__main__":
    main(data_path("a fleet's laboratory results, with names and dates"))
