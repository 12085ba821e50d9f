"""The list from all the evidence in a fleet's laboratory file, beside that from its gases alone.

Run: python -m benchmarks.validation.all_evidence fleet.csv
"""

from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd

from analytics.fleet.core.view import WHOLE_DAY, FleetView
from analytics.fleet.core.workspace import Workspace
from analytics.fleet.evidence.kind import Verdict
from analytics.fleet.evidence.oil_quality import OilQualitySettings
from analytics.fleet.verdict.assessment import assess
from analytics.fleet.verdict.track_record import Trial, replay, score
from analytics.fleet.verdict.track_record.past import Cases
from analytics.fleet.verdict.track_record.replaying import gas_samples
from benchmarks.validation.arguments import data_path
from cli import trafoscope

FEWEST_UNITS = 30
SAMPLED_WITHIN = pd.Timedelta(days=730)
TRIALS = {
    "Gases alone": Trial(gases_only=True),
    "All": Trial(),
    "All, one poor oil result a note": Trial(tried=(OilQualitySettings(one_poor="a note"),)),
    "All, no test doubted": Trial(tried=(OilQualitySettings(doubt_common_failures=False),)),
}


def assessed(view: FleetView, cases: pd.DataFrame, trial: Trial) -> pd.DataFrame:
    """Each `transformer` as of its `cut`."""
    cases = cases.sort_values(["transformer", "cut"])
    cases.index = pd.Index([f"{n:09d}" for n in range(len(cases))], name="transformer")
    return cases.join(assess(Cases(view, cases, trial, lambda share: None)).units)


def year_ends(view: FleetView, trial: Trial) -> pd.DataFrame:
    """The units with a recent gas sample at each year-end, that after the last sample too."""
    samples = gas_samples(view)
    years = range(samples["date"].min().year, samples["date"].max().year + 1)
    cuts = pd.DataFrame({"cut": [pd.Timestamp(year, 12, 31) + WHOLE_DAY for year in years]})
    pairs = samples.merge(cuts, how="cross")
    pairs = pairs[(pairs["cut"] - pairs["date"]).between(pd.Timedelta(0), SAMPLED_WITHIN)]
    cases = pairs[["transformer", "cut"]].drop_duplicates()
    return assessed(
        view, cases[cases.groupby("cut")["cut"].transform("size") >= FEWEST_UNITS], trial
    )


def changes(view: FleetView, trial: Trial) -> tuple[float, float]:
    """The shares of gas samples at which the verdict changes, and the unit's place on the list."""
    samples = gas_samples(view)
    days = samples[["transformer"]].assign(cut=samples["date"].dt.normalize() + WHOLE_DAY)
    units = assessed(view, days.drop_duplicates(), trial)
    level, follows = units["level"].to_numpy(), units["transformer"].duplicated().to_numpy()[1:]
    listed = level >= Verdict.INVESTIGATE
    return (np.diff(level) != 0)[follows].mean(), np.diff(listed)[follows].mean()


def report(view: FleetView) -> None:
    print(
        "| Evidence | Listed | At most | Watch | Changes | On or off the list | Lift | AUC "
        "| AUC of energy intensity |\n" + "|---" * 9 + "|"
    )
    for name, trial in TRIALS.items():
        units, scores = year_ends(view, trial), score(replay(view, trial)).scores
        listed = units["level"] >= Verdict.INVESTIGATE
        shares = [listed.mean(), listed.groupby(units["cut"]).mean().max()]
        shares += [(units["level"] == Verdict.WATCH).mean(), *changes(view, trial)]
        cells = [name, *(f"{100 * share:.1f} %" for share in shares)]
        cells += [f"{scores['list'].lift.value:.1f}"]
        cells += [f"{scores[order].auc.value:.3f}" for order in ("list", "energy")]
        print(f"| {' | '.join(cells)} |")
    units = year_ends(view, Trial())
    kinds = units.filter(like="_level").loc[:, lambda levels: levels.max() > Verdict.NORMAL]
    for least in (Verdict.INVESTIGATE, Verdict.WATCH):
        print(f"\n{least.label} or worse at each year-end, %")
        raised = kinds.assign(level=units["level"]) >= least
        print((100 * raised.groupby(units["cut"].dt.year).mean()).round(1).to_string())


def main(path: Path) -> None:
    with TemporaryDirectory() as folder:
        store = str(Path(folder) / "fleet.db")
        trafoscope(["import", str(path), "--db", store], standalone_mode=False)
        workspace = Workspace(store)
        report(workspace.view())
        workspace.close()


if __name__ == "__main__":
    main(data_path("a fleet's laboratory results, with names and dates"))
