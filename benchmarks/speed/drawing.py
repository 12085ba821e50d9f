"""In Chromium: from a click to the drawn page, and from a dropped file to its Fleet page."""

import tempfile
from collections.abc import Iterator
from pathlib import Path

from benchmarks import fleets
from benchmarks.browser import click_times, drop_to_fleet_page, slowest
from benchmarks.client import Client, addresses
from benchmarks.measure import Measurement
from tests.browser.driver import Server
from tests.support import PAGES

_SAMPLES = 12_000


def measure() -> Iterator[Measurement]:
    units = fleets.SIZES[-1]
    with fleets.store_copy(units) as path, Server(path) as server:
        tabs = [address for address in addresses(Client(server)) if "tab=" in address]
        for kind, listed in (("page", list(PAGES)), ("tab", tabs)):
            work = f"Click to drawn {kind}, the slowest, {units:,} units"
            yield slowest(work, click_times(server, listed), 500)
    with tempfile.TemporaryDirectory() as folder:
        lab = Path(folder, "lab.csv")
        lab.write_bytes(fleets.lab_file(_SAMPLES // fleets.SAMPLES))
        work = f"Drop a file of {_SAMPLES:,} lab samples, to its finished Fleet page"
        yield Measurement(work, drop_to_fleet_page(lab), "s", 5)
