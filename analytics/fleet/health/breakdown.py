"""One unit's index, step by step: what lost the points and what was not tested."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from analytics.fleet.health import index
from analytics.fleet.health.settings import scheme_of
from analytics.fleet.view import FleetView
from analytics.fleet.wording import GAS_FORMULAS, listing, number, percent
from analytics.methods.health import Scheme
from analytics.methods.health.index import voltage_class
from analytics.methods.health.scheme import FACTORS, HIGHER_IS_BETTER, RATINGS
from analytics.records.tables import OIL


@dataclass(frozen=True)
class Breakdown:
    """`latest` is the unit's row of `latest_index`.

    `factors` has factor, label, value, rating, weight and lost. `tests` has factor, label, value
    (in words), date, best (the limit of score 1), score, worst (the highest score), weight and
    lost; for a test that is too old to count, `date` is set and `score` is not.
    """

    latest: pd.Series
    factors: pd.DataFrame
    tests: pd.DataFrame
    cautions: list[str]


def breakdown(view: FleetView, unit: str) -> Breakdown | None:
    own = index.unit_view(view, unit)
    return own.memo("health breakdown", lambda: _breakdown(own, unit))


def rating_of(hif: float) -> str | None:
    return None if np.isnan(hif) else RATINGS[4 - int(hif)]


def reading_words(test: str, value: float) -> str:
    return f"{number(value)} {OIL[test].unit}".strip()


def _breakdown(view: FleetView, unit: str) -> Breakdown | None:
    rows, scores = index.latest_scoring(view)
    if unit not in rows.index:
        return None
    latest, scheme = rows.loc[unit], scheme_of(view)
    factors = pd.DataFrame(
        {
            "factor": name,
            "label": label,
            "value": latest[f"{name}_factor"],
            "rating": rating_of(latest[f"{name}_hif"]),
            "weight": scheme.factor_weights[name],
            "lost": latest[f"{name}_lost"],
        }
        for name, label in index.FACTOR_LABELS.items()
    )
    tests = pd.concat(
        [_tests(view, name, latest, scores.loc[unit], scheme) for name in FACTORS],
        ignore_index=True,
    )
    return Breakdown(latest, factors, tests, _cautions(view, latest, factors))


def _tests(
    view: FleetView, factor: str, latest: pd.Series, scores: pd.Series, scheme: Scheme
) -> pd.DataFrame:
    samples, level = index.samples(view), int(voltage_class(view.register["kv"].iloc[0]))
    limits = {test: by_class[level] for test, by_class in scheme.oil_limits.items()}
    limits |= {**scheme.gas_limits, "furan": scheme.furan_ratings}
    scores = scores.reindex(FACTORS[factor]).fillna({"furan": 5 - latest["furan_hif"]})
    rows = pd.DataFrame(
        {
            "factor": factor,
            "label": GAS_FORMULAS.get(test, OIL[test].label),
            "value": None if np.isnan(latest[test]) else reading_words(test, latest[test]),
            "date": samples["date"][samples[test].notna()].max(),
            "best": f"{'≥' if test in HIGHER_IS_BETTER else '≤'} {number(limits[test][0])}",
            "score": score,
            "worst": len(limits[test]) + 1,
            "weight": scheme.test_weights.get(test, np.nan),
        }
        for test, score in scores.items()
    )
    # A factor's lost points are shared among its tests by how far each pushed the factor up.
    blame = (rows["score"] - 1) * rows["weight"].fillna(1)
    return rows.assign(lost=latest[f"{factor}_lost"] * blame / (blame.sum() or 1))


def _cautions(view: FleetView, latest: pd.Series, factors: pd.DataFrame) -> list[str]:
    cautions = []
    if latest["thin"]:
        untested = factors.loc[factors["rating"].isna(), "label"].str.lower().tolist()
        cautions.append(
            f"Thin evidence: {percent(latest['tested'])} of the index was tested"
            + ("; the gases are a monitor's daily medians" if latest["monitor"] else "")
            + (f". No current result for {listing(untested)}." if untested else ".")
        )
    if index.other_fluid(view.register)[0]:
        cautions.append(
            f"The fluid is {view.register['fluid'].iloc[0]}. The limits are for mineral oil: "
            "oil quality is left out, and the other scores are only a guide."
        )
    elif pd.isna(view.register["kv"].iloc[0]) and not np.isnan(latest["oil_factor"]):
        cautions.append(
            "The voltage is unknown, so oil quality is scored with the limits up to 69 kV, "
            "the most lenient."
        )
    return cautions
