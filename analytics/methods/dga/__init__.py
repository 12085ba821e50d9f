"""Dissolved-gas analysis, vectorised over samples and units."""

from analytics.methods.dga.classifiers import FAMILIES, METHODS, classify
from analytics.methods.dga.gases import FAULT_GASES, FAULTS, gas_formed, tdcg
from analytics.methods.dga.patterns import key_gas
from analytics.methods.dga.pentagons import duval_pentagon, pentagon_centroid
from analytics.methods.dga.ratios import (
    dlt_722,
    doernenburg,
    iec_599,
    iec_ratios,
    rogers,
    three_ratio_code,
)
from analytics.methods.dga.triangles import duval_triangle, triangle_coordinates

__all__ = [
    "FAMILIES",
    "FAULTS",
    "FAULT_GASES",
    "METHODS",
    "classify",
    "dlt_722",
    "doernenburg",
    "duval_pentagon",
    "duval_triangle",
    "gas_formed",
    "iec_599",
    "iec_ratios",
    "key_gas",
    "pentagon_centroid",
    "rogers",
    "tdcg",
    "three_ratio_code",
    "triangle_coordinates",
]
