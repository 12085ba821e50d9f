"""The served dashboard: start, each page warm, a real browser, and many viewers. Loopback only."""

import gzip
import http.client
import json
import random
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import psutil
from playwright.sync_api import sync_playwright

from benchmarks import fleets
from benchmarks.measure import Measurement, seconds
from components.report.browser import require_browser
from tests.browser.driver import Server, Visitor
from tests.support import PAGES, page_request

_REPEATS = 5
_VIEWERS, _WALLS, _LOAD_SECONDS = 30, 5, 45


class Client:
    def __init__(self, server: Server) -> None:
        self._connection = http.client.HTTPConnection("127.0.0.1", server.port, timeout=300)
        self.sent = 0

    def ask(self, path: str, body: object = None) -> str:
        headers = {"Accept-Encoding": "gzip", "Content-Type": "application/json"}
        data = None if body is None else json.dumps(body)
        self._connection.request("POST" if body else "GET", path, data, headers)
        answer = self._connection.getresponse()
        raw = answer.read()
        self.sent = len(raw)
        text = (gzip.decompress(raw) if answer.getheader("Content-Encoding") else raw).decode()
        if answer.status != 200 or "page-failed" in text:
            raise RuntimeError(f"{path} {body}: {answer.status}")
        return text

    def page(self, address: str) -> str:
        return self.ask("/_dash-update-component", page_request(address))

    def settled_page(self, address: str) -> str:
        """The page once its background work is done."""
        for _ in range(600):
            if "work running" not in (text := self.page(address)):
                return text
            time.sleep(0.5)
        raise RuntimeError(f"{address} never settled")


def measure() -> list[Measurement]:
    found = [_second_start()]
    for units, budget in zip(fleets.SIZES, (100, 250), strict=True):
        with fleets.store_copy(units) as path, Server(path) as server:
            found += _warm_pages(server, units, budget)
            found += _in_browser(server, units)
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


def _addresses(client: Client) -> list[str]:
    """Every tab of every page, and the details that each lists."""

    def links(address: str) -> list[str]:
        return _tab_links(json.loads(client.settled_page(address))["response"]["page"])

    found = []
    for path in PAGES:
        found += [link for tab in links(path) for link in links(tab)] or [path]
    return list(dict.fromkeys(found))


def _tab_links(node: object) -> list[str]:
    if isinstance(node, dict):
        if str(node.get("className")).startswith("tab-link"):
            return [node["href"]]
        node = [node.get("props"), node.get("children")]
    return [link for child in node for link in _tab_links(child)] if isinstance(node, list) else []


def _of_unit(address: str, unit: str) -> str:
    return f"{address}{'&' if '?' in address else '?'}transformer={unit}"


def _warm_pages(server: Server, units: int, budget: float) -> list[Measurement]:
    """Each tab for one transformer after another: the fleet is warm, the unit is new."""
    client = Client(server)
    times, sizes = {}, {}
    chosen = iter(np.random.default_rng(1).permutation(fleets.names(units)))
    for address in _addresses(client):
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
            note=f"{len(times)} views; slowest `{_short(slowest)}`, "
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


def _short(address: str) -> str:
    return address.replace("fleet=Benchmark&", "").replace("?fleet=Benchmark", "")


def _in_browser(server: Server, units: int) -> list[Measurement]:
    """From a click in the side bar until the page stands with all its plots."""
    times: dict[str, list[float]] = {path: [] for path in PAGES}
    with sync_playwright() as playwright:
        visitor = Visitor(playwright.chromium.launch(executable_path=require_browser()), server.url)
        page = visitor.open(PAGES[-1])
        for _ in range(4):
            for path in PAGES:
                link = page.locator(f".side-bar a[href^='{path}?']")
                click = lambda link=link: (link.dispatch_event("click"), visitor.settle())  # noqa: E731
                times[path].append(1000 * seconds(click))
                page.wait_for_timeout(300)
    # The first round also loads plotly.js.
    medians = {path: float(np.median(taken[1:])) for path, taken in times.items()}
    slowest = max(medians, key=medians.__getitem__)
    return [
        Measurement(
            f"Click to drawn page in Chromium, median page, {units:,} units",
            float(np.median(list(medians.values()))),
            "ms",
            500,
            note=f"slowest `{slowest}`, {medians[slowest]:.0f} ms",
        )
    ]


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
