"""The numbers behind a fit, for the Model tab and `trafoscope fit copula`."""

from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

import pandas as pd

from analytics.fleet.core.view import FleetView
from analytics.fleet.evidence.vibration.reference import pairs
from analytics.methods.arrays import Progress
from analytics.methods.vibration.bootstrap import FitTest, goodness_of_fit
from analytics.methods.vibration.fitting import fit_joint
from analytics.methods.vibration.margins import MARGINS, MarginFit, MarginName, fit_margin

METRICS = {"rms": "RMS", "rmsd": "RMSD"}
SIGNIFICANCE = 0.05


def summary(view: FleetView) -> pd.DataFrame:
    """A row for each metric of the complete surveys. A normal distribution has kurtosis 3."""
    values = pairs(view)[list(METRICS)]
    rows = values.agg(["count", "mean", "std", "min", "median", "max", "skew", "kurt"]).T
    return rows.assign(kurt=rows["kurt"] + 3, metric=list(METRICS.values()))


def margin_fits(view: FleetView, metric: str) -> list[MarginFit]:
    """Every family fitted to one metric. Call it only where the fleet's fit succeeds."""
    values = pairs(view)[metric].to_numpy()
    return view.peers.memo(
        ("vibration margins", metric), lambda: [fit_margin(name, values) for name in MARGINS]
    )


def all_rejected(tests: Mapping[Any, FitTest]) -> bool:
    return bool(tests) and all(test.p_value <= SIGNIFICANCE for test in tests.values())


def fit_table(
    rows: pd.DataFrame,
    margins: tuple[MarginName, MarginName],
    *,
    refits: int,
    seed: int,
    progress: Progress,
) -> dict[str, Any]:
    """Fit and test a table's `rms` and `rmsd`, in plain types. Raises CannotFitError."""
    rms, rmsd = rows.reindex(columns=list(METRICS)).to_numpy(float).T
    fit = fit_joint(rms, rmsd, *margins)
    tests = goodness_of_fit(rms, rmsd, *margins, refits=refits, seed=seed, progress=progress)
    return {
        "n": fit.n,
        "chosen": fit.chosen,
        "families": {
            name: asdict(family) | {"p_value": tests[name].p_value}
            for name, family in fit.families.items()
        },
        "margins": {"rms": asdict(fit.rms), "rmsd": asdict(fit.rmsd)},
        "refits": refits,
        "n_tested": tests[fit.chosen].n,
        "all_rejected": all_rejected(tests),
    }
