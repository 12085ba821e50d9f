"""Universal File Format, data set 58, as text or binary: time responses and spectra."""

import re
import tempfile
from dataclasses import replace
from datetime import datetime
from pathlib import Path
from typing import Any

import numpy as np

from analytics.errors import UserError
from analytics.records.surveys.recording import Channel, Recording, rate_of
from analytics.records.surveys.units import Unit, find_unit, is_logarithmic

_START = re.compile(rb"\s*    -1 *\r?\n +\d+")
_DELIMITER = re.compile(rb"    -1 *(?:\r|\n|$)")
_TIME_RESPONSE, _AUTO_SPECTRUM, _DENSITY, _SPECTRUM = 1, 2, 9, 12
_FREQUENCY_AXIS = 18
_VIBRATION_OR_UNSTATED = (0, 1, 11, 12)
_DIRECTIONS = {1: "X", 2: "Y", 3: "Z"}


def is_uff(data: bytes) -> bool:
    return _START.match(data[:400]) is not None and b"    58" in data


def read_uff(data: bytes) -> list[Recording]:
    recording, skipped = Recording(), 0
    for number, function in enumerate(_functions(data), 1):
        kinds = (0, _TIME_RESPONSE, _AUTO_SPECTRUM, _DENSITY, _SPECTRUM)
        if (
            function["func_type"] in kinds
            and function["ordinate_spec_data_type"] in _VIBRATION_OR_UNSTATED
        ):
            recording.channels.append(_channel(number, function))
            recording.date = recording.date or _date(function["id3"])
        else:
            skipped += 1
    if skipped:
        recording.notes.append(
            f"Left out {skipped} of the functions: they are no waveform or spectrum of velocity "
            "or acceleration."
        )
    return [recording]


def _functions(data: bytes) -> list[dict[str, Any]]:
    import pyuff

    if not _DELIMITER.search(data.rstrip()[-6:]):
        raise UserError("it is cut off: its last data set has no end mark.")
    with tempfile.TemporaryDirectory() as folder:  # pyuff reads only from a path
        path = Path(folder, "survey.uff")
        path.write_bytes(data)
        try:
            file = pyuff.UFF(str(path))
            return [file.read_sets(n) for n, kind in enumerate(file.get_set_types()) if kind == 58]
        except Exception:  # pyuff raises nothing more specific
            raise UserError("one of its data sets is damaged.") from None


def _channel(number: int, function: dict[str, Any]) -> Channel:
    points = function["num_pts"]
    axis, values = function["x"][:points], function["data"][:points]
    if len(values) < points:
        raise UserError(f"function {number} has {len(values)} of its {points} values.")
    name = f"Function {number}"
    if function["rsp_node"]:
        name = f"Point {function['rsp_node']} {_DIRECTIONS.get(abs(function['rsp_dir']), '')}"
    kind = function["func_type"]
    if kind == _TIME_RESPONSE or (
        kind == 0 and function["abscissa_spec_data_type"] != _FREQUENCY_AXIS
    ):
        seconds = axis / (1000 if function["abscissa_axis_units_lab"].strip() == "ms" else 1)
        if (rate := rate_of(seconds)) is None:
            raise UserError(f"the times of function {number} are not evenly spaced.")
        return Channel(name.strip(), np.real(values), _unit(function), rate=rate)
    magnitudes = np.abs(values) if np.iscomplexobj(values) else values
    return Channel(name.strip(), magnitudes, _unit(function), hz=axis)


def _unit(function: dict[str, Any]) -> Unit | None:
    label = function["ordinate_axis_units_lab"]
    if is_logarithmic(label):
        raise UserError("its values are in decibels. Export them on a linear scale.")
    unit = find_unit(label)
    if unit is None or unit.form == "density":
        return unit
    if function["func_type"] == _DENSITY:
        return replace(unit, form="density")
    # Analysers label an auto spectrum "g" both when it holds g and when it holds g².
    return None if function["func_type"] == _AUTO_SPECTRUM and unit.form != "power" else unit


def _date(line: str) -> str | None:
    for form in ("%d-%b-%y %H:%M:%S", "%d-%b-%Y %H:%M:%S", "%d-%b-%y", "%Y-%m-%d %H:%M:%S"):
        try:
            return datetime.strptime(" ".join(line.split()), form).isoformat()
        except ValueError:
            continue
    return None
