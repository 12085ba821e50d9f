"""The probability of each of the six fault types: Duval's figures joined with a learnt model.

The model is a small neural network. `benchmarks/train_fault_type.py` fits its parameters,
`fault_type.json`, to the fault cases compiled by Nanfak et al. The way they are joined is ours.
"""

import functools
import json
from dataclasses import dataclass
from importlib.resources import files
from typing import Any

import numpy as np
import pandas as pd

from analytics.methods.arrays import Flags, Floats
from analytics.methods.checks import possible_gases
from analytics.methods.dga.gases import FAULT_GASES, Checked
from analytics.methods.dga.pentagons import duval_pentagon
from analytics.methods.dga.triangles import TRIANGLES, duval_triangle

FAULT_TYPES = ("PD", "D1", "D2", "T1", "T2", "T3")
"""The six types of IEC 60599: PD, D1, D2, T1, T2 and T3."""

_PD, _D1, _D2 = range(3)
_IN_TRIANGLE = np.isin(FAULT_GASES, TRIANGLES[1].gases)
_ETHYLENE, _ACETYLENE = FAULT_GASES.index("c2h4"), FAULT_GASES.index("c2h2")
# The figures' votes. They are large, so that the model overrules a figure only when it is sure.
_TRIANGLE_WEIGHT, _PENTAGON_WEIGHT = 0.3, 0.1
# The triangle has half its vote where its three gases sum to this, ppm.
_FAINT_TRIANGLE = 3.0
# Collections part D1 from D2 differently. Triangle 1's line, drawn on inspected units, gets
# more than half the say.
_D2_ETHYLENE, _LINE_WEIGHT = 0.23, 0.55
# Added to each gas, ppm, so that "none" and "a trace" look alike.
_FLOOR = 0.3
# A blank is often a gas that was not found. An answer is settled if this share of the plausible
# values of the missing gases gives it.
_NIL_WEIGHT, _SETTLED = 0.3, 0.8
_MOST_MISSING = 2
_BLOCK = 16_384


@dataclass(frozen=True)
class FaultModel:
    """A network with one hidden layer, and each type's mean and covariance of log(1 + ppm)."""

    hidden_weights: Floats
    hidden_bias: Floats
    output_weights: Floats
    output_bias: Floats
    log_mean: Floats
    log_covariance: Floats

    def predict(self, levels: Floats) -> Floats:
        """The network's own probabilities, samples × FAULT_TYPES, for samples × FAULT_GASES."""
        hidden = np.tanh(features(levels) @ self.hidden_weights + self.hidden_bias)
        odds = np.exp(hidden @ self.output_weights + self.output_bias)
        return np.asarray(odds / odds.sum(axis=1, keepdims=True))


@functools.cache
def shipped_model() -> FaultModel:
    """The model that comes with the package."""
    text = files("analytics.methods.dga").joinpath("fault_type.json").read_text("utf-8")
    parameters: dict[str, Any] = json.loads(text)["parameters"]
    return FaultModel(**{name: np.array(values) for name, values in parameters.items()})


def features(levels: Floats) -> Floats:
    """Shares of the five gases, their logarithms, and shares of Triangle 1's; each about ±2.

    The amount of gas is left out: it tells more of a unit's size than of its fault.
    """
    gases = levels + _FLOOR
    shares = gases / gases.sum(axis=1, keepdims=True)
    triangle = gases[:, _IN_TRIANGLE] / gases[:, _IN_TRIANGLE].sum(axis=1, keepdims=True)
    return np.hstack([4 * shares - 1, np.log(shares + 0.002) / 2 + 1.2, 4 * triangle - 1.3])


def fault_probabilities(levels: Floats, model: FaultModel | None = None) -> pd.DataFrame:
    """The probability of each fault type, given that there is a fault.

    Parameters
    ----------
    levels : ndarray
        H₂, CH₄, C₂H₆, C₂H₄ and C₂H₂ in ppm, shape (samples, 5). NaN is "not measured".
    model : FaultModel, optional
        Default: the one fitted to the cases of Nanfak et al.

    Returns
    -------
    DataFrame
        A column for each of `FAULT_TYPES`; each row sums to 1. It is NaN where there is no gas, or
        more than two gases are missing. A missing gas is averaged over its plausible values, and
        the column `settled` says whether the likeliest type is the same for nearly all.

    References
    ----------
    IEEE C57.104-2019, for Duval Triangle 1 and Pentagon 1. Nanfak, Eke, Meghnefi, Fofana, Ngaleu
    and Kom, IEEE TDEI (hybrid DGA method), for the cases.
    """
    model = model or shipped_model()
    levels = possible_gases(FAULT_GASES, np.atleast_2d(levels))
    missing = np.isnan(levels)
    placed = (np.nansum(levels, axis=1) > 0) & (missing.sum(axis=1) <= _MOST_MISSING)
    pattern = missing @ (1 << np.arange(len(FAULT_GASES)))
    chances = np.full((len(levels), len(FAULT_TYPES)), np.nan)
    settled = np.zeros(len(levels), dtype=bool)
    for kind in np.unique(pattern[placed]):
        alike = np.flatnonzero(placed & (pattern == kind))
        for rows in np.split(alike, range(_BLOCK, len(alike), _BLOCK)):
            chances[rows], settled[rows] = _over_missing(levels[rows], missing[rows[0]], model)
    return pd.DataFrame(chances, columns=list(FAULT_TYPES)).assign(settled=settled)


def likely_set(chances: Floats, level: float = 0.9) -> Flags:
    """In each row of probabilities, the fewest types that together reach `level`."""
    order = np.argsort(-chances, axis=1, kind="stable")
    falling = np.take_along_axis(chances, order, axis=1)
    needed = falling.cumsum(axis=1) - falling < level
    return np.take_along_axis(needed, order.argsort(axis=1), axis=1)


def _over_missing(levels: Floats, missing: Flags, model: FaultModel) -> tuple[Floats, Flags]:
    """Probabilities averaged over the plausible fillings, and whether those agree."""
    if not missing.any():
        return _joined(levels, model), np.ones(len(levels), dtype=bool)
    filled, weights = _plausible(levels, missing, model)
    tried = np.stack([_joined(filling, model) for filling in filled])
    chances = (weights[..., None] * tried).sum(axis=0)
    agreeing = (weights * (tried.argmax(axis=2) == chances.argmax(axis=1))).sum(axis=0)
    return chances, agreeing >= _SETTLED


def _plausible(levels: Floats, missing: Flags, model: FaultModel) -> tuple[list[Floats], Floats]:
    """The missing gases at nil and as each type would have them, and the weight of each filling.

    Each type's gases are taken as log-normal, and it weighs as well as it explains those known.
    """
    known = ~missing
    filled, fits = [np.nan_to_num(levels)], []
    for mean, covariance in zip(model.log_mean, model.log_covariance, strict=True):
        among_known = covariance[np.ix_(known, known)]
        off = np.log1p(levels[:, known]) - mean[known]
        pull = np.linalg.solve(among_known, off.T).T
        fits.append(-((off * pull).sum(axis=1) + np.linalg.slogdet(among_known)[1]) / 2)
        expected = mean[missing] + pull @ covariance[np.ix_(known, missing)]
        filled.append(levels.copy())
        filled[-1][:, missing] = np.maximum(np.expm1(expected), 0)
    odds = np.exp(np.array(fits) - np.max(fits, axis=0))
    by_type = (1 - _NIL_WEIGHT) * odds / odds.sum(axis=0)
    return filled, np.vstack([np.full(len(levels), _NIL_WEIGHT), by_type])


def _joined(levels: Floats, model: FaultModel) -> Floats:
    gases = Checked(zip(FAULT_GASES, levels.T, strict=True))
    learnt = model.predict(levels)
    three = levels[:, _IN_TRIANGLE].sum(axis=1, keepdims=True)
    votes = _TRIANGLE_WEIGHT * three / (three + _FAINT_TRIANGLE) * _vote(duval_triangle(gases))
    votes += _PENTAGON_WEIGHT * _vote(duval_pentagon(gases))
    chances = votes + (1 - votes.sum(axis=1, keepdims=True)) * learnt

    discharge = chances[:, _D1] + chances[:, _D2]
    # Some collections call a discharge that makes no acetylene D1; IEC 60599 calls it PD.
    partial = np.where(levels[:, _ACETYLENE] > 0, 0, discharge / 2)
    beyond_line = levels[:, _ETHYLENE] >= _D2_ETHYLENE * three[:, 0]
    by_model = learnt[:, _D2] / (learnt[:, _D1] + learnt[:, _D2])
    high_energy = _LINE_WEIGHT * beyond_line + (1 - _LINE_WEIGHT) * by_model
    chances[:, _PD] += partial
    chances[:, _D1] = (discharge - partial) * (1 - high_energy)
    chances[:, _D2] = (discharge - partial) * high_energy
    return np.asarray(chances)


def _vote(zones: pd.Categorical) -> Floats:
    """1 for the type that a zone names. DT, S and no zone name none."""
    names = np.array([*zones.categories, ""], dtype=str)
    return np.asarray((names[:, None] == np.array(FAULT_TYPES))[zones.codes], dtype=float)
