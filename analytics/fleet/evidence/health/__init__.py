"""The health index, the paper's DP and the Markov forecast, for a fleet."""

from analytics.fleet.evidence.health import accuracy
from analytics.fleet.evidence.health.accuracy import MARKOV, errors, fit_table, rival_curves
from analytics.fleet.evidence.health.breakdown import Breakdown, breakdown
from analytics.fleet.evidence.health.evidence import SOURCES, paper_evidence
from analytics.fleet.evidence.health.forecast import (
    FEW_PAIRS,
    POOR_OR_WORSE,
    Forecast,
    checked_forecast,
    forecast,
    forecast_in_service,
)
from analytics.fleet.evidence.health.index import (
    index_history,
    index_percent,
    index_words,
    latest_index,
)
from analytics.fleet.evidence.health.markov import (
    FleetChain,
    FleetMeans,
    fleet_chain,
    fleet_means,
    observed_shares,
)
from analytics.fleet.evidence.health.outlook import Outlook, outlook
from analytics.fleet.evidence.health.paper import latest_paper, paper_history
from analytics.fleet.evidence.health.settings import HealthLimits, HealthSettings, scheme_of
from analytics.methods.health import CONDITIONS, DP_FORMULAS
from analytics.methods.health.chain import ZONE_YEARS, transition_matrix
from analytics.methods.health.markov_fit import MIN_AGES
from analytics.methods.health.scheme import CONDITION_FLOORS

SECTIONS = (HealthSettings, HealthLimits)


__all__ = [
    "CONDITIONS",
    "CONDITION_FLOORS",
    "DP_FORMULAS",
    "FEW_PAIRS",
    "MARKOV",
    "MIN_AGES",
    "POOR_OR_WORSE",
    "SECTIONS",
    "SOURCES",
    "ZONE_YEARS",
    "Breakdown",
    "FleetChain",
    "FleetMeans",
    "Forecast",
    "HealthLimits",
    "HealthSettings",
    "Outlook",
    "accuracy",
    "breakdown",
    "checked_forecast",
    "errors",
    "fit_table",
    "fleet_chain",
    "fleet_means",
    "forecast",
    "forecast_in_service",
    "index_history",
    "index_percent",
    "index_words",
    "latest_index",
    "latest_paper",
    "observed_shares",
    "outlook",
    "paper_evidence",
    "paper_history",
    "rival_curves",
    "scheme_of",
    "transition_matrix",
]
