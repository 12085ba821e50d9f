"""How well a curve fits and forecasts, beside two simple rivals."""

from dataclasses import dataclass

import numpy as np

from analytics.methods.arrays import Floats
from analytics.methods.health.markov_fit import AgeMeans


@dataclass(frozen=True)
class ChiSquare:
    """χ² = Σ (predicted − computed)² / computed, and its 5 % critical value (equation 14)."""

    statistic: float
    degrees_of_freedom: int
    critical: float


def mape(predicted: Floats, computed: Floats) -> float | None:
    """Mean of |predicted − computed| / computed in % (equation 15); an index of 0 is left out."""
    usable = computed > 0
    if not usable.any():
        return None
    return float(100 * np.mean(np.abs(predicted - computed)[usable] / computed[usable]))


def chi_square(predicted: Floats, computed: Floats) -> ChiSquare | None:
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
