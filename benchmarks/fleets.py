"""Generated fleets: 20 lab samples a unit, and an hourly monitor on one unit in a hundred."""

import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import numpy as np
import pandas as pd

from analytics.fleet.core import Workspace, fingerprint, now
from analytics.fleet.intake.importing import import_files
from analytics.records.delivery import Batch, Delivery
from analytics.records.store.schema import metadata

FOLDER = Path(__file__).parents[1] / ".bench"
SIZES = (1_000, 10_000)
SAMPLES = 20
MONITORED_SHARE = 0.01
MONITOR_ROWS = 50_000
_TYPICAL = {
    "h2": 12,
    "ch4": 8,
    "c2h6": 6,
    "c2h4": 4,
    "co": 220,
    "co2": 1900,
    "o2": 3000,
    "n2": 60000,
}


def names(units: int) -> np.ndarray:
    return np.array([f"U{number:05d}" for number in range(units)], dtype=object)


@contextmanager
def store_copy(units: int, *, monitors: bool = True) -> Iterator[Path]:
    """A store as its imports left it, to change at will. The original is generated once a day."""
    stem = f"fleet-{units}-{'monitored' if monitors else 'lab'}"
    columns = [str(column) for table in metadata.sorted_tables for column in table.c]
    original = FOLDER / f"{stem}-{now():%Y%m%d}-{fingerprint(columns)[:8]}.db"
    if not original.exists():
        FOLDER.mkdir(exist_ok=True)
        for old in FOLDER.glob(f"{stem}-*"):
            old.unlink()
        _generate(original.with_suffix(".part"), units, monitors).rename(original)
    with tempfile.TemporaryDirectory(dir=FOLDER) as folder:
        yield Path(shutil.copy(original, folder))


def lab_file(units: int) -> bytes:
    """A CSV file of nameplates and lab samples."""
    rng = np.random.default_rng(units)
    register = _register(units, rng)
    return register.merge(_lab_samples(register, rng)).to_csv(index=False).encode()


def monitor_rows(unit: str, rng: np.random.Generator) -> pd.DataFrame:
    """Hourly readings up to now."""
    dates = pd.date_range(end=now().floor("h"), periods=MONITOR_ROWS, freq="h", unit="us")
    gases = {
        gas: (level * rng.lognormal(0, 0.05, MONITOR_ROWS)).round(1)
        for gas, level in {**_TYPICAL, "c2h2": 0.1, "water": 8}.items()
        if gas != "n2"
    }
    return pd.DataFrame({"transformer": unit, "date": dates, "source": "monitor", **gases})


def _generate(path: Path, units: int, monitors: bool) -> Path:
    rng = np.random.default_rng(units)
    workspace = Workspace(path)
    place = {"who": "benchmark", "fleet": "Benchmark"}
    register = _register(units, rng)
    for unit in names(units)[:: round(1 / MONITORED_SHARE)] if monitors else ():
        export = monitor_rows(unit, rng).to_csv(index=False).encode()
        assert import_files(workspace, [(f"{unit}.csv", export)], **place).added == MONITOR_ROWS
    batches = [
        Batch("transformers", register),
        Batch("oil", _lab_samples(register, rng)),
        Batch("vibration", _surveys(units, rng)),
    ]
    workspace.store.save(Delivery(batches), name="generated", **place)
    workspace.close()
    return path


def _register(units: int, rng: np.random.Generator) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "transformer": names(units),
            "site": [f"Site {number // 25:03d}" for number in range(units)],
            "year": now().year - rng.integers(11, 62, units).astype(float),
            "kv": rng.choice([33.0, 66, 132, 220, 400], units),
            "mva": rng.choice([10.0, 40, 100, 250], units),
            "importance": rng.integers(1, 11, units).astype(float),
        }
    )


def _lab_samples(register: pd.DataFrame, rng: np.random.Generator) -> pd.DataFrame:
    """Half-yearly. One unit in twenty has been gassing for its last few samples."""
    units, shape = len(register), (len(register), SAMPLES)
    days = rng.integers(0, 180, (units, 1)) + 182 * np.arange(SAMPLES)[::-1]
    age = (now().year - register["year"].to_numpy())[:, None] - days / 365
    fault = (rng.random((units, 1)) < 0.05) * np.clip(np.arange(SAMPLES) - 16, 0, None)

    def spread(level: object, between: float = 0.5) -> np.ndarray:
        return level * rng.lognormal(0, between, (units, 1)) * rng.lognormal(0, 0.04, shape)

    values = {gas: spread(level) for gas, level in _TYPICAL.items()}
    for gas in ("h2", "ch4", "c2h4"):
        values[gas] += spread(25 * fault, 0.8)
    values |= {
        "c2h2": spread(0.5 * fault, 1.5),
        "water": spread(6 + age / 6, 0.3),
        "bdv": spread(70 - age / 3, 0.08),
        "acidity": spread(0.01 + age / 800, 0.3),
        "ift": spread(42 - age / 4, 0.08),
        "furan": spread(8 * np.exp(age / 16), 0.6),
    }
    dates = now().normalize() - pd.to_timedelta(days.ravel(), unit="D")
    columns = {name: part.ravel().round(3) for name, part in values.items()}
    return pd.DataFrame(
        {"transformer": names(units).repeat(SAMPLES), "date": dates.as_unit("us"), **columns}
    )


def _surveys(units: int, rng: np.random.Generator) -> pd.DataFrame:
    """Three yearly surveys of one unit in five."""
    surveyed = names(units)[::5]
    rms = 6 * rng.weibull(2, len(surveyed)).repeat(3) * rng.lognormal(0, 0.08, 3 * len(surveyed))
    dates = now().normalize() - pd.to_timedelta(np.tile([760, 395, 30], len(surveyed)), unit="D")
    return pd.DataFrame(
        {
            "transformer": surveyed.repeat(3),
            "date": dates.as_unit("us"),
            "rms": rms,
            "rmsd": rms * rng.lognormal(0.1, 0.25, len(rms)),
        }
    )
