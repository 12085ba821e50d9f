"""Universal File Format, data set 58, as text or binary: time responses and spectra."""

import re
import tempfile
from collections import Counter, defaultdict
from dataclasses import replace
from datetime import datetime
from pathlib import Path
from typing import Any

import numpy as np

from analytics.errors import UserError
from analytics.records.surveys.libraries import decoding
from analytics.records.surveys.recording import Channel, Recording, rate_of
from analytics.records.surveys.units import Unit, is_logarithmic, stated_unit

_START = re.compile(rb"\s*    -1 *\r?\n +\d+")
_DELIMITER = re.compile(rb"    -1 *(?:\r|\n|$)")
_TIME_RESPONSE, _AUTO_SPECTRUM, _DENSITY, _SPECTRUM = 1, 2, 9, 12
_HEADER = re.compile(rb"(    -1 *\r?\n    58[^\n]*\n)((?:[^\n]*\n){11})")
_KINDS = (0, _TIME_RESPONSE, _AUTO_SPECTRUM, _DENSITY, _SPECTRUM)
# The data types of records 8 to 10.
_UNSTATED, _FORCES, _VELOCITY, _ACCELERATION = (0, 1), (9, 13), 11, 12
_TIME, _FREQUENCY, _RPM, _ORDER = 17, 18, 19, 20
_SECONDS = {"s": 1, "sec": 1, "second": 1, "seconds": 1, "ms": 1e-3, "msec": 1e-3, "us": 1e-6}
_HERTZ = {"hz": 1, "hertz": 1, "1/s": 1, "cps": 1, "khz": 1e3, "cpm": 1 / 60, "rad/s": 0.5 / np.pi}
_UNIT_COLUMN = 46
_SHORTEST_WAVEFORM = 0.4  # seconds, for bands of 2.5 Hz
_DIRECTIONS = {1: "X", 2: "Y", 3: "Z"}


def is_uff(data: bytes) -> bool:
    return _START.match(data[:400]) is not None and b"    58" in data


def read_uff(data: bytes) -> list[Recording]:
    points: dict[object, list[tuple[int, Channel, str | None]]] = defaultdict(list)
    left_out: Counter[str] = Counter()
    for number, function in enumerate(_functions(data), 1):
        if cause := _unusable(function):
            left_out[cause] += 1
            continue
        point = (function["rsp_ent_name"], function["rsp_node"], abs(function["rsp_dir"]))
        read = (number, _channel(number, function), _date(function["id3"]))
        points[point if function["rsp_node"] else number].append(read)
    notes = [f"Left out {n} of the functions: they {cause}." for cause, n in left_out.items()]
    if notes and not points:
        raise UserError(
            "it holds no waveform or spectrum over Hz of velocity or acceleration. "
            + " ".join(notes)
        )
    # A point that was measured on several days shows that the file holds several surveys.
    by_day = any(len({d[:10] for _, _, d in found if d}) > 1 for found in points.values())
    recordings: dict[str, Recording] = {}
    for found in points.values():
        days: dict[str, list[tuple[int, Channel, str | None]]] = defaultdict(list)
        for number, channel, date in found:
            days[date[:10] if by_day and date else ""].append((number, channel, date))
        for day, rivals in days.items():
            recording = recordings.setdefault(day, Recording(notes=list(notes)))
            number, channel, date = max(rivals, key=lambda rival: _worth(rival[1]))
            recording.channels.append(channel)
            recording.date = recording.date or date
            if len(rivals) > 1:
                kind = "waveform" if channel.hz is None else "spectrum"
                recording.notes.append(
                    f"{channel.name} has {len(rivals)} functions; its {kind} "
                    f"(function {number}) was used."
                )
    return list(recordings.values())


def _worth(channel: Channel) -> tuple[bool, ...]:
    """A waveform is best: a spectrum leaves its window and its scaling open."""
    seconds = len(channel.values) / channel.rate if channel.rate else np.inf
    return (
        bool(len(channel.values) and np.ptp(channel.values)),
        seconds >= _SHORTEST_WAVEFORM * 0.999,
        channel.unit is not None and not channel.unit.doubt,
        channel.hz is None,
    )


def _functions(data: bytes) -> list[dict[str, Any]]:
    if not _DELIMITER.search(data.rstrip()[-6:]):
        raise UserError("it is cut off: its last data set has no end mark.")
    with tempfile.TemporaryDirectory() as folder:  # pyuff reads only from a path
        path = Path(folder, "survey.uff")
        path.write_bytes(_HEADER.sub(lambda found: found[1] + _as_utf8(found[2]), data))
        with decoding("pyuff", "one of its data sets is damaged."):
            import pyuff

            file = pyuff.UFF(str(path))
            read = getattr(file, "read_datasets", None) or file.read_sets
            kinds = getattr(file, "get_dataset_types", None) or file.get_set_types
            return [read(n) for n, kind in enumerate(kinds()) if kind == 58]


def _as_utf8(header: bytes) -> bytes:
    """The format names no encoding. pyuff takes UTF-8, and counts columns in characters."""
    lines = []
    for line in header.splitlines(keepends=True):
        try:
            text = line.decode()
        except UnicodeDecodeError:
            text = line.decode("cp1252", errors="replace")
        # Where the writer counted bytes, "Accélération" would cost "mm/s" its first letter.
        if text[_UNIT_COLUMN : _UNIT_COLUMN + 1].strip() and line[_UNIT_COLUMN] == ord(" "):
            text = line[:_UNIT_COLUMN].decode(errors="ignore").ljust(_UNIT_COLUMN)
            text += line[_UNIT_COLUMN:].decode(errors="replace")
        lines.append(text.encode())
    return b"".join(lines)


def _abscissa(function: dict[str, Any]) -> tuple[int, float] | None:
    """_TIME or _FREQUENCY, and the factor to seconds or Hz. None for any other axis."""
    label = re.sub("[µμ]", "u", function["abscissa_axis_units_lab"].strip(" ()[]")).lower()
    kind, axis = function["func_type"], function["abscissa_spec_data_type"]
    if axis in _UNSTATED:
        in_time = kind == _TIME_RESPONSE or (kind == 0 and label not in _HERTZ)
        axis = _TIME if in_time else _FREQUENCY
    if axis not in (_TIME, _FREQUENCY) or (kind and (kind == _TIME_RESPONSE) != (axis == _TIME)):
        return None
    factor = 1 if label in ("", "none") else (_SECONDS if axis == _TIME else _HERTZ).get(label)
    return None if factor is None else (axis, factor)


def _unusable(function: dict[str, Any]) -> str:
    """Why a function is no waveform or spectrum of vibration; empty if it is one."""
    axis, label = function["abscissa_spec_data_type"], function["abscissa_axis_units_lab"].strip()
    if axis in (_RPM, _ORDER):
        return f"run over {'rpm' if axis == _RPM else 'order'}, not over time or frequency"
    if (
        function["func_type"] not in _KINDS
        or function["ordinate_spec_data_type"] not in (*_UNSTATED, _VELOCITY, _ACCELERATION)
        or function["orddenom_spec_data_type"] in _FORCES
    ):
        return "are no waveform or spectrum of velocity or acceleration"
    if _abscissa(function) is None:
        return f"run over “{label}”, where a waveform needs seconds and a spectrum Hz"
    return ""


def _channel(number: int, function: dict[str, Any]) -> Channel:
    points = function["num_pts"]
    kind, factor = _abscissa(function) or (_TIME, 1)
    axis, values = factor * function["x"][:points], function["data"][:points]
    if len(values) < points:
        raise UserError(f"function {number} has {len(values)} of its {points} values.")
    name = f"Function {number}"
    if function["rsp_node"]:
        name = f"Point {function['rsp_node']} {_DIRECTIONS.get(abs(function['rsp_dir']), '')}"
    accelerometer = function["ordinate_spec_data_type"] == _ACCELERATION
    channel = Channel(name.strip(), np.real(values), _unit(function), accelerometer=accelerometer)
    if kind == _FREQUENCY:
        magnitudes = np.abs(values) if np.iscomplexobj(values) else values
        return replace(channel, values=magnitudes, hz=axis)
    if (rate := rate_of(axis)) is None:
        raise UserError(f"the times of function {number} are not evenly spaced.")
    return replace(channel, rate=rate)


def _unit(function: dict[str, Any]) -> Unit | None:
    label = function["ordinate_axis_units_lab"].strip()
    if is_logarithmic(label):
        raise UserError("its values are in decibels. Export them on a linear scale.")
    unit = stated_unit(label)
    if unit is None or unit.doubt:
        return unit
    if function["ordinate_spec_data_type"] == (_VELOCITY if unit.acceleration else _ACCELERATION):
        declared = "velocity" if unit.acceleration else "acceleration"
        return replace(unit, doubt=f"The file declares {declared}, but its unit is “{label}”.")
    if function["func_type"] == _DENSITY:
        return replace(unit, form="density")
    # Analysers label an auto spectrum "g" both when it holds g and when it holds g².
    return None if function["func_type"] == _AUTO_SPECTRUM and unit.form == "amplitude" else unit


def _date(line: str) -> str | None:
    for form in ("%d-%b-%y %H:%M:%S", "%d-%b-%Y %H:%M:%S", "%d-%b-%y", "%Y-%m-%d %H:%M:%S"):
        try:
            return datetime.strptime(" ".join(line.split()), form).isoformat()
        except ValueError:
            continue
    return None
