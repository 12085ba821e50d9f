"""What measuring error does to a sample's place in a Duval figure. The error model is ours."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from analytics.methods.arrays import Floats
from analytics.methods.dga.gases import Checked

# Detection limits, ppm, of the order that laboratories quote.
DETECTION_LIMITS = {"h2": 5.0, "ch4": 1.0, "c2h6": 1.0, "c2h4": 1.0, "c2h2": 0.5}
_DRAWS = 4000


def error_bound(level: float, percent: float, detection_limit: float) -> float:
    """± ppm: `percent` of the level, widening to the detection limit as the level nears it."""
    return float(np.hypot(level * percent / 100, detection_limit))


def plausible_samples(
    sample: Mapping[str, float],
    percent: float,
    detection_limits: Mapping[str, float],
    baseline: Mapping[str, float] | None = None,
) -> dict[str, Floats]:
    """Draws of the true gases, each uniform within its error bound and independent of the others.

    With a baseline they are draws of the gas formed since, which carries both samples' errors.
    """
    random = np.random.default_rng(0)

    def draw(level: float, limit: float) -> Floats:
        bound = error_bound(level, percent, limit)
        low = np.maximum(level - bound, 0)
        return np.asarray(low + (level + bound - low) * random.random(_DRAWS))

    draws = {gas: draw(sample[gas], limit) for gas, limit in detection_limits.items()}
    if baseline is None:
        return Checked(draws)
    return Checked(
        (gas, np.maximum(values - draw(baseline[gas], detection_limits[gas]), 0))
        for gas, values in draws.items()
    )


def zone_probabilities(zones: pd.Categorical) -> dict[str, float]:
    """The share of draws in each zone, largest first."""
    counts = np.bincount(zones.codes[zones.codes >= 0])
    names, order = list(zones.categories), np.argsort(-counts, kind="stable")
    return {names[code]: float(counts[code] / counts.sum()) for code in order if counts[code]}


def outline(points: Floats, directions: int = 72) -> Floats:
    """The convex outline of points × 2: the outermost point in each of many directions."""
    points = points[~np.isnan(points).any(axis=1)]
    if not len(points):
        return points
    angles = np.linspace(0, 2 * np.pi, directions, endpoint=False)
    outermost = (points @ np.array([np.cos(angles), np.sin(angles)])).argmax(axis=0)
    return np.asarray(points[pd.unique(outermost)])
