"""The stored spectra of a survey, and what they show."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from analytics.fleet.core.view import FleetView
from analytics.frames import cell_at
from analytics.methods.arrays import Floats
from analytics.methods.vibration import spectra
from analytics.records.delivery import Document

KIND = "vibration-spectra"
_FEWEST_TO_COMPARE = 3
_DRIFT_HZ = 10


@dataclass(frozen=True)
class Spectra:
    """RMS velocity in mm/s: a row for each sensor and a column for each of `hz`."""

    transformer: str
    date: pd.Timestamp
    sensors: list[str]
    bands: Floats
    file: str
    notes: list[str]

    hz = spectra.BANDS_HZ

    @classmethod
    def of(cls, document: Document) -> "Spectra":
        body = document.body
        date, bands = pd.Timestamp(body["date"]), np.array(body["velocity"], float)
        unit = str(document.transformer)
        return cls(unit, date, body["sensors"], bands, body["file"], body["notes"])

    def document(self) -> Document:
        body = {
            "date": self.date.isoformat(),
            "sensors": self.sensors,
            "velocity": self.bands.tolist(),
            "file": self.file,
            "notes": self.notes,
        }
        return Document(KIND, f"{self.transformer} {self.date.isoformat()}", body, self.transformer)

    @cached_property
    def metrics(self) -> tuple[float, float]:
        return spectra.metrics(self.bands)

    @property
    def mains_hz(self) -> float | None:
        """As the spectrum shows it."""
        return spectra.mains_frequency(self.bands)

    @property
    def drift_share(self) -> float:
        """The share of the power below 10 Hz, where a tank has no hum and sensors drift."""
        power = (self.bands**2).sum(axis=0)
        return float(power[self.hz < _DRIFT_HZ].sum() / power.sum())

    def harmonics(self, mains_hz: float) -> pd.DataFrame:
        """`hz`, the `mean` and `largest` velocity across sensors, its `sensor`, the `share` of all
        power, and the `band` in which the mean peaks."""
        hz, levels = spectra.harmonics(self.bands, mains_hz)
        return pd.DataFrame(
            {
                "hz": hz,
                "mean": levels.mean(axis=0),
                "largest": levels.max(axis=0),
                "sensor": np.array(self.sensors)[levels.argmax(axis=0)],
                "share": (levels**2).sum(axis=0) / (self.bands**2).sum(),
                "band": np.where(spectra.bands_near(hz), self.bands.mean(axis=0), -1).argmax(
                    axis=1
                ),
            }
        )

    def by_sensor(self, factor: float) -> pd.DataFrame:
        """`sensor`, overall `velocity`, `ratio` to the median, `peak_hz`, `share` of RMSD², and
        whether it `stands_out`."""
        velocity = spectra.overall(self.bands)
        ratio = velocity / (np.median(velocity) or np.nan)
        return pd.DataFrame(
            {
                "sensor": self.sensors,
                "velocity": velocity,
                "ratio": ratio,
                "peak_hz": self.hz[self.bands.argmax(axis=1)],
                "share": spectra.deviation_shares(self.bands),
                "stands_out": (ratio >= factor) & (len(ratio) >= _FEWEST_TO_COMPARE),
            }
        )


def spectra_of(view: FleetView, unit: str) -> dict[pd.Timestamp, Spectra]:
    """A unit's surveys that came with spectra, newest first."""

    def load() -> dict[pd.Timestamp, Spectra]:
        rows = view.only([unit]).readings("vibration")
        found = {}
        for survey in map(Spectra.of, view.documents(KIND, unit)):
            # A survey whose date was corrected is still known by its RMS.
            same_rms = np.isclose(rows["rms"], survey.metrics[0], rtol=1e-9, atol=0)
            for date in (
                rows["date"][rows["date"] == survey.date].tolist() or rows["date"][same_rms]
            ):
                found[date] = replace(survey, date=date)
        return dict(sorted(found.items(), reverse=True))

    return view.memo(("vibration spectra", unit), load)


def mains_of(view: FleetView, survey: Spectra) -> float | None:
    """The register's mains frequency, else the one that the spectrum shows."""
    stated = cell_at(view.register, survey.transformer, "mains_hz")
    return survey.mains_hz if pd.isna(stated) else float(stated)
