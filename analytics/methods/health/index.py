"""From test to score to rating to health index."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from analytics.methods.arrays import Floats, Integers
from analytics.methods.checks import PURE_GAS_PPM, header, possible, require_any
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

    Attributes
    ----------
    scores : dict
        By test, 1 being best.
    factors : dict
        DGAF, OQF and 2-FAL in ppb, under "gases", "oil" and "furan".
    hif : dict
        By factor: 4 for rating A down to 0 for E.
    lost : dict
        By factor: points of the index.
    hi : ndarray
        The health index, %.
    tested : ndarray
        The share of the index's weight that rests on a test, 0 to 1.

    References
    ----------
    After Jahromi et al., 2009, and Naderian et al., 2008.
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
    """HI = 100 · Σ K·HIF / Σ 4K, for each row of oil tests.

    An untested item is left out of both sums. A breakdown voltage whose `bdv_method` is "D877" or
    "D1816 1 mm" scores 1 if it passes and 4 if not.

    Parameters
    ----------
    frame : DataFrame
        Any of `h2`, `ch4`, `c2h6`, `c2h4`, `c2h2`, `co`, `co2` and `water` (ppm), `bdv` (kV), `ift`
        (mN/m), `acidity` (mg KOH/g), `colour`, `dissipation` (% at 25 °C) and `furan` (ppb).
    kv : array_like, optional
        Rated voltage, kV: one, or one a row. Where it is unknown the ≤ 69 kV limits apply.
    scheme : Scheme, optional
        Limits and weights.

    Returns
    -------
    ndarray
        0 to 100 %, the best; NaN for a row with no test.

    References
    ----------
    Yahaya et al., Energies 10(11):1824, 2017, equation 2; scores after Jahromi et al., 2009, and
    Naderian et al., 2008.
    """
    return score_tests(frame, kv, scheme).hi


def score_tests(
    frame: pd.DataFrame, kv: ArrayLike | None = None, scheme: Scheme = DEFAULT_SCHEME
) -> Scoring:
    """The health index with every step that leads to it.

    Parameters
    ----------
    frame : DataFrame
        Oil tests, with the columns and units of `health_index`.
    kv : array_like, optional
        Rated voltage, kV: one, or one a row. Where it is unknown the ≤ 69 kV limits apply.
    scheme : Scheme, optional
        Limits and weights.

    Returns
    -------
    Scoring
        Scores, factors, ratings and the index.

    References
    ----------
    Yahaya et al., Energies 10(11):1824, 2017, equation 2; scores after Jahromi et al., 2009, and
    Naderian et al., 2008.

    Examples
    --------
    The average hides one bad gas:

    >>> clean = dict.fromkeys(["h2", "ch4", "c2h6", "c2h4", "co", "co2"], 0)
    >>> score_tests(pd.DataFrame([clean | {"c2h2": 1000}])).factors["gases"].round(2).tolist()
    [2.39]
    """
    require_any(frame, TESTS)
    values = {test: _column(frame, test) for test in TESTS}
    classes = np.broadcast_to(voltage_class(kv), len(frame))
    scores = {gas: _score(values[gas], limits) for gas, limits in scheme.gas_limits.items()}
    for test, by_class in scheme.oil_limits.items():
        sign = -1.0 if test in HIGHER_IS_BETTER else 1.0
        scores[test] = _score(sign * values[test], sign * np.asarray(by_class)[classes].T)
    if (methods := header(frame, "bdv_method")) is not None:
        for method, floors in PASS_OR_FAIL.items():
            rows = frame[methods].isin([method]).to_numpy() & ~np.isnan(values["bdv"])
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
    """The class of voltage that sets the oil limits.

    Parameters
    ----------
    kv : array_like or None
        Rated voltage, kV.

    Returns
    -------
    ndarray of int
        0 up to 69 kV and where unknown, 1 between, 2 from 230 kV.

    References
    ----------
    After Jahromi et al., 2009, and Naderian et al., 2008.
    """
    volts = possible("kv", np.nan if kv is None else kv)
    return np.asarray((volts > 69).astype(int) + (volts >= 230))


def condition_state(hi: ArrayLike) -> Integers:
    """The condition that an index stands for. A limit belongs to the better state.

    Parameters
    ----------
    hi : array_like
        Health index, %.

    Returns
    -------
    ndarray of int
        The position in `CONDITIONS`: 0 from 85 %, 1 from 70, 2 from 50, 3 from 30, else 4; -1 for
        NaN.

    References
    ----------
    Yahaya et al., Energies 10(11):1824, 2017.
    """
    values = possible("hi", hi, high=100 + 10**-_DECIMALS)
    state = np.sum([values < floor for floor in CONDITION_FLOORS], axis=0)
    return np.where(np.isnan(values), -1, state)


def _column(frame: pd.DataFrame, name: str) -> Floats:
    if (key := header(frame, name)) is None:
        return np.full(len(frame), np.nan)
    # No test, in its own unit, can come near the ppm of a pure gas.
    return possible(key, frame[key], high=PURE_GAS_PPM)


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
