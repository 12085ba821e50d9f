"""From fault cases to rules, memberships, weights and a probability for each failure mode.

After Liu et al., Energies 10(5):704, 2017, sections 3 and 4. The result measures how like a
faulty unit's the gases are. It is not a failure rate.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from analytics.methods.arrays import Floats
from analytics.methods.failure_probability.limits import GASES, GasLimits

MODES = {
    "G1": "Low-temperature overheating",
    "G2": "High-temperature overheating",
    "G3": "Low-energy discharge",
    "G4": "High-energy discharge",
}
MODE_OF_FAULT = {"T1": "G1", "T2": "G1", "T3": "G2", "PD": "G3", "D1": "G3", "D2": "G4"}
# Fewer gases than this say too little about four modes. The number is ours.
MIN_GASES = 3


@dataclass(frozen=True)
class CaseCounts:
    """Fault cases by mode, gas and class (4, 5, 4), and at or above the warning value (4, 5)."""

    by_class: Floats
    warned: Floats


@dataclass(frozen=True)
class FailureModel:
    """Every rule mode → class of a gas, shape (4, 5, 4), and each gas's weight, shape (4, 5).

    `kept` holds the confidences of the strong rules, rescaled to sum to 1, and 0 for the rest.
    """

    limits: GasLimits
    counts: CaseCounts
    support: Floats
    confidence: Floats
    kept: Floats
    weights: Floats

    def membership(self, gas: int, ppm: ArrayLike) -> Floats:
        """Equation 9 for one gas; shape (4 modes, samples)."""
        heights = np.column_stack([np.zeros(len(MODES)), self.kept[:, gas].cumsum(axis=1)])
        values = np.asarray(ppm, dtype=float)
        return np.array([np.interp(values, self.limits.knots[gas], row) for row in heights])

    def mode_probabilities(self, ppm: Floats) -> Floats:
        """Equation 10 for samples of shape (n, 5); shape (n, 4).

        A gas that was not measured leaves the weighted mean. A mode with no rule gives NaN.
        """
        measured = ~np.isnan(ppm)
        total = np.zeros((len(ppm), len(MODES)))
        for gas in range(len(GASES)):
            total += np.nan_to_num(self.membership(gas, ppm[:, gas]).T) * self.weights[:, gas]
        weight = measured @ self.weights.T
        known = (weight > 0) & (measured.sum(axis=1) >= MIN_GASES)[:, None]
        return np.clip(total / np.where(known, weight, np.nan), 0, 1)


def equipment_probability(modes: Floats) -> Floats:
    """P = 1 − Π(1 − P_j): equation 14, which is misprinted as a sum."""
    return np.where(np.isnan(modes).all(axis=1), np.nan, 1 - np.nanprod(1 - modes, axis=1))


def count_cases(ppm: Floats, faults: ArrayLike, limits: GasLimits) -> CaseCounts:
    """Sort fault cases, shape (n, 5) with IEC 60599 fault codes, into the classes of `limits`."""
    modes = np.array([MODE_OF_FAULT[fault] for fault in np.asarray(faults)], dtype=str)
    in_mode = (modes == np.array(list(MODES))[:, None]).astype(float)
    classes = np.sum(ppm[:, :, None] > limits.knots[:, 1:4], axis=2)
    in_class = (classes[:, :, None] == np.arange(4)) & ~np.isnan(ppm)[:, :, None]
    return CaseCounts(np.tensordot(in_mode, in_class, axes=1), in_mode @ (ppm >= limits.warning))


def build_model(
    limits: GasLimits, counts: CaseCounts, min_support: float = 0.02, min_confidence: float = 0.02
) -> FailureModel:
    """Apriori for two-item sets (equations 6 and 7), and the weights of equation 13.

    A frequent pair has frequent members, so with two items Apriori comes down to counting pairs.
    """
    support = _shares(counts.by_class, axis=(0, 2))
    confidence = _shares(counts.by_class, axis=(2,))
    strong = (support >= min_support) & (confidence >= min_confidence)
    kept = _shares(confidence * strong, axis=(2,))
    weights = _shares(counts.warned * kept.any(axis=2), axis=(1,))
    return FailureModel(limits, counts, support, confidence, kept, weights)


def _shares(amounts: Floats, axis: tuple[int, ...]) -> Floats:
    total = amounts.sum(axis=axis, keepdims=True)
    return np.asarray(amounts / np.where(total > 0, total, 1))
