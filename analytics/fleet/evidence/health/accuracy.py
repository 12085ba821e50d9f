"""A chain's errors on a fleet's means: in training, held out, and beside two simple rivals."""

from dataclasses import asdict
from typing import Any

import numpy as np
import pandas as pd

from analytics.fleet.core.jobs import Progress, Work
from analytics.fleet.core.view import FleetView
from analytics.fleet.evidence.health.markov import VERSION, fleet_means, table_means
from analytics.frames import labelled
from analytics.methods.arrays import Floats
from analytics.methods.health import backtest, chain
from analytics.methods.health.backtest import ChiSquare
from analytics.methods.health.markov_fit import (
    MIN_AGES,
    AgeMeans,
    fit_markov,
    most_probable_chain,
)

MARKOV = "Markov chain"


def rival_curves(means: AgeMeans, until: int, years: int) -> dict[str, Floats]:
    """A straight line and an exponential through the ages up to `until`, from age 0."""
    training = means.until(until)
    return {
        "Straight line": backtest.straight_line(training, years),
        "Exponential": backtest.exponential(training, years),
    }


def errors(means: AgeMeans, stay: Floats, until: int | None) -> pd.DataFrame:
    """Mean error in % of each curve on the `training`, `held_out` and `all` ages; NaN for none."""
    years = int(means.age.max(initial=0))
    curves = {MARKOV: chain.health_curve(stay, years)}
    if until is not None and len(means.until(until).age) >= MIN_AGES:
        curves |= rival_curves(means, until, years)
    trained = means.age <= (until or 0)
    parts = {"training": trained, "held_out": ~trained, "all": means.age > 0}
    table = {
        part: [backtest.mape(curve[means.age[kept]], means.hi[kept]) for curve in curves.values()]
        for part, kept in parts.items()
    }
    return pd.DataFrame(table, pd.Index(curves, name="curve"), dtype=float)


def chi_square(means: AgeMeans, stay: Floats) -> ChiSquare | None:
    curve = chain.health_curve(stay, int(means.age.max(initial=0)))
    return backtest.chi_square(curve[means.age], means.hi)


def rolling_origin(view: FleetView) -> Work:
    """Records of `until` and each curve's held-out error, for each zone's end as the origin."""
    means = fleet_means(view).means

    def run(progress: Progress) -> list[dict[str, Any]]:
        ends = range(chain.ZONE_YEARS, int(means.age[-1]), chain.ZONE_YEARS)
        origins = [end for end in ends if len(means.until(end).age) >= MIN_AGES]
        records = []
        for done, until in enumerate(origins):
            progress(done / len(origins))
            stay = most_probable_chain(means.until(until))
            records.append({"until": until, **errors(means, stay, until)["held_out"]})
        return records

    return view.peers.background("markov back-test", VERSION, means, run)


def fit_table(
    table: pd.DataFrame, until: int | None, published: bool, years: int | None
) -> dict[str, Any]:
    """The chain for a `health_by_age` table, with its curve from age 1 and its errors."""
    means = table_means(table)
    last = int(means.age.max(initial=0))
    years = years or last
    band: dict[str, Floats | None] = {"low": None, "high": None}
    if published:
        stay = chain.PUBLISHED_STAY
    else:
        until = min(until or last, last)
        fit = fit_markov(means.until(until))
        stay, (low, high) = fit.stay, fit.band(years)
        band = {"low": low[1:], "high": high[1:]}
    found, test = errors(means, stay, until), chi_square(means, stay)
    markov = {part: None if np.isnan(error) else error for part, error in found.loc[MARKOV].items()}
    return {
        "model": "published" if published else "fitted",
        "train_until": until,
        "ages": np.arange(1, years + 1),
        "predicted": chain.health_curve(stay, years)[1:],
        **band,
        "mape_all": markov["all"],
        "mape_held_out": markov["held_out"],
        "rivals_held_out": {
            name.lower().replace(" ", "_"): error
            for name, error in labelled(found["held_out"].drop(MARKOV))
        },
        "chi_square": test and asdict(test),
        "stay": stay,
    }
