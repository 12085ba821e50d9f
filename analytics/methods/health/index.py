"""From test to score to rating to health index."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from analytics.methods.arrays import Floats, Integers
from analytics.methods.health.scheme import (
    CONDITION_FLOORS,
    DEFAULT_SCHEME,
    FACTORS,
    HIGHER_IS_BETTER,
    PASS_OR_FAIL,
    TESTS,
    Scheme,
)

# Far below any real difference, far above rounding error: 18/15 must land on 1.2.
_DECIMALS = 9


@dataclass(frozen=True)
class Scoring:
    """Each step to the index, one value a row. NaN means not tested.

    `scores` is by test, 1 being best. `factors` (DGAF, OQF, 2-FAL in ppb), `hif` (4 for rating A
    down to 0 for E) and `lost` (points of the index) are by factor. `tested` is the share of the
    index's weight, 0 to 1, that rests on a test.
    """

    scores: Mapping[str, Floats]
    factors: Mapping[str, Floats]
    hif: Mapping[str, Floats]
    lost: Mapping[str, Floats]
    hi: Floats
    tested: Floats


def health_index(
    frame: pd.DataFrame, kv: ArrayLike | None = None, scheme: Scheme = DEFAULT_SCHEME
) -> Floats:
    """HI = 100 · Σ K·HIF / Σ 4K in %, for each row of oil tests (Yahaya et al. 2017, eq. 2).

    An untested item is left out of both sums; a row with no test gives NaN. `kv` is one voltage
    or one a row; where it is unknown the ≤ 69 kV limits apply. A breakdown voltage whose
    `bdv_method` is in `PASS_OR_FAIL` scores 1 if it passes and 4 if not.
    """
    return score_tests(frame, kv, scheme).hi


def score_tests(
    frame: pd.DataFrame, kv: ArrayLike | None = None, scheme: Scheme = DEFAULT_SCHEME
) -> Scoring:
    """The health index with every step that leads to it."""
    values = {test: _column(frame, test) for test in TESTS}
    classes = np.broadcast_to(voltage_class(kv), len(frame))
    scores = {gas: _score(values[gas], limits) for gas, limits in scheme.gas_limits.items()}
    for test, by_class in scheme.oil_limits.items():
        sign = -1.0 if test in HIGHER_IS_BETTER else 1.0
        scores[test] = _score(sign * values[test], sign * np.asarray(by_class)[classes].T)
    if "bdv_method" in frame:
        for method, floors in PASS_OR_FAIL.items():
            rows = frame["bdv_method"].isin([method]).to_numpy() & ~np.isnan(values["bdv"])
            passes = values["bdv"] >= np.asarray(floors)[classes]
            scores["bdv"] = np.where(rows, np.where(passes, 1.0, 4.0), scores["bdv"])

    dgaf, gases_tested = _weighted_mean(scores, _weights_of("gases", scheme))
    oqf, oil_tested = _weighted_mean(scores, _weights_of("oil", scheme))
    hif = {
        "gases": _rate(dgaf, scheme.gas_ratings),
        "oil": _rate(oqf, scheme.oil_ratings),
        "furan": 5 - _score(values["furan"], scheme.furan_ratings),
    }
    weights = scheme.factor_weights
    total = sum(weights.values())
    mean_hif, rated = _weighted_mean(hif, weights)
    shares = {"gases": gases_tested, "oil": oil_tested, "furan": ~np.isnan(values["furan"])}
    rated_weight = np.where(rated > 0, rated * total, np.nan)
    return Scoring(
        scores=scores,
        factors={"gases": dgaf, "oil": oqf, "furan": values["furan"]},
        hif=hif,
        lost={name: 25 * weights[name] * (4 - hif[name]) / rated_weight for name in hif},
        hi=np.round(25 * mean_hif, _DECIMALS - 2),
        tested=np.sum([weights[name] * shares[name] for name in hif], axis=0) / total,
    )


def voltage_class(kv: ArrayLike | None) -> Integers:
    """0 up to 69 kV and where unknown, 1 between, 2 from 230 kV."""
    volts = np.asarray(np.nan if kv is None else kv, dtype=float)
    return np.asarray((volts > 69).astype(int) + (volts >= 230))


def condition_state(hi: ArrayLike) -> Integers:
    """0 (very good) to 4 (very poor); -1 with no index. A limit belongs to the better state."""
    values = np.asarray(hi, dtype=float)
    state = np.sum([values < floor for floor in CONDITION_FLOORS], axis=0)
    return np.where(np.isnan(values), -1, state)


def _column(frame: pd.DataFrame, name: str) -> Floats:
    if name not in frame:
        return np.full(len(frame), np.nan)
    return np.asarray(frame[name].to_numpy(dtype=float, na_value=np.nan))


def _score(values: Floats, tops: ArrayLike) -> Floats:
    score = np.where(np.isnan(values), np.nan, 1.0)
    for top in np.asarray(tops):
        score += values > top
    return score


def _rate(factor: Floats, limits: tuple[float, ...]) -> Floats:
    """A factor exactly on a limit gets the worse rating."""
    return np.where(np.isnan(factor), np.nan, 4.0 - np.searchsorted(limits, factor, side="right"))


def _weights_of(factor: str, scheme: Scheme) -> dict[str, float]:
    return {test: scheme.test_weights[test] for test in FACTORS[factor]}


def _weighted_mean(
    values: Mapping[str, Floats], weights: Mapping[str, float]
) -> tuple[Floats, Floats]:
    """The mean of what is present, and the share of the weight that is present."""
    stacked = np.array([values[name] for name in weights])
    weight = np.array(list(weights.values()), dtype=float)
    present = ~np.isnan(stacked)
    used = weight @ present
    mean = (weight @ np.where(present, stacked, 0)) / np.where(used > 0, used, np.nan)
    return np.round(mean, _DECIMALS), used / (weight.sum() or 1.0)
