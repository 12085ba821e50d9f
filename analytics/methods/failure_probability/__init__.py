"""Failure probability from dissolved gases, after Liu et al. (Energies 10(5):704, 2017)."""

from analytics.methods.failure_probability.classifiers import (
    CLASSIFIERS,
    Classifiers,
    cross_validate,
    train,
)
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
    "CLASSIFIERS",
    "GASES",
    "MODES",
    "MODE_OF_FAULT",
    "PUBLISHED_WEIBULLS",
    "CaseCounts",
    "Classifiers",
    "FailureModel",
    "GasLimits",
    "Weibull",
    "build_model",
    "count_cases",
    "cross_validate",
    "equipment_probability",
    "fit_weibull",
    "gas_limits",
    "train",
]
