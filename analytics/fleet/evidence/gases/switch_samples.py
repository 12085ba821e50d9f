"""A tap changer's samples among those that are judged one by one."""

import numpy as np
import pandas as pd

from analytics.fleet.evidence.kind import Verdict
from analytics.methods.dga.triangles import duval_triangle
from analytics.methods.tap_changer import TapLimits, judge_gases, rules_for
from analytics.records.tables import TAP_COMPARTMENTS

LEAK = "may be tap-changer gas; sample both compartments"
_NOTES = {
    "arcing": "Tap changer: the zone is from Triangle 2",
    "vacuum": "Tap changer: judged by the levels of a vacuum type",
    "selector": "Tap changer: a selector, judged by C₂H₄/C₂H₂",
    "unknown": "Tap changer of unknown kind: Triangle 2's zone holds only if it arcs in oil",
}
_NOT_MINERAL = "Tap changer: the limits are for mineral oil, so Watch is the most"


def kinds_of(rows: pd.DataFrame) -> pd.Series:
    """A file may name a tap changer's kind on only some of a unit's rows."""
    about = rows.reindex(columns=["transformer", "tap_changer"]).astype(object)
    of_unit = about.groupby("transformer")["tap_changer"].transform("last")
    return about["tap_changer"].combine_first(of_unit)


def judge_switches(
    rows: pd.DataFrame, compartment: pd.Series, mineral: pd.Series, limits: TapLimits | None
) -> pd.DataFrame:
    """`verdict`, `zone`, `fault` and `note` of each as a first sample; missing for other rows."""
    own = compartment.isin(TAP_COMPARTMENTS)
    rules = pd.Series(rules_for(kinds_of(rows), compartment), rows.index)[own]
    rows, mineral = rows[own], mineral[own]
    ppm = rows.assign(c2h6=rows["c2h6"].where(mineral))
    found = judge_gases(ppm, rules, limits=limits)
    level = np.where(mineral, found["level"], np.minimum(found["level"], Verdict.WATCH))
    placed = pd.Series(duval_triangle(rows, 2), rows.index).astype("str")
    words = {
        "verdict": np.array([verdict.label for verdict in Verdict])[level],
        "zone": placed.where(mineral & rules.isin(("arcing", "unknown"))),
        "fault": found["fault"].where(mineral),
        "note": rules.map(_NOTES).where(mineral, _NOT_MINERAL),
    }
    return pd.DataFrame(words, rows.index).reindex(own.index).astype("str")
