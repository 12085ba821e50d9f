"""Gases in esters and silicone, which have levels of their own and no status, ratios or rates.

The levels mark what is unusual. How they lead to a verdict is ours.
"""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import pandas as pd

from analytics.methods.arrays import Flags, Floats, Labels
from analytics.methods.dga.changes import Changes
from analytics.methods.dga.diagnosis import TRACE_ACETYLENE
from analytics.methods.dga.gases import FAULT_GASES, STATUS_GASES
from analytics.methods.dga.limits import Limits, Rules, as_array
from analytics.methods.dga.status import Exceeded
from analytics.methods.dga.triangles import duval_triangle
from analytics.methods.dga.urgency import ACT_NOW, INVESTIGATE, NORMAL, WATCH, Urgency
from analytics.methods.fluids.profiles import FLUIDS, NON_MINERAL

_ACETYLENE = np.array(STATUS_GASES) == "c2h2"
_LEAST_ACETYLENE_RISE = 1.0
_NAMING = np.isin(FAULT_GASES, ("h2", "ch4", "c2h4", "c2h2"))


def non_mineral(fluids: pd.Series) -> Labels:
    """Each fluid's name where it has gas limits of its own; else ""."""
    return np.asarray(fluids.astype(object).where(fluids.isin(NON_MINERAL), ""), dtype=object)


def _by_fluid(fluid: Labels, table: Mapping[str, Mapping[str, float]], absent: float) -> Floats:
    rows = np.full((len(fluid), len(STATUS_GASES)), absent)
    for name, cells in table.items():
        rows[fluid == name] = [cells.get(gas, absent) for gas in STATUS_GASES]
    return rows


def fluid_levels(fluid: Labels, rules: Rules) -> Floats:
    """Rows × STATUS_GASES, ppm; infinite where there is no limit."""
    return _by_fluid(fluid, rules.fluid_limits, np.inf)


def usual_gases(fluid: Labels) -> Flags:
    """Rows × STATUS_GASES: the gases that the fluid makes with no fault."""
    table = {name: dict.fromkeys(FLUIDS[name].usual_gases, 1.0) for name in NON_MINERAL}
    return _by_fluid(fluid, table, 0.0) > 0


def fluid_limits(limits: Limits, fluid: Labels, rules: Rules) -> Limits:
    own, level = (fluid != "")[:, None], fluid_levels(fluid, rules)
    rise = np.where(_ACETYLENE, _LEAST_ACETYLENE_RISE, as_array(rules.table_3)[:, 0])
    return replace(
        limits,
        typical=np.where(own, level, limits.typical),
        high=np.where(own, level, limits.high),
        delta=np.where(own, rise, limits.delta),
        short_rate=np.where(own, np.inf, limits.short_rate),
        long_rate=np.where(own, np.inf, limits.long_rate),
    )


def without_status(over: Exceeded, fluid: Labels) -> Exceeded:
    mineral = (fluid == "")[:, None]
    return Exceeded(**{name: flags & mineral for name, flags in vars(over).items()})


def fluid_urgency(
    urgent: Urgency, changes: Changes, limits: Limits, fluid: Labels, stale: Flags
) -> Urgency:
    """Over its limit is Watch, and Investigate if it rose too. Rising acetylene stays Act now."""
    own = (fluid != "")[:, None]
    over = (changes.held > limits.high) & ~usual_gases(fluid)
    rose = over & (changes.rise > limits.delta) & ~stale
    unconfirmed = urgent.unconfirmed & _ACETYLENE
    by_gas = np.select(
        [urgent.arcing, rose | unconfirmed, over], [ACT_NOW, INVESTIGATE, WATCH], NORMAL
    )
    return replace(
        urgent,
        by_gas=np.where(own, by_gas, urgent.by_gas),
        jumped=np.where(own, rose, urgent.jumped),
        unconfirmed=np.where(own, unconfirmed, urgent.unconfirmed),
    )


def main_tank_zones(levels: Floats, fluid: Labels) -> Labels:
    """For samples × FAULT_GASES, the zone in Triangle 1, or in the fluid's Triangle 3."""
    zones = np.full(len(levels), None, dtype=object)
    for name in pd.unique(fluid):
        gases = dict(zip(FAULT_GASES, levels[fluid == name].T, strict=True))
        zones[fluid == name] = duval_triangle(gases, 3, name) if name else duval_triangle(gases)
    return zones


def naming_gases(abnormal: Flags) -> Flags:
    """Of the abnormal STATUS_GASES, the FAULT_GASES for which a fault is named: not ethane."""
    return np.asarray(abnormal[:, : len(FAULT_GASES)] & _NAMING)


def with_fluid_faults(
    faults: pd.DataFrame, levels: Floats, justified: Flags, fluid: Labels
) -> pd.DataFrame:
    """`name_fault`'s result, with Triangle 3's zone in its place for the other fluids."""
    if not (own := fluid != "").any():
        return faults
    trace = _ACETYLENE[: len(FAULT_GASES)] & (levels <= TRACE_ACETYLENE) & ~justified
    zones = pd.Series(main_tank_zones(np.where(trace, 0, levels), fluid), dtype="str")
    named = own & justified.any(axis=1) & zones.notna().to_numpy()
    return pd.DataFrame(
        {
            "fault": faults["fault"].mask(own).mask(named, zones),
            "method": faults["method"].mask(own).mask(named, "triangle_3"),
        }
    )
