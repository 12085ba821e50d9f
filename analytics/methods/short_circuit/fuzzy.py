"""The interval type-2 fuzzy system that turns DP and S into a risk on 0 to 10.

Rules and inference are those of Flores et al. (2009), Table 2 and section 4. The sets are ours.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from analytics.methods.arrays import Floats, Integers
from analytics.methods.checks import possible

Trapezoid = tuple[float, float, float, float]
Grade = Literal["Low", "Medium", "High"]
GRADES: tuple[Grade, ...] = ("Low", "Medium", "High")
"""Low, Medium and High."""
PAPER_STATES = ("Unacceptable", "Questionable", "Acceptable")

_SCALE = np.linspace(0, 10, 2001)
_DP_STEPS = 9


def membership(x: ArrayLike, corners: Trapezoid) -> Floats:
    """A trapezoid that rises from its first corner to its second and falls from third to fourth."""
    values, (a, b, c, d) = np.asarray(x, dtype=float), corners
    rising = (values - a) / (b - a) if b > a else values >= a
    falling = (d - values) / (d - c) if d > c else values <= d
    return np.asarray(np.clip(np.minimum(rising, falling), 0, 1), dtype=float)


def type_reduce(left: Floats, right: Floats, lower: Floats, upper: Floats) -> tuple[Floats, Floats]:
    """The least and greatest weighted mean of the intervals [left, right] (Karnik and Mendel).

    Each weight lies between `lower` and `upper` (last axis). Karnik and Mendel showed that either
    extreme switches once from one bound to the other; here every switch point is tried at once.
    """
    if lower is upper:
        total = lower.sum(axis=-1)
        return lower @ left / total, lower @ right / total
    return _least_mean(left, lower, upper), -_least_mean(-right, lower, upper)


def _least_mean(points: Floats, lower: Floats, upper: Floats) -> Floats:
    order = np.argsort(points)
    points, lower, extra = points[order], lower[..., order], (upper - lower)[..., order]
    moment = (lower @ points)[..., None] + (extra * points).cumsum(axis=-1)
    weight = lower.sum(axis=-1, keepdims=True) + extra.cumsum(axis=-1)
    means = np.divide(moment, weight, out=np.full_like(moment, np.inf), where=weight > 0)
    return np.asarray(means.min(axis=-1))


@dataclass(frozen=True)
class Risk:
    """The risk of failure under external short circuits.

    Attributes
    ----------
    low, middle, high : ndarray
        The interval and the value, on 0 to 10.

    References
    ----------
    Flores, Mombello, Jardini and Rattá, 2009, section 4.
    """

    low: Floats
    middle: Floats
    high: Floats


@dataclass(frozen=True)
class FuzzySystem:
    """The interval type-2 system from DP and S to risk. A set is the four corners of a trapezoid.

    Attributes
    ----------
    dp_sets : tuple, optional
        Unacceptable, Questionable and Acceptable paper, in DP.
    upper_sets, lower_sets : tuple, optional
        Low, Medium and High risk, on 0 to 10.
    rules : tuple, optional
        The position in `GRADES` of each rule's risk. DP runs fastest, then S.

    References
    ----------
    Flores, Mombello, Jardini and Rattá, 2009, Table 2 and section 4. The sets are ours.

    Examples
    --------
    The paper's one result, to which Medium is calibrated: DP 500, and S wholly Low.

    >>> round(float(FuzzySystem().risk(500, np.array([1.0, 0, 0])).middle), 2)
    4.39
    """

    dp_sets: tuple[Trapezoid, ...] = (
        (0, 0, 400, 500),
        (400, 500, 550, 650),
        (550, 650, np.inf, np.inf),
    )
    upper_sets: tuple[Trapezoid, ...] = (
        (0, 0, 1.5, 4),
        (1.8944, 4.3944, 4.3944, 6.8944),
        (5, 7.5, 10, 10),
    )
    lower_sets: tuple[Trapezoid, ...] = (
        (0, 0, 1, 3),
        (2.8944, 4.3944, 4.3944, 5.8944),
        (6, 8, 10, 10),
    )
    rules: tuple[int, ...] = (1, 1, 0, 2, 1, 0, 2, 1, 0)

    @cached_property
    def footprints(self) -> tuple[Floats, Floats]:
        """The lower and the upper sets of risk, sampled from 0 to 10."""
        lower, upper = (
            np.array([membership(_SCALE, corners) for corners in sets])
            for sets in (self.lower_sets, self.upper_sets)
        )
        return lower, upper

    @cached_property
    def centroids(self) -> Floats:
        """The centroid interval of each set of risk, shaped (grades, 2)."""
        return np.stack(type_reduce(_SCALE, _SCALE, *self.footprints), axis=-1)

    def paper_grades(self, dp: ArrayLike) -> Floats:
        """The memberships of the paper.

        Parameters
        ----------
        dp : array_like
            Degree of polymerisation.

        Returns
        -------
        ndarray
            Unacceptable, Questionable and Acceptable on the last axis, 0 to 1.
        """
        dp = possible("dp", dp)
        return np.stack([membership(dp, corners) for corners in self.dp_sets], axis=-1)

    def firing(self, dp: ArrayLike, s_grades: Floats) -> Floats:
        """The strength of the nine rules, by product inference.

        Parameters
        ----------
        dp : array_like
            Degree of polymerisation.
        s_grades : ndarray
            The memberships of S on the last axis, from `Regions.at`.

        Returns
        -------
        ndarray
            The rules on the last axis, 0 to 1.
        """
        strength = s_grades[..., :, None] * self.paper_grades(dp)[..., None, :]
        return strength.reshape(*strength.shape[:-2], 9)

    def risk(self, dp: ArrayLike, s_grades: Floats) -> Risk:
        """The risk, by centre-of-sets type reduction (Karnik and Mendel).

        Parameters
        ----------
        dp : array_like
            Degree of polymerisation.
        s_grades : ndarray
            The memberships of S on the last axis, from `Regions.at`.

        Returns
        -------
        Risk
            The interval and its midpoint, 0 to 10.
        """
        strength = self.firing(dp, s_grades)
        left, right = self.centroids[list(self.rules)].T
        low, high = type_reduce(left, right, strength, strength)
        return Risk(low, (low + high) / 2, high)

    def risk_over(
        self, dp: ArrayLike, dp_low: ArrayLike, dp_high: ArrayLike, s_grades: Floats
    ) -> Risk:
        """The risk where DP is uncertain.

        Parameters
        ----------
        dp, dp_low, dp_high : array_like
            Degree of polymerisation, and its range.
        s_grades : ndarray
            The memberships of S on the last axis, from `Regions.at`.

        Returns
        -------
        Risk
            The risk at `dp`, in an interval that covers the whole range; 0 to 10.
        """
        best = self.risk(dp, s_grades)
        ends = np.asarray(dp_low, dtype=float), np.asarray(dp_high, dtype=float)
        spread = self.risk(np.linspace(*ends, _DP_STEPS), s_grades)
        low, high = spread.low.min(axis=0), spread.high.max(axis=0)
        return Risk(np.fmin(best.low, low), best.middle, np.fmax(best.high, high))

    def range_over_s(
        self, dp: ArrayLike, dp_low: ArrayLike, dp_high: ArrayLike
    ) -> tuple[Floats, Floats]:
        """The ends of the risk's interval over every S, for a unit whose currents are unknown.

        Parameters
        ----------
        dp, dp_low, dp_high : array_like
            Degree of polymerisation, and its range.

        Returns
        -------
        low, high : ndarray
            0 to 10.
        """
        risks = [self.risk_over(dp, dp_low, dp_high, s_grades) for s_grades in np.eye(3)[[0, 2]]]
        return np.minimum(risks[0].low, risks[1].low), np.maximum(risks[0].high, risks[1].high)

    def type_1_risk(self, dp: ArrayLike, s_grades: Floats) -> Floats:
        """The same rules with each set of risk shrunk to the middle of its footprint.

        Parameters
        ----------
        dp : array_like
            Degree of polymerisation.
        s_grades : ndarray
            The memberships of S on the last axis, from `Regions.at`.

        Returns
        -------
        ndarray
            0 to 10.
        """
        middle = np.mean(self.footprints, axis=0)
        centres = (middle @ _SCALE / middle.sum(axis=1))[list(self.rules)]
        strength = self.firing(dp, s_grades)
        return np.asarray(strength @ centres / strength.sum(axis=-1))

    @cached_property
    def borders(self) -> Floats:
        """The risks at which the nearest centroid changes: to Medium, and to High."""
        centres = self.centroids.mean(axis=1)
        return np.asarray((centres[:-1] + centres[1:]) / 2)

    def grade(self, risk: ArrayLike) -> Integers:
        """The grade whose centroid is nearest; a tie goes to the higher.

        Parameters
        ----------
        risk : array_like
            0 to 10.

        Returns
        -------
        ndarray of int
            A position in `GRADES`.
        """
        return np.asarray(np.searchsorted(self.borders - 1e-9, risk, side="right"))
