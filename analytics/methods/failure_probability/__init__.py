"""Failure probability from dissolved gases, after Liu et al. (Energies 10(5):704, 2017)."""

from analytics.methods.failure_probability.limits import (
    GASES,
    PUBLISHED_WEIBULLS,
    GasLimits,
    Weibull,
    fit_weibull,
    gas_limits,
)
from analytics.methods.failure_probability.model import (
    MODE_OF_FAULT,
    MODES,
    CaseCounts,
    FailureModel,
    build_model,
    count_cases,
    equipment_probability,
)

__all__ = [
    "GASES",
    "MODES",
    "MODE_OF_FAULT",
    "PUBLISHED_WEIBULLS",
    "CaseCounts",
    "FailureModel",
    "GasLimits",
    "Weibull",
    "build_model",
    "count_cases",
    "equipment_probability",
    "fit_weibull",
    "gas_limits",
]
