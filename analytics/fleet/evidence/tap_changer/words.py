"""A compartment's state and the next step, in words."""

from typing import Any

import numpy as np
import pandas as pd

from analytics.fleet.core.wording import GAS_FORMULAS, day, number
from analytics.fleet.evidence.kind import Verdict
from analytics.fleet.evidence.oil_quality.words import DOUBT
from analytics.methods.dga.triangles import TRIANGLES
from analytics.methods.tap_changer import TapLimits
from analytics.records.tables import OIL

KINDS = {"arcing": "Arcs in oil", "vacuum": "Vacuum"}
OIL_TESTS = {name: OIL[name] for name in ("bdv", "water", "acidity", "ift")}
ASK_KIND = "Say whether the tap changer arcs in oil or in vacuum"

# Alert levels in ppm, after norm files for Delta-X's TOA (one source). They move no verdict.
_SELECTOR = {"c2h4": 400, "c2h2": 20}
_MUCH_FOR_A_SELECTOR = (
    "that is much gas for a selector, so check the sample's label and the barrier to the diverter"
)
_TEST = "winding resistance on every tap"
_ACTIONS = {
    Verdict.WATCH: "Sample the tap changer again within three months",
    Verdict.INVESTIGATE: "Sample the tap changer again within a month, scan it for heat, and plan "
    f"to inspect its contacts and measure {_TEST}",
    Verdict.ACT_NOW: "Stop tap changing, and take the unit out to inspect the contacts",
}
_VACUUM_ARCS = (
    "Sample the tap changer again within a month, "
    "and test its vacuum interrupters and bypass switch"
)


def of_part(part: str) -> str:
    return f" in {'' if ' ' in part else 'the '}{part}" if part else ""


def gas_reason(row: Any, limits: TapLimits) -> str:
    """Why a rule fired on a row of `gas_samples`."""
    text = _vacuum(row, limits) if row.rules == "vacuum" else _coking(row, limits)
    return text + caveats(row)


def _coking(row: Any, limits: TapLimits) -> str:
    watch = row.level == Verdict.WATCH and row.ratio <= limits.investigate_ratio
    limit = limits.watch_ratio if watch else limits.investigate_ratio
    twice = row.level == Verdict.ACT_NOW
    ratio = "no acetylene"
    if np.isfinite(row.ratio):
        over = (
            f"over {number(limits.act_ratio)} twice running" if twice else f"limit {number(limit)}"
        )
        ratio = f"C₂H₄/C₂H₂ {number(row.ratio)} ({over})"
    elif twice:
        ratio += f" (C₂H₄/C₂H₂ over {number(limits.act_ratio)} twice running)"
    sign = "contacts may be overheating"
    if pd.notna(row.fault):
        sign = f"Triangle 2 shows {row.fault}, {TRIANGLES[2].meanings[row.fault]}"
    return f"ethylene {_amount(row)}, with {ratio}; {sign}"


def _vacuum(row: Any, limits: TapLimits) -> str:
    limit = number(getattr(limits, f"vacuum_{row.gas}"))
    sign = "it may be arcing in the oil" if row.gas == "c2h2" else "something may be overheating"
    gas = OIL[row.gas].label.lower()
    return f"{gas} {_amount(row)}, over the {limit} ppm of a vacuum type; {sign}"


def _amount(row: Any) -> str:
    ppm = getattr(row, row.gas)
    change = f", {'up' if ppm > row.before else 'down'} from {number(row.before)}"
    change *= bool(abs(ppm - row.before) > 0)
    return f"{number(ppm)} ppm{of_part(row.part)} on {day(row.date)}{change}"


def caveats(row: Any) -> str:
    said = ""
    if row.rules == "unknown":
        listed = "the register says that there is none" if row.tap_changer == "none" else ""
        said += f"; {listed or 'its kind is not known'}, so only plain overheating is looked for"
    if not row.mineral:
        said += "; the limits are for mineral oil, so Watch is the most"
    return said


def gas_summary(row: Any, limits: TapLimits) -> str:
    """For a sample on which no rule fired."""
    ppm = ", ".join(f"{GAS_FORMULAS[g]} {number(getattr(row, g))}" for g in ("c2h4", "c2h2"))
    usual = {"arcing": "switching in oil", "vacuum": "a vacuum type", "selector": "a selector"}
    state = "no sign of overheating"
    if row.rules in usual and not (row.rules == "vacuum" and row.c2h2 > 0):
        state = f"gases as usual for {usual[row.rules]}"
    elif row.rules == "vacuum":
        state = "no sign of overheating or of new arcing"
    place = "" if row.rules == "selector" and row.part == "selector" else of_part(row.part)
    remark, coking = "", row.c2h4 >= limits.least_ethylene and row.ratio > limits.watch_ratio
    if row.rules == "selector" and all(getattr(row, g) > most for g, most in _SELECTOR.items()):
        state, remark = "no sign of overheating", f"; {_MUCH_FOR_A_SELECTOR}"
    elif row.rules == "unknown" and coking:
        state, remark = "no plain overheating", "; as an arcing type it would be Watch"
    return f"{state}{place} ({ppm} ppm){caveats(row)}{remark}"


def gas_action(row: Any) -> str:
    if row.rules == "unknown":
        return f"{ASK_KIND}, and sample it again within a month"
    arcs = row.gas == "c2h2" and row.level == Verdict.INVESTIGATE
    return _VACUUM_ARCS if arcs else _ACTIONS[Verdict(row.level)]


def oil_result(row: Any) -> str:
    """A row of `oil_results` beside the limit that it misses."""
    column = OIL_TESTS[row.test]
    method = f" by {row.method}" if row.test == "bdv" and row.method else ""
    limit = f"limit {number(row.poor)}" if row.grade == 3 else f"good from {number(row.good)}"
    if row.doubted:
        limit = f"limit {number(row.poor)}, but {DOUBT}"
    again = ", twice running" * bool(row.again and row.grade == 3)
    return f"{column.label.lower()} {number(row.value)} {column.unit}{method} ({limit}{again})"
