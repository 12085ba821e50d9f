import numpy as np
import pytest

from analytics.methods.dga.monitor import thinned
from analytics.methods.dga.triangles import duval_triangle
from analytics.methods.dga.uncertainty import (
    DETECTION_LIMITS,
    outline,
    plausible_samples,
    zone_probabilities,
)


def chances(ch4, c2h4, c2h2, baseline=None):
    sample = {"h2": 100, "c2h6": 10, "ch4": ch4, "c2h4": c2h4, "c2h2": c2h2}
    draws = plausible_samples(sample, 15, DETECTION_LIMITS, baseline)
    return zone_probabilities(duval_triangle(draws))


def test_zone_probabilities_match_a_closed_form():
    # P(1.1 U ≥ V) for U and V uniform on 0.85 to 1.15 leaves out one triangle of the square.
    side = 1.15 - 1.1 * 0.85
    expected = 1 - side * side / 1.1 / 2 / 0.3**2
    assert chances(10_000, 11_000, 0)["T3"] == pytest.approx(expected, abs=0.02)
    assert chances(1000, 9000, 0) == {"T3": 1.0}


def test_the_error_widens_near_the_detection_limit_and_for_a_small_difference():
    assert chances(150, 300, 0) == {"T3": 1.0}
    assert {"T3", "T2", "DT"} <= set(chances(1.5, 3, 0))
    baseline = {"h2": 100, "c2h6": 10, "ch4": 135, "c2h4": 270, "c2h2": 0}
    assert chances(150, 300, 0, baseline)["T3"] < 0.8


def test_outline_is_the_convex_hull():
    inside = np.random.default_rng(0).uniform(0.1, 0.9, (200, 2))
    corners = [(0, 0), (1, 0), (1, 1), (0, 1)]
    found = outline(np.vstack([inside, corners, [(np.nan, 1)]]))
    assert sorted(map(tuple, found)) == sorted(corners)


def test_thinning_keeps_every_peak_and_both_ends():
    values = np.random.default_rng(0).normal(10, 1, 100_003)
    peaks = np.arange(137, 100_000, 4999)
    values[peaks], values[peaks + 1], values[50] = 99, 0, np.nan
    kept = thinned(values, 600)
    assert len(kept) <= 602
    assert {0, 100_002, *peaks, *(peaks + 1)} <= set(kept)
    assert len(thinned(values[:500], 600)) == 499
