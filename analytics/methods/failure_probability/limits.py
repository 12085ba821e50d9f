"""A Weibull distribution for each gas over a fleet, and the classes cut from it.

After Liu et al., Energies 10(5):704, 2017, section 2. Concentrations are in ppm.
"""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from analytics.errors import CannotFitError
from analytics.methods.arrays import Floats
from analytics.methods.checks import possible
from analytics.methods.dga.gases import FAULT_GASES
from analytics.methods.reliability.weibull import cumulative_hazard, life_quantile

GASES = FAULT_GASES
"""The order of the gases in every array: h2, ch4, c2h6, c2h4, c2h2."""
# The paper's shares of units that are normal, at most attentive and at most abnormal (Table 2).
CONDITION_SHARES = (0.9546, 0.9899, 0.9993)
WARNING_SHARE = 0.18
MIN_DETECTED = 10


@dataclass(frozen=True)
class Weibull:
    """The distribution of one gas over a fleet.

    Attributes
    ----------
    scale : float
        α, ppm.
    shape : float
        β.

    References
    ----------
    Liu et al., Energies 10(5):704, 2017, section 2.
    """

    scale: float
    shape: float

    def cdf(self, ppm: ArrayLike) -> Floats:
        """F(x) = 1 − exp(−(x/α)^β).

        Parameters
        ----------
        ppm : array_like
            Concentration, ppm.

        Returns
        -------
        ndarray
            The share of samples at or below it, 0 to 1.
        """
        return -np.expm1(-cumulative_hazard(ppm, self.shape, self.scale))

    def quantile(self, share: ArrayLike) -> Floats:
        """x = α(−ln(1 − F))^(1/β), equation 5.

        Parameters
        ----------
        share : array_like
            F, 0 to 1.

        Returns
        -------
        ndarray
            Concentration, ppm.
        """
        return life_quantile(share, self.shape, self.scale)


# The last three rows of Tables 3 and 4 carry the wrong gases, and Table 1's hydrogen does not
# give them.
PUBLISHED_WEIBULLS: Mapping[str, Weibull] = {
    "h2": Weibull(18.263, 0.749),
    "ch4": Weibull(10.259, 1.060),
    "c2h6": Weibull(2.938, 0.793),
    "c2h4": Weibull(1.677, 0.808),
    "c2h2": Weibull(1.456, 0.889),
}
"""Each gas's `Weibull`, recovered from the paper's Tables 3 and 4."""


@dataclass(frozen=True)
class GasLimits:
    """The bounds of the four classes of each gas of `GASES`, and its warning value.

    Attributes
    ----------
    knots : ndarray
        0, x_I, x_II, x_III and x_M in ppm, shape (5 gases, 5).
    warning : ndarray
        ppm, shape (5,).

    References
    ----------
    Liu et al., Energies 10(5):704, 2017, Tables 3 and 4.
    """

    knots: Floats
    warning: Floats


def gas_limits(
    weibulls: Mapping[str, Weibull] = PUBLISHED_WEIBULLS,
    shares: tuple[float, ...] = CONDITION_SHARES,
    warning_share: float = WARNING_SHARE,
) -> GasLimits:
    """The class bounds and warning values that the distributions give.

    Parameters
    ----------
    weibulls : dict, optional
        A `Weibull` for each of `GASES`. The default is recovered from the paper's tables.
    shares : tuple, optional
        Of units that are normal, at most attentive and at most abnormal (the paper's Table 2).
    warning_share : float, optional
        Of samples above the warning value. The default is the paper's.

    Returns
    -------
    GasLimits
        In ppm.

    References
    ----------
    Liu et al., Energies 10(5):704, 2017, section 2.

    Examples
    --------
    >>> gas_limits().warning.round(1).tolist()
    [37.5, 17.1, 5.8, 3.3, 2.7]
    """
    quantiles = (0, *shares, (shares[-1] + 1) / 2)
    return GasLimits(
        np.array([weibulls[gas].quantile(quantiles) for gas in GASES]),
        np.array([weibulls[gas].quantile(1 - warning_share) for gas in GASES]),
    )


def fit_weibull(detected: Floats, below: Floats) -> Weibull:
    """Fit one gas by maximum likelihood, with values below detection left-censored.

    Parameters
    ----------
    detected : ndarray
        Measured concentrations above 0, ppm.
    below : ndarray
        The detection limit of each sample in which the gas was not found, ppm.

    Returns
    -------
    Weibull
        The distribution.

    Raises
    ------
    CannotFitError
        With fewer than ten detected values, or nearly equal ones.

    References
    ----------
    Liu et al., Energies 10(5):704, 2017, section 2; the censoring is ours.
    """
    from scipy.optimize import minimize

    detected, below = possible("detected", detected), possible("below", below)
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
