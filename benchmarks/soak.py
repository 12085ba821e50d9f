"""Runs the wall at several hundred times its pace, and shows whether memory stays flat.

python -m benchmarks.soak [ROTATIONS]

A rotation is one pass through all slides. New monitor readings arrive from this process all the
time, so the server assesses again and the browser draws new plots. Afterwards, at the wall's
own pace, it times how long a new sample takes to show as an alarm.
"""

import os
import shutil
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import psutil
from playwright.sync_api import Page, sync_playwright

from analytics.fleet.view import now
from analytics.fleet.workspace import Workspace
from analytics.records.delivery import Batch, Delivery
from analytics.records.demo import SIMULATED_FLEET, STORIES
from tests.browser.driver import Server

_DWELL_SECONDS = 0.03
_ROTATIONS_A_READING = 10
_SAMPLES = 10

_COUNT = """() => {
    window.soak = {rotations: 0, plots: 0};
    const drawn = new WeakSet();
    new MutationObserver(() => {
        if (document.getElementById('place').textContent.startsWith('1 /')) soak.rotations++;
        const plot = document.querySelector('figure img');
        if (plot && !drawn.has(plot)) { drawn.add(plot); soak.plots++; }
    }).observe(document.getElementById('place'), {childList: true});
}"""


def _new_reading(workspace: Workspace, last: pd.DataFrame, rng: np.random.Generator) -> None:
    reading = last.assign(date=now(), c2h4=last["c2h4"] * rng.uniform(0.9, 1.1))
    _save(workspace, reading)


def _save(workspace: Workspace, oil: pd.DataFrame) -> None:
    delivery = Delivery([Batch("oil", oil)])
    workspace.store.save(delivery, name="soak", who="soak", fleet=SIMULATED_FLEET, kind="simulated")


def _memory(page: Page, devtools: Any, server: Server) -> dict[str, float]:
    devtools.send("HeapProfiler.collectGarbage")
    counters = devtools.send("Memory.getDOMCounters")
    renderers = [
        process
        for process in psutil.Process().children(recursive=True)
        if process.is_running() and "--type=renderer" in " ".join(process.cmdline())
    ]
    counted = page.evaluate("soak")
    return {
        "Rotations": counted["rotations"],
        "Plots drawn": counted["plots"],
        "Script heap, MB": devtools.send("Runtime.getHeapUsage")["usedSize"] / 1e6,
        "DOM nodes": counters["nodes"],
        "Listeners": counters["jsEventListeners"],
        "Browser tab, MB": max(process.memory_info().rss for process in renderers) / 1e6,
        "Server, MB": psutil.Process(server.process.pid).memory_info().rss / 1e6,
    }


def soak(page: Page, server: Server, workspace: Workspace, rotations: int) -> pd.DataFrame:
    rng = np.random.default_rng(0)
    readings = workspace.store.read("oil", units=[STORIES["hot joint"]], source="monitor")
    last = readings.tail(1).drop(columns=["id", "revision"])
    page.goto(f"{server.url}/wall?dwell={_DWELL_SECONDS}")
    page.wait_for_selector("figure img", state="attached")
    page.evaluate(_COUNT)
    devtools = page.context.new_cdp_session(page)
    samples = []
    for done in range(_ROTATIONS_A_READING, rotations + 1, _ROTATIONS_A_READING):
        _new_reading(workspace, last, rng)
        while page.evaluate("soak.rotations") < done:
            page.wait_for_timeout(100)
        if done * _SAMPLES >= rotations * (len(samples) + 1):
            samples.append(_memory(page, devtools, server))
            print(f"{done:,} rotations", file=sys.stderr)
    return pd.DataFrame(samples)


def delays(page: Page, server: Server, workspace: Workspace) -> list[float]:
    """Seconds from storing an arcing sample of a healthy unit to its alarm on the wall."""
    page.goto(f"{server.url}/wall")
    units = workspace.view().assessment().in_service
    found = []
    for unit in units.index[-_SAMPLES:]:
        before = page.inner_text(".total b")
        _save(workspace, pd.DataFrame([{"transformer": unit, "date": now(), "c2h2": 50.0}]))
        start = time.monotonic()
        while page.inner_text(".total b") == before:
            page.wait_for_timeout(50)
        found.append(time.monotonic() - start)
    return found


def main(rotations: int) -> None:
    browser = os.environ.get("TRAFOSCOPE_BROWSER") or shutil.which("chromium")
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        workspace = Workspace(Path(folder) / "soak.db")
        workspace.load_demo()
        workspace.view().assessment()
        with Server(Path(folder) / "soak.db") as server:
            window = playwright.chromium.launch(executable_path=browser)
            page = window.new_page(viewport={"width": 1920, "height": 1080})
            page.set_default_timeout(120_000)
            samples = soak(page, server, workspace, rotations)
            seconds = delays(page, server, workspace)
            window.close()
        workspace.close()
    print("|", " | ".join(samples.columns), "|\n" + "|---" * len(samples.columns) + "|")
    for row in samples.round(1).itertuples(index=False):
        print("|", " | ".join(f"{value:,g}" for value in row), "|")
    print(f"\nSample to alarm: median {np.median(seconds):.1f} s, longest {max(seconds):.1f} s.")


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 2000)
