"""A Chromium tab driven over the DevTools pipe, for measuring its memory.

Playwright records every request of a tab inside that tab, which looks like a leak of the page.
"""

import json
import subprocess
import time
from itertools import count
from pathlib import Path
from typing import Any

import psutil

from components.report.browser import require_browser

_FLAGS = (
    "--headless",
    "--no-sandbox",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
    "--remote-debugging-pipe",
)
# Chromium takes commands on descriptor 3 and answers on 4.
_ON_PIPES = ("sh", "-c", 'exec "$@" 3<&0 4>&1 >/dev/null 2>&1', "sh")


class BareTab:
    def __init__(self, profile: Path) -> None:
        command = [*_ON_PIPES, require_browser(), *_FLAGS, f"--user-data-dir={profile}"]
        self._process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        self._numbers, self._session = count(1), {}
        target = self.send("Target.createTarget", url="about:blank")
        self._session = self.send("Target.attachToTarget", **target, flatten=True)
        screen = {"width": 1920, "height": 1080, "deviceScaleFactor": 1, "mobile": False}
        self.send("Emulation.setDeviceMetricsOverride", **screen)

    def send(self, method: str, **params: Any) -> dict[str, Any]:
        message = {"id": next(self._numbers), "method": method, "params": params, **self._session}
        self._process.stdin.write(json.dumps(message).encode() + b"\0")
        self._process.stdin.flush()
        while (answer := self._receive()).get("id") != message["id"]:
            pass
        if "error" in answer:
            raise RuntimeError(f"{method}: {answer['error']}")
        return answer["result"]

    def value(self, script: str) -> Any:
        answer = self.send("Runtime.evaluate", expression=script, returnByValue=True)
        return answer["result"].get("value")

    def wait_for(self, script: str, seconds: float = 120) -> None:
        end = time.monotonic() + seconds
        while not self.value(script):
            if time.monotonic() > end:
                raise TimeoutError(script)
            time.sleep(0.05)

    def resident_bytes(self) -> int:
        parts = psutil.Process(self._process.pid).children(recursive=True)
        return max(p.memory_info().rss for p in parts if "--type=renderer" in " ".join(p.cmdline()))

    def close(self) -> None:
        self._process.terminate()
        self._process.wait()

    def _receive(self) -> dict[str, Any]:
        letters = bytearray()
        while (letter := self._process.stdout.read(1)) not in (b"\0", b""):
            letters += letter
        return json.loads(letters)
