"""The health index from oil tests, the paper's DP, and the Markov forecast of a fleet's health."""

from analytics.methods.health.furan import DP_FORMULAS, dp_from_furan
from analytics.methods.health.index import Scoring, condition_state, health_index, score_tests
from analytics.methods.health.scheme import CONDITIONS, DEFAULT_SCHEME, Scheme

__all__ = [
    "CONDITIONS",
    "DEFAULT_SCHEME",
    "DP_FORMULAS",
    "Scheme",
    "Scoring",
    "condition_state",
    "dp_from_furan",
    "health_index",
    "score_tests",
]
