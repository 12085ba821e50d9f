"""Each unit's CNAIM score, band and probability of failure, and what sets them."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from analytics.fleet.core.view import FleetView
from analytics.fleet.evidence.cnaim.inputs import unit_inputs
from analytics.methods import cnaim
from analytics.methods.arrays import Floats

YEARS_AHEAD = 10
_CAUSES = {
    "gas": "gas levels",
    "furan": "furan",
    "oil": "oil quality",
    "observed": "inspection",
    "measured": "surveys",
}


@dataclass(frozen=True)
class Scored:
    """The units in service that the method applies to. `left_out` says why each other one is."""

    inputs: pd.DataFrame
    scores: cnaim.Scores
    left_out: pd.Series

    @cached_property
    def units(self) -> pd.DataFrame:
        """`score`, `band` and `pof`; the same after ten years, as `later_score`, …; `cause`."""
        columns = {}
        for prefix, years in (("", 0), ("later_", YEARS_AHEAD)):
            score = self.scores.after(years)
            columns[f"{prefix}score"] = score
            columns[f"{prefix}band"] = named(cnaim.health_band(score), cnaim.BANDS)
            columns[f"{prefix}pof"] = cnaim.probability_of_failure(score)
        main, tap = self.scores.main, self.scores.tap_changer
        by_tap = tap["current_score"] > main["current_score"]
        cause = ("tap changer's " + _cause(tap)).where(by_tap, _cause(main))
        return pd.DataFrame(columns, self.inputs.index).assign(cause=cause)


def cnaim_of(view: FleetView) -> Scored:
    return view.memo(("cnaim", view.as_of.normalize()), lambda: _score(view))


def named(numbers: Floats, names: tuple[str, ...]) -> np.ndarray:
    """Band numbers, from 1, as their names."""
    return np.asarray(np.take(names, numbers.astype(int) - 1))


def _score(view: FleetView) -> Scored:
    inputs = unit_inputs(view)[view.register["status"].ne("retired")]
    kv = inputs["kv"]
    reasons: dict[str, pd.Series | np.ndarray] = {
        "no voltage in the register": kv.isna(),
        "outside 20 to 170 kV": np.isnan(cnaim.reference_cost(kv)),
        "no year built": inputs["year"].isna(),
    }
    why = pd.Series(np.select(list(reasons.values()), np.array(list(reasons)), ""), inputs.index)
    inputs = inputs[why == ""]
    return Scored(inputs, cnaim.health_scores(inputs), why[why != ""])


def _cause(steps: pd.DataFrame) -> pd.Series:
    """The collar that holds the score up; else age, with the largest factor above 1."""
    kinds = [kind for kind in _CAUSES if f"{kind}_factor" in steps]
    words = np.array([_CAUSES[kind] for kind in kinds], dtype=object)
    collars = steps[[f"{kind}_collar" for kind in kinds]].fillna(0).to_numpy()
    factors = steps[[f"{kind}_factor" for kind in kinds]].fillna(0).to_numpy()
    by_age = np.where(factors.max(axis=1) > 1, "age and " + words[factors.argmax(axis=1)], "age")
    held = steps["collar"] > steps["before_limits"].clip(lower=0.5)
    return pd.Series(np.where(held, words[collars.argmax(axis=1)], by_age), steps.index, "str")
