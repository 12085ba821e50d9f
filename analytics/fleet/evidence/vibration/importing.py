"""A survey file becomes rows of RMS and RMSD, with its band spectra kept beside them."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from pathlib import PurePath

import numpy as np
import pandas as pd

from analytics.errors import UserError
from analytics.fleet.core.wording import count, day, number, percent
from analytics.fleet.evidence.vibration.spectra import Spectra
from analytics.methods.arrays import Floats
from analytics.methods.vibration import spectra
from analytics.records.delivery import Batch, Delivery
from analytics.records.surveys import Signal, Survey, read_surveys
from analytics.records.tables import VIBRATION

_HUM_HZ = 120
_MOST_DESCRIBED = 10


def read_survey_file(name: str, data: bytes, answers: Mapping[str, str]) -> Delivery | None:
    """What to store for a file of spectra or waveforms; None for any other file."""
    surveys = read_surveys(name, data, answers)
    return None if surveys is None else _delivery([_spectra(name, survey) for survey in surveys])


def join_survey_files(deliveries: Iterable[Delivery]) -> Delivery:
    """Files of one transformer and date, such as a WAV for each sensor, become one survey."""
    groups: dict[str, list[Spectra]] = {}
    for delivery in deliveries:
        for document in delivery.documents:
            groups.setdefault(document.key, []).append(Spectra.of(document))
    return _delivery([_joined(parts) for parts in groups.values()])


def _joined(parts: Sequence[Spectra]) -> Spectra:
    parts = list({part.bands.tobytes(): part for part in parts}.values())
    if len(parts) == 1:
        return parts[0]
    sensors = [f"{PurePath(part.file).stem} {name}" for part in parts for name in part.sensors]
    return replace(
        parts[0],
        sensors=_distinct(sensors),
        bands=np.vstack([part.bands for part in parts]),
        file=f"{parts[0].file} and {count(len(parts) - 1, 'more file')}",
        notes=list(dict.fromkeys(note for part in parts for note in part.notes)),
    )


def _spectra(file: str, survey: Survey) -> Spectra:
    bands = np.array([_bands(file, signal) for signal in survey.signals])
    sensors = _distinct([signal.sensor for signal in survey.signals])
    # Six digits are more than any sensor has, and halve what is stored.
    rounded = np.array([float(f"{value:.6g}") for value in bands.flat]).reshape(bands.shape)
    found = Spectra(survey.transformer, survey.date, sensors, rounded, file, list(survey.notes))
    if not bands.any():
        raise UserError(f"{file}: it shows no vibration between 2.5 and 2,000 Hz.")
    if not spectra.overall(bands).max() <= (VIBRATION["rms"].high or np.inf):
        raise UserError(
            f"{file}: a sensor reads {number(spectra.overall(bands).max())} mm/s, which no tank "
            "can reach. Check the unit."
        )
    top = min(_top_hz(signal) for signal in survey.signals)
    if top < 0.99 * spectra.BANDS_HZ[-1]:
        found.notes.append(f"The data end at {top:,.0f} Hz; the method reads up to 2,000 Hz.")
    if found.drift_share > 0.5:
        found.notes.append(
            f"{percent(found.drift_share)} of the velocity's power lies below 10 Hz. That is "
            "usually sensor drift, and it inflates RMS and RMSD."
        )
    return found


def _bands(file: str, signal: Signal) -> Floats:
    if _top_hz(signal) < _HUM_HZ and signal.hz is None:
        raise UserError(
            f"{file}: {number(signal.rate)} samples a second cannot show a transformer's hum at "
            "100 or 120 Hz. Check the sample rate."
        )
    if signal.hz is not None:
        return spectra.line_bands(signal.hz, signal.values, acceleration=signal.acceleration)
    if (seconds := len(signal.values) / signal.rate) < spectra.MIN_SECONDS * 0.999:
        raise UserError(
            f"{file}: “{signal.sensor}” lasts {number(seconds, 2)} s; bands of 2.5 Hz need at "
            f"least {spectra.MIN_SECONDS} s."
        )
    return spectra.waveform_bands(signal.values, signal.rate, acceleration=signal.acceleration)


def _top_hz(signal: Signal) -> float:
    return signal.rate / 2 if signal.hz is None else float(signal.hz.max())


def _distinct(names: Sequence[str]) -> list[str]:
    seen: Counter[str] = Counter()
    distinct = []
    for name in names:
        seen[name] += 1
        distinct.append(name if seen[name] == 1 else f"{name} ({seen[name]})")
    return distinct


def _delivery(surveys: Sequence[Spectra]) -> Delivery:
    rows = pd.DataFrame(
        [(survey.transformer, survey.date, *survey.metrics) for survey in surveys],
        columns=VIBRATION.names,
    ).astype({"date": "datetime64[us]"})
    notes = [_described(survey) for survey in surveys[:_MOST_DESCRIBED]]
    notes += dict.fromkeys(note for survey in surveys for note in survey.notes)
    return Delivery([Batch(VIBRATION.name, rows)], [survey.document() for survey in surveys], notes)


def _described(survey: Spectra) -> str:
    rms, rmsd = survey.metrics
    spread = "; one sensor gives no RMSD" if np.isnan(rmsd) else f", RMSD {number(rmsd)} mm/s"
    return (
        f"{survey.transformer}, {day(survey.date)}: {count(len(survey.sensors), 'sensor')}, "
        f"RMS {number(rms)} mm/s{spread}."
    )
