"""Simulated vibration surveys of the larger units."""

import numpy as np
import pandas as pd

from analytics.frames import named_rows
from analytics.records.delivery import Document
from analytics.records.demo.register import STORIES

_SURVEYS = 7
_BANDS_HZ = 2.5 * np.arange(1, 801)
_SENSORS = [f"{face} {place}" for face in ("Front", "Back") for place in range(1, 9)]
_LOOSE_SENSOR = 5
_SMALLEST_SURVEYED_MVA = 100
_LOOSENING_RMS = np.array([5.2, 5.9, 7.1, 8.6, 10.4, 12.6, 15.4])


def surveys(rng: np.random.Generator, units: pd.DataFrame, today: pd.Timestamp) -> pd.DataFrame:
    """Yearly RMS and RMSD in mm/s. The two rise together, as they do on real tanks."""
    parts = []
    surveyed = units[(units["mva"] >= _SMALLEST_SURVEYED_MVA) & (units["status"] != "retired")]
    for unit, age in surveyed["age"].items():
        ago = rng.integers(15, 200) + 365 * np.arange(min(_SURVEYS, int(age)))[::-1]
        usual = 1.2 + 3.4 * rng.weibull(2.4)
        rms = usual * np.exp(0.12 * rng.standard_normal(len(ago)))
        if unit == STORIES["loosening clamps"]:
            rms = _LOOSENING_RMS
        unevenness = 0.1 * rng.standard_normal() + 0.12 * rng.standard_normal(len(ago))
        rmsd = 0.72 * rms**1.27 * np.exp(unevenness)
        dates = today.normalize() - pd.to_timedelta(ago, "D")
        parts.append(pd.DataFrame({"transformer": unit, "date": dates, "rms": rms, "rmsd": rmsd}))
    return pd.concat(parts, ignore_index=True).round({"rms": 2, "rmsd": 2})


def spectra(rng: np.random.Generator, rows: pd.DataFrame) -> list[Document]:
    """Of the loosening unit's first, middle and last survey, agreeing with their RMS and RMSD.

    The vibration is strongest near one clamp, and its higher harmonics grow as that loosens.
    """
    unit = STORIES["loosening clamps"]
    nearness = -abs(np.arange(len(_SENSORS)) - _LOOSE_SENSOR) + rng.normal(0, 1, len(_SENSORS))
    gains = np.exp(np.outer(np.linspace(0, 1, 2000), nearness))
    gains /= gains.mean(axis=1, keepdims=True)
    documents = []
    for survey in named_rows(rows[rows["transformer"] == unit].iloc[::3]):
        gain = gains[abs(gains.std(axis=1, ddof=1) - survey.rmsd / survey.rms).argmin()]
        shape = 0.002 * rng.uniform(0.5, 1.5, len(_BANDS_HZ)) / np.sqrt(1 + _BANDS_HZ / 200)
        harmonic = _BANDS_HZ % 100 == 0
        shape[harmonic] += (0.2 + 0.03 * survey.rms) ** np.arange(harmonic.sum())
        bands = survey.rms * np.outer(gain, shape / np.linalg.norm(shape))
        date = survey.date.isoformat()
        body = {"date": date, "sensors": _SENSORS, "velocity": bands.round(6).tolist()}
        body |= {"file": "simulated", "notes": []}
        documents.append(Document("vibration-spectra", f"{unit} {date}", body, unit))
    return documents
