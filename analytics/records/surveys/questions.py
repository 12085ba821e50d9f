"""What a survey file leaves open, settled from the user's answers or asked all at once."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from analytics.errors import UserError
from analytics.records.delivery import NeedsAnswerError, Question
from analytics.records.readers.cells import Cells
from analytics.records.readers.notation.dates import parse_dates
from analytics.records.surveys.recording import Channel, Recording, parse_rate
from analytics.records.surveys.units import SPECTRUM_UNITS, WAVEFORM_UNITS, Unit, find_unit

_DATE_IN_NAME = re.compile(r"(?<!\d)(?:19|20)\d\d-\d\d-\d\d(?!\d)")
_WHICH_UNIT = "In which unit are the values?"
_MOST_LISTED = 20
_SHEETS = {
    "sensors": "Sensors of one transformer",
    "transformers": "One transformer each, named by the sheet",
}


class Interview:
    """Each method gives None, and notes its question, where neither file nor user has said."""

    def __init__(self, file: str, recordings: Sequence[Recording], answers: Mapping[str, str]):
        self._file = file
        self._recordings = recordings
        self._answers = {key: text.strip() for key, text in answers.items() if text.strip()}
        self._open: dict[str, Question] = {}

    @property
    def has_full_scale(self) -> bool:
        return "full_scale" in self._answers

    def finish(self) -> None:
        if self._open:
            raise NeedsAnswerError(*self._open.values())

    def transformer(self, recording: Recording) -> str | None:
        if recording.transformer:
            return recording.transformer
        unnamed = {other.sheet for other in self._recordings if not other.transformer}
        if len(unnamed) > 1 and "transformer" not in self._answers:
            sheets = self._ask("sheets", "What do the sheets hold?", _SHEETS)
            if sheets != "sensors":
                return sheets and recording.sheet
        return self._ask("transformer", "Which transformer was surveyed?")

    def date(self, recording: Recording) -> pd.Timestamp | None:
        in_name = _DATE_IN_NAME.search(self._file)
        text = recording.date or self._answers.get("date") or (in_name and in_name[0])
        if not (text := text or self._ask("date", "On which date (year-month-day)?")):
            return None
        # The file's other dates may show whether the day or the month comes first.
        dates = parse_dates(Cells.of([text, *{r.date for r in self._recordings if r.date}]))
        readings = {order: dates.read(order) for order in ("day", "month")}
        fitting: dict[str, pd.Timestamp] = {
            k: pd.Timestamp(read[0]) for k, read in readings.items() if not any(np.isnat(read))
        }
        if not fitting:
            unread = text if all(np.isnat(read[0]) for read in readings.values()) else None
            cause = f"“{unread}” is not a date" if unread else "some of its dates cannot be read"
            raise UserError(f"{cause}. Write dates as year-month-day, such as 2024-03-05.")
        if len(set(fitting.values())) == 1 or dates.dotted:
            return next(iter(fitting.values()))
        choices = {order: f"{date.day} {date:%B %Y}" for order, date in fitting.items()}
        order = self._ask("date_order", f"Which date is {text}?", choices)
        return None if order is None else fitting[order]

    def unit(self, recording: Recording, channel: Channel) -> Unit | None:
        stated = channel.unit or recording.unit
        if stated and not stated.doubt:
            return stated
        if (text := self._answers.get("units")) is None:
            choices = WAVEFORM_UNITS if channel.hz is None else SPECTRUM_UNITS
            if channel.accelerometer:
                choices = {k: v for k, v in choices.items() if v.startswith("Acceleration")}
            self._ask("units", _WHICH_UNIT, choices)
            if stated:
                self._add_doubt(stated.doubt)
            return None
        if (unit := find_unit(text)) is None:
            known = ", ".join(WAVEFORM_UNITS)
            raise UserError(f"“{text}” is no unit of velocity or acceleration, such as {known}.")
        if channel.accelerometer and not unit.acceleration:
            raise UserError(
                f"it declares “{channel.name}” to be acceleration, and “{text}” is a unit of "
                "velocity. Give a unit of acceleration, or export it again as velocity."
            )
        # "m/s? peak" leaves the unit open, but not that the values are peaks.
        return replace(unit, reading=unit.reading or stated.reading) if stated else unit

    def rate(self, recording: Recording, channel: Channel) -> float | None:
        if rate := channel.rate or recording.rate:
            return rate
        text = self._ask("sample_rate", "What is the sample rate, in Hz?")
        if text is not None and (text.startswith("-") or (rate := parse_rate(text)) is None):
            raise UserError(f"“{text}” is not a sample rate, such as 5000.")
        return rate

    def full_scale(self, recording: Recording) -> float | None:
        if not recording.uncalibrated and not (recording.scalable and self.has_full_scale):
            return 1.0
        text = self._ask("full_scale", "What value, in that unit, is the recorder's full scale?")
        if text is None:
            return None
        scale = float(pd.to_numeric(text.replace(",", "."), errors="coerce"))
        if not 0 < scale < np.inf:
            raise UserError(f"the full scale must be a positive number, not “{text}”.")
        return scale

    def _add_doubt(self, doubt: str) -> None:
        """One answer decides for all, so the user must see every label that it overrules."""
        asked = self._open["units"]
        doubts = tuple(dict.fromkeys((*asked.details, doubt)))[:_MOST_LISTED]
        cause = doubt if len(doubts) == 1 else "Its units are only partly understood."
        self._open["units"] = replace(asked, text=f"{cause} {_WHICH_UNIT}", details=doubts)

    def _ask(self, key: str, text: str, choices: Mapping[str, str] | None = None) -> str | None:
        answer = self._answers.get(key)
        if answer is not None and (not choices or answer in choices):
            return answer
        flags = {"transformer": "--transformer ID", "date_order": "--day-first or --month-first"}
        flag = flags.get(key, f"--answer {key}=VALUE")
        self._open.setdefault(key, Question(key, text, dict(choices or {}), flag))
        return None
