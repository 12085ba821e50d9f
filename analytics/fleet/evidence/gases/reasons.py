"""An abnormal unit's gases in words, and what to do about them."""

import numpy as np

from analytics.fleet.core.wording import listing, number, span
from analytics.fleet.evidence.gases.amount_words import amount_words, stale_words
from analytics.fleet.evidence.gases.fluid_words import fluid_gas_words
from analytics.fleet.evidence.kind import Verdict
from analytics.methods.arrays import Floats, Integers
from analytics.methods.dga.appraisal import Appraisal
from analytics.methods.dga.classifiers import FAMILIES
from analytics.methods.dga.gases import FAULT_GASES, FAULTS, NAMES, STATUS_GASES
from analytics.methods.dga.triangles import TRIANGLES

_IN_TRIANGLE = np.isin(FAULT_GASES, TRIANGLES[1].gases)
_FIGURES = {
    "triangle_1": "Duval",
    "triangle_3": "Duval Triangle 3",
    "triangle_4": "Duval Triangle 4",
    "pentagon_1": "Duval Pentagon",
    "key_gas": "Key Gas",
}
_CHECKS = {
    "partial discharge": "test for partial discharge and check the oil for water",
    "discharge": "check the tap changer, bushings and core earthing, and test for discharges",
    "thermal": "compare gassing with load, and check cooling, joints and winding resistance",
}
_CARBON_OXIDES = ("co", "co2")
# Which gas a reason leads with, among equally urgent ones.
_WEIGHTS = np.array([{"c2h2": 4, "c2h4": 3, "co": 0.3, "co2": 0.2}.get(g, 1) for g in STATUS_GASES])


def leading_gas(found: Appraisal) -> tuple[Integers, Floats]:
    """The gas that decided each unit's urgency, and how severe it is from 0 to 1."""
    urgent = found.urgency
    excess = _WEIGHTS * np.nan_to_num(found.changes.level) / np.maximum(found.limits.high, 0.1)
    moving = urgent.jumped | urgent.climbing | found.changes.sudden
    severity = 0.5 * urgent.arcing + 0.25 * moving + 0.25 * excess / (excess + 10)
    say = severity
    if found.amounts is not None and found.course is not None:
        # A fault gas before a carbon oxide, a present value before a past one.
        grown = np.nan_to_num(
            np.fmax(found.changes.level, found.course.peak * found.amounts.episode)
        )
        excess = _WEIGHTS * grown / np.maximum(found.limits.high, 0.1)
        fresh = ~found.course.stale * ~np.isin(STATUS_GASES, _CARBON_OXIDES)
        say = (2 * urgent.arcing + 2 * ~found.amounts.held + fresh + excess / (excess + 10)) / 4
    gas = (2 * urgent.by_gas + say).argmax(axis=1)
    return gas, np.take_along_axis(severity, gas[:, None], axis=1)[:, 0]


def fault_words(fault: str, method: str, chances: str = "") -> str:
    """Such as "arcing (D2 70 %, D1 25 %)", or "Duval Triangle 4 S, stray gassing"."""
    if method not in _FIGURES:
        return f"{FAULTS[fault]} ({chances or fault})"
    return f"{_FIGURES[method]} {fault}, {FAULTS[fault]}"


def gas_words(found: Appraisal, row: int, gas: int) -> str:
    """Such as "Acetylene 14 ppm, up from 2 in 31 days"."""
    changes, over, urgent, at = found.changes, found.over, found.urgency, (row, gas)
    name = NAMES[STATUS_GASES[gas]]
    if urgent.unconfirmed[at]:
        latest = number(changes.unconfirmed[at])
        return f"{name} {latest} ppm in the monitor's latest reading, not yet confirmed"
    course, met = found.course, found.amounts
    if course is not None and course.stale[at]:
        return stale_words(found, course, row, gas)
    if found.fluid[row]:
        return fluid_gas_words(found, row, gas)
    if course is not None and met is not None and met.by_gas[at] >= urgent.by_gas[at]:
        return amount_words(found, course, met, row, gas)
    level = f"{name} {number(changes.level[at])} ppm"
    if changes.rebound[at]:
        return f"{level}, no more than comes back from the paper after a degassing"
    if urgent.jumped[at] or urgent.arcing[at] or changes.sudden[at]:
        sudden = " (sudden gassing)" if changes.sudden[at] else ""
        return f"{level}, {_rise(found, row, gas)}{sudden}"
    if urgent.climbing[at]:
        return f"{level}, rising by {number(changes.trend.rate[at], 2)} ppm a year"
    if over.typical[at] or urgent.condition_4[at] or urgent.extreme[at]:
        return f"{level}, {_standing(found, row, gas)}"
    if over.rate[at]:
        return f"{level}, drifting up by {number(changes.rate.rate[at], 2)} ppm a year"
    return f"{level}, {_rise(found, row, gas)}"


def _rise(found: Appraisal, row: int, gas: int) -> str:
    changes, at = found.changes, (row, gas)
    days = max(changes.day[at] - changes.reference_day[at], 1)
    return f"up from {number(changes.reference[at])} in {span(days)}"


def _standing(found: Appraisal, row: int, gas: int) -> str:
    changes, at = found.changes, (row, gas)
    urgency = found.urgency.by_gas[at]
    if urgency == Verdict.ACT_NOW:
        return "at Condition 4 with no history to show it stable"
    if not found.over.typical[at]:
        return "extremely high"
    high = found.over.high[at]
    limit = (found.limits.high if high else found.limits.typical)[at]
    over = "over" if changes.level[at] > limit else "lately over"
    words = f"{over} the status {3 if high else 2} limit of {number(limit)}"
    if not high or found.urgency.extreme[at]:
        return words
    if urgency == Verdict.WATCH:
        return f"{words} but stable"
    return f"{words}, {'with no history' if changes.no_history[at] else 'not shown stable'}"


def other_gases(found: Appraisal, row: int, gas: int) -> str:
    """Those that are abnormal at present; an earlier value only if high, and with its date."""
    by_gas, course = found.urgency.by_gas[row], found.course
    others = [int(other) for other in np.flatnonzero(by_gas > Verdict.NORMAL) if other != gas]
    earlier = []
    if course is not None:
        old = [other for other in others if course.stale[row, other]]
        earlier = [stale_words(found, course, row, o) for o in old if by_gas[o] > Verdict.WATCH]
        others = [other for other in others if other not in old]
    if found.amounts is not None and not found.fluid[row]:
        others = [o for o in others if found.over.typical[row, o] or by_gas[o] > Verdict.WATCH]
    names = [NAMES[STATUS_GASES[other]].lower() for other in others]
    present = [f"{listing(names)} also abnormal"] if names else []
    return "; ".join(present + [words[0].lower() + words[1:] for words in earlier])


def unreported(found: Appraisal, row: int, gas: int) -> str:
    """Such as "acetylene not reported", for the gases of Triangle 1 that the sample lacks."""
    unsaid = found.urgency.by_gas[row, : len(FAULT_GASES)] <= Verdict.WATCH
    lacking = np.flatnonzero(np.isnan(found.sample[row]) & _IN_TRIANGLE & unsaid)
    names = [NAMES[FAULT_GASES[other]].lower() for other in lacking]
    return f"{listing(names)} not reported" if names and gas < len(FAULT_GASES) else ""


def action(
    level: int,
    fault: str,
    gas: int,
    *,
    confirm: bool,
    unconfirmed: bool,
    stale: bool = False,
    mineral: bool = True,
) -> str:
    """`fault` is "" where none is named; `confirm` where only a rise is abnormal."""
    family = next((name for name, members in FAMILIES.items() if fault in members), "")
    if level == Verdict.ACT_NOW:
        if family == "thermal":
            return "Resample within a day, reduce the load and plan an outage to find the hot spot"
        return "Resample within a day and prepare to take the unit out of service"
    if unconfirmed:
        return "Check the monitor's next reading, and take a lab sample if it stays high"
    if stale:
        name = NAMES[STATUS_GASES[gas]].lower()
        return f"Ask the laboratory whether it measured {name}, and resample if it did not"
    if not mineral and level == Verdict.WATCH and confirm:
        return "Resample within a month to see whether it is rising"
    if not mineral and STATUS_GASES[gas] in _CARBON_OXIDES:
        return "Resample, and review loading and cooling"
    if level == Verdict.WATCH and STATUS_GASES[gas] in _CARBON_OXIDES:
        return "Add a furan test to the next sample, and review loading and cooling"
    if confirm:
        return "Resample within a month to confirm the rise"
    if level == Verdict.WATCH:
        return "Sample more often and watch the trend"
    if fault == "S":
        return "Resample, and have the oil tested for stray gassing before any outage"
    if family:
        return f"Resample; {_CHECKS[family]}"
    if STATUS_GASES[gas] in _CARBON_OXIDES:
        return "Resample with a furan test, and review loading and cooling"
    return "Resample and review the trend of each gas"
