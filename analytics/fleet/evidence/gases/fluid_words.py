"""The gases of an ester or silicone unit against that fluid's own limits."""

import numpy as np
import pandas as pd

from analytics.fleet.core.wording import listing, number, span
from analytics.fleet.evidence.kind import Verdict
from analytics.methods.dga.appraisal import Appraisal
from analytics.methods.dga.gases import NAMES, STATUS_GASES
from analytics.methods.dga.non_mineral import usual_gases
from analytics.methods.times import to_dates

USUAL = "usual for this fluid"


def fluid_gas_words(found: Appraisal, row: int, gas: int) -> str:
    """Such as "Hydrogen 300 ppm, over the limit of 112 for natural ester, up from 90 in 1 year"."""
    changes, at = found.changes, (row, gas)
    level, limit = changes.level[at], found.limits.high[at]
    parts = [f"{NAMES[STATUS_GASES[gas]]} {number(level)} ppm"]
    if changes.held[at] > limit:
        lately = "lately " * bool(level <= limit)
        parts.append(f"{lately}over the limit of {number(limit)} for {found.fluid[row]}")
    if found.urgency.by_gas[at] > Verdict.WATCH and changes.rise[at] > 0:
        days = max(changes.day[at] - changes.reference_day[at], 1)
        parts.append(f"up from {number(changes.reference[at])} in {span(days)}")
    elif changes.no_history[at]:
        parts.append("with no history to show whether it is rising")
    else:
        parts.append("with no clear rise")
    return ", ".join(parts)


def fluid_summaries(found: Appraisal) -> pd.Series:
    """A few words for each unit; missing for mineral oil."""
    words = np.full(len(found.fluid), None, dtype=object)
    noted = (found.changes.level > found.limits.high) & usual_gases(found.fluid)
    abnormal = found.urgency.level > Verdict.NORMAL
    for row in np.flatnonzero(found.fluid != "").tolist():
        usual = [
            f"{NAMES[STATUS_GASES[gas]].lower()} {number(found.changes.level[row, gas])} ppm"
            for gas in np.flatnonzero(noted[row])
        ]
        high = np.flatnonzero(found.urgency.by_gas[row] > Verdict.NORMAL)
        names = listing([NAMES[STATUS_GASES[gas]].lower() for gas in high]) or "gases"
        state = f"{names.capitalize()} abnormal" if abnormal[row] else "Gases typical"
        words[row] = f"{state} for {found.fluid[row]}"
        if usual:
            words[row] += f" ({listing(usual)}: over the limit, but {USUAL})"
    return pd.Series(words, dtype="str")


def fluid_standing(found: Appraisal) -> pd.DataFrame:
    """The first unit's measured gases: level, limit, rise, rise_limit, verdict, noted and date."""
    changes = found.changes
    limit = np.where(np.isinf(found.limits.high), np.nan, found.limits.high)
    usual = usual_gases(found.fluid)
    columns = {
        "level": changes.level,
        "limit": limit,
        "rise": changes.rise,
        "rise_limit": np.where(usual | np.isnan(limit), np.nan, found.limits.delta),
        "verdict": found.urgency.by_gas,
        "noted": (changes.level > limit) & usual,
    }
    rows = pd.DataFrame({name: values[0] for name, values in columns.items()}, list(STATUS_GASES))
    return rows.assign(date=to_dates(changes.day[0])).rename_axis("gas").dropna(subset="level")
