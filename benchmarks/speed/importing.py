"""A million monitor rows from a CSV file into a new store, by the command."""

import io
import subprocess
import sys
import tempfile
import time
import timeit
from pathlib import Path

import numpy as np
import pandas as pd
import psutil

from analytics.records.readers.grids.delimited import read_text
from benchmarks.measure import Measurement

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
        path = Path(folder) / "monitor.csv"
        write_monitor_file(path, rows)
        words = ["import", str(path), "--transformer", "T1", "--db", str(Path(folder) / "s.db")]
        start, peak, busy = time.perf_counter(), 0, 0.0
        cli = Path(__file__).parents[2] / "cli.py"
        command = psutil.Popen(
            [sys.executable, str(cli), *words], stdout=subprocess.PIPE, text=True
        )
        while command.poll() is None:
            try:
                peak, busy = max(peak, command.memory_info().rss), sum(command.cpu_times()[:2])
            except psutil.Error:
                break
            time.sleep(0.02)
        report = command.communicate()[0]
        elapsed = time.perf_counter() - start
        splitting = _splitting(path)
    if f"{rows:,} added" not in report:
        raise AssertionError(f"The import reported: {report}")
    work = f"Import {rows:,} monitor rows from CSV"
    return [
        Measurement(work, elapsed, "s", 20, note=f"{busy:.1f} s of processor time"),
        Measurement(f"{work}, peak memory", peak / 1e6, "MB", 1000),
        splitting,
    ]
