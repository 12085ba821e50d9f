"""The one fault that is named for a sample, and only where levels or rates justify naming one."""

import numpy as np
import pandas as pd

from analytics.methods.arrays import Flags, Floats, Labels
from analytics.methods.dga.fault_type import FAULT_TYPES, fault_probabilities
from analytics.methods.dga.gases import FAULT_GASES, Checked
from analytics.methods.dga.patterns import key_gas
from analytics.methods.dga.pentagons import duval_pentagon
from analytics.methods.dga.status import Exceeded
from analytics.methods.dga.triangles import TRIANGLES, duval_triangle

_IN_TRIANGLE = np.isin(FAULT_GASES, TRIANGLES[1].gases)
_ETHANE, _ACETYLENE = FAULT_GASES.index("c2h6"), FAULT_GASES.index("c2h2")
# Ours. Acetylene up to this, ppm, is too near the detection limit to steer a diagnosis.
TRACE_ACETYLENE = 1.0
# Ours: Condition 2 ends here, and hydrogen beyond it is not put down to stray gassing.
_MOST_STRAY_HYDROGEN = 700


def justifying(over: Exceeded) -> Flags:
    """Which of the five fault gases call for a diagnosis: those failing Table 2, or two tables."""
    failed = over.typical.astype(int) + over.delta + over.rate
    return np.asarray(over.high | (failed >= 2))[:, : len(FAULT_GASES)]


def fault_chances(levels: Floats, justified: Flags) -> pd.DataFrame:
    """`fault_probabilities` of samples × FAULT_GASES, as `name_fault` reads them."""
    return fault_probabilities(_without_traces(levels, justified))


def name_fault(levels: Floats, justified: Flags) -> pd.DataFrame:
    """`fault` and the `method` that named it, for samples × FAULT_GASES; missing for healthy oil.

    The fault is the likeliest type of `fault_chances` ("learnt"). The six types do not include
    stray gassing (S), which is named for a low-temperature result if Triangle 4 and the pentagon
    both say so and Triangle 5, where it applies, does not object. Nothing is named for hydrogen
    alone where the figures cannot tell stray gassing from partial discharge, nor where one of
    Triangle 1's gases is missing and a plausible value of it would change the answer.
    """
    fault, method = np.full((2, len(levels)), None, dtype=object)
    called_for = justified.any(axis=1)
    if called_for.any():
        fault[called_for], method[called_for] = _named(levels[called_for], justified[called_for])
    return pd.DataFrame({"fault": fault, "method": method}, dtype="str")


def _without_traces(levels: Floats, justified: Flags) -> Floats:
    levels = levels.copy()
    trace = (levels[:, _ACETYLENE] <= TRACE_ACETYLENE) & ~justified[:, _ACETYLENE]
    levels[trace, _ACETYLENE] = 0
    return levels


def _named(levels: Floats, justified: Flags) -> tuple[Labels, Labels]:
    levels = _without_traces(levels, justified)
    gases = Checked(zip(FAULT_GASES, levels.T, strict=True))
    first, fourth, fifth = (np.asarray(duval_triangle(gases, n), dtype=object) for n in (1, 4, 5))
    pentagon = np.asarray(duval_pentagon(gases), dtype=object)
    found = fault_probabilities(levels)
    likeliest = np.array(FAULT_TYPES, dtype=object)[found[list(FAULT_TYPES)].to_numpy().argmax(1)]

    cool = (first == "PD") | (first == "T1") | ((first == "T2") & (fifth == "S"))
    modest = gases["h2"] <= _MOST_STRAY_HYDROGEN
    stray = cool & (fourth == "S") & (pentagon == "S") & modest
    by_triangle = justified[:, _IN_TRIANGLE].any(axis=1)
    telling = (
        by_triangle
        | (pd.notna(pentagon) & (pentagon != "S"))
        | (fourth == "PD")
        | (~modest & ((likeliest == "PD") | (key_gas(gases) == "PD")))
        | cool
        | (justified[:, _ETHANE] & ((first == "T2") | (first == "T3")))
    )
    named = telling & (found["settled"].to_numpy() | (by_triangle & pd.notna(first)))
    none = np.full(len(levels), None)
    return (
        np.where(stray, "S", np.where(named, likeliest, none)),
        np.where(stray, "triangle_4", np.where(named, "learnt", none)),
    )
