"""A million monitor rows from a CSV file into a new store, and assessed, by the commands."""

import io
import statistics
import tempfile
import time
import timeit
from pathlib import Path

import numpy as np
import pandas as pd

from analytics.records.readers.grids.delimited import read_text
from benchmarks.measure import TRAFOSCOPE, Measurement, run_python

ROWS = 1_000_000
_MEANS = {
    "H2": 50,
    "CH4": 13,
    "C2H2": 0.5,
    "C2H4": 16,
    "C2H6": 10,
    "CO": 214,
    "CO2": 1700,
    "O2": 5500,
}


def write_monitor_file(path: Path, rows: int) -> None:
    rng = np.random.default_rng(0)
    times = pd.date_range("2010-01-01", periods=rows, freq="min").strftime("%d/%m/%Y %H:%M")
    gases = {
        f"MAIN: {gas} (ppm)": rng.gamma(4, mean / 4, rows).round(1) for gas, mean in _MEANS.items()
    }
    pd.DataFrame({"Timestamp": times, **gases}).to_csv(path, index=False)


def _splitting(path: Path) -> Measurement:
    """Our splitter keeps each cell's text; pandas does that only with `dtype=str`."""
    data = path.read_bytes()
    works = (
        lambda: read_text(data, None, lambda share: None),
        lambda: [
            pd.factorize(column)
            for _, column in pd.read_csv(io.BytesIO(data), dtype=str, na_filter=False).items()
        ],
        lambda: pd.read_csv(io.BytesIO(data)),
    )
    ours, as_text, as_numbers = (
        min(timeit.repeat(work, timer=time.process_time, number=1, repeat=3)) for work in works
    )
    note = f"pandas.read_csv: {as_text:.2f} s to distinct texts, {as_numbers:.2f} s to numbers"
    return Measurement("Split that file into cells, processor time", ours, "s", note=note)


def measure(rows: int = ROWS) -> list[Measurement]:
    with tempfile.TemporaryDirectory() as folder:
        path, store = Path(folder) / "monitor.csv", ("--db", Path(folder) / "s.db")
        write_monitor_file(path, rows)
        peer = ("-c", "import pandas, sys; pandas.read_csv(sys.argv[1])", path)
        peers = [run_python(*peer).seconds for _ in range(2)]
        imported = run_python(*TRAFOSCOPE, "import", path, "--transformer", "T1", *store)
        assessed = run_python(*TRAFOSCOPE, "assess", *store)
        peers += [run_python(*peer).seconds for _ in range(2)]
        splitting = _splitting(path)
    if f"{rows:,} added" not in imported.output or "T1" not in assessed.output:
        raise AssertionError(f"The commands reported: {imported.output} {assessed.output}")
    both, reading = imported.seconds + assessed.seconds, statistics.median(peers)
    return [
        Measurement(f"Import {rows:,} monitor rows from CSV", imported.seconds, "s", 20),
        Measurement(
            "That, then `assess`, against a process that runs `pandas.read_csv`",
            both / reading,
            "×",
            12,
            note=f"{both:.1f} s against {reading:.2f} s",
        ),
        Measurement("Their peak memory", max(imported.megabytes, assessed.megabytes), "MB", 600),
        splitting,
    ]
