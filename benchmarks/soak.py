"""Runs the wall at several hundred times its pace, and shows whether memory stays flat.

python -m benchmarks.soak [ROTATIONS]

A rotation is one pass through all slides. New monitor readings arrive from this process all the
time, so the server assesses again, and the browser is made to draw all its plots anew. Afterwards,
at the wall's own pace, it times how long a new sample takes to show as an alarm.
"""

import sys
import tempfile
import time
from contextlib import closing
from pathlib import Path

import numpy as np
import pandas as pd
import psutil

from analytics.fleet.core.view import now
from analytics.fleet.core.workspace import Workspace
from analytics.fleet.verdict.assessment import assessment_of
from analytics.records.delivery import Batch, Delivery
from analytics.records.demo import SIMULATED_FLEET, STORIES
from benchmarks.bare_tab import BareTab
from tests.browser.driver import Server

_DWELL_SECONDS = 0.03
_ROTATIONS_A_READING = 5
_SAMPLES = 10

_COUNT = """{
    window.soak = {rotations: 0, plots: 0};
    const drawn = new WeakSet();
    new MutationObserver(() => {
        if (document.getElementById('place').textContent.startsWith('1 /')) soak.rotations++;
        const plot = document.querySelector('figure img');
        if (plot && !drawn.has(plot)) { drawn.add(plot); soak.plots++; }
    }).observe(document.getElementById('place'), {childList: true});
}"""
# As if each change touched all the worst units, since it is plots that cost memory.
_OUTDATE_EVERY_PLOT = """{
    const json = Response.prototype.json;
    Response.prototype.json = async function () {
        const state = await json.call(this);
        for (const slide of state?.content?.slides ?? []) slide.plot = state.version;
        return state;
    };
}"""
_WAITING = "document.querySelector('.total b')?.textContent"


def _new_reading(workspace: Workspace, last: pd.DataFrame, rng: np.random.Generator) -> None:
    reading = last.assign(date=now(), c2h4=last["c2h4"] * rng.uniform(0.9, 1.1))
    _save(workspace, reading)


def _save(workspace: Workspace, oil: pd.DataFrame) -> None:
    delivery = Delivery([Batch("oil", oil)])
    workspace.store.save(delivery, name="soak", who="soak", fleet=SIMULATED_FLEET, kind="simulated")


def _memory(tab: BareTab, server: Server) -> dict[str, float]:
    tab.send("HeapProfiler.collectGarbage")
    counters, counted = tab.send("Memory.getDOMCounters"), tab.value("soak")
    return {
        "Rotations": counted["rotations"],
        "Plots drawn": counted["plots"],
        "Script heap, MB": tab.send("Runtime.getHeapUsage")["usedSize"] / 1e6,
        "DOM nodes": counters["nodes"],
        "Listeners": counters["jsEventListeners"],
        "Browser tab, MB": tab.resident_bytes() / 1e6,
        "Server, MB": psutil.Process(server.process.pid).memory_info().rss / 1e6,
    }


def soak(tab: BareTab, server: Server, workspace: Workspace, rotations: int) -> pd.DataFrame:
    rng = np.random.default_rng(0)
    readings = workspace.store.read("oil", units=[STORIES["hot joint"]], source="monitor")
    last = readings.tail(1).drop(columns=["id", "revision"])
    tab.send("Page.navigate", url=f"{server.url}/wall?dwell={_DWELL_SECONDS}")
    tab.wait_for("!!document.querySelector('figure img')")
    tab.value(_COUNT + _OUTDATE_EVERY_PLOT)
    samples = []
    for done in range(_ROTATIONS_A_READING, rotations + 1, _ROTATIONS_A_READING):
        _new_reading(workspace, last, rng)
        tab.wait_for(f"soak.rotations >= {done}")
        if done * _SAMPLES >= rotations * (len(samples) + 1):
            samples.append(_memory(tab, server))
            print(f"{done:,} rotations", file=sys.stderr)
    return pd.DataFrame(samples)


def delays(tab: BareTab, server: Server, workspace: Workspace) -> list[float]:
    """Seconds from storing an arcing sample of a healthy unit to its alarm on the wall."""
    tab.send("Page.navigate", url=f"{server.url}/wall")
    tab.wait_for(f"!window.soak && {_WAITING}")
    units = assessment_of(workspace.view()).in_service
    found = []
    for unit in units.index[-_SAMPLES:]:
        before = tab.value(_WAITING)
        _save(workspace, pd.DataFrame([{"transformer": unit, "date": now(), "c2h2": 50.0}]))
        start = time.monotonic()
        tab.wait_for(f"{_WAITING} != '{before}'")
        found.append(time.monotonic() - start)
    return found


def main(rotations: int) -> None:
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        workspace = Workspace(Path(folder) / "soak.db")
        workspace.load_demo()
        assessment_of(workspace.view())
        with Server(Path(folder) / "soak.db") as server, closing(BareTab(Path(folder))) as tab:
            samples = soak(tab, server, workspace, rotations)
            seconds = delays(tab, server, workspace)
        workspace.close()
    print("|", " | ".join(samples.columns), "|\n" + "|---" * len(samples.columns) + "|")
    for row in samples.round(1).itertuples(index=False):
        print("|", " | ".join(f"{value:,g}" for value in row), "|")
    print(f"\nSample to alarm: median {np.median(seconds):.1f} s, longest {max(seconds):.1f} s.")


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 2000)
