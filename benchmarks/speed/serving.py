"""The served dashboard: start, each page warm, and many viewers. Loopback only."""

import random
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import psutil

from benchmarks import fleets
from benchmarks.client import Client, addresses, short
from benchmarks.measure import Measurement, seconds
from tests.browser.driver import Server
from tests.support import PAGES

_REPEATS = 5
_VIEWERS, _WALLS, _LOAD_SECONDS = 30, 5, 45


def measure() -> list[Measurement]:
    found = [_second_start(), _after_monitors()]
    for units, budget in zip(fleets.SIZES, (100, 250), strict=True):
        with fleets.store_copy(units) as path, Server(path) as server:
            found += _warm_pages(server, units, budget)
            if units == fleets.SIZES[0]:
                found += _many_viewers(server, units)
            memory = psutil.Process(server.process.pid).memory_info().rss / 1e6
            found.append(
                Measurement(f"Server memory after all this, {units:,} units", memory, "MB")
            )
    return found


def _second_start() -> Measurement:
    def first_page(server: Server) -> None:
        client = Client(server.start())
        client.ask("/")
        assert "Harbour T1" in client.page("/")

    with tempfile.TemporaryDirectory() as folder:
        with Server(Path(folder, "demo.db")) as server:
            Client(server).settled_page("/")
        taken = seconds(lambda: first_page(server))
        server.stop()
    return Measurement("Start to first page, demo, second start", taken, "s", 3)


def _after_monitors() -> Measurement:
    """A server that has read nothing yet, on a store as its imports left it."""
    units = fleets.SIZES[-1]
    with fleets.store_copy(units) as path, Server(path) as server:
        taken = seconds(lambda: Client(server).settled_page("/"))
    rows = round(units * fleets.MONITORED_SHARE) * fleets.MONITOR_ROWS
    work = f"First page after {rows:,} monitor rows were imported"
    return Measurement(work, taken, "s", 3, note=f"with the cold assessment of {units:,} units")


def _of_unit(address: str, unit: str) -> str:
    return f"{address}{'&' if '?' in address else '?'}transformer={unit}"


def _warm_pages(server: Server, units: int, budget: float) -> list[Measurement]:
    """Each tab for one transformer after another: the fleet is warm, the unit is new."""
    client = Client(server)
    times, sizes = {}, {}
    chosen = iter(np.random.default_rng(1).permutation(fleets.names(units)))
    for address in addresses(client):
        client.settled_page(address)
        sizes[address] = client.sent / 1000
        times[address] = []
        for _ in range(_REPEATS):
            asked = _of_unit(address, next(chosen))
            times[address].append(1000 * seconds(lambda asked=asked: client.page(asked)))
            client.settled_page(asked)
    slowest = max(times, key=lambda address: np.median(times[address]))
    found = [
        Measurement(
            f"Warm interaction, 95th percentile, {units:,} units",
            float(np.percentile(list(times.values()), 95)),
            "ms",
            budget,
            note=f"{len(times)} views; slowest `{short(slowest)}`, "
            f"{np.median(times[slowest]):.0f} ms",
        )
    ]
    if units == fleets.SIZES[-1]:
        for path in PAGES:
            own = [size for address, size in sizes.items() if address.split("?")[0] == path]
            note = f"its largest tab {max(own):.0f} kB"
            found.append(
                Measurement(f"Sent for `{path}`, {units:,} units", own[0], "kB", note=note)
            )
    return found


def _many_viewers(server: Server, units: int) -> list[Measurement]:
    """Every 2 to 8 s each viewer opens a page for a random unit, and each wall loads afresh."""
    end = time.monotonic() + _LOAD_SECONDS
    times: list[float] = []
    errors: list[Exception] = []

    def watch(seed: int) -> None:
        rng, client = random.Random(seed), Client(server)
        time.sleep(rng.uniform(0, 5))
        while time.monotonic() < end:
            try:
                if seed < _VIEWERS:
                    address = _of_unit(rng.choice(PAGES), rng.choice(fleets.names(units)))
                    times.append(seconds(lambda address=address: client.page(address)))
                else:
                    times.append(seconds(lambda: client.ask("/wall/state")))
            except (RuntimeError, OSError) as error:
                errors.append(error)
            time.sleep(rng.uniform(2, 8))

    with ThreadPoolExecutor(_VIEWERS + _WALLS) as pool:
        list(pool.map(watch, range(_VIEWERS + _WALLS)))
    work = f"{_VIEWERS} viewers and {_WALLS} walls, {units:,} units"
    note = f"{len(times)} requests in {_LOAD_SECONDS} s"
    return [
        Measurement(f"{work}: 95th percentile", float(np.percentile(times, 95)), "s", 1, note=note),
        Measurement(f"{work}: errors", len(errors), "", 0),
    ]
