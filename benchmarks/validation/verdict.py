"""Both sets of gas rules on real fleets, replayed at past year-ends, and on known faults.

Run: python -m benchmarks.validation.verdict fault-cases.xlsm fleet.csv [fleet.csv ...]

A fleet file has the columns transformer, date, the gases and year; optionally `apprtype` (XFMR
for the main tank) and `dga_result`, the call of Delta-X's TOA program (4 is its worst).
"""

import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd

from analytics.fleet.core import blanks
from analytics.fleet.core.oil import drop_outs
from analytics.fleet.core.workspace import Workspace
from analytics.fleet.evidence.gases import GasRuleSettings
from analytics.fleet.intake.importing import read_table
from analytics.fleet.verdict.track_record import Trial, replay, score
from analytics.methods.dga.appraisal import appraise
from analytics.methods.dga.gases import FAULT_GASES, STATUS_GASES
from analytics.methods.dga.limits import Rules
from analytics.methods.dga.urgency import INVESTIGATE, NORMAL
from analytics.records.delivery import Batch, Delivery
from analytics.records.tables import GASES
from benchmarks.validation.arguments import data_set

RULES = {"by amounts of gas": Rules(), "by IEEE status": Rules(by_status=True)}
CLEAN_SAMPLES = {"No gas": (0, 0, 0, 0, 0), "10, 5, 4, 3 and 0 ppm": (10, 5, 4, 3, 0)}


def read_fleet(path: Path) -> pd.DataFrame:
    """The main tank's gas samples, in order."""
    rows = pd.read_csv(path, parse_dates=["date"])
    if "apprtype" in rows:
        rows = rows[rows["apprtype"] == "XFMR"]
    rows = rows[~drop_outs(rows)].dropna(subset=list(STATUS_GASES), how="all")
    return rows.sort_values(["transformer", "date"], kind="stable", ignore_index=True)


def level_at_each_sample(rows: pd.DataFrame, rules: Rules) -> np.ndarray:
    """Each sample's history up to it stands as a unit of its own."""
    earlier = rows.groupby("transformer").cumcount().to_numpy()
    places = np.concatenate([np.arange(row - n, row + 1) for row, n in enumerate(earlier)])
    histories = rows.take(places).assign(transformer=rows.index.repeat(earlier + 1))
    return appraise(histories, None, rows["date"].dt.year - rows["year"], rules).urgency.level


def flicker(rows: pd.DataFrame, level: np.ndarray) -> float:
    """The share of verdicts that differ from the one at the unit's sample before."""
    return float((np.diff(level) != 0)[rows["transformer"].duplicated().to_numpy()[1:]].mean())


def caught_after(clean: tuple[int, ...], cases: pd.DataFrame, rules: Rules) -> float:
    """The share of known faults at Investigate or worse, a year after a clean sample."""
    faults = cases[list(FAULT_GASES)].assign(transformer=range(len(cases)))
    before = faults.assign(**dict(zip(FAULT_GASES, clean, strict=True)))
    dated = [
        before.assign(date=pd.Timestamp(2000, 1, 1)),
        faults.assign(date=pd.Timestamp(2001, 1, 1)),
    ]
    return float((appraise(pd.concat(dated), rules=rules).urgency.level >= INVESTIGATE).mean())


def report(name: str, rows: pd.DataFrame) -> None:
    meanings = ["not measured"] + ["not detected"] * blanks.looks_not_detected(rows)
    built = rows.groupby("transformer")["year"].first().astype(float).reset_index()
    oil = rows[["transformer", "date", *(gas for gas in GASES if gas in rows)]]
    oil = oil.astype({"date": "datetime64[us]"} | dict.fromkeys(oil.columns[2:], float))
    with tempfile.TemporaryDirectory() as folder:
        workspace = Workspace(Path(folder) / "fleet.db")
        delivery = Delivery([Batch("transformers", built), Batch("oil", oil)])
        workspace.store.save(delivery, name=name, who="replay")
        for meaning in meanings:
            read = blanks.not_detected_as_zero(rows) if meaning == "not detected" else rows
            for by, rules in RULES.items():
                tried = (blanks.BlankSettings(meaning=meaning), GasRuleSettings(verdict_by=by))
                cases = replay(workspace.view(), Trial(tried=tried))
                found, level = score(cases).scores, level_at_each_sample(read, rules)
                ours, worst = found["list"], level[rows.get("dga_result", level * 0) == 4]
                cells = (
                    f"{name}, {meaning}",
                    by,
                    f"{len(cases):,} ({cases['gassed'].sum()})",
                    f"{100 * ours.looked_at.value:.1f} %",
                    f"{100 * ours.caught.value:.0f} %",
                    f"{ours.lift.value:.1f}",
                    f"{100 * (cases.loc[cases['gassed'], 'level'] == NORMAL).mean():.0f} %",
                    f"{ours.auc.value:.3f}",
                    f"{found['energy'].auc.value:.3f}",
                    f"{100 * flicker(rows, level):.1f} %",
                    f"{(worst == NORMAL).sum()} of {len(worst)}" if len(worst) else "–",
                )
                print(f"| {' | '.join(cells)} |")
        workspace.close()


def main(known: Path, fleets: list[Path]) -> None:
    print(
        "| Fleet, blanks | Rules | Cases (gassed) | Listed | Gassing found | Lift | Gassing Normal "
        "| AUC | AUC of energy intensity | Changes | TOA's worst, Normal |\n" + "|---" * 11 + "|"
    )
    for path in fleets:
        report(path.stem, read_fleet(path))
    cases = read_table(known, "fault_cases")
    print(f"\n| Sample before | {' | '.join(RULES)} |\n|---|---|---|")
    for words, clean in CLEAN_SAMPLES.items():
        shares = (f"{100 * caught_after(clean, cases, rules):.1f} %" for rules in RULES.values())
        print(f"| {words} | {' | '.join(shares)} |")


if __name__ == "__main__":
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    main(data_set(sys.argv[1]), [data_set(name) for name in sys.argv[2:]])
