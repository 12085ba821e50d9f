"""The real fleets of docs/validation.md, in the folder that TRAFOSCOPE_TEST_DATA names."""

import os
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from benchmarks.browser import click_times, drop_to_fleet_page, slowest
from benchmarks.measure import TRAFOSCOPE, Measurement, run_python
from tests.browser.driver import Server
from tests.support import PAGES


def measure() -> Iterator[Measurement]:
    data = os.environ.get("TRAFOSCOPE_TEST_DATA")
    for name in ("fleet-a.csv", "fleet-b.csv"):
        if data and Path(data, name).exists():
            yield from _fleet(Path(data, name).resolve())
        else:
            print(f"Skipped {name}: set TRAFOSCOPE_TEST_DATA to its folder.", file=sys.stderr)


def _fleet(lab: Path) -> Iterator[Measurement]:
    with tempfile.TemporaryDirectory() as folder:
        store = Path(folder, "real.db")
        for words in (("import", lab), ("assess",)):
            run = run_python(*TRAFOSCOPE, *words, "--db", store)
            yield Measurement(f"{lab.name}: `trafoscope {words[0]}`", run.seconds, "s")
        with Server(store) as server:
            times = click_times(server, list(PAGES))
    yield slowest(f"{lab.name}: click to drawn page, the slowest", times, 500)
    yield Measurement(f"{lab.name}: drop to finished Fleet page", drop_to_fleet_page(lab), "s", 5)
