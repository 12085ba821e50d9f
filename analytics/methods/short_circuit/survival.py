"""The distribution of a transformer's fault current, and the current that it was built for."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from analytics.methods.arrays import Floats, Integers

BINS_PER_PU = 100
BINS = 100 * BINS_PER_PU + 1
_Z_95 = 1.959964
_NOISE_PU = 1e-5


def bin_of(current_pu: Floats) -> Integers:
    """Bin k holds currents in ((k − 1)/100, k/100] pu, so S is exact at multiples of 0.01 pu."""
    return np.ceil((current_pu - _NOISE_PU) * BINS_PER_PU).clip(0, BINS - 1).astype(np.intp)


@dataclass(frozen=True)
class Distribution:
    """Fault currents (per unit, ascending) with how many faults gave each."""

    currents: Floats
    counts: Floats
    independent: float
    """The number of independent faults that the sample is worth."""

    @classmethod
    def of_records(cls, currents_pu: ArrayLike) -> Self:
        currents, counts = np.unique(np.asarray(currents_pu, dtype=float), return_counts=True)
        return cls(currents, counts.astype(float), float(counts.sum()))

    @classmethod
    def of_bins(cls, histograms: Sequence[Sequence[int]], draws: int, correlation: float) -> Self:
        """The sum of `histograms`. Faults that share a draw of outages count for less (Kish)."""
        counts = np.zeros(max(map(len, histograms)))
        for histogram in histograms:
            counts[: len(histogram)] += histogram
        design_effect = 1 + max(counts.sum() / draws - 1, 0) * correlation
        used = np.flatnonzero(counts)
        return cls(used / BINS_PER_PU, counts[used], float(counts.sum() / design_effect))

    @property
    def faults(self) -> int:
        return int(self.counts.sum())

    def scaled(self, factor: float) -> Self:
        return type(self)(self.currents * factor, self.counts, self.independent)

    def survival(self, current_pu: ArrayLike) -> Floats:
        """S(I) = P(current > I) (Flores et al. 2009, equation 1)."""
        above = self.faults - np.concatenate([[0], self.counts.cumsum()])
        return np.asarray(above[np.searchsorted(self.currents, current_pu, "right")] / self.faults)

    def current_at(self, survival: ArrayLike) -> Floats:
        """The least current that at most the share `survival` of the faults exceeds."""
        at_most = (1 - np.asarray(survival)) * self.faults - 1e-6
        return np.asarray(self.currents[np.searchsorted(self.counts.cumsum(), at_most)])

    def density(self, bars: int) -> tuple[Floats, Floats]:
        """Edges (pu) and heights (1/pu) of about `bars` bars that each span whole bins."""
        width = max(np.ceil(self.currents[-1] * BINS_PER_PU / bars), 1) / BINS_PER_PU
        edges = np.arange(int(self.currents[-1] / width) + 2) * width
        shares = -np.diff(np.concatenate([[1], self.survival(edges[1:] + _NOISE_PU)]))
        return edges, shares / width


def confidence_band(survival: ArrayLike, faults: ArrayLike) -> tuple[Floats, Floats]:
    """Wilson's 95 % interval for a share seen in `faults` independent faults."""
    share, spread = np.asarray(survival), _Z_95**2 / np.asarray(faults)
    middle = (share + spread / 2) / (1 + spread)
    half = np.sqrt(spread * share * (1 - share) + spread**2 / 4) / (1 + spread)
    return np.clip(middle - half, 0, share), np.clip(middle + half, share, 1)


def withstand_current(
    impedance_percent: ArrayLike, mva: ArrayLike, kv: ArrayLike, system_ka: float
) -> Floats:
    """The symmetrical design current 1/(z_T + z_S) in per unit, after IEC 60076-5.

    z_S stands for a system that gives `system_ka` at the high-voltage terminals. It is left out
    where the rated power or voltage is NaN.
    """
    system = np.asarray(mva, dtype=float) / (np.sqrt(3) * np.asarray(kv, dtype=float) * system_ka)
    return np.asarray(
        1 / (np.asarray(impedance_percent, dtype=float) / 100 + np.nan_to_num(system))
    )
