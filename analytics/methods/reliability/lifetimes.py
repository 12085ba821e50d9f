"""Lifetimes with censoring and left truncation, and their Kaplan–Meier curve."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from analytics.errors import CannotFitError
from analytics.methods.arrays import Flags, Floats

Z_90 = 1.6448536269514722  # every band here holds 90 %


@dataclass(frozen=True)
class Lifetimes:
    """How long units were watched, and how that ended. Make one with `Lifetimes.of`.

    Attributes
    ----------
    time : ndarray
        Age at failure or when last seen, years.
    failed : ndarray of bool
        False for a unit that still worked then (right-censored).
    entry : ndarray
        Age when first watched, years (left-truncated).

    References
    ----------
    KTH thesis on transformer lifetime and dissolved gas analysis, section 5.2.
    """

    time: Floats
    failed: Flags
    entry: Floats

    @classmethod
    def of(
        cls, time: ArrayLike, failed: ArrayLike | None = None, entry: ArrayLike | None = None
    ) -> Self:
        """Check and wrap.

        Parameters
        ----------
        time : array_like
            Age at failure or when last seen, years.
        failed : array_like, optional
            By default every unit failed.
        entry : array_like, optional
            Age when first watched, years. By default, and where it is NaN, 0.

        Returns
        -------
        Lifetimes
            The same values as arrays.

        Raises
        ------
        CannotFitError
            Names the first row that is impossible.
        """
        end = np.asarray(time, dtype=float)
        event = np.ones(end.shape, bool) if failed is None else np.asarray(failed, dtype=bool)
        start = np.zeros(end.shape) if entry is None else np.nan_to_num(np.asarray(entry, float))
        for cause, rows in impossible(end, event, start).items():
            if rows.any():
                row = int(rows.argmax())
                ages = f"time {end[row]:g}, entry {start[row]:g}"
                raise CannotFitError(f"Lifetime {row + 1}: {cause} ({ages}).")
        return cls(end, event, start)

    @property
    def failures(self) -> int:
        return int(self.failed.sum())

    @property
    def exposure(self) -> float:
        """Unit-years watched."""
        return float((self.time - self.entry).sum())

    def __len__(self) -> int:
        return len(self.time)


def impossible(time: Floats, failed: Flags, entry: Floats) -> dict[str, Flags]:
    """The rows that no life model can take, by cause."""
    return {
        "the age is missing or negative": ~np.isfinite(time) | (time < 0) | (entry < 0),
        "the age when first seen is above the age at failure or last seen": entry > time,
        "a failure at age 0 has no Weibull likelihood; give its age as a fraction of a year": (
            failed & (time == 0)
        ),
    }


@dataclass(frozen=True)
class KaplanMeier:
    """Survival just after each failure age, with a pointwise 90 % band.

    Attributes
    ----------
    age : ndarray
        The distinct ages at failure, years.
    survival, low, high : ndarray
        The share surviving and its band, 0 to 1.
    at_risk : ndarray
        Units watched just before that age.

    References
    ----------
    Kaplan and Meier's estimate, with Greenwood's variance.
    """

    age: Floats
    survival: Floats
    low: Floats
    high: Floats
    at_risk: Floats


def kaplan_meier(lives: Lifetimes) -> KaplanMeier:
    """The product-limit estimate; a unit is at risk on (entry, time].

    The band is Greenwood's variance on the log(−log) scale. Under left truncation the curve is
    survival given survival to the youngest age watched.

    Parameters
    ----------
    lives : Lifetimes
        The record, in years.

    Returns
    -------
    KaplanMeier
        The curve, with a pointwise 90 % band.

    References
    ----------
    Kaplan and Meier's estimate, with Greenwood's variance.
    """
    watched = lives.time > lives.entry
    time, entry = lives.time[watched], lives.entry[watched]
    age, deaths = np.unique(time[lives.failed[watched]], return_counts=True)
    at_risk = np.searchsorted(np.sort(entry), age) - np.searchsorted(np.sort(time), age)
    survival = np.cumprod(1 - deaths / at_risk)
    with np.errstate(divide="ignore", invalid="ignore"):
        greenwood = np.cumsum(deaths / (at_risk * (at_risk - deaths)))
        spread = np.exp(np.nan_to_num(Z_90 * np.sqrt(greenwood) / -np.log(survival)))
    return KaplanMeier(
        age, survival, survival**spread, survival ** (1 / spread), at_risk.astype(float)
    )
