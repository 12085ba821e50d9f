"""A fleet's mean index by age, and the Markov chain that describes it."""

import functools
from dataclasses import asdict, dataclass
from importlib.resources import files
from typing import Any

import numpy as np
import pandas as pd

from analytics.fleet.core.jobs import Progress, Work
from analytics.fleet.core.view import FleetView
from analytics.fleet.core.wording import count
from analytics.fleet.evidence.health.index import index_history
from analytics.methods.health import chain
from analytics.methods.health.history import mean_by_age
from analytics.methods.health.markov_fit import (
    MIN_AGES,
    AgeMeans,
    MarkovFit,
    band_around,
    fit_markov,
)

VERSION = 1
FORECAST_YEARS = 20
# Ours: fewer units than this describe themselves, not a population.
MIN_UNITS = 10
# Ours: what a mean counts for where its table gives no number of samples.
ASSUMED_SAMPLES = 50.0


@dataclass(frozen=True)
class FleetMeans:
    """`units` is 0 where the means are an imported table. `obstacle` says why no fit is made."""

    means: AgeMeans
    units: int
    counted: bool
    obstacle: str

    @property
    def last_age(self) -> int:
        return int(self.means.age.max(initial=0))


@dataclass(frozen=True)
class FleetChain:
    """`trained_until` is None where the chain has seen none of this fleet's data.

    While `work` runs, `fit` is the last result or, for want of one, the published chain.
    """

    fit: MarkovFit
    published: bool
    trained_until: int | None
    work: Work | None = None

    @property
    def label(self) -> str:
        return "Published model" if self.published else "Fitted model"

    @functools.cached_property
    def curve(self) -> pd.DataFrame:
        """hi, low, high and the five states' shares, by age, as far as any unit can get."""
        years = 150 + FORECAST_YEARS
        low, high = self.fit.band(years)
        shares = chain.state_shares(self.fit.stay, years)
        curve = pd.DataFrame({"hi": shares @ chain.STATE_VALUES, "low": low, "high": high})
        return curve.join(pd.DataFrame(shares)).rename_axis("age")


def table_means(table: pd.DataFrame) -> AgeMeans:
    """From a `health_by_age` table. The chain fixes age 0, and an age with no samples is empty."""
    rows = table.reindex(columns=["age", "hi", "samples"]).dropna(subset=["age", "hi"])
    rows = rows[(rows["age"] >= 1) & (rows["samples"] != 0)]
    usual = rows["samples"].median() if rows["samples"].notna().any() else ASSUMED_SAMPLES
    samples = rows["samples"].fillna(usual).to_numpy(float)
    age, group = np.unique(rows["age"].to_numpy(int), return_inverse=True)
    total = np.bincount(group, samples).astype(float)
    return AgeMeans(age, np.bincount(group, samples * rows["hi"].to_numpy(float)) / total, total)


def fleet_means(view: FleetView) -> FleetMeans:
    """The fleet's imported table if it has one, else the means of its own units."""
    peers = view.peers

    def build() -> FleetMeans:
        table = peers.readings("health_by_age")
        if len((means := table_means(table)).age):
            return FleetMeans(means, 0, bool(table["samples"].notna().any()), _obstacle(means))
        rows = index_history(peers)
        rows = rows[rows["age"] >= 1]
        means = mean_by_age(
            rows["unit"].to_numpy(), rows["age"].to_numpy(int), rows["hi"].to_numpy()
        )
        units = rows["unit"].nunique()
        few = (
            f"a fit needs {MIN_UNITS} transformers with oil tests and a year built, and this "
            f"fleet has {units}"
        )
        return FleetMeans(means, units, True, few if units < MIN_UNITS else _obstacle(means))

    return peers.memo("health by age", build)


def observed_shares(view: FleetView) -> pd.DataFrame:
    """By age, the share of the fleet's tested units in each state."""

    def build() -> pd.DataFrame:
        rows = index_history(view.peers)
        rows = rows[rows["age"] >= 0].drop_duplicates(["unit", "age"], keep="last")
        shares = rows.groupby("age")["state"].value_counts(normalize=True).unstack(fill_value=0)
        return shares.reindex(columns=range(len(chain.STATE_VALUES)), fill_value=0)

    return view.peers.memo("observed states", build)


def fleet_chain(
    view: FleetView, published: bool | None = None, until: int | None = None, *, wait: bool = True
) -> FleetChain:
    """The published chain, or one fitted to the ages up to `until`.

    Published fleets default to the published chain, and fleets too small to fit always get it.
    """
    peers, data = view.peers, fleet_means(view)
    if data.obstacle or (view.kind == "published" if published is None else published):
        return _published(peers)
    means = data.means if until is None else data.means.until(until)

    def fit(progress: Progress | None = None) -> dict[str, Any]:
        return {**asdict(fit_markov(means, progress)), "until": int(means.age[-1])}

    # A name of its own keeps the full fit from being pushed out of the store by trial ones.
    name = "markov" if len(means.age) == len(data.means.age) else "markov trial"
    if wait:
        work = Work("", "done", peers.model(name, VERSION, means, fit))
    else:
        work = peers.background(name, VERSION, means, fit)
    if work.done:
        return peers.memo((name, len(means.age)), lambda: _fitted(work.result, None))
    if work.result is None:
        return FleetChain(_published(peers).fit, True, None, work)
    return _fitted(work.result, work)


def _obstacle(means: AgeMeans) -> str:
    if len(means.age) >= MIN_AGES:
        return ""
    return (
        f"a fit needs results at {MIN_AGES} ages, and this fleet has {count(len(means.age), 'age')}"
    )


def _as_fit(result: dict[str, Any]) -> MarkovFit:
    return MarkovFit(np.array(result["stay"]), np.array(result["draws"]))


def _fitted(result: dict[str, Any], work: Work | None) -> FleetChain:
    return FleetChain(_as_fit(result), False, result["until"], work)


@functools.cache
def _paper_means() -> AgeMeans:
    case = files("analytics.records") / "demo" / "cases" / "health-by-age-yahaya.csv"
    with case.open(encoding="utf-8") as text:
        return table_means(pd.read_csv(text))


def _published(view: FleetView) -> FleetChain:
    def build() -> FleetChain:
        paper = _paper_means()
        training = paper.until(chain.PUBLISHED_TRAINING_AGE)
        inputs = (chain.PUBLISHED_STAY, training)
        result = view.model(
            "published markov", VERSION, inputs, lambda: asdict(band_around(*inputs))
        )
        own_data = np.array_equal(fleet_means(view).means.hi, paper.hi)
        return FleetChain(_as_fit(result), True, chain.PUBLISHED_TRAINING_AGE if own_data else None)

    return view.memo("published markov", build)
