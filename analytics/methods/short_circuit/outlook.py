"""When ageing paper will take the risk to Medium and to High."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from analytics.errors import CannotFitError
from analytics.methods.arrays import Floats
from analytics.methods.checks import possible
from analytics.methods.short_circuit.fuzzy import FuzzySystem

_SHORTEST_HISTORY_YEARS = 1.0
TOO_SHORT = (
    "A forecast needs two furan results, or two measured DPs, at least a year apart and with no "
    "oil treatment between them."
)
_DP_SCALE = np.arange(2000.0, 49.0, -1)


@dataclass(frozen=True)
class Ageing:
    """1/DP rises steadily with time.

    Attributes
    ----------
    dp : float
        The latest degree of polymerisation.
    rate : float
        The rise of 1/DP in a year.

    References
    ----------
    Ekenstam's law.
    """

    dp: float
    rate: float

    def starting_at(self, dp: float) -> "Ageing":
        """The same rate from another start.

        Parameters
        ----------
        dp : float
            Degree of polymerisation.

        Returns
        -------
        Ageing
            With that as the latest DP.
        """
        return Ageing(dp, self.rate)

    def dp_after(self, years: Floats) -> Floats:
        """The paper's DP at later times.

        Parameters
        ----------
        years : ndarray
            After the latest sample.

        Returns
        -------
        ndarray
            Degree of polymerisation.
        """
        return 1 / (1 / self.dp + self.rate * years)

    def years_to(self, dp: float) -> float:
        """The time until the paper falls to a DP.

        Parameters
        ----------
        dp : float
            Degree of polymerisation.

        Returns
        -------
        float
            Years; 0 if it is there already.
        """
        return max((1 / dp - 1 / self.dp) / self.rate, 0.0)


def fit_ageing(years: Floats, dp: Floats, series: ArrayLike = 0) -> Ageing:
    """The median slope of 1/DP between samples, which one odd sample cannot tilt.

    Parameters
    ----------
    years : ndarray
        Time of each sample, years, ascending.
    dp : ndarray
        Degree of polymerisation at each.
    series : array_like, optional
        A label for each sample. Only samples of one series are compared, because treating the oil
        takes furan out of it.

    Returns
    -------
    Ageing
        The line from the last sample on, so that it agrees with today's risk.

    Raises
    ------
    CannotFitError
        Without two samples of one series a year apart, or if they show no ageing.

    References
    ----------
    Ekenstam's law, with Theil and Sen's slope.
    """
    dp = possible("dp", dp, low=1)
    series = np.broadcast_to(series, years.shape)
    early, late = np.nonzero((years[:, None] < years) & (series[:, None] == series))
    if (years[late] - years[early]).max(initial=0) < _SHORTEST_HISTORY_YEARS:
        raise CannotFitError(TOO_SHORT)
    rate = float(np.median((1 / dp[late] - 1 / dp[early]) / (years[late] - years[early])))
    if rate <= 0:
        raise CannotFitError("The furan and DP results show no ageing, so no date can be given.")
    return Ageing(float(dp[-1]), rate)


def turning_dp(system: FuzzySystem, s_grades: Floats, grade: int) -> float | None:
    """The highest DP at which the risk has reached a grade.

    Parameters
    ----------
    system : FuzzySystem
        The fuzzy system.
    s_grades : ndarray
        The three memberships of S.
    grade : int
        A position in `GRADES`.

    Returns
    -------
    float or None
        A whole DP from 50 to 2000, or None if none makes it so.

    References
    ----------
    Ours, on the system of Flores, Mombello, Jardini and Rattá, 2009.
    """
    reached = system.grade(system.risk(_DP_SCALE, s_grades).middle) >= grade
    return float(_DP_SCALE[reached.argmax()]) if reached.any() else None
