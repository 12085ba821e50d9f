"""Failure probability from dissolved gases (Liu et al. 2017), for a fleet."""

from typing import TYPE_CHECKING

from analytics import late
from analytics.fleet.evidence.failure_probability.settings import FailureSettings

if TYPE_CHECKING:
    from analytics.fleet.evidence.failure_probability import comparison
    from analytics.fleet.evidence.failure_probability.distributions import gas_spreads
    from analytics.fleet.evidence.failure_probability.model import (
        SOURCES,
        fleet_model,
        latest_probabilities,
        own_limits,
        probability_history,
    )
    from analytics.methods.failure_probability import GASES, MODES, PUBLISHED_WEIBULLS, gas_limits
    from analytics.methods.failure_probability.classifiers import FOLDS, MIN_CASES
else:
    __getattr__ = late.names_of(__name__)

SECTIONS = (FailureSettings,)


__all__ = [
    "FOLDS",
    "GASES",
    "MIN_CASES",
    "MODES",
    "PUBLISHED_WEIBULLS",
    "SECTIONS",
    "SOURCES",
    "FailureSettings",
    "comparison",
    "fleet_model",
    "gas_limits",
    "gas_spreads",
    "latest_probabilities",
    "own_limits",
    "probability_history",
]
