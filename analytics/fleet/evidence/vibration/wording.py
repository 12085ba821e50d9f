"""h and remaining life in words, with no more precision than they have."""

import math

from analytics.fleet.core.wording import number
from analytics.frames import Row
from analytics.methods.vibration.model import LIMIT_B, LIMIT_C

HORIZON = 50
"""Years. A trend of a few surveys says nothing about a later time."""


def h_text(h: float, lone: bool = False) -> str:
    """Such as "0.74", "≤ 0.013" for one metric, or "< 0.001"."""
    if h < 0.001:
        return "< 0.001"
    decimals = 2 if h >= 0.0995 else 3
    # Rounding must not put a value on a limit that it has not reached.
    while decimals < 6 and h > round(h, decimals) in (LIMIT_B, LIMIT_C):
        decimals += 1
    return f"{'≤ ' if lone else ''}{h:.{decimals}f}"


def years_text(years: float) -> str:
    if years > HORIZON:
        return f"over {HORIZON}"
    return number(round(years, 1)) if years < 10 else f"{years:.0f}"


def life_text(life: Row, target: str) -> str:
    """A row of `Grades.life` for "b", "c" or "end", such as "4.7 (2.1 to 12)"."""
    years, low, high = (life[target + suffix] for suffix in ("", "_low", "_high"))
    if years == 0 and (high == 0 or math.isnan(high)):
        return "reached"
    if math.isnan(years):
        return "no trend" if life["fitted"] else "too few surveys"
    if math.isnan(low) or low > HORIZON:
        return years_text(years)
    upper = "never" if math.isinf(high) else years_text(high)
    return f"{years_text(years)} ({years_text(low)} to {upper})"


def certainty_text(life: Row) -> str:
    """How far a unit's trend can be trusted."""
    if not life["fitted"]:
        return "Needs two complete surveys a month apart"
    if not life["rising"]:
        return "Not worsening"
    if life["surveys"] == 2:
        return "Two surveys: uncertainty unknown"
    if not life["clear"]:
        return "May be scatter"
    return "Worsening, on three surveys only" if life["surveys"] == 3 else "Clearly worsening"
