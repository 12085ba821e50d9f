"""Top-oil and hot-spot temperature from load and ambient, after IEC 60076-7."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from analytics.methods.arrays import Floats
from analytics.methods.checks import ABSOLUTE_ZERO, possible

Scheme = Literal["difference", "exponential"]


@dataclass(frozen=True)
class Cooling:
    """The constants of a kind of cooling; `COOLING` holds the standard's.

    Attributes
    ----------
    oil_exponent, winding_exponent : float
        x and y.
    k11, k21, k22 : float
        The thermal model's constants, without unit.
    oil_minutes, winding_minutes : float
        The time constants τo and τw, minutes.
    k21_restricted : float, optional
        k21 where the oil flow is restricted, if that differs.

    References
    ----------
    After IEC 60076-7, 2005 and 2018.
    """

    oil_exponent: float
    winding_exponent: float
    k11: float
    k21: float
    k22: float
    oil_minutes: float
    winding_minutes: float
    k21_restricted: float | None = None


COOLING = {
    "distribution ONAN": Cooling(0.8, 1.6, 1, 1, 2, 180, 4),
    "ONAN": Cooling(0.8, 1.3, 0.5, 2, 2, 210, 10, k21_restricted=3),
    "ONAF": Cooling(0.8, 1.3, 0.5, 2, 2, 150, 7, k21_restricted=3),
    "OF": Cooling(1, 1.3, 1, 1.3, 1, 90, 7, k21_restricted=1.45),
    "OD": Cooling(1, 2, 1, 1, 1, 90, 7),
}
"""A `Cooling` for distribution ONAN, ONAN, ONAF, OF and OD, after IEC 60076-7."""


@dataclass(frozen=True)
class Rating:
    """A transformer's thermal data.

    Attributes
    ----------
    cooling : Cooling
        Such as `COOLING["ONAF"]`.
    top_oil_rise : float
        Top oil over ambient at rated load, K.
    hot_spot_rise : float
        Hot spot over top oil at rated load, K.
    loss_ratio : float
        R, load loss over no-load loss at rated load.
    restricted_flow : bool, optional
        Whether the oil flow through the winding is restricted.

    References
    ----------
    After IEC 60076-7.
    """

    cooling: Cooling
    top_oil_rise: float
    hot_spot_rise: float
    loss_ratio: float
    restricted_flow: bool = False


@dataclass(frozen=True)
class Temperatures:
    """The temperatures at the end of each step.

    Attributes
    ----------
    top_oil, hot_spot : ndarray
        °C.

    References
    ----------
    After IEC 60076-7.
    """

    top_oil: Floats
    hot_spot: Floats


def scheme_for(steps: Floats, cooling: Cooling) -> Scheme:
    """The difference equations hold only for steps up to half the winding's time constant."""
    longest = steps[np.isfinite(steps)].max(initial=0)
    return "difference" if longest <= cooling.winding_minutes / 2 else "exponential"


def temperatures(
    steps: Floats, load: Floats, ambient: Floats, rating: Rating, scheme: Scheme | None = None
) -> Temperatures:
    """Top-oil and hot-spot temperature under a load and an ambient that are held over each step.

    Parameters
    ----------
    steps : ndarray
        Length of each step, minutes. The first step, and any infinite one, starts from the steady
        state of its own load.
    load : ndarray
        Per unit of rated current.
    ambient : ndarray
        °C.
    rating : Rating
        The transformer's thermal data.
    scheme : Scheme, optional
        "difference" is the standard's; "exponential" is exact for a held load at any step. The
        default is the first while no step exceeds half the winding's time constant.

    Returns
    -------
    Temperatures
        One value a step, °C.

    References
    ----------
    After IEC 60076-7.

    Examples
    --------
    The step of load in Annex E: 30 minutes at 1.4 pu, between long spells at 0.8 pu.

    >>> rating = Rating(COOLING["OF"], top_oil_rise=56, hot_spot_rise=22, loss_ratio=6)
    >>> minutes, load = np.array([np.inf, 30, 1410]), np.array([0.8, 1.4, 0.8])
    >>> temperatures(minutes, load, np.full(3, 20), rating).hot_spot[1:].round(1).tolist()
    [114.2, 75.2]
    """
    load, ambient = possible("load", load), possible("ambient", ambient, ABSOLUTE_ZERO)
    c = rating.cooling
    scheme = scheme or scheme_for(steps, c)
    k21 = c.k21_restricted if rating.restricted_flow and c.k21_restricted else c.k21
    losses = (1 + rating.loss_ratio * load**2) / (1 + rating.loss_ratio)
    oil_target = ambient + rating.top_oil_rise * losses**c.oil_exponent
    gradient = rating.hot_spot_rise * load**c.winding_exponent

    top_oil = _lag(oil_target, steps / (c.k11 * c.oil_minutes), scheme)
    winding = _lag(k21 * gradient, steps / (c.k22 * c.winding_minutes), scheme)
    oil_flow = _lag((k21 - 1) * gradient, steps / (c.oil_minutes / c.k22), scheme)
    return Temperatures(top_oil, top_oil + winding - oil_flow)


def _lag(target: Floats, relative_step: Floats, scheme: Scheme) -> Floats:
    """x[n] = x[n−1] + gain[n]·(target[n] − x[n−1]).

    With uneven steps this is no fixed filter, but it is a bidiagonal system, which BLAS solves
    in one pass.
    """
    from scipy.linalg.blas import dtbsv

    if not len(target):
        return target
    gain = np.minimum(relative_step, 1) if scheme == "difference" else -np.expm1(-relative_step)
    gain[0] = 1
    bands = np.ones((2, len(target)), order="F")
    bands[1, :-1] = gain[1:] - 1
    return np.asarray(dtbsv(1, bands, gain * target, lower=1, diag=1), dtype=float)
