"""Each unit's rank in each aspect: from its evidence, its age, and what the user imported."""

import numpy as np
import pandas as pd

from analytics.fleet.core.view import FleetView
from analytics.fleet.evidence.kind import Aspect, Verdict
from analytics.fleet.evidence.kinds import sources
from analytics.fleet.planning.settings import RankingSettings
from analytics.methods.arrays import Floats
from analytics.methods.ranking.ranks import rank_worst_first, spread_over_fleet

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
    aspects = {kind: source.aspect for kind, source in sources().items() if source.aspect}
    aspects["age"] = Aspect("Age", {"age": 1}, by_verdict=False)
    columns = {how.name: _from_evidence(units, kind, how) for kind, how in aspects.items()}
    imported = view.readings("aspects").pivot(index="transformer", columns="aspect", values="rank")
    for name, ranks in imported.reindex(units.index).items():
        columns[f"{name} (imported)" if name in columns else str(name)] = ranks.to_numpy(
            dtype=float
        )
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


def _from_evidence(units: pd.DataFrame, kind: str, aspect: Aspect) -> Floats:
    signs = aspect.signs
    values = units.reindex(columns=list(signs)).to_numpy(dtype=float) * list(signs.values())
    if not aspect.by_verdict or f"{kind}_level" not in units:
        return rank_worst_first(*values.T)
    level = units[f"{kind}_level"].to_numpy(dtype=float)
    keys = np.column_stack([level, values])
    if aspect.alike_when_normal:
        keys[level == Verdict.NORMAL, 1:] = 0
    keys[level == Verdict.NO_DATA] = np.nan
    return rank_worst_first(*keys.T)
