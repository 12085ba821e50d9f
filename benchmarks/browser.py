"""Times in Chromium, by the page's own clock, in a window of 1366 × 768."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from playwright.sync_api import sync_playwright

from benchmarks.client import Client, short
from benchmarks.measure import Measurement, seconds
from components.report.browser import require_browser
from tests.browser.driver import Server, Visitor
from tests.browser.test_data import press_import

_ROUNDS = 3
# Gives the milliseconds until all that is in view has been painted, and until all plots stand.
_CLICK = """async href => {
  const root = document.documentElement, start = performance.now();
  const inView = chart => chart.checkVisibility()
    && chart.getBoundingClientRect().top < innerHeight;
  async function until(counts) {
    const stands = () => root.dataset.drawn === location.pathname + location.search
      && !document.querySelector('[data-dash-is-loading="true"]')
      && [...document.querySelectorAll('.chart')].filter(counts)
        .every(chart => chart.querySelector('.main-svg'));
    await new Promise(done => {
      const look = () => stands() ? setTimeout(done) : requestAnimationFrame(look);
      requestAnimationFrame(look);
    });
    return performance.now() - start;
  }
  delete root.dataset.drawn;
  const link = [...document.querySelectorAll('.side-bar a')]
    .find(link => link.pathname === href);
  link ? link.click() : dash_clientside.trafoscope.goTo({href});
  return [await until(inView), await until(() => true)];
}"""


@contextmanager
def window(server: Server) -> Iterator[Visitor]:
    with sync_playwright() as playwright:
        visitor = Visitor(playwright.chromium.launch(executable_path=require_browser()), server.url)
        yield visitor
        assert not visitor.problems, visitor.problems


def click_times(server: Server, addresses: list[str]) -> dict[str, tuple[float, float]]:
    """Each address's median, from another page. A bare path is clicked in the side bar."""
    times: dict[str, list[list[float]]] = {address: [] for address in addresses}
    client = Client(server)
    for address in addresses:
        client.settled_page(address)
    with window(server) as visitor:
        page = visitor.open("/dga")  # It loads plotly.js.
        visitor.go("/settings")
        for _ in range(_ROUNDS):
            for address in addresses:
                times[address].append(page.evaluate(_CLICK, address))
                visitor.settle().wait_for_timeout(300)
    return {
        short(address): tuple(map(median, zip(*taken, strict=True)))
        for address, taken in times.items()
    }


def slowest(work: str, times: dict[str, tuple[float, float]], budget: float) -> Measurement:
    worst = sorted(times, key=times.__getitem__, reverse=True)
    named = worst[: 1 + sum(first > budget for first, _ in times.values())]
    note = (
        ", ".join(f"`{address}` {times[address][0]:.0f} ms" for address in named)
        + f"; median of {len(times)} {median(first for first, _ in times.values()):.0f} ms"
        + f"; with the plots out of view, at most {max(all_ for _, all_ in times.values()):.0f} ms"
    )
    return Measurement(work, times[worst[0]][0], "ms", budget, note=note)


def drop_to_fleet_page(lab_file: Path) -> float:
    """Seconds on a new, empty server, with "Import" pressed as soon as it can be."""

    def drop() -> None:
        page.locator(".drop-zone input").set_input_files(lab_file)
        page.wait_for_url("**upload=*")
        press_import(visitor)
        if page.evaluate("location.pathname") != "/":
            visitor.go("/")
        visitor.wait_for_work().locator(".row-link").first.wait_for()

    with (
        TemporaryDirectory() as folder,
        Server(Path(folder, "new.db"), "--no-demo") as server,
        window(server) as visitor,
    ):
        page = visitor.open("/data")
        return seconds(drop)
