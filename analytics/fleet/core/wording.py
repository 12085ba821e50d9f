"""Numbers and dates in words, the same on every page, reason and report."""

import math
from typing import Any

import pandas as pd

from analytics.methods.dga.gases import FORMULAS

MISSING = "–"

GAS_FORMULAS = FORMULAS


def number(value: Any, digits: int = 3) -> str:
    """`digits` significant figures, whole numbers in full, never an exponent or "nan"."""
    if pd.isna(value):
        return MISSING
    if math.isinf(value):
        return "∞" if value > 0 else "−∞"
    decimals = 0 if value == 0 else digits - 1 - math.floor(math.log10(abs(value)))
    text = f"{value:,.{min(max(decimals, 0), 8)}f}"
    if "." in text:
        text = text.rstrip("0").rstrip(".")
    return "0" if text == "-0" else text.replace("-", "−")


def fixed(value: Any, decimals: int = 0) -> str:
    """A set number of decimals, for columns that should line up."""
    return MISSING if pd.isna(value) else f"{value:z,.{decimals}f}".replace("-", "−")


def percent(share: Any, decimals: int = 0) -> str:
    """A share of 0 to 1. A small chance is never rounded to 0 %, nor a large one to 100 %."""
    if pd.isna(share):
        return MISSING
    step = 10.0**-decimals
    if 0 < 100 * share < step:
        return f"< {step:.{decimals}f} %"
    if 100 - step < 100 * share < 100:
        return f"> {100 - step:.{decimals}f} %"
    return f"{fixed(100 * share, decimals)} %"


def day(date: Any) -> str:
    """Such as "5 Mar 2024", which reads the same in every country."""
    if pd.isna(date):
        return MISSING
    stamp = pd.Timestamp(date)
    return f"{stamp.day} {stamp:%b %Y}"


def moment(date: Any) -> str:
    """The day, with the time where there is one."""
    if pd.isna(date) or pd.Timestamp(date) == pd.Timestamp(date).normalize():
        return day(date)
    return f"{day(date)} {pd.Timestamp(date):%H:%M}"


def count(amount: int, noun: str, plural: str | None = None) -> str:
    """Such as "1 unit" or "7,936 readings"."""
    return f"{amount:,} {noun if amount == 1 else plural or noun + 's'}"


def span(days: Any) -> str:
    """A length of time in its most natural unit."""
    if pd.isna(days):
        return MISSING
    if days < 60:
        return count(round(days), "day")
    if days < 700:
        return count(round(days / 30.44), "month")
    return count(round(days / 365.25), "year")


def ago(date: Any, as_of: pd.Timestamp) -> str:
    if pd.isna(date):
        return MISSING
    days = (as_of.normalize() - pd.Timestamp(date).normalize()).days
    if days == 0:
        return "today"
    return f"{span(days)} ago" if days > 0 else f"in {span(-days)}"


def listing(items: list[str]) -> str:
    """Such as "a, b and c"."""
    return " and ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))
