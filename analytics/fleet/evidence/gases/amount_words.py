"""Why the rules on amounts single out a gas, in words."""

import numpy as np

from analytics.fleet.core.wording import count, day, number, span
from analytics.methods.dga.amounts import SCATTER, Amounts
from analytics.methods.dga.appraisal import Appraisal
from analytics.methods.dga.course import Course
from analytics.methods.dga.gases import NAMES, STATUS_GASES
from analytics.methods.dga.limits import FOUR_MONTHS
from analytics.methods.times import to_dates


def amount_words(found: Appraisal, course: Course, met: Amounts, row: int, gas: int) -> str:
    """Such as "Ethylene 300 ppm, falling from 600 on 1 Sep 2025". It quotes one change at most."""
    changes, at = found.changes, (row, gas)
    level, name = changes.level[at], NAMES[STATUS_GASES[gas]]
    amount = f"{name} {_ppm(level)} ppm" if level else f"{name} not detected"
    if changes.day[at] < found.day[row] - 1:
        amount += f" on {_date(changes.day[at])}"
    if not met.held[at] or changes.rebound[at]:
        return f"{amount}, {_course(found, course, met, at)}"
    if course.peak[at] > level:
        amount += f", down from {_ppm(course.peak[at])} on {_date(course.peak_day[at])}"
    return f"{amount}; watched until it has stayed low"


def stale_words(found: Appraisal, course: Course, row: int, gas: int) -> str:
    """Such as "Acetylene 90 ppm on 2 Sep 2024, not reported in the 4 samples since"."""
    changes, at = found.changes, (row, gas)
    since = "since" if found.monitor else f"in the {_samples(course.missed[at])} since"
    amount = f"{NAMES[STATUS_GASES[gas]]} {_ppm(changes.level[at])} ppm"
    return f"{amount} on {_date(changes.day[at])}, not reported {since}"


def _course(found: Appraisal, course: Course, met: Amounts, at: tuple[int, int]) -> str:
    changes = found.changes
    level, usual, before = changes.level[at], course.usual[at], changes.reference[at]
    if changes.rebound[at]:
        return "no more than comes back from the paper after a degassing"
    if course.first_reported[at]:
        return "first reported now" if changes.day[at] == found.day[at[0]] else "first reported"
    if changes.no_history[at] and level <= course.before_degassing[at]:
        return f"down from {_ppm(course.before_degassing[at])} before the degassing"
    if changes.no_history[at] and not level > before * (1 + SCATTER):
        over = "" if met.much[at] else _over(found, at)
        return f"{over}with no history to show whether it is rising"
    step = f"up from {_ppm(before)} in {span(max(changes.day[at] - changes.reference_day[at], 1))}"
    if changes.sudden[at]:
        return f"{step} (sudden gassing)"
    together = " (the fault gases together have tripled)" if met.surged[at] else ""
    together = "" if met.risen[at] or met.much[at] else together
    stepped = level - before > max(SCATTER * before, found.limits.delta[at] / 2)
    above = level - usual > max(SCATTER * usual, found.limits.delta[at] / 2)
    fallen = level < (1 - SCATTER) * course.peak[at]
    peak = f"{_ppm(course.peak[at])} on {_date(course.peak_day[at])}"
    if stepped:
        return f"{step}{together}" + (f", but under the {peak}" if fallen else "")
    if fallen:
        down = f"{'falling' if level and level < (1 - SCATTER) * before else 'down'} from {peak}"
        return down + (f", but above its usual {_ppm(usual)}" if met.risen[at] else "")
    if above:
        return f"up from its usual {_ppm(usual)}{together}"
    if changes.trend.span[at] < FOUR_MONTHS or not abs(level - before) <= 2 * SCATTER * before:
        return f"against {_ppm(before)} on {_date(changes.reference_day[at])}"
    if met.much[at]:
        return "high but steady" + ("" if found.monitor else " within laboratory scatter")
    if level > found.limits.high[at]:
        return f"over the status 3 limit of {_ppm(found.limits.high[at])} but stable"
    return "raised but stable"


def steady_acetylene(found: Appraisal, row: int) -> bool:
    """Acetylene that stays level for long is more often a leaking tap changer's than an arc's."""
    at = row, STATUS_GASES.index("c2h2")
    if found.course is None or found.course.stale[at] or found.changes.trend.count[at] < 3:
        return False
    level, usual = found.changes.level[at], found.course.usual[at]
    spread = max(found.course.peak[at], level) - min(usual, level)
    flat = abs(found.changes.rise[at]) <= SCATTER * found.changes.reference[at]
    return bool(level > found.limits.high[at] and flat and spread <= 2 * SCATTER * usual)


def _over(found: Appraisal, at: tuple[int, int]) -> str:
    if found.over.high[at]:
        return f"over the status 3 limit of {number(found.limits.high[at])}, "
    if found.over.typical[at]:
        return f"over the status 2 limit of {number(found.limits.typical[at])}, "
    return ""


def _ppm(value: float) -> str:
    return number(round(value, 1 if value < 10 else 0))


def _samples(missed: int) -> str:
    return "sample" if missed == 1 else count(missed, "sample")


def _date(days: float) -> str:
    return day(to_dates(np.array([days]))[0])
