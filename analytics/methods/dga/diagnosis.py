"""The one fault that is named for a sample, and only where levels or rates justify naming one."""

import numpy as np
import pandas as pd

from analytics.methods.arrays import Flags, Floats
from analytics.methods.dga.gases import FAULT_GASES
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


def name_fault(levels: Floats, justified: Flags) -> pd.DataFrame:
    """`fault` and the `method` that named it, for samples × FAULT_GASES; missing for healthy oil.

    Triangle 1 decides. It cannot see hydrogen or ethane, so where only those are abnormal the
    pentagon decides. A low-temperature result is stray gassing (S) if Triangle 4 and the pentagon
    both say so and Triangle 5, where it applies, does not object. Hydrogen alone, which may be
    stray gassing or partial discharge, is left unnamed where the figures cannot tell which.
    """
    levels = levels.copy()
    trace = (levels[:, _ACETYLENE] <= TRACE_ACETYLENE) & ~justified[:, _ACETYLENE]
    levels[trace, _ACETYLENE] = 0
    gases = dict(zip(FAULT_GASES, levels.T, strict=True))
    first, fourth, fifth = (np.asarray(duval_triangle(gases, n), dtype=object) for n in (1, 4, 5))
    pentagon = np.asarray(duval_pentagon(gases), dtype=object)
    pattern = key_gas(gases)

    by_triangle = justified[:, _IN_TRIANGLE].any(axis=1)
    cool = (first == "PD") | (first == "T1") | ((first == "T2") & (fifth == "S"))
    modest = gases["h2"] <= _MOST_STRAY_HYDROGEN
    choices = [
        (cool & (fourth == "S") & (pentagon == "S") & modest, fourth, "triangle_4"),
        (by_triangle, first, "triangle_1"),
        (pentagon != "S", pentagon, "pentagon_1"),
        (fourth == "PD", fourth, "triangle_4"),
        (~modest & (pattern == "PD"), pattern, "key_gas"),
        (cool | (justified[:, _ETHANE] & ((first == "T2") | (first == "T3"))), first, "triangle_1"),
    ]
    holds, zones, methods = zip(*choices, strict=True)
    fault, method = np.select(holds, zones, ""), np.select(holds, methods, "")

    named = justified.any(axis=1) & pd.notna(fault) & (fault != "")
    columns = {"fault": np.where(named, fault, None), "method": np.where(named, method, None)}
    return pd.DataFrame(columns, dtype="str")
