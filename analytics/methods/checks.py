"""Checks on the readings that come into a method. NaN, which means not measured, always passes."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from analytics.errors import UserError
from analytics.methods.arrays import Floats

PURE_GAS_PPM = 1e6
ABSOLUTE_ZERO = -273.0
"""°C, as the ageing formula rounds it."""

_LARGEST = float(np.finfo(float).max)


class ReadingError(UserError, ValueError):
    """A column is lacking, or holds what cannot have been measured."""


def header(readings: Any, name: str) -> Any:
    """The key under which a frame or dict holds the lower-case `name`, in any case, or None."""
    if name in readings:
        return name
    keys = readings.keys() if hasattr(readings, "keys") else ()
    found = [key for key in keys if isinstance(key, str) and key.strip().lower() == name]
    if len(found) > 1:
        raise ReadingError(f"The columns “{found[0]}” and “{found[1]}” both stand for “{name}”.")
    return found[0] if found else None


def require_any(readings: Any, names: Sequence[str]) -> None:
    """Readings that have none of the columns are a mistake, not a sample with nothing measured."""
    if any(name in readings for name in names) or getattr(readings, "shape", None) == (0, 0):
        return
    if all(header(readings, name) is None for name in names):
        wanted = f"the column {names[0]}" if len(names) == 1 else f"one of {', '.join(names)}"
        raise ReadingError(f"The readings need {wanted}, in any letter case.")


def possible(name: str, values: Any, low: float = 0.0, high: float = _LARGEST) -> Floats:
    """`values` as floats, or an error that names them and the first that cannot be."""
    numbers = _numbers(name, values)
    least = np.fmin.reduce(numbers, axis=None, initial=low)
    if least < low or np.fmax.reduce(numbers, axis=None, initial=high) > high:
        place = tuple(np.argwhere(np.atleast_1d((numbers < low) | (numbers > high)))[0])
        value = np.atleast_1d(numbers)[place]
        row = f" (row {place[0]})" if numbers.size > 1 else ""
        bound = f"below {low:g}" if value < low else f"above {high:,.0f}"
        cause = "infinite" if np.isinf(value) else bound
        raise ReadingError(f"“{name}” cannot be {cause}, but is {value:g}{row}.")
    return numbers


def possible_gases(names: tuple[str, ...], ppm: Any) -> Floats:
    """As `possible`, for an array of samples × the gases `names`."""
    numbers = _numbers("ppm", ppm)
    if numbers.ndim != 2 or numbers.shape[1] != len(names):
        raise ReadingError(f"“ppm” needs a row a sample, and the columns {', '.join(names)}.")
    if ((numbers < 0) | (numbers > PURE_GAS_PPM)).any():
        for name, values in zip(names, numbers.T, strict=True):
            possible(name, values, high=PURE_GAS_PPM)
    return numbers


def _numbers(name: str, values: Any) -> Floats:
    try:
        return np.asarray(values, dtype=float)
    except (TypeError, ValueError):
        cells = np.asarray(values, dtype=object)
    try:
        return np.asarray(np.where(pd.isna(cells), np.nan, cells), dtype=float)
    except (TypeError, ValueError) as error:
        raise ReadingError(f"“{name}” must hold numbers: {error}.") from None
