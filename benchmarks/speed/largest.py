"""100,000 units against 10,000, both with no monitors, and the Fleet page and wall at that size."""

from collections.abc import Iterator

from benchmarks import fleets
from benchmarks.browser import click_times
from benchmarks.client import Client
from benchmarks.measure import Measurement, in_new_process, peak_megabytes, seconds
from benchmarks.speed.assessing import assess
from tests.browser.driver import Server

_UNITS = 100_000


def measure() -> Iterator[Measurement]:
    before = _tenth()
    with fleets.store_copy(_UNITS, monitors=False) as path:
        cold, peak, update = in_new_process(assess, path)
        tenth = (before + _tenth()) / 2
        yield Measurement(f"Assess {_UNITS:,} units from cold", cold, "s", 30)
        yield Measurement("Its peak memory", peak, "MB", 3000)
        note = f"{cold:.1f} s against {tenth:.2f} s"
        yield Measurement("Against 10,000 units", cold / tenth, "×", 12, note=note)
        yield Measurement(f"One new sample to its verdict, {_UNITS:,} units", update, "s")
        with Server(path) as server:
            yield from _served(server)


def _tenth() -> float:
    with fleets.store_copy(_UNITS // 10, monitors=False) as path:
        return in_new_process(assess, path)[0]


def _served(server: Server) -> Iterator[Measurement]:
    client = Client(server)
    first = seconds(lambda: client.settled_page("/"))
    yield Measurement(f"First Fleet page, {_UNITS:,} units", first, "s")
    times = click_times(server, ["/", "/transformer"])
    for path, page in (("/", "Fleet"), ("/transformer", "Transformer")):
        yield Measurement(f"Click to drawn {page} page, {_UNITS:,} units", times[path][0], "ms")
    first, again = (seconds(lambda: client.ask("/wall/state")) for _ in range(2))
    note = f"{client.sent / 1000:.0f} kB; {first:.1f} s the first time"
    yield Measurement(f"The wall's state, {_UNITS:,} units", 1000 * again, "ms", note=note)
    yield Measurement("The server's peak memory", peak_megabytes(server.process.pid), "MB")
