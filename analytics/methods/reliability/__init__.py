"""Life distributions, the gas-rate hazard, and the thermal ageing of paper."""

from analytics.methods.reliability import gas_hazard
from analytics.methods.reliability.ageing import ageing_rate, loss_of_life, steps_and_gaps
from analytics.methods.reliability.bayes import LifeDraws, Prior, posterior, shape_given_gas
from analytics.methods.reliability.lifetimes import KaplanMeier, Lifetimes, kaplan_meier
from analytics.methods.reliability.thermal import (
    COOLING,
    Cooling,
    Rating,
    Temperatures,
    temperatures,
)
from analytics.methods.reliability.weibull import (
    WeibullFit,
    cumulative_hazard,
    failure_chance,
    fit_weibull,
    hazard,
    life_quantile,
)

__all__ = [
    "COOLING",
    "Cooling",
    "KaplanMeier",
    "LifeDraws",
    "Lifetimes",
    "Prior",
    "Rating",
    "Temperatures",
    "WeibullFit",
    "ageing_rate",
    "cumulative_hazard",
    "failure_chance",
    "fit_weibull",
    "gas_hazard",
    "hazard",
    "kaplan_meier",
    "life_quantile",
    "loss_of_life",
    "posterior",
    "shape_given_gas",
    "steps_and_gaps",
    "temperatures",
]
