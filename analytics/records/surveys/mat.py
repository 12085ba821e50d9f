"""MATLAB files up to version 7: vectors or matrices, with their rate, times or frequencies."""

import io
import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from datetime import datetime, timedelta
from typing import Any

import numpy as np

from analytics.errors import UserError
from analytics.records.surveys.libraries import decoding
from analytics.records.surveys.recording import Array, Channel, Recording, rate_of, words

_TIME = re.compile(r"t|(.* )?(time|timestamps?|zeit)( .*)?")
_FREQUENCY = re.compile(r"f|hz|freqs?( .*)?|frequenc(y|ies)( .*)?")
_SHORTEST_SIGNAL = 16
_SLOWEST_RATE = 200  # a slower axis is not in seconds
_DATENUM_OF_2000 = 730486


def is_mat(data: bytes) -> bool:
    return data.startswith(b"MATLAB ") and b"MAT-file" in data[:32]


def read_mat(data: bytes) -> list[Recording]:
    from scipy.io import loadmat

    if data.startswith(b"MATLAB 7.3"):
        raise UserError("it is a version 7.3 MAT file. Save it again with save(…, '-v7').")
    with decoding("scipy", "it is cut off or damaged."):
        file: Any = io.BytesIO(data)  # scipy-stubs allows only a path.
        variables = dict(_flattened(loadmat(file, simplify_cells=True)))
    arrays = {name: value for name, value in variables.items() if _is_signal(value)}
    recording = Recording()
    recording.learn(_facts(variables))
    times = {name: a for name, a in arrays.items() if a.ndim == 1 and _TIME.fullmatch(_last(name))}
    lines = {n: a for n, a in arrays.items() if a.ndim == 1 and _FREQUENCY.fullmatch(_last(n))}
    for name, array in arrays.items():
        if name not in times and name not in lines:
            recording.channels += _channels(name, array, times, lines)
    _take_unnamed_axes(recording)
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


def _rate(times: Array) -> float | None:
    """None where the axis counts samples or milliseconds, which cannot be told apart."""
    rate = rate_of(times)
    return rate if rate and rate >= _SLOWEST_RATE else None


def _take_unnamed_axes(recording: Recording) -> None:
    """No vibration only rises, so a row or column that does is the axis of those beside it."""
    axes = [channel for channel in recording.channels if _is_axis(channel)]
    channels = [channel for channel in recording.channels if not _is_axis(channel)]
    for axis in axes:
        if rate_of(axis.values) is None:
            raise UserError(f"“{axis.name}” rises like an axis of time, but is not evenly spaced.")
    # A matrix's own axis comes before that of another variable of the same length.
    for number, channel in enumerate(channels):
        fitting = [axis for axis in axes if len(axis.values) == len(channel.values)]
        own = [axis for axis in fitting if axis.name.split()[0] == channel.name.split()[0]]
        if fitting and channel.hz is None and channel.rate is None:
            rates = [rate for axis in own or fitting if (rate := _rate(axis.values))]
            if rates:
                channels[number] = replace(channel, rate=rates[0])
            elif _is_spectrum(channel.values):
                channels[number] = replace(channel, hz=(own or fitting)[0].values)
    kind = "frequencies, in Hz" if any(channel.hz is not None for channel in channels) else "time"
    recording.notes += [f"“{axis.name}” rises evenly: it is the axis of {kind}." for axis in axes]
    recording.channels = channels


def _is_axis(channel: Channel) -> bool:
    steps = np.diff(channel.values)
    return bool(np.all(steps >= 0) and np.count_nonzero(steps) >= _SHORTEST_SIGNAL - 1)


def _is_spectrum(values: Array) -> bool:
    """Peaks over a floor near zero, where a waveform swings about its offset."""
    return bool(values.min() >= 0 and np.median(values) < values.max() / 5)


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
    rate = None if seconds is None else _rate(seconds.astype(float))
    names = [name] if len(rows) == 1 else [f"{name} {n + 1}" for n in range(len(rows))]
    return [
        Channel(label, row.astype(float), rate=rate, hz=hz)
        for label, row in zip(names, rows, strict=True)
    ]
