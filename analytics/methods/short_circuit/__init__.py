"""Risk of failure under external short circuits, after Flores, Mombello, Jardini and Rattá (2009).

`simulation` gives each transformer's fault currents, `survival` their distribution, `regions` the
Low, Medium and High memberships of S, and `fuzzy` the risk from those and the paper's DP.
"""

from analytics.methods.short_circuit.faults import KINDS, Currents, Faults, solve_faults
from analytics.methods.short_circuit.fuzzy import GRADES, FuzzySystem, Risk
from analytics.methods.short_circuit.network import (
    Network,
    generator_correction,
    transformer_correction,
)
from analytics.methods.short_circuit.outlook import Ageing, fit_ageing, turning_dp
from analytics.methods.short_circuit.regions import LEVELS, Regions, fit_regions, reaching_curve
from analytics.methods.short_circuit.simulation import simulate
from analytics.methods.short_circuit.survival import (
    Distribution,
    confidence_band,
    withstand_current,
)
from analytics.methods.short_circuit.tally import Run

__all__ = [
    "GRADES",
    "KINDS",
    "LEVELS",
    "Ageing",
    "Currents",
    "Distribution",
    "Faults",
    "FuzzySystem",
    "Network",
    "Regions",
    "Risk",
    "Run",
    "confidence_band",
    "fit_ageing",
    "fit_regions",
    "generator_correction",
    "reaching_curve",
    "simulate",
    "solve_faults",
    "transformer_correction",
    "turning_dp",
    "withstand_current",
]
