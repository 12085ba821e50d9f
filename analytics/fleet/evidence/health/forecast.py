"""Each unit's chance of each condition in the years ahead, from the fleet's own histories."""

from dataclasses import asdict, dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from analytics.fleet.core.fingerprint import fingerprint
from analytics.fleet.core.jobs import Progress, Work
from analytics.fleet.core.view import FleetView
from analytics.fleet.evidence.health.index import scored_history
from analytics.fleet.evidence.health.settings import HealthSettings, scheme_of
from analytics.frames import counted_in, places_in
from analytics.methods.arrays import Floats
from analytics.methods.checks import PURE_GAS_PPM
from analytics.methods.health import CONDITIONS, health_index
from analytics.methods.health.outlook import POOR
from analytics.methods.health.scheme import TESTS
from analytics.methods.health.transitions import (
    Transitions,
    fit_transitions,
    moves_of,
    ranked_probability_score,
    traits_of,
    usual,
)
from analytics.methods.times import DAYS_A_YEAR

VERSION = 1
HORIZON_YEARS = 10
POOR_OR_WORSE = "Poor or worse"
# Ours: with fewer pairs of samples than this, the prior has most of the say.
FEW_PAIRS = 200

_YEAR = pd.Timedelta(days=DAYS_A_YEAR)
_ALTERNATIVES, _UNITS_FOR_DOUBT = 40, 300
_MOST_SAMPLES_AT_ONCE = 5_000
_SCORES = ("score", "no_change")
_Z_90 = 1.645
# Results are averaged as log(value + floor); the floor is 1 in the test's unit, but for these.
_FLOORS = np.array([{"acidity": 0.01, "dissipation": 0.01}.get(test, 1.0) for test in TESTS])
# How far a result strays from the unit's usual, as a standard deviation of its logarithm.
_SCATTER = np.array([0.1 if test in ("bdv", "ift") else 0.5 for test in TESTS])
_SCATTER_DRAWS = 8


@dataclass(frozen=True)
class Forecast:
    """`units`, by transformer: hi, state, date and thin of each one's latest index.

    The transitions were learnt from `pairs` pairs of samples, at most `longest` years apart.
    """

    units: pd.DataFrame
    traits: Floats
    transitions: Transitions
    as_of: pd.Timestamp
    pairs: int
    longest: float

    def after(self, years: float) -> pd.DataFrame:
        """By transformer, the chance of each condition `years` after `as_of`; at 0, as found."""
        return pd.DataFrame(self._after(years), self.units.index, list(CONDITIONS))

    def only(self, units: pd.Index | list[str]) -> "Forecast":
        rows = places_in(self.units.index, units)
        about = (self.transitions, self.as_of, self.pairs, self.longest)
        return Forecast(self.units.iloc[rows], self.traits[rows], *about)

    def chances(self, unit: str) -> pd.DataFrame:
        """One unit's chance of each condition by years from now."""
        return pd.DataFrame(self.only([unit])._by_year()[:, 0, :-1], columns=list(CONDITIONS))

    def poor_after(self, years: float) -> pd.Series:
        """By transformer, the chance of being poor or worse then."""
        return self.after(years).iloc[:, POOR:].sum(axis=1).clip(0, 1)

    @cached_property
    def counts(self) -> tuple[pd.DataFrame, pd.DataFrame, pd.DataFrame]:
        """Expected, low and high counts of each condition and `POOR_OR_WORSE`, by years from now.

        The band is 90 %, and holds the doubt about the transitions and the luck of single units.
        """
        chances, total = self._by_year(), len(self.units)
        some = self.only(self.units.index[:: 1 + total // _UNITS_FOR_DOUBT])
        others = self.transitions.alternatives(_ALTERNATIVES)
        doubt = np.var([total * some._by_year(other).mean(axis=1) for other in others], axis=0)
        reach = _Z_90 * np.sqrt(doubt + (chances * (1 - chances)).clip(0).sum(axis=1))
        expected, low, high = (
            pd.DataFrame(chances.sum(axis=1) + side * reach, columns=[*CONDITIONS, POOR_OR_WORSE])
            for side in (0, -1, 1)
        )
        return expected, low.clip(lower=0), high.clip(upper=total)

    @cached_property
    def _silent_years(self) -> Floats:
        """The index on record is always some months old, so only silence beyond a year counts."""
        return np.asarray(counted_in(self.as_of - self.units["date"], _YEAR) - 1).clip(0)

    def _after(self, years: float, transitions: Transitions | None = None) -> Floats:
        ahead = self._silent_years + years if years else np.zeros(len(self.units))
        state = self.units["state"].to_numpy()
        return (transitions or self.transitions).chances(state, self.traits, ahead)

    def _by_year(self, transitions: Transitions | None = None) -> Floats:
        """Years × units × the conditions and `POOR_OR_WORSE`."""
        chances = np.array([self._after(year, transitions) for year in range(HORIZON_YEARS + 1)])
        return np.dstack([chances, chances[..., POOR:].sum(axis=2)])


def forecast(view: FleetView) -> Forecast | None:
    """For every unit of the view with an index, learnt from the whole fleet. None with no index."""
    whole = view.peers.memo("forecast", lambda: _forecast(view.peers))
    if whole is None or view is view.peers:
        return whole
    units = whole.units.index.intersection(view.units)
    return whole.only(units) if len(units) else None


def forecast_in_service(view: FleetView) -> Forecast | None:
    """The same without retired units."""

    def build() -> Forecast | None:
        if (ahead := forecast(view)) is None:
            return None
        serving = view.register.loc[ahead.units.index, "status"] != "retired"
        return ahead.only(ahead.units.index[serving]) if serving.any() else None

    return view.memo("forecast in service", build)


def replay(view: FleetView, cut: pd.Timestamp, years: float = 2) -> pd.DataFrame:
    """How the forecast made at `cut` fared, by transformer, for the units sampled since.

    `score` and `no_change` are ranked probability scores against `state`, the latest condition
    found within `years`, to which the forecast gave `chance`.
    """
    then = forecast(view.at(cut))
    if then is None:
        return pd.DataFrame(columns=["state", "chance", *_SCORES])
    rows = scored_history(view).rows
    rows = rows[rows["date"].between(cut, cut + years * _YEAR, "right")]
    state = rows.groupby("transformer")["state"].last()
    state = state[state.index.isin(then.units.index)]
    then, found = then.only(state.index), state.to_numpy()
    chances = then.after(years).to_numpy()
    return state.to_frame().assign(
        chance=chances[np.arange(len(found)), found],
        score=ranked_probability_score(chances, found),
        no_change=ranked_probability_score(then.after(0).to_numpy(), found),
    )


def checked_forecast(view: FleetView) -> Work:
    """Learn the forecast, and replay it from two years before the fleet's last sample.

    The result has the `cut`, the number of `units`, and their mean `score` and `no_change`. A
    large fleet's is made in the background; once it is done, `forecast` is quick.
    """
    peers = view.peers

    def check(progress: Progress = lambda share: None) -> dict[str, Any]:
        forecast(peers)
        progress(0.6)
        cut = scored_history(peers).rows["date"].max() - pd.DateOffset(years=2)
        past = replay(peers, cut)
        means = {name: float(past[name].sum() / max(len(past), 1)) for name in _SCORES}
        return {"cut": cut.isoformat(), "units": len(past), **means}

    address = ("forecast check", VERSION, _inputs(peers))
    if len(scored_history(peers).rows) > _MOST_SAMPLES_AT_ONCE:
        return peers.background(*address, check)
    return Work("", "done", peers.model(*address, check))


def _inputs(view: FleetView) -> str:
    def digest() -> str:
        scored = scored_history(view)
        return fingerprint(
            [scored.rows[name].to_numpy() for name in ("unit", "date", "hi", "tested", "age")],
            [scored.values[test] for test in TESTS],
            view.register["kv"].to_numpy(),
            view.settings(HealthSettings).model_dump_json(),
        )

    return view.memo("forecast inputs", digest)


def _forecast(view: FleetView) -> Forecast | None:
    rows = scored_history(view).rows
    if rows.empty:
        return None
    latest = ~rows["unit"].duplicated(keep="last").to_numpy()

    def fit() -> dict[str, Any]:
        year = ((rows["date"] - pd.Timestamp("2000-01-01")) / _YEAR).to_numpy()
        traits = _traits(view, year)
        moves = moves_of(rows["unit"].to_numpy(), year, rows["state"].to_numpy(), traits)
        about = {"pairs": len(moves.years), "longest": float(moves.years.max(initial=0))}
        return asdict(fit_transitions(moves)) | about | {"traits": traits[latest]}

    found = view.model("forecast", VERSION, _inputs(view), fit)
    return Forecast(
        rows[latest].set_index("transformer")[["hi", "state", "date", "thin"]],
        np.array(found["traits"]),
        Transitions(np.array(found["parameters"]), np.array(found["covariance"])),
        view.as_of,
        found["pairs"],
        found["longest"],
    )


def _traits(view: FleetView, year: Floats) -> Floats:
    """At each sample, from that sample and the unit's earlier ones."""
    scored = scored_history(view)
    unit, hi, tested, age = (scored.rows[c].to_numpy() for c in ("unit", "hi", "tested", "age"))
    results = np.column_stack([scored.values[test] for test in TESTS])
    typical = np.exp(usual(unit, year, np.log(results + _FLOORS))) - _FLOORS

    # Scatter lets a result that usually lies just inside a limit count as sometimes over it.
    strays = _SCATTER * np.random.default_rng(0).standard_normal((_SCATTER_DRAWS, len(TESTS)))
    kv, scheme = view.register["kv"].to_numpy()[unit], scheme_of(view)
    method = pd.Categorical(scored.values["bdv_method"])

    def scattered(stray: Floats) -> Floats:
        # Rounding can leave a usual 0 just under it.
        return np.asarray(np.clip(typical * np.exp(stray), 0, PURE_GAS_PPM))

    indices = [
        health_index(
            pd.DataFrame(scattered(stray), columns=TESTS).assign(bdv_method=method),
            kv,
            scheme,
        )
        for stray in (*strays, *-strays)
    ]
    usual_hi = usual(unit, year, hi[:, None])[:, 0]
    return traits_of(hi, usual_hi, np.array(indices), tested, age)
