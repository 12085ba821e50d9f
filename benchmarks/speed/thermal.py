"""Hot-spot temperature and ageing for a year at 15 minutes, beside transformer-thermal-model."""

import numpy as np

from benchmarks import thermal_peer
from benchmarks.measure import Measurement, seconds


def measure() -> list[Measurement]:
    problem = (thermal_peer.load_record(days=365), "ONAF", "upgraded")
    # A race counts only between equal answers. This also takes the imports out of the timing.
    np.testing.assert_allclose(thermal_peer.ours(*problem)[0], thermal_peer.peer(*problem)[0])
    ours = seconds(lambda: thermal_peer.ours(*problem), repeats=20)
    peer = seconds(lambda: thermal_peer.peer(*problem), repeats=3)
    return [
        Measurement(
            "Hot spot and ageing, a year at 15 minutes, against transformer-thermal-model",
            peer / ours,
            "× faster",
            budget=50,
            at_least=True,
            note=f"{1000 * ours:.1f} ms against {1000 * peer:.0f} ms",
        )
    ]
