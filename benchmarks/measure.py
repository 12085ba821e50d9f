"""What a speed benchmark reports."""

import multiprocessing
import re
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import cli

TRAFOSCOPE = ("-c", "import cli; cli.main()")
"""Python's arguments for what the installed `trafoscope` script does."""


@dataclass(frozen=True)
class Measurement:
    """`budget` is an upper limit, or with `at_least` a lower one; None only informs."""

    work: str
    value: float
    unit: str
    budget: float | None = None
    at_least: bool = False
    note: str = ""

    @property
    def holds(self) -> bool:
        if self.budget is None:
            return True
        return self.value >= self.budget if self.at_least else self.value <= self.budget


def seconds(work: Callable[[], object], repeats: int = 1) -> float:
    """The best wall-clock time of some runs."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


@dataclass(frozen=True)
class Run:
    seconds: float
    megabytes: float
    output: str


def run_python(*words: object) -> Run:
    """A whole process, from its start to its exit."""
    root = Path(cli.__file__).parent
    with tempfile.TemporaryFile("w+", encoding="utf-8") as output:
        start = time.perf_counter()
        process = subprocess.Popen(
            [sys.executable, *map(str, words)], stdout=output, stderr=output, cwd=root
        )
        with ThreadPoolExecutor(1) as pool:
            peak = pool.submit(_watch_memory, process)
            process.wait()
            taken = time.perf_counter() - start
        output.seek(0)
        if process.returncode:
            raise RuntimeError(f"{words}: {output.read()}")
        return Run(taken, peak.result(), output.read())


def peak_megabytes(pid: int | str = "self") -> float:
    """Linux's high-water mark. That of `getrusage` starts at the parent's size."""
    found = re.search(r"VmHWM:\s*(\d+)", Path(f"/proc/{pid}/status").read_text(encoding="utf-8"))
    return int(found[1]) * 1024 / 1e6 if found else 0


def _watch_memory(process: subprocess.Popen) -> float:
    peak = 0.0
    with suppress(OSError):
        while process.returncode is None:
            peak = max(peak, peak_megabytes(process.pid))
            time.sleep(0.02)
    return peak


def in_new_process(work: Callable[..., Any], *arguments: object) -> Any:
    """With the command's settings for the cycle collector."""
    spawn = multiprocessing.get_context("spawn")
    with ProcessPoolExecutor(1, spawn, cli.collect_seldom) as pool:
        return pool.submit(work, *arguments).result()
