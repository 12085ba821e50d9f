"""Starts the product as a user would, and waits for its pages as a user would."""

import subprocess
import sys
import tempfile
import time
from pathlib import Path
from urllib.parse import urlsplit

ROOT = Path(__file__).parents[2]

_SETTLED = """() => document.documentElement.dataset.drawn === location.pathname + location.search
    && !document.querySelector('[data-dash-is-loading="true"]')
    && [...document.querySelectorAll('.chart')].every(chart => chart.querySelector('.main-svg'))"""


class Server:
    """`trafoscope serve` on a free loopback port; after `stop`, `start` takes the same port."""

    def __init__(self, db, *options):
        self.command = [sys.executable, str(ROOT / "cli.py"), "serve", "--db", str(db), *options]
        self.port = 0

    def start(self):
        self._log = Path(tempfile.mkdtemp()) / "server.log"
        with self._log.open("wb") as log:
            self.process = subprocess.Popen(
                [*self.command, "--port", str(self.port)], stdout=log, stderr=log
            )
        deadline = time.monotonic() + 120
        while "is at http" not in self.log:
            assert self.process.poll() is None and time.monotonic() < deadline, self.log
            time.sleep(0.05)
        self.port = urlsplit(self.log.split("is at ")[1].split()[0]).port
        self.url = f"http://127.0.0.1:{self.port}"
        return self

    def stop(self):
        self.process.terminate()
        self.process.wait(30)

    @property
    def log(self):
        return self._log.read_text(encoding="utf-8", errors="replace")

    def __enter__(self):
        return self.start()

    def __exit__(self, *_):
        self.stop()


class Visitor:
    """A browser window. `page` is Playwright's; `problems` lists errors and outside requests."""

    def __init__(self, browser, base, width=1366, height=768, **options):
        self.base = base
        self.context = browser.new_context(viewport={"width": width, "height": height}, **options)
        self.context.set_default_timeout(60_000)
        self.page = self.context.new_page()
        self.problems = []
        self.page.on("pageerror", lambda error: self.problems.append(str(error)))
        self.page.on("console", lambda m: m.type == "error" and self.problems.append(m.text))
        self.page.on("request", self._check_host)

    def open(self, address):
        """Load an address afresh."""
        self.page.goto(self.base + address)
        return self.settle()

    def go(self, address):
        """Follow a link to an address, which is several times quicker than `open`."""
        if not self.page.url.startswith(self.base):
            return self.open(address)
        self.page.evaluate(
            """href => { delete document.documentElement.dataset.drawn;
                         dash_clientside.trafoscope.goTo({href}); }""",
            self.base + address,
        )
        return self.settle()

    def settle(self):
        """Wait until the page of the present URL stands, with its plots."""
        self.page.wait_for_function(_SETTLED)
        assert self.page.locator(".page-failed, .no-webgl").count() == 0, self.page.url
        return self.page

    def wait_for_work(self):
        """Wait out background work, whose end draws the page again."""
        self.page.wait_for_function(f"() => !document.querySelector('.work') && ({_SETTLED})()")
        return self.page

    def _check_host(self, request):
        address = urlsplit(request.url)
        if address.scheme.startswith(("http", "ws")) and address.hostname != "127.0.0.1":
            self.problems.append(f"request to {request.url}")
