"""Query parameters. A mistyped one is refused, since ignoring it would give a wrong answer."""

from collections.abc import Collection

import pandas as pd
from flask import request

from analytics.errors import UserError


def allow(names: Collection[str]) -> None:
    if unknown := sorted(request.args.keys() - set(names)):
        known = ", ".join(names) or "none"
        raise UserError(f"There is no parameter “{unknown[0]}”. The parameters are: {known}.")


def whole(name: str, default: int, low: int, high: int) -> int:
    text = request.args.get(name, str(default))
    if not (text.isascii() and text.isdigit() and len(text) < 12 and low <= int(text) <= high):
        raise UserError(f"“{name}” is a whole number from {low} to {high}, not “{text}”.")
    return int(text)


def choice(name: str, choices: Collection[str]) -> str | None:
    """Case does not matter, and an underscore may stand for a space."""
    if (text := request.args.get(name)) is None:
        return None
    for one in choices:
        if one.casefold().replace("_", " ") == text.casefold().replace("_", " "):
            return one
    raise UserError(f"“{name}” is one of {', '.join(choices)}, not “{text}”.")


def flag(name: str) -> bool:
    return choice(name, ("true", "false", "1", "0")) in ("true", "1")


def date(name: str) -> pd.Timestamp | None:
    if (text := request.args.get(name)) is None:
        return None
    moment = pd.to_datetime(text, format="ISO8601", errors="coerce", utc=True)
    if pd.isna(moment) or not 1900 <= moment.year <= 2200:
        raise UserError(f"“{name}” is a date such as 2024-03-05, not “{text}”.")
    return moment.tz_localize(None)
