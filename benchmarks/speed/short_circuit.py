"""165,000 simulated faults, against a pandapower loop and on a 73-bus network."""

import os
import subprocess
import sys
from pathlib import Path

import numpy as np

from analytics.methods.short_circuit.network import Network
from analytics.methods.short_circuit.simulation import simulate
from benchmarks.measure import Measurement, seconds
from benchmarks.networks import demo_network, rts_gmlc
from benchmarks.peers.pandapower_peer import three_phase_faults

FAULTS = 165_000
_PEER_FAULTS = 200


def measure() -> list[Measurement]:
    body = demo_network("cases/rbts.json")
    ours = seconds(lambda: simulate(Network(body), FAULTS), repeats=3)
    found = [Measurement("165,000 simulated faults on the test network", ours, "s", budget=5)]

    rng = np.random.default_rng(0)
    lines = rng.integers(len(body["lines"]), size=_PEER_FAULTS).tolist()
    places = rng.uniform(0.01, 0.99, _PEER_FAULTS).tolist()
    try:
        each = three_phase_faults(body, list(zip(lines, places, strict=True)))["seconds"]
    except subprocess.CalledProcessError as error:
        print(f"Not compared with pandapower: {error} {error.stderr or ''}", file=sys.stderr)
    else:
        note = f"pandapower: {1000 * each:.0f} ms a fault, the median of {_PEER_FAULTS}"
        work = "The same, against a pandapower loop"
        found.append(Measurement(work, each * FAULTS / ours, "×", 500, at_least=True, note=note))

    if folder := os.environ.get("RTS_GMLC"):
        large = seconds(lambda: simulate(Network(rts_gmlc(Path(folder))), FAULTS))
        found.append(Measurement("165,000 simulated faults on RTS-GMLC", large, "s", budget=60))
    else:
        print("RTS-GMLC is left out: set RTS_GMLC to the folder of its tables.", file=sys.stderr)
    return found
