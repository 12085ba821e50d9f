"""A Weibull distribution for each gas over a fleet, and the classes cut from it.

After Liu et al., Energies 10(5):704, 2017, section 2. Concentrations are in ppm.
"""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from analytics.errors import CannotFitError
from analytics.methods.arrays import Floats
from analytics.methods.dga.gases import FAULT_GASES
from analytics.methods.reliability.weibull import cumulative_hazard, life_quantile

GASES = FAULT_GASES
# The paper's shares of units that are normal, at most attentive and at most abnormal (Table 2).
CONDITION_SHARES = (0.9546, 0.9899, 0.9993)
WARNING_SHARE = 0.18
MIN_DETECTED = 10


@dataclass(frozen=True)
class Weibull:
    scale: float
    shape: float

    def cdf(self, ppm: ArrayLike) -> Floats:
        return -np.expm1(-cumulative_hazard(ppm, self.shape, self.scale))

    def quantile(self, share: ArrayLike) -> Floats:
        """x = α(−ln(1 − F))^(1/β), equation 5."""
        return life_quantile(share, self.shape, self.scale)


# Recovered from Tables 3 and 4, whose last three rows carry the wrong gases. The hydrogen of
# Table 1 does not give them.
PUBLISHED_WEIBULLS: Mapping[str, Weibull] = {
    "h2": Weibull(18.263, 0.749),
    "ch4": Weibull(10.259, 1.060),
    "c2h6": Weibull(2.938, 0.793),
    "c2h4": Weibull(1.677, 0.808),
    "c2h2": Weibull(1.456, 0.889),
}


@dataclass(frozen=True)
class GasLimits:
    """For each gas: `knots`, shape (5, 5), are 0, x_I, x_II, x_III and x_M; `warning` is (5,)."""

    knots: Floats
    warning: Floats


def gas_limits(
    weibulls: Mapping[str, Weibull] = PUBLISHED_WEIBULLS,
    shares: tuple[float, ...] = CONDITION_SHARES,
    warning_share: float = WARNING_SHARE,
) -> GasLimits:
    """The class bounds and warning values that the distributions give."""
    quantiles = (0, *shares, (shares[-1] + 1) / 2)
    return GasLimits(
        np.array([weibulls[gas].quantile(quantiles) for gas in GASES]),
        np.array([weibulls[gas].quantile(1 - warning_share) for gas in GASES]),
    )


def fit_weibull(detected: Floats, below: Floats) -> Weibull:
    """Maximum likelihood from `detected` values and samples known only to lie under `below`."""
    from scipy.optimize import minimize

    if len(detected) < MIN_DETECTED:
        raise CannotFitError(
            f"a fit needs {MIN_DETECTED} readings above detection, and this gas has {len(detected)}"
        )
    logs, times = np.unique(np.log(detected), return_counts=True)
    if len(logs) < 3:
        raise CannotFitError("the readings are nearly all the same")
    limits, repeats = np.unique(np.log(below), return_counts=True)

    def misfit(point: Floats) -> float:
        shape, log_scale = np.exp(point[0]), point[1]
        z = shape * (logs - log_scale)
        under = np.log(-np.expm1(-np.exp(shape * (limits - log_scale))))
        return -float(times @ (point[0] + z - np.exp(z)) + repeats @ under) / len(detected)

    with np.errstate(over="ignore", divide="ignore"):
        best = minimize(
            misfit,
            [-np.log(logs.std()), logs.mean()],
            method="Nelder-Mead",
            options={"xatol": 1e-6, "fatol": 1e-10, "maxiter": 2000, "maxfev": 4000},
        )
    if not best.success:
        raise CannotFitError("no Weibull distribution fits the readings")
    return Weibull(float(np.exp(best.x[1])), float(np.exp(best.x[0])))
