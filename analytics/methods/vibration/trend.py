"""Remaining life from the exponential decay of h: ln(1 − h) is a straight line in time.

Hu et al. (section 3.3) extend an exponential to h = 0 and give no formula; this form is ours.
"""

from dataclasses import dataclass

import numpy as np
import scipy

from analytics.methods.arrays import Flags, Floats, Integers
from analytics.methods.times import DAYS_A_YEAR

CONFIDENCE = 0.90
MIN_SPAN = 30 / DAYS_A_YEAR
"""Years. Surveys closer together than this show scatter, not ageing."""

_FLOOR = 1e-9  # of 1 − h, so that its logarithm exists
_LEVEL_SLOPE = 1e-9


@dataclass(frozen=True)
class Trends:
    """One least-squares line of ln(1 − h) for each unit. Time is in years after its last survey.

    Attributes
    ----------
    surveys : ndarray of int
        Number of surveys.
    centre : ndarray
        Their mean time, years.
    level : ndarray
        The line at `centre`.
    slope : ndarray
        Per year; NaN where the surveys span less than 30 days.
    spread : ndarray
        The sum of squares of time about `centre`, years².
    margin : ndarray
        The t quantile for 90 % times the residual standard deviation; NaN with two surveys.

    References
    ----------
    The form is ours; the approach is that of Hu, Wang, Youn, Lee and Yoon, statistical health grade
    system, section 3.3.
    """

    surveys: Integers
    centre: Floats
    level: Floats
    slope: Floats
    spread: Floats
    margin: Floats

    @property
    def rising(self) -> Flags:
        return self.slope > _LEVEL_SLOPE

    @property
    def clear(self) -> Flags:
        """The rise stands out from the scatter."""
        return self.rising & (self.slope**2 * self.spread > self.margin**2)

    def health(self, unit: int, years: Floats) -> tuple[Floats, Floats, Floats]:
        """One unit's trend of h.

        Parameters
        ----------
        unit : int
            Its number.
        years : ndarray
            After its last survey.

        Returns
        -------
        middle, low, high : ndarray
            h and its 90 % confidence band, 0 to 1.
        """
        offset = years - self.centre[unit]
        line = self.level[unit] + self.slope[unit] * offset
        half = self.margin[unit] * np.sqrt(1 / self.surveys[unit] + offset**2 / self.spread[unit])
        middle, low, high = (-np.expm1(np.minimum(y, 0)) for y in (line, line + half, line - half))
        return middle, low, high

    def years_to(self, h: float) -> tuple[Floats, Floats, Floats]:
        """When each trend reaches `h`.

        The limits are where the confidence band crosses (Fieller's interval). The latest is
        infinite where the rise may be scatter. All are NaN without a rising trend, and the
        limits are NaN with two surveys.

        Parameters
        ----------
        h : float
            0 for the end of life, or the limit of a grade.

        Returns
        -------
        estimate, earliest, latest : ndarray
            Years after the last survey.
        """
        slope = np.where(self.rising, self.slope, np.nan)
        gap = np.log1p(-h) - self.level
        with np.errstate(divide="ignore", invalid="ignore"):
            of_slope, of_level = self.margin**2 / self.spread, self.margin**2 / self.surveys
            root = np.sqrt(np.maximum(of_slope * gap**2 + of_level * (slope**2 - of_slope), 0))
            earliest = self.centre + (gap**2 - of_level) / (slope * gap + root)
            latest = self.centre + (slope * gap + root) / (slope**2 - of_slope)
            reached = np.sqrt(of_level + of_slope * self.centre**2) >= gap + slope * self.centre
        earliest = np.where(reached, 0, earliest)
        latest = np.where(slope**2 <= of_slope, np.inf, latest)
        estimate = self.centre + gap / slope
        return np.maximum(estimate, 0), np.maximum(earliest, 0), np.maximum(latest, 0)


def fit_trends(unit: Integers, years: Floats, h: Floats, units: int) -> Trends:
    """Fit the trend of every unit at once.

    Parameters
    ----------
    unit : ndarray of int
        The unit of each survey, numbered from 0.
    years : ndarray
        Time of each survey: 0 at the unit's last, negative before.
    h : ndarray
        Health condition at each survey, 0 to 1.
    units : int
        Number of units.

    Returns
    -------
    Trends
        One line a unit.

    References
    ----------
    The form is ours; the approach is that of Hu, Wang, Youn, Lee and Yoon, statistical health grade
    system, section 3.3.
    """

    def total(values: Floats) -> Floats:
        return np.bincount(unit, values, units).astype(float)

    surveys = np.bincount(unit, minlength=units)
    y = np.log(np.maximum(1 - h, _FLOOR))
    span = np.zeros(units)
    np.maximum.at(span, unit, -years)
    with np.errstate(divide="ignore", invalid="ignore"):
        centre, level = total(years) / surveys, total(y) / surveys
        dt, dy = years - centre[unit], y - level[unit]
        spread = total(dt * dt)
        slope = np.where(span >= MIN_SPAN, total(dt * dy) / spread, np.nan)
        freedom = np.where(surveys > 2, surveys - 2, np.nan)
        scatter = np.sqrt(total((dy - slope[unit] * dt) ** 2) / freedom)
    distinct, position = np.unique(freedom, return_inverse=True)
    student = scipy.special.stdtrit(distinct, (1 + CONFIDENCE) / 2) if units else distinct
    margin = student[position] * scatter
    return Trends(surveys, centre, level, slope, spread, margin)
