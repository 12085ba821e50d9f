"""What the reader of each format finds in a file, before the open questions are settled."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from analytics.records.surveys.units import Unit, stated_unit

Array = NDArray[np.floating[Any]]

TRANSFORMER = re.compile(
    r"(transformer|trafo|transformateur|transformador|asset|equipment|变压器)( ?(id|name|no))?"
    r"|unit ?(id|name|no)"
)
DATE = re.compile(
    r"((survey|measurement|test|start|record(ing)?) ?)?(date|datum|fecha|日期)( ?time)?"
)
UNITS = re.compile(r"((y|eng(ineering)?|amplitude) ?)?(units?|einheit|unités?|unidad|单位)")
_RATE = re.compile(r"(sampl(e|ing) ?(rate|freq(uency)?)|fs|sr|abtastrate|采样率)( k?hz| s s)?")
_NUMBER = re.compile(r"\d[\d.,]*(?:e[+-]?\d+)?")


@dataclass(frozen=True)
class Channel:
    """One sensor's waveform or, where `hz` is given, its spectrum, in the file's own unit."""

    name: str
    values: Array
    unit: Unit | None = None
    rate: float | None = None
    hz: Array | None = None
    accelerometer: bool = False
    """The file declares the values to be acceleration, whatever their unit."""


@dataclass
class Recording:
    """Channels that belong to one survey. What the file does not say is None."""

    channels: list[Channel] = field(default_factory=list)
    transformer: str | None = None
    date: str | None = None
    unit: Unit | None = None
    rate: float | None = None
    sheet: str = ""
    uncalibrated: bool = False
    """The values are fractions of a recorder's full scale."""
    notes: list[str] = field(default_factory=list)
    scalable: bool = False
    """The values may be in their unit already, or fractions of a full scale."""

    def learn(self, facts: Iterable[tuple[str, str]]) -> None:
        """Take what is still unknown from labelled values, such as ("Sample rate", "5 kHz")."""
        for label, value in facts:
            key = words(label)
            if not value.strip():
                continue
            if _RATE.fullmatch(key):
                self.rate = self.rate or parse_rate(f"{value} {key}")
            elif DATE.fullmatch(key):
                self.date = self.date or value.strip()
            elif UNITS.fullmatch(key):
                self.unit = self.unit or stated_unit(value)
            elif TRANSFORMER.fullmatch(key):
                self.transformer = self.transformer or value.strip()


def words(label: str) -> str:
    """A label in lower case, with all punctuation turned into single spaces."""
    return " ".join(re.findall(r"[^\W_]+", label.lower()))


def parse_rate(text: str) -> float | None:
    """Samples a second from "5000", "5,000 Hz" or "5,12 kHz"."""
    if not (match := _NUMBER.search(text.lower().replace(" ", ""))):
        return None
    kilo = re.search(r"k(hz|s)", text.lower()) is not None
    digits = match[0]
    if not kilo and re.fullmatch(r"\d{1,3}([.,]\d{3})+", digits):
        digits = re.sub("[.,]", "", digits)
    try:
        return float(digits.replace(",", ".")) * (1000 if kilo else 1) or None
    except ValueError:
        return None


def rate_of(seconds: Array) -> float | None:
    """The sample rate of a time axis; None if it has gaps or does not run forwards."""
    steps = np.diff(seconds)
    if len(steps) == 0 or not np.all(steps >= 0) or not steps.any():
        return None
    mean_step = (seconds[-1] - seconds[0]) / len(steps)
    # Times are often printed with too few decimals to tell one sample from the next.
    allowed = 1.01 * max(mean_step, steps[steps > 0].min())
    even = np.abs(seconds - np.linspace(seconds[0], seconds[-1], len(seconds))).max() <= allowed
    return float(1 / mean_step) if even else None
