"""When ageing paper will take the risk to Medium and to High."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from analytics.errors import CannotFitError
from analytics.methods.arrays import Floats
from analytics.methods.short_circuit.fuzzy import FuzzySystem

_SHORTEST_HISTORY_YEARS = 1.0
TOO_SHORT = (
    "A forecast needs two furan results, or two measured DPs, at least a year apart and with no "
    "oil treatment between them."
)
_DP_SCALE = np.arange(2000.0, 49.0, -1)


@dataclass(frozen=True)
class Ageing:
    """1/DP rises steadily with time (Ekenstam's law), from the latest DP on."""

    dp: float
    rate: float
    """The rise of 1/DP in a year."""

    def starting_at(self, dp: float) -> "Ageing":
        return Ageing(dp, self.rate)

    def dp_after(self, years: Floats) -> Floats:
        return 1 / (1 / self.dp + self.rate * years)

    def years_to(self, dp: float) -> float:
        """0 if the paper is there already."""
        return max((1 / dp - 1 / self.dp) / self.rate, 0.0)


def fit_ageing(years: Floats, dp: Floats, series: ArrayLike = 0) -> Ageing:
    """The median slope of 1/DP between samples (Theil and Sen), which one odd sample cannot tilt.

    `years` ascend. Only samples of one `series` are compared, because treating the oil takes furan
    out of it. The line starts at the last sample, so it agrees with today's risk.
    """
    series = np.broadcast_to(series, years.shape)
    early, late = np.nonzero((years[:, None] < years) & (series[:, None] == series))
    if (years[late] - years[early]).max(initial=0) < _SHORTEST_HISTORY_YEARS:
        raise CannotFitError(TOO_SHORT)
    rate = float(np.median((1 / dp[late] - 1 / dp[early]) / (years[late] - years[early])))
    if rate <= 0:
        raise CannotFitError("The furan and DP results show no ageing, so no date can be given.")
    return Ageing(float(dp[-1]), rate)


def turning_dp(system: FuzzySystem, s_grades: Floats, grade: int) -> float | None:
    """The highest DP at which the risk is at least `grade`, or None if no DP makes it so."""
    reached = system.grade(system.risk(_DP_SCALE, s_grades).middle) >= grade
    return float(_DP_SCALE[reached.argmax()]) if reached.any() else None
