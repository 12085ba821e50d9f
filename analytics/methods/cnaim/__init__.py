"""CNAIM v2.1: the health score, probability of failure and risk of 33 to 132 kV transformers."""

from analytics.methods.cnaim.modifiers import (
    combine_factors,
    furan_modifier,
    gas_modifier,
    gas_score,
    location_factor,
    oil_modifier,
)
from analytics.methods.cnaim.risk import (
    criticality_band,
    health_band,
    probability_of_failure,
    reference_cost,
)
from analytics.methods.cnaim.scores import Scores, forecast, health_scores
from analytics.methods.cnaim.tables import (
    BAND_EDGES,
    BANDS,
    CATASTROPHIC_SHARE,
    CONDITIONS,
    CRITICALITIES,
    VERSION,
)

__all__ = [
    "BANDS",
    "BAND_EDGES",
    "CATASTROPHIC_SHARE",
    "CONDITIONS",
    "CRITICALITIES",
    "VERSION",
    "Scores",
    "combine_factors",
    "criticality_band",
    "forecast",
    "furan_modifier",
    "gas_modifier",
    "gas_score",
    "health_band",
    "health_scores",
    "location_factor",
    "oil_modifier",
    "probability_of_failure",
    "reference_cost",
]
