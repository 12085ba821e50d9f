"""The years ahead for the units in service, from each one's age and present state."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from analytics.fleet.core.view import FleetView
from analytics.fleet.evidence.health.index import latest_index
from analytics.fleet.evidence.health.markov import FORECAST_YEARS, FleetChain
from analytics.methods.health import CONDITIONS
from analytics.methods.health import outlook as method

# Ours: taken for a unit with no year built in a fleet that has none at all.
_ASSUMED_AGE = 20
_FUTURES_A_CHAIN = 2


@dataclass(frozen=True)
class Outlook:
    """`units`, by transformer and soonest Poor first: age, age_known, hi, state, date, thin,
    years_to_poor, and poor_in_5, poor_in_10 and poor_in_20 (the chance of Poor or worse).

    `expected`, `low` and `high` count the units in each condition by years from now, with a
    further column "Poor or worse"; the band is 90 %.
    """

    units: pd.DataFrame
    expected: pd.DataFrame
    low: pd.DataFrame
    high: pd.DataFrame
    chain: FleetChain

    @property
    def counts(self) -> tuple[pd.DataFrame, pd.DataFrame, pd.DataFrame]:
        return self.expected, self.low, self.high

    def poor_by_age_alone(self) -> tuple[float, float]:
        """Mean and standard deviation of the number poor or worse today, by the chain from new."""
        ages = self.units["age"].clip(upper=self.chain.curve.index[-1])
        poor = self.chain.curve.loc[ages, list(range(method.POOR, len(CONDITIONS)))].sum(axis=1)
        return float(poor.sum()), float(np.sqrt((poor * (1 - poor)).clip(lower=0).sum()))

    def chances(self, unit: str) -> pd.DataFrame:
        """One unit's chance of each condition by years from now."""
        age, state = (self.units.loc[[unit], name].to_numpy(int) for name in ("age", "state"))
        chances = method.state_chances(self.chain.fit.stay, age, state, FORECAST_YEARS)
        return pd.DataFrame(chances[0], columns=list(CONDITIONS))


def outlook(view: FleetView, chain: FleetChain) -> Outlook | None:
    """None where no unit in service has an index."""
    return view.memo(("outlook", chain.fit.stay.tobytes()), lambda: _outlook(view, chain))


def _outlook(view: FleetView, chain: FleetChain) -> Outlook | None:
    latest = latest_index(view)
    register = view.register.loc[latest.index]
    serving = register["status"] != "retired"
    units, known = latest.loc[serving, ["hi", "state", "date", "thin"]], register["age"][serving]
    if units.empty:
        return None
    usual = known.median() if known.notna().any() else _ASSUMED_AGE
    age, state = known.fillna(usual).to_numpy(int), units["state"].to_numpy()
    kinds, kind, alike = np.unique(5 * age + state, return_inverse=True, return_counts=True)
    chances = method.state_chances(chain.fit.stay, kinds // 5, kinds % 5, FORECAST_YEARS)
    poor = chances[..., method.POOR :].sum(axis=2).clip(0, 1).round(12)
    units = units.assign(
        age=age,
        age_known=known.notna(),
        years_to_poor=method.years_to_poor(chain.fit.stay, age, state),
        **{f"poor_in_{years}": poor[kind, years] for years in (5, 10, 20)},
    )
    draws = np.repeat(chain.fit.draws, _FUTURES_A_CHAIN, axis=0)
    futures = _with_total(method.simulate_counts(draws, age, state, FORECAST_YEARS))
    expected = _with_total(np.tensordot(alike, chances, axes=1))
    low, high = np.quantile(futures, [0.05, 0.95], axis=0)
    counts = (expected, np.minimum(low, expected), np.maximum(high, expected))
    frames = [pd.DataFrame(part, columns=[*CONDITIONS, "Poor or worse"]) for part in counts]
    return Outlook(
        units.sort_values(["years_to_poor", "hi"]), frames[0], frames[1], frames[2], chain
    )


def _with_total(counts: np.ndarray) -> np.ndarray:
    return np.concatenate([counts, counts[..., method.POOR :].sum(axis=-1, keepdims=True)], axis=-1)
