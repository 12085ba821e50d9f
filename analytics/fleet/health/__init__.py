"""The health index, the paper's DP and the Markov forecast, for a fleet."""

from analytics.fleet.health.evidence import SOURCES
from analytics.fleet.health.index import index_history, index_percent, index_words, latest_index
from analytics.fleet.health.paper import latest_paper, paper_history
from analytics.fleet.health.settings import HealthLimits, HealthSettings, scheme_of
from analytics.methods.health import CONDITIONS, DP_FORMULAS
from analytics.methods.health.chain import ZONE_YEARS, transition_matrix
from analytics.methods.health.markov_fit import MIN_AGES
from analytics.methods.health.scheme import CONDITION_FLOORS

SECTIONS = (HealthSettings, HealthLimits)

__all__ = [
    "CONDITIONS",
    "CONDITION_FLOORS",
    "DP_FORMULAS",
    "MIN_AGES",
    "SECTIONS",
    "SOURCES",
    "ZONE_YEARS",
    "HealthLimits",
    "HealthSettings",
    "index_history",
    "index_percent",
    "index_words",
    "latest_index",
    "latest_paper",
    "paper_history",
    "scheme_of",
    "transition_matrix",
]
