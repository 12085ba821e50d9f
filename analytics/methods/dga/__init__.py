"""Dissolved-gas analysis, vectorised over samples and units."""

from analytics.methods.dga.classifiers import FAMILIES, METHODS, classify
from analytics.methods.dga.conditions import condition, liu_guide, sampling
from analytics.methods.dga.fault_type import FAULT_TYPES, fault_probabilities
from analytics.methods.dga.gases import FAULT_GASES, FAULTS, gas_formed, tdcg
from analytics.methods.dga.limits import CONDITIONS_2008, Rules
from analytics.methods.dga.patterns import key_gas
from analytics.methods.dga.pentagons import duval_pentagon, pentagon_centroid
from analytics.methods.dga.ratios import (
    dlt_722,
    doernenburg,
    iec_599,
    iec_ratios,
    iec_simplified,
    ratio_hints,
    rogers,
    three_ratio_code,
)
from analytics.methods.dga.status import Exceeded, exceeded_by_samples
from analytics.methods.dga.triangles import duval_triangle, follow_up, triangle_coordinates

__all__ = [
    "CONDITIONS_2008",
    "FAMILIES",
    "FAULTS",
    "FAULT_GASES",
    "FAULT_TYPES",
    "METHODS",
    "Exceeded",
    "Rules",
    "classify",
    "condition",
    "dlt_722",
    "doernenburg",
    "duval_pentagon",
    "duval_triangle",
    "exceeded_by_samples",
    "fault_probabilities",
    "follow_up",
    "gas_formed",
    "iec_599",
    "iec_ratios",
    "iec_simplified",
    "key_gas",
    "liu_guide",
    "pentagon_centroid",
    "ratio_hints",
    "rogers",
    "sampling",
    "tdcg",
    "three_ratio_code",
    "triangle_coordinates",
]
