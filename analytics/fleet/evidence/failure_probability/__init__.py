"""Failure probability from dissolved gases (Liu et al. 2017), for a fleet."""

from analytics.fleet.evidence.failure_probability import comparison
from analytics.fleet.evidence.failure_probability.distributions import gas_spreads
from analytics.fleet.evidence.failure_probability.model import (
    SOURCES,
    fleet_model,
    latest_probabilities,
    own_limits,
    probability_history,
)
from analytics.fleet.evidence.failure_probability.settings import FailureSettings
from analytics.methods.failure_probability import GASES, MODES, PUBLISHED_WEIBULLS, gas_limits
from analytics.methods.failure_probability.classifiers import FOLDS, MIN_CASES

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
