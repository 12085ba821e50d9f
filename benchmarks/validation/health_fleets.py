"""Simulated fleets with known matrices. None is drawn from the estimator's own prior."""

import numpy as np

from analytics.methods.health.chain import PUBLISHED_STAY, STATE_VALUES
from analytics.methods.health.markov_fit import AgeMeans

ZONES = 18
TRUTHS = ("constant", "wearing out", "erratic", "like the paper's")
DESIGNS = ("table, fresh units", "table, followed units", "unit records, gaps")


def true_chain(kind: str, rng: np.random.Generator) -> np.ndarray:
    zone = np.arange(ZONES)[:, None]
    if kind == "constant":
        return np.tile(rng.uniform(0.6, 0.98, 4), (ZONES, 1))
    if kind == "wearing out":
        leaving = rng.uniform(0.01, 0.12, 4) * rng.uniform(1.0, 1.3) ** zone
        return 1 - np.minimum(leaving, 0.6)
    if kind == "erratic":
        return rng.uniform(0.75, 0.99, (ZONES, 4))
    logits = np.log(PUBLISHED_STAY / (1 - PUBLISHED_STAY)) + rng.normal(0, 0.6, (2, 4))
    return 1 / (1 + np.exp(-logits[np.minimum(zone[:, 0], 1)]))


def unit_histories(
    stay: np.ndarray, units: int, years: int, rng: np.random.Generator
) -> np.ndarray:
    """The index of each unit at ages 1 to `years`."""
    state = np.zeros(units, dtype=int)
    histories = np.empty((units, years))
    for year in range(years):
        state += rng.random(units) > np.append(stay[year // 5], 1)[state]
        histories[:, year] = STATE_VALUES[state]
    return histories


def observe(stay: np.ndarray, design: str, rng: np.random.Generator) -> AgeMeans:
    """What a utility would have on record, with a test error of 0 to 10 points."""
    if design == "table, fresh units":
        years, each = int(rng.choice([10, 15, 25])), int(rng.integers(20, 200))
        seen = np.repeat(np.eye(years, dtype=bool), each, axis=0)
    elif design == "table, followed units":
        years, window = int(rng.choice([10, 15, 25])), int(rng.choice([5, 10, 25]))
        first = rng.integers(1 - window, years, (int(rng.integers(100, 500)), 1))
        seen = (np.arange(years) >= first) & (np.arange(years) < first + window)
    else:
        years = int(rng.choice([40, 65]))
        last = rng.triangular(3, 0.7 * years, years + 1, (int(rng.integers(30, 300)), 1))
        seen = (np.arange(years) < last) & (np.arange(years) >= last - 8)
        seen &= (rng.random(seen.shape) < 0.7) & (rng.random(years) < 0.85)
    hi = unit_histories(stay, len(seen), years, rng) + rng.normal(0, rng.uniform(0, 10), seen.shape)
    kept = np.flatnonzero(seen.any(axis=0))
    hi, seen = hi[:, kept], seen[:, kept].astype(float)
    samples = seen.sum(axis=0)
    shared = seen.T @ seen if design == "unit records, gaps" else None
    return AgeMeans(kept + 1, (hi * seen).sum(axis=0) / samples, samples, shared)
