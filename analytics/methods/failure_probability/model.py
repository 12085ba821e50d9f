"""From fault cases to rules, memberships, weights and a probability for each failure mode.

After Liu et al., Energies 10(5):704, 2017, sections 3 and 4. The result measures how like a
faulty unit's the gases are. It is not a failure rate.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from analytics.methods.arrays import Floats
from analytics.methods.checks import possible, possible_gases
from analytics.methods.failure_probability.limits import GASES, GasLimits

MODES = {
    "G1": "Low-temperature overheating",
    "G2": "High-temperature overheating",
    "G3": "Low-energy discharge",
    "G4": "High-energy discharge",
}
"""The names of the failure modes G1 to G4."""
MODE_OF_FAULT = {"T1": "G1", "T2": "G1", "T3": "G2", "PD": "G3", "D1": "G3", "D2": "G4"}
"""The mode of each fault of IEC 60599."""
# Fewer gases than this say too little about four modes. The number is ours.
MIN_GASES = 3


@dataclass(frozen=True)
class CaseCounts:
    """Numbers of fault cases, by mode (`MODES`) and gas (`GASES`).

    Attributes
    ----------
    by_class : ndarray
        In each class of the gas, shape (4, 5, 4).
    warned : ndarray
        At or above the warning value, shape (4, 5).

    References
    ----------
    Liu et al., Energies 10(5):704, 2017, sections 3 and 4.
    """

    by_class: Floats
    warned: Floats


@dataclass(frozen=True)
class FailureModel:
    """The rules from failure mode to class of a gas, and each gas's weight. See `build_model`.

    Attributes
    ----------
    limits : GasLimits
        The classes, ppm.
    counts : CaseCounts
        The fault cases.
    support, confidence : ndarray
        Of every rule, 0 to 1, shape (4 modes, 5 gases, 4 classes).
    kept : ndarray
        The confidences of the strong rules, rescaled to sum to 1, and 0 for the rest.
    weights : ndarray
        0 to 1, shape (4 modes, 5 gases).

    References
    ----------
    Liu et al., Energies 10(5):704, 2017, sections 3 and 4.
    """

    limits: GasLimits
    counts: CaseCounts
    support: Floats
    confidence: Floats
    kept: Floats
    weights: Floats

    def membership(self, gas: int, ppm: ArrayLike) -> Floats:
        """How far one gas points to each mode (equation 9).

        Parameters
        ----------
        gas : int
            Its position in `GASES`.
        ppm : array_like
            Concentrations, ppm.

        Returns
        -------
        ndarray
            0 to 1, shape (4 modes, samples).
        """
        heights = np.column_stack([np.zeros(len(MODES)), self.kept[:, gas].cumsum(axis=1)])
        values = possible(GASES[gas], ppm)
        return np.array([np.interp(values, self.limits.knots[gas], row) for row in heights])

    def mode_probabilities(self, ppm: Floats) -> Floats:
        """How like each mode's fault cases the samples are (equation 10). It is not a failure rate.

        Parameters
        ----------
        ppm : ndarray
            `GASES` in ppm, shape (samples, 5). A gas that is NaN leaves the weighted mean.

        Returns
        -------
        ndarray
            0 to 1, shape (samples, 4). NaN for a mode with no rule, or with fewer than three gases.
        """
        ppm = possible_gases(GASES, ppm)
        measured = ~np.isnan(ppm)
        total = np.zeros((len(ppm), len(MODES)))
        for gas in range(len(GASES)):
            total += np.nan_to_num(self.membership(gas, ppm[:, gas]).T) * self.weights[:, gas]
        weight = measured @ self.weights.T
        known = (weight > 0) & (measured.sum(axis=1) >= MIN_GASES)[:, None]
        return np.clip(total / np.where(known, weight, np.nan), 0, 1)


def equipment_probability(modes: Floats) -> Floats:
    """P = 1 − Π(1 − P_j), over the modes that have a value.

    Parameters
    ----------
    modes : ndarray
        Probability of each mode, 0 to 1, shape (samples, modes).

    Returns
    -------
    ndarray
        0 to 1; NaN where no mode has a value.

    References
    ----------
    Liu et al., Energies 10(5):704, 2017, equation 14, which is misprinted as a sum.
    """
    return np.where(np.isnan(modes).all(axis=1), np.nan, 1 - np.nanprod(1 - modes, axis=1))


def count_cases(ppm: Floats, faults: ArrayLike, limits: GasLimits) -> CaseCounts:
    """Sort fault cases into the classes of each gas.

    Parameters
    ----------
    ppm : ndarray
        `GASES` in ppm, shape (cases, 5). NaN is not counted.
    faults : array_like
        The fault of each case: PD, D1, D2, T1, T2 or T3.
    limits : GasLimits
        The classes.

    Returns
    -------
    CaseCounts
        Numbers by mode, gas and class.

    References
    ----------
    Liu et al., Energies 10(5):704, 2017, sections 3 and 4.
    """
    ppm = possible_gases(GASES, ppm)
    modes = np.array([MODE_OF_FAULT[fault] for fault in np.asarray(faults)], dtype=str)
    in_mode = (modes == np.array(list(MODES))[:, None]).astype(float)
    classes = np.sum(ppm[:, :, None] > limits.knots[:, 1:4], axis=2)
    in_class = (classes[:, :, None] == np.arange(4)) & ~np.isnan(ppm)[:, :, None]
    return CaseCounts(np.tensordot(in_mode, in_class, axes=1), in_mode @ (ppm >= limits.warning))


def build_model(
    limits: GasLimits, counts: CaseCounts, min_support: float = 0.02, min_confidence: float = 0.02
) -> FailureModel:
    """Find the strong rules by Apriori, and weigh the gases.

    A frequent pair has frequent members, so with two items Apriori comes down to counting pairs.

    Parameters
    ----------
    limits : GasLimits
        The classes.
    counts : CaseCounts
        The fault cases, counted at those limits.
    min_support, min_confidence : float, optional
        The least for a strong rule, 0 to 1. The defaults are the paper's.

    Returns
    -------
    FailureModel
        The rules and weights.

    References
    ----------
    Liu et al., Energies 10(5):704, 2017, equations 6, 7 and 13.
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
