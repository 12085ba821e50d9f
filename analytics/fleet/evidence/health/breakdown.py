"""One unit's index, step by step: what lost the points and what was not tested."""

import functools
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, cast

import numpy as np
import pandas as pd

from analytics.fleet.core.view import FleetView
from analytics.fleet.core.wording import GAS_FORMULAS, listing, number, percent
from analytics.fleet.evidence.health import index
from analytics.fleet.evidence.health.settings import scheme_of
from analytics.fleet.evidence.insulating_oil import other_fluids
from analytics.methods.health import Scheme
from analytics.methods.health.index import voltage_class
from analytics.methods.health.scheme import FACTORS, HIGHER_IS_BETTER, PASS_OR_FAIL, RATINGS
from analytics.records.tables import OIL


@dataclass(frozen=True)
class Breakdown:
    """`latest` is the unit's last row of `index_history`.

    `factors` has factor, label, value, rating, weight and lost. `tests` has factor, label, value
    (in words), date, best (the limit of score 1), score, worst (the highest score), weight and
    lost; for a test that is too old to count, `date` is set and `score` is not.
    """

    latest: dict[str, Any]
    factors: pd.DataFrame
    tests: pd.DataFrame
    cautions: list[str]


def breakdown(view: FleetView, unit: str) -> Breakdown | None:
    own = view.only([unit])
    return own.memo("health breakdown", lambda: _breakdown(own))


def rating_of(hif: float) -> str | None:
    return None if np.isnan(hif) else RATINGS[4 - int(hif)]


@functools.lru_cache(maxsize=4096)
def reading_words(test: str, value: float) -> str:
    return f"{number(value)} {OIL[test].unit}".strip()


def blame_of(scored: index.Scored, factor: str, scheme: Scheme) -> np.ndarray:
    """How far each of a factor's tests pushed it up; shape (tests, samples)."""
    weights = scheme.test_weights
    return np.array([(scored.scores[test] - 1) * weights.get(test, 1) for test in FACTORS[factor]])


def _breakdown(view: FleetView) -> Breakdown | None:
    scored = index.scored_history(view)
    if scored.rows.empty:
        return None
    latest, scheme = cast("dict[str, Any]", scored.rows.iloc[-1].to_dict()), scheme_of(view)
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
    tests = [row for name in FACTORS for row in _tests(view, name, latest[f"{name}_lost"], scheme)]
    return Breakdown(latest, factors, pd.DataFrame(tests), _cautions(view, latest, factors))


def _tests(view: FleetView, factor: str, lost: float, scheme: Scheme) -> Iterator[dict[str, Any]]:
    samples, scored = index.samples(view), index.scored_history(view)
    level = int(voltage_class(view.register["kv"].iloc[0]))
    limits = {test: by_class[level] for test, by_class in scheme.oil_limits.items()}
    limits |= {**scheme.gas_limits, "furan": scheme.furan_ratings}
    labels = {test: GAS_FORMULAS.get(test, OIL[test].label) for test in FACTORS[factor]}
    if method := scored.values["bdv_method"][-1]:
        labels["bdv"] = f"{OIL['bdv'].label}, {method}"
    if method in PASS_OR_FAIL:
        limits["bdv"] = (PASS_OR_FAIL[method][level],) * 3
    blame = blame_of(scored, factor, scheme)[:, -1]
    for test, share in zip(FACTORS[factor], blame / (np.nansum(blame) or 1), strict=True):
        value, dates = scored.values[test][-1], samples["date"][~np.isnan(samples[test])]
        yield {
            "factor": factor,
            "label": labels[test],
            "value": None if np.isnan(value) else reading_words(test, value),
            "date": pd.Timestamp(dates[-1]) if len(dates) else pd.NaT,
            "best": f"{'≥' if test in HIGHER_IS_BETTER else '≤'} {number(limits[test][0])}",
            "score": scored.scores[test][-1],
            "worst": len(limits[test]) + 1,
            "weight": scheme.test_weights.get(test, np.nan),
            "lost": lost * share,
        }


def _cautions(view: FleetView, latest: dict[str, Any], factors: pd.DataFrame) -> list[str]:
    cautions = []
    if latest["thin"]:
        untested = factors.loc[factors["rating"].isna(), "label"].str.lower().tolist()
        cautions.append(
            f"Thin evidence: {percent(latest['tested'])} of the index was tested"
            + ("; the gases are a monitor's daily medians" if latest["monitor"] else "")
            + (f". No current result for {listing(untested)}." if untested else ".")
        )
    if pd.notna(other_fluids(view).iloc[0]):
        cautions.append(
            "It holds another fluid, and the limits are for mineral oil: "
            "oil quality is left out, and the other scores are only a guide."
        )
    elif pd.isna(view.register["kv"].iloc[0]) and not np.isnan(latest["oil_factor"]):
        cautions.append(
            "The voltage is unknown, so oil quality is scored with the limits up to 69 kV, "
            "the most lenient."
        )
    return cautions
