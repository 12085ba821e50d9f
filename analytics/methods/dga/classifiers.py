"""Every rule-based method behind one call, and how far their answers agree."""

from collections.abc import Callable
from functools import partial

import numpy as np
import pandas as pd

from analytics.methods.arrays import Flags, Labels
from analytics.methods.dga.gases import COMBUSTIBLE_GASES, FAULTS, Gases, checked
from analytics.methods.dga.patterns import key_gas
from analytics.methods.dga.pentagons import duval_pentagon
from analytics.methods.dga.ratios import dlt_722, doernenburg, iec_599, iec_ratios, rogers
from analytics.methods.dga.triangles import duval_triangle, follow_up

METHODS: dict[str, tuple[str, Callable[[Gases], Labels | pd.Categorical]]] = {
    "triangle_1": ("Duval Triangle 1", duval_triangle),
    "triangle_4": ("Duval Triangle 4", partial(follow_up, number=4)),
    "triangle_5": ("Duval Triangle 5", partial(follow_up, number=5)),
    "pentagon_1": ("Duval Pentagon 1", duval_pentagon),
    "pentagon_2": ("Duval Pentagon 2", partial(duval_pentagon, number=2)),
    "iec_60599": ("IEC 60599 ratios", iec_ratios),
    "rogers": ("Rogers ratios", rogers),
    "doernenburg": ("Doernenburg ratios", doernenburg),
    "iec_599": ("IEC 599 code", iec_599),
    "dlt_722": ("DL/T 722 code", dlt_722),
    "key_gas": ("Key Gas", key_gas),
}
"""By key, a method's name and its function, which gives a key of `FAULTS` for each sample."""

FAMILIES = {
    "partial discharge": ("PD",),
    "discharge": ("D1", "D2", "D1/D2", "D", "DT"),
    "thermal": ("T1", "T2", "T3", "T3-H", "T", "O", "C", "S", "DT"),
}
"""The faults of each family. Methods resolve faults to different depths, so compare by family."""


def classify(gases: Gases) -> pd.DataFrame:
    """What each of `METHODS` makes of each sample.

    No method here asks whether there is enough gas to speak of a fault, save Doernenburg's.

    Parameters
    ----------
    gases : DataFrame or dict
        `h2`, `ch4`, `c2h6`, `c2h4`, `c2h2` and `co`, ppm.

    Returns
    -------
    DataFrame
        One column a method and one row a sample: a key of `FAULTS`, or missing for no answer.
        Triangles 4 and 5 answer only where Triangle 1 calls for them.

    References
    ----------
    After IEEE C57.104 (2008 and 2019), IEC 60599, IEC 599 (1978) and DL/T 722.
    """
    gases = checked(gases, COMBUSTIBLE_GASES)
    return pd.DataFrame(
        {key: pd.Categorical(method(gases), list(FAULTS)) for key, (_, method) in METHODS.items()}
    )


def same_family(first: pd.Series, second: pd.Series) -> Flags:
    """Whether two answers name the same family of fault. DT agrees with both of its families."""
    shared = [
        first.isin(members).to_numpy() & second.isin(members).to_numpy()
        for members in FAMILIES.values()
    ]
    return np.asarray(np.any(shared, axis=0))


def agreement(answers: pd.DataFrame, fault: pd.Series) -> pd.DataFrame:
    """For each sample, how many methods give an answer and how many back the family of `fault`."""
    return pd.DataFrame(
        {
            "answering": (answers.notna() & (answers != "ND")).sum(axis=1),
            "agreeing": np.sum([same_family(answers[key], fault) for key in answers], axis=0),
        }
    )
