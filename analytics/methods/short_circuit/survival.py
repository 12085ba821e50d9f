"""The distribution of a transformer's fault current, and the current that it was built for."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from analytics.methods.arrays import Floats, Integers
from analytics.methods.checks import possible

BINS_PER_PU = 100
BINS = 100 * BINS_PER_PU + 1
_Z_95 = 1.959964
_NOISE_PU = 1e-5


def bin_of(current_pu: Floats) -> Integers:
    """Bin k holds currents in ((k − 1)/100, k/100] pu, so S is exact at multiples of 0.01 pu."""
    return np.ceil((current_pu - _NOISE_PU) * BINS_PER_PU).clip(0, BINS - 1).astype(np.intp)


@dataclass(frozen=True)
class Distribution:
    """The fault currents through one transformer.

    Attributes
    ----------
    currents : ndarray
        Per unit of rated current, ascending.
    counts : ndarray
        How many faults gave each.
    independent : float
        The number of independent faults that the sample is worth.

    References
    ----------
    Flores, Mombello, Jardini and Rattá, 2009, equation 1.
    """

    currents: Floats
    counts: Floats
    independent: float

    @classmethod
    def of_records(cls, currents_pu: ArrayLike) -> Self:
        """From recorded faults.

        Parameters
        ----------
        currents_pu : array_like
            One a fault, per unit of rated current.

        Returns
        -------
        Distribution
            Each fault counts as independent.
        """
        currents, counts = np.unique(possible("currents_pu", currents_pu), return_counts=True)
        return cls(currents, counts.astype(float), float(counts.sum()))

    @classmethod
    def of_bins(cls, histograms: Sequence[Sequence[int]], draws: int, correlation: float) -> Self:
        """From a simulation. Faults that share a draw of outages count for less (Kish).

        Parameters
        ----------
        histograms : sequence
            Faults in bins of 0.01 pu, one histogram for each kind.
        draws : int
            Number of draws of outages.
        correlation : float
            How alike the faults of one draw are, 0 to 1.

        Returns
        -------
        Distribution
            The sum of the histograms.
        """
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
        """The same faults with larger or smaller currents.

        Parameters
        ----------
        factor : float
            On every current.

        Returns
        -------
        Distribution
            With the same counts.
        """
        return type(self)(self.currents * factor, self.counts, self.independent)

    def survival(self, current_pu: ArrayLike) -> Floats:
        """S(I) = P(current > I).

        Parameters
        ----------
        current_pu : array_like
            I, per unit of rated current.

        Returns
        -------
        ndarray
            0 to 1.
        """
        above = self.faults - np.concatenate([[0], self.counts.cumsum()])
        return np.asarray(above[np.searchsorted(self.currents, current_pu, "right")] / self.faults)

    def current_at(self, survival: ArrayLike) -> Floats:
        """The least current that at most a given share of the faults exceeds.

        Parameters
        ----------
        survival : array_like
            That share, 0 to 1.

        Returns
        -------
        ndarray
            Per unit of rated current.
        """
        at_most = (1 - np.asarray(survival)) * self.faults - 1e-6
        return np.asarray(self.currents[np.searchsorted(self.counts.cumsum(), at_most)])

    def density(self, bars: int) -> tuple[Floats, Floats]:
        """A histogram whose bars each span whole bins.

        Parameters
        ----------
        bars : int
            About how many.

        Returns
        -------
        edges, heights : ndarray
            In pu, and per pu.
        """
        width = max(np.ceil(self.currents[-1] * BINS_PER_PU / bars), 1) / BINS_PER_PU
        edges = np.arange(int(self.currents[-1] / width) + 2) * width
        shares = -np.diff(np.concatenate([[1], self.survival(edges[1:] + _NOISE_PU)]))
        return edges, shares / width


def confidence_band(survival: ArrayLike, faults: ArrayLike) -> tuple[Floats, Floats]:
    """The 95 % interval of a share of faults.

    Parameters
    ----------
    survival : array_like
        The share, 0 to 1.
    faults : array_like
        Number of independent faults in which it was seen.

    Returns
    -------
    low, high : ndarray
        0 to 1.

    References
    ----------
    Wilson's interval.
    """
    share, spread = np.asarray(survival), _Z_95**2 / np.asarray(faults)
    middle = (share + spread / 2) / (1 + spread)
    half = np.sqrt(spread * share * (1 - share) + spread**2 / 4) / (1 + spread)
    return np.clip(middle - half, 0, share), np.clip(middle + half, share, 1)


def withstand_current(
    impedance_percent: ArrayLike, mva: ArrayLike, kv: ArrayLike, system_ka: float
) -> Floats:
    """The symmetrical design current 1/(z_T + z_S).

    The system's impedance z_S is left out where the rated power or voltage is NaN.

    Parameters
    ----------
    impedance_percent : array_like
        z_T, the short-circuit impedance, %.
    mva : array_like
        Rated power, MVA.
    kv : array_like
        Rated high voltage, kV.
    system_ka : float
        The system's short-circuit current at the high-voltage terminals, kA.

    Returns
    -------
    ndarray
        Per unit of rated current.

    References
    ----------
    After IEC 60076-5.
    """
    system = possible("mva", mva) / (np.sqrt(3) * possible("kv", kv) * system_ka)
    return np.asarray(
        1 / (possible("impedance_percent", impedance_percent) / 100 + np.nan_to_num(system))
    )
