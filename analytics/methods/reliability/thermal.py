"""Top-oil and hot-spot temperature from load and ambient, after IEC 60076-7."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from analytics.methods.arrays import Floats

Scheme = Literal["difference", "exponential"]


@dataclass(frozen=True)
class Cooling:
    """The standard's constants for a kind of cooling. Time constants are in minutes."""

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


@dataclass(frozen=True)
class Rating:
    """Rises at rated load in K (the hot spot's over top oil), and load over no-load loss."""

    cooling: Cooling
    top_oil_rise: float
    hot_spot_rise: float
    loss_ratio: float
    restricted_flow: bool = False


@dataclass(frozen=True)
class Temperatures:
    """In °C, at the end of each step."""

    top_oil: Floats
    hot_spot: Floats


def scheme_for(steps: Floats, cooling: Cooling) -> Scheme:
    """The difference equations hold only for steps up to half the winding's time constant."""
    longest = steps[np.isfinite(steps)].max(initial=0)
    return "difference" if longest <= cooling.winding_minutes / 2 else "exponential"


def temperatures(
    steps: Floats, load: Floats, ambient: Floats, rating: Rating, scheme: Scheme | None = None
) -> Temperatures:
    """Run the model over steps in minutes, with load in pu and ambient in °C held over each step.

    The first step, and any infinite one, starts from the steady state of its own load. The
    "difference" scheme is the standard's; "exponential" is exact for a held load at any step.
    """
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
