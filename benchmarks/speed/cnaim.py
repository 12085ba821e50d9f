"""CNAIM for 10,000 units with every input given, and its forecast year by year."""

import numpy as np
import pandas as pd

from analytics.methods import cnaim
from benchmarks.measure import Measurement, seconds

_UNITS = 10_000
_GASES = ("h2", "ch4", "c2h4", "c2h6", "c2h2")


def fleet() -> pd.DataFrame:
    rng = np.random.default_rng(0)
    age = rng.integers(0, 70, _UNITS)
    columns = {"kv": rng.choice([33, 66, 132], _UNITS), "year": 2025 - age, "age": age}
    amounts = ["coast_km", "altitude_m", "peak_utilisation", "taps_per_day", "furan"]
    amounts += [before + gas for before in ("", "previous_") for gas in _GASES]
    amounts += [before + test for before in ("", "tap_") for test in ("water", "acidity", "bdv")]
    columns |= {name: rng.lognormal(3, 1, _UNITS) for name in amounts}
    columns |= {name: rng.choice(list(levels), _UNITS) for name, levels in cnaim.CONDITIONS.items()}
    return pd.DataFrame(columns)


def measure() -> list[Measurement]:
    units = fleet()

    def score() -> None:
        course = cnaim.health_scores(units).after(np.arange(11))
        cnaim.health_band(course)
        cnaim.probability_of_failure(course)

    label = "CNAIM scores, bands and probabilities of 10,000 units, for each of ten years"
    return [Measurement(label, 1000 * seconds(score, repeats=5), "ms", budget=1000)]
