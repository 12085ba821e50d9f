"""How often each tap-changer rule fires in a fleet's laboratory file, and what it adds to the list.

Run: python -m benchmarks.validation.tap_changers fleet.csv
"""

from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd

from analytics.fleet.core import FleetView, Workspace
from analytics.fleet.evidence import Verdict
from analytics.fleet.evidence.tap_changer.samples import gas_samples, oil_results
from analytics.fleet.verdict import assessment_of
from analytics.methods.tap_changer import may_be_leak
from analytics.records.delivery import Batch, Delivery
from benchmarks.validation.arguments import data_path
from cli import trafoscope

ARCING_FROM_PPM = 100
SAMPLED_WITHIN = pd.Timedelta(days=730)


def guessed_kinds(view: FleetView) -> pd.DataFrame:
    """Model-labelled, for a file that names no kinds: by the median acetylene of its switch."""
    rows = view.oil("ltc")
    usual = rows[rows["compartment"] != "selector"].groupby("transformer")["c2h2"].median().dropna()
    kinds = np.where(usual >= ARCING_FROM_PPM, "arcing", "vacuum")
    return pd.DataFrame({"transformer": usual.index, "tap_changer": kinds})


def fired(rows: pd.DataFrame, chosen: pd.Series) -> str:
    return f"{chosen.sum()} in {rows['transformer'][chosen].nunique()}"


def report(view: FleetView) -> None:
    print("| Rules | Samples in units | Watch | Investigate | Act now |\n|---|---|---|---|---|")
    gases = gas_samples(view)
    for rules, rows in gases[gases["level"] > 0].groupby("rules"):
        cells = [fired(rows, rows["level"] == level) for level in range(Verdict.WATCH, 5)]
        print(f"| {rules} | {fired(rows, rows['level'] > 0)} | {' | '.join(cells)} |")
    units = assessment_of(view).in_service
    units = units[units["evidence_date"] >= view.as_of - SAMPLED_WITHIN]
    others = units.filter(regex="(?<!tap_changer)_level$").max(axis=1)
    for least in (Verdict.INVESTIGATE, Verdict.WATCH):
        shares = [f"{100 * (levels >= least).mean():.1f} %" for levels in (others, units["level"])]
        print(f"{least.label} or worse, of {len(units)} units: {' without, '.join(shares)} with")
    print("The tap changer's own verdicts:", units["tap_changer_verdict"].value_counts().to_dict())


def report_oil(view: FleetView) -> None:
    for test, rows in oil_results(view).groupby("test"):
        poor = rows["grade"] == 3
        print(f"{test}: {fired(rows, poor)} poor, of {fired(rows, rows['grade'] > 0)}")
    main = view.oil()
    leaks = pd.Series(may_be_leak(main["h2"], main["c2h2"]), main.index)
    print(f"Leak note: {fired(main, leaks)}, of {fired(main, main['c2h2'] >= 10)} with 10 ppm")


def main(path: Path) -> None:
    with TemporaryDirectory() as folder:
        store = str(Path(folder) / "fleet.db")
        trafoscope(["import", str(path), "--db", store], standalone_mode=False)
        workspace = Workspace(store)
        end = workspace.view().readings("oil")["date"].max()
        report_oil(workspace.view().at(end))
        if len(kinds := guessed_kinds(workspace.view())):
            print("\nAs the file has it")
            report(workspace.view().at(end))
            workspace.store.save(Delivery([Batch("transformers", kinds)]), name="kinds", who="")
            print("\nWith guessed kinds")
            report(workspace.view().at(end))
        workspace.close()


if __name__ == "__main__":
    main(data_path("a fleet's laboratory results, with names and dates"))
