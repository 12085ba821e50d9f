"""MATLAB files up to version 7: vectors or matrices, with their rate, times or frequencies."""

import io
import re
from collections.abc import Iterator, Mapping
from datetime import datetime, timedelta
from typing import Any

import numpy as np

from analytics.errors import UserError
from analytics.records.surveys.recording import Array, Channel, Recording, rate_of, words

_TIME = re.compile(r"t|(.* )?(time|timestamps?|zeit)( .*)?")
_FREQUENCY = re.compile(r"f|hz|freqs?( .*)?|frequenc(y|ies)( .*)?")
_SHORTEST_SIGNAL = 16
_DATENUM_OF_2000 = 730486


def is_mat(data: bytes) -> bool:
    return data.startswith(b"MATLAB ") and b"MAT-file" in data[:32]


def read_mat(data: bytes) -> list[Recording]:
    from scipy.io import loadmat

    if data.startswith(b"MATLAB 7.3"):
        raise UserError("it is a version 7.3 MAT file. Save it again with save(…, '-v7').")
    try:
        variables = dict(_flattened(loadmat(io.BytesIO(data), simplify_cells=True)))
    except Exception:  # a damaged file fails in many ways
        raise UserError("it is cut off or damaged.") from None
    arrays = {name: value for name, value in variables.items() if _is_signal(value)}
    recording = Recording()
    recording.learn(_facts(variables))
    times = {name: a for name, a in arrays.items() if a.ndim == 1 and _TIME.fullmatch(_last(name))}
    lines = {n: a for n, a in arrays.items() if a.ndim == 1 and _FREQUENCY.fullmatch(_last(n))}
    for name, array in arrays.items():
        if name not in times and name not in lines:
            recording.channels += _channels(name, array, times, lines)
    return [recording]


def _flattened(variables: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    for name, value in variables.items():
        if isinstance(value, list):
            value = {str(number): item for number, item in enumerate(value, 1)}
        if isinstance(value, Mapping):
            yield from _flattened(value, f"{prefix}{name}.")
        elif not name.startswith("__"):
            yield prefix + name, value


def _last(name: str) -> str:
    return words(name.rpartition(".")[2])


def _is_signal(value: Any) -> bool:
    return (
        isinstance(value, np.ndarray)
        and value.dtype.kind in "fiuc"
        and value.ndim in (1, 2)
        and max(value.shape) >= _SHORTEST_SIGNAL
    )


def _facts(variables: Mapping[str, Any]) -> Iterator[tuple[str, str]]:
    for name, value in variables.items():
        if isinstance(value, str):
            yield _last(name), value
        elif isinstance(value, int | float | np.number):
            if _last(name) in ("start time", "date") and 700_000 < value < 800_000:
                moment = datetime(2000, 1, 1) + timedelta(days=float(value) - _DATENUM_OF_2000)
                yield "date", moment.isoformat(timespec="seconds")
            else:
                yield _last(name), f"{value:.9e}"


def _channels(
    name: str, array: Array, times: Mapping[str, Array], lines: Mapping[str, Array]
) -> list[Channel]:
    hz = next((axis.astype(float) for axis in lines.values() if len(axis) in array.shape), None)
    length = max(array.shape) if hz is None else len(hz)
    rows = np.atleast_2d(array if array.shape[-1] == length else array.T)
    if rows.dtype.kind == "c":
        if hz is None:
            raise UserError(f"“{name}” holds complex numbers, but the file gives no frequencies.")
        rows = np.abs(rows)
    seconds = next((axis for axis in times.values() if len(axis) == length), None)
    rate = None if seconds is None else rate_of(seconds.astype(float))
    names = [name] if len(rows) == 1 else [f"{name} {n + 1}" for n in range(len(rows))]
    return [
        Channel(label, row.astype(float), rate=rate, hz=hz)
        for label, row in zip(names, rows, strict=True)
    ]
