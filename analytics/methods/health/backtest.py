"""How well a curve fits and forecasts, beside two simple rivals."""

from dataclasses import dataclass

import numpy as np

from analytics.methods.arrays import Floats
from analytics.methods.health.markov_fit import AgeMeans


@dataclass(frozen=True)
class ChiSquare:
    """A χ² test of a curve against the means.

    Attributes
    ----------
    statistic : float
        χ².
    degrees_of_freedom : int
        The number of ages less one.
    critical : float
        The χ² that is exceeded by chance in 5 % of cases.

    References
    ----------
    Yahaya et al., Energies 10(11):1824, 2017, equation 14.
    """

    statistic: float
    degrees_of_freedom: int
    critical: float


def mape(predicted: Floats, computed: Floats) -> float | None:
    """The mean of |predicted − computed| / computed. An index of 0 is left out.

    Parameters
    ----------
    predicted, computed : ndarray
        The curve and the mean index at the same ages, %.

    Returns
    -------
    float or None
        %; None with no usable age.

    References
    ----------
    Yahaya et al., Energies 10(11):1824, 2017, equation 15.
    """
    usable = computed > 0
    if not usable.any():
        return None
    return float(100 * np.mean(np.abs(predicted - computed)[usable] / computed[usable]))


def chi_square(predicted: Floats, computed: Floats) -> ChiSquare | None:
    """χ² = Σ (predicted − computed)² / computed. An index of 0 is left out.

    Parameters
    ----------
    predicted, computed : ndarray
        The curve and the mean index at the same ages, %.

    Returns
    -------
    ChiSquare or None
        None with fewer than two usable ages.

    References
    ----------
    Yahaya et al., Energies 10(11):1824, 2017, equation 14.
    """
    from scipy.special import chdtri

    usable = computed > 0
    freedom = int(usable.sum()) - 1
    if freedom < 1:
        return None
    statistic = np.sum((predicted - computed)[usable] ** 2 / computed[usable])
    return ChiSquare(float(statistic), freedom, float(chdtri(freedom, 0.05)))


def straight_line(means: AgeMeans, years: int) -> Floats:
    """The least-squares line through the means, for ages 0 to `years`, kept within 0–100."""
    line = np.polyfit(means.age, means.hi, 1, w=np.sqrt(means.samples))
    return np.clip(np.polyval(line, np.arange(years + 1.0)), 0, 100)


def exponential(means: AgeMeans, years: int) -> Floats:
    """HI = a·e^(bt), by least squares on ln HI, for ages 0 to `years`, kept within 0–100."""
    line = np.polyfit(means.age, np.log(np.maximum(means.hi, 1)), 1, w=np.sqrt(means.samples))
    return np.asarray(np.exp(np.minimum(np.polyval(line, np.arange(years + 1.0)), np.log(100))))
