"""A survey with nothing left open: whose it is, when, and every signal in millimetres."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from analytics.errors import UserError
from analytics.records.surveys.questions import Interview
from analytics.records.surveys.recording import Array, Channel, Recording
from analytics.records.surveys.units import Unit

_SQUARE_OVER_MEAN_SQUARE = {None: 1, "rms": 1, "peak": 2, "peak-to-peak": 8}
_NO_SIGNAL = "it holds no vibration signal: no waveform or spectrum with changing values."


@dataclass(frozen=True)
class Signal:
    """A waveform in mm/s or mm/s² at `rate`, or the mean square of each spectral line at `hz`."""

    sensor: str
    values: Array
    acceleration: bool
    rate: float = np.nan
    hz: Array | None = None


@dataclass
class Survey:
    transformer: str
    date: pd.Timestamp
    signals: list[Signal] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


def settle(file: str, recordings: Sequence[Recording], answers: Mapping[str, str]) -> list[Survey]:
    """Recordings of one transformer and date, such as the sheets of a workbook, become one."""
    for recording in recordings:
        _drop_dead_channels(recording)
    if not any(recording.channels for recording in recordings):
        raise UserError(_NO_SIGNAL)
    interview = Interview(file, recordings, answers)
    surveys: dict[tuple[str, pd.Timestamp], Survey] = {}
    for recording in recordings:
        unit, date = interview.transformer(recording), interview.date(recording)
        several_sheets = any(other.sheet != recording.sheet for other in recordings)
        prefix = f"{recording.sheet} " if several_sheets and unit != recording.sheet else ""
        signals, notes = _signals(recording, interview, prefix)
        if unit and date is not None:
            survey = surveys.setdefault((unit, date), Survey(unit, date))
            survey.signals += signals
            survey.notes = list(dict.fromkeys([*survey.notes, *recording.notes, *notes]))
    interview.finish()
    if empty := [survey for survey in surveys.values() if not survey.signals]:
        raise UserError(f"for {empty[0].transformer} {_NO_SIGNAL}")
    return list(surveys.values())


def _drop_dead_channels(recording: Recording) -> None:
    """A loose cable reads as perfect calm, and would pull the mean down."""
    live = []
    for channel in recording.channels:
        if (bad := np.flatnonzero(~np.isfinite(channel.values))).size:
            raise UserError(f"value {bad[0] + 1:,} of “{channel.name}” is not a number.")
        baseline = channel.values[:1] if channel.hz is None else 0
        if np.any(channel.values != baseline):
            live.append(channel)
        else:
            recording.notes.append(f"“{channel.name}” carries no signal and was left out.")
    recording.channels = live


def _signals(
    recording: Recording, interview: Interview, prefix: str
) -> tuple[list[Signal], list[str]]:
    signals, notes = [], []
    for channel in recording.channels:
        unit, scale = interview.unit(recording, channel), interview.full_scale(recording)
        rate = interview.rate(recording, channel) if channel.hz is None else np.nan
        if unit is None or scale is None or rate is None:
            continue
        if channel.hz is not None:
            values = _mean_squares(channel, channel.hz, unit)
        elif unit.form == "amplitude":
            values = channel.values * (scale * unit.millimetres)
        else:
            raise UserError(f"“{channel.name}” is a waveform, which cannot be in {unit.text}.")
        signals.append(Signal(prefix + channel.name, values, unit.acceleration, rate, channel.hz))
        notes.append(_understood(channel, unit, rate))
    if recording.scalable and not interview.has_full_scale:
        notes.append(
            "A floating-point WAV file carries no calibration, so its values were taken as they "
            "stand. If 1 is the recorder's full scale, give the answer full_scale."
        )
    elif interview.has_full_scale and not (recording.scalable or recording.uncalibrated):
        notes.append("The full scale was not applied: only WAV files hold fractions of one.")
    return signals, notes


def _mean_squares(channel: Channel, hz: Array, unit: Unit) -> Array:
    if np.any(channel.values < 0):
        raise UserError(
            f"the spectrum of “{channel.name}” has negative values. "
            "Export magnitudes on a linear scale, not decibels."
        )
    lines, position, repeats = np.unique(hz, return_inverse=True, return_counts=True)
    if repeats.max() > 1:
        raise UserError(
            f"“{channel.name}” has several values at {lines[repeats.argmax()]:g} Hz. "
            "Add a sensor, date or transformer column that tells them apart."
        )
    squares = channel.values**2 if unit.form == "amplitude" else channel.values
    if unit.form == "density" and len(lines) > 1:
        squares = squares * np.gradient(lines)[position]
    return np.asarray(squares * unit.millimetres**2 / _SQUARE_OVER_MEAN_SQUARE[unit.reading])


def _understood(channel: Channel, unit: Unit, rate: float) -> str:
    quantity = "acceleration" if unit.acceleration else "velocity"
    if channel.hz is None:
        return f"Read as waveforms of {quantity} in {unit.text} at {rate:,.0f} Hz."
    reading = {None: "RMS, as the file does not say peak", "rms": "RMS"}.get(unit.reading)
    return f"Read as spectra of {quantity} in {unit.text}, taken as {reading or unit.reading}."
