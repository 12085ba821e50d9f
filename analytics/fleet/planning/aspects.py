"""Each unit's rank in each aspect: from its evidence, its age, and what the user imported."""

import numpy as np
import pandas as pd

from analytics.fleet.core.view import FleetView
from analytics.fleet.evidence.kind import Verdict
from analytics.fleet.planning.settings import RankingSettings
from analytics.methods.arrays import Floats
from analytics.methods.ranking.ranks import rank_worst_first, spread_over_fleet

# For each aspect: the evidence whose verdict sorts the units first, then the values that sort
# them within a verdict, with +1 where more is worse.
_ASPECTS = {
    "Gases": ("gas", {"dga_status": 1, "failure_probability": 1, "tdcg": 1}),
    # Not by the health index: that holds the gases and furan too, and would count them twice.
    "Oil": ("", {"oil_quality": 1}),
    "Paper": ("paper", {"dp": -1}),
    "Vibration": ("vibration", {"vibration_h": -1}),
    "Short circuit": ("short_circuit", {"short_circuit_risk": 1}),
    "Age": ("", {"age": 1}),
}
# Between sound units these differ by design and by chance, which must not outweigh real wear.
_ALIKE_WHEN_NORMAL = ("gas", "vibration")
_THESIS_WEIGHTS = {
    "Axial force": 1.0,
    "Radial force": 1.0,
    "Brittle paper": 10.0,
    "Core heating": 10.0,
    "Insulation ageing": 10.0,
    "Electrical": 1.0,
}


def aspect_ranks(view: FleetView, units: pd.DataFrame) -> pd.DataFrame:
    """Units × aspects, from 1 (worst) to the number of units that have any; NaN where untested."""
    columns = {name: _from_evidence(units, *how) for name, how in _ASPECTS.items()}
    imported = view.readings("aspects").pivot(index="transformer", columns="aspect", values="rank")
    for name, ranks in imported.reindex(units.index).items():
        columns[f"{name} (imported)" if name in _ASPECTS else name] = ranks.to_numpy(dtype=float)
    table = pd.DataFrame(columns, units.index).dropna(axis=1, how="all").dropna(how="all")
    if set(table) == set(_THESIS_WEIGHTS):
        table = table[list(_THESIS_WEIGHTS)]
    spread = {name: spread_over_fleet(ranks.to_numpy()) for name, ranks in table.items()}
    return pd.DataFrame(spread, table.index)


def default_weights(aspects: list[str], settings: RankingSettings) -> dict[str, float]:
    """The fleet's saved weights; for exactly the KTH thesis's aspects, those of its example."""
    thesis = _THESIS_WEIGHTS if set(aspects) == set(_THESIS_WEIGHTS) else {}
    known = thesis | {name: row["Weight"] for name, row in settings.weights.items()}
    return {name: known.get(name, settings.other_weight) for name in aspects}


def _from_evidence(units: pd.DataFrame, kind: str, signs: dict[str, int]) -> Floats:
    values = units.reindex(columns=list(signs)).to_numpy(dtype=float) * list(signs.values())
    if f"{kind}_level" not in units:
        return rank_worst_first(*values.T)
    level = units[f"{kind}_level"].to_numpy(dtype=float)
    keys = np.column_stack([level, values])
    if kind in _ALIKE_WHEN_NORMAL:
        keys[level == Verdict.NORMAL, 1:] = 0
    keys[level == Verdict.NO_DATA] = np.nan
    return rank_worst_first(*keys.T)
