"""The health index from oil tests, the paper's DP, and the Markov forecast of a fleet's health."""

from analytics.methods.health.backtest import ChiSquare, chi_square, mape
from analytics.methods.health.chain import (
    PUBLISHED_STAY,
    health_curve,
    state_shares,
    transition_matrix,
)
from analytics.methods.health.furan import (
    DP_FORMULAS,
    dp_chendong,
    dp_de_pablo,
    dp_from_furan,
    dp_pahlavanpour,
    dp_stebbins,
)
from analytics.methods.health.history import mean_by_age
from analytics.methods.health.index import (
    Scoring,
    condition_state,
    health_index,
    score_tests,
    voltage_class,
)
from analytics.methods.health.markov_fit import AgeMeans, MarkovFit, fit_markov
from analytics.methods.health.outlook import state_chances, years_to_poor
from analytics.methods.health.scheme import CONDITIONS, DEFAULT_SCHEME, Scheme
from analytics.methods.health.transitions import (
    Moves,
    Transitions,
    fit_transitions,
    moves_of,
    ranked_probability_score,
    traits_of,
    usual,
)

__all__ = [
    "CONDITIONS",
    "DEFAULT_SCHEME",
    "DP_FORMULAS",
    "PUBLISHED_STAY",
    "AgeMeans",
    "ChiSquare",
    "MarkovFit",
    "Moves",
    "Scheme",
    "Scoring",
    "Transitions",
    "chi_square",
    "condition_state",
    "dp_chendong",
    "dp_de_pablo",
    "dp_from_furan",
    "dp_pahlavanpour",
    "dp_stebbins",
    "fit_markov",
    "fit_transitions",
    "health_curve",
    "health_index",
    "mape",
    "mean_by_age",
    "moves_of",
    "ranked_probability_score",
    "score_tests",
    "state_chances",
    "state_shares",
    "traits_of",
    "transition_matrix",
    "usual",
    "voltage_class",
    "years_to_poor",
]
