import numpy as np
import pytest

from analytics.methods.dga.pentagons import AXES, PENTAGONS, duval_pentagon, pentagon_centroid
from analytics.methods.dga.triangles import TRIANGLES, duval_triangle, follow_up


def winding(polygon, x, y):
    """Inside by the sum of angles: another algorithm than the product's."""
    corners = np.array([complex(*corner) for corner in polygon])[:, None] - (x + 1j * y)
    return abs(np.angle(np.roll(corners, -1, axis=0) / corners).sum(axis=0)) > np.pi


def zone(number, *values):
    return duval_triangle(dict(zip(TRIANGLES[number].gases, values, strict=True)), number)[0]


@pytest.mark.parametrize("number", TRIANGLES)
def test_rules_tile_the_triangle_boundaries_included(number):
    i, j = np.mgrid[0:801, 0:801]
    top, right = i[i + j <= 800] / 8, j[i + j <= 800] / 8
    assert len(top) == 321_201
    triangle = TRIANGLES[number]
    shares = (top, right, 100 - top - right)
    rules = triangle.rules(*shares)
    assert (np.sum(list(rules.values()), axis=0) == 1).all()
    # Scaled to awkward decimals, every boundary point must still fall on the same side.
    gases = {gas: 0.37 * share for gas, share in zip(triangle.gases, shares, strict=True)}
    zones = duval_triangle(gases, number)
    assert all(((zones == name) == inside).all() for name, inside in rules.items())


@pytest.mark.parametrize("number", TRIANGLES)
def test_drawn_zones_tile_and_match_the_rules(number):
    triangle = TRIANGLES[number]
    points = 100 * np.random.default_rng(1).dirichlet([1, 1, 1], 20_000)
    zones = duval_triangle(dict(zip(triangle.gases, points.T, strict=True)), number)
    inside = [winding(polygon, points[:, 0], points[:, 1]) for _, polygon in triangle.polygons]
    assert (np.sum(inside, axis=0) == 1).all()
    for (name, _), hit in zip(triangle.polygons, inside, strict=True):
        assert hit.any()
        assert (zones[hit] == name).all()


@pytest.mark.parametrize(
    ("number", "values", "expected"),
    [
        (1, (98, 2, 0), "PD"),
        (1, (90, 9, 1), "T1"),
        (1, (80, 20, 0), "T2"),
        (1, (50, 50, 0), "T3"),
        (1, (31, 40, 29), "D2"),
        (1, (3.1, 4.0, 2.9), "D2"),
        (1, (31.001, 40, 28.999), "DT"),
        (1, (64, 23, 13), "D2"),
        (1, (65, 22, 13), "D1"),
        (1, (36, 50, 14), "T3"),
        (2, (10, 15, 75), "N"),
        (2, (1, 15, 84), "D1"),
        (4, (20, 70, 10), "C"),  # lost by the misprint in Table D.3
        (4, (20, 40, 40), "S"),  # given two zones by it
        (5, (94, 5, 1), "O"),  # the gap in Table D.4
        (5, (85.5, 0, 14.5), "S"),
    ],
)
def test_triangle_points(number, values, expected):
    assert zone(number, *values) == expected


def test_no_zone_without_gas_or_with_a_gas_missing():
    gases = {"h2": [0, 5], "ch4": [0, 9], "c2h6": [0, 1], "c2h4": [0, np.nan], "c2h2": [0, 1]}
    assert duval_triangle(gases).isna().all()
    assert duval_pentagon(gases).isna().all()
    assert duval_triangle({"ch4": [3, 4]}).isna().all()


def test_follow_up_triangles_apply_only_after_their_zones():
    gases = {  # PD, T1, T2, T3, D1
        "h2": [50] * 5,
        "c2h6": [20] * 5,
        "ch4": [99, 90, 70, 30, 10],
        "c2h4": [1, 10, 30, 70, 10],
        "c2h2": [0, 0, 0, 0, 80],
    }
    assert list(~follow_up(gases, 4).isna()) == [True, True, True, False, False]
    assert list(~follow_up(gases, 5).isna()) == [False, False, True, True, False]


@pytest.mark.parametrize(
    ("values", "centroid", "tolerance", "first", "second"),
    [
        ((31, 130, 192, 31, 0), (-17.3, -9.1), 0.05, "T1", "O"),
        ((50, 80, 120, 60, 30), (-7.36, -5.80), 0.005, "T1", "C"),
        ((1000, 20, 100, 2, 0), (-0.73, 26.71), 0.005, "PD", "PD"),
        ((90, 0, 10, 0, 0), (-0.20, 26.73), 0.005, "PD", "PD"),
        ((100, 5, 20, 30, 150), (15.10, 12.25), 0.005, "D1", "D1"),
        ((200, 20, 60, 150, 180), (9.56, 4.72), 0.005, "D2", "D2"),
        ((50, 60, 200, 600, 5), (7.12, -21.24), 0.005, "T3", "T3-H"),
        ((100, 0, 0, 0, 0), (0, 33.33), 0.005, "S", "S"),
    ],
)
def test_pentagon_vectors(values, centroid, tolerance, first, second):
    gases = dict(zip(("h2", "c2h6", "ch4", "c2h4", "c2h2"), values, strict=True))
    assert pentagon_centroid(gases)[0] == pytest.approx(centroid, abs=tolerance)
    assert (duval_pentagon(gases)[0], duval_pentagon(gases, 2)[0]) == (first, second)


@pytest.mark.parametrize("number", PENTAGONS)
def test_pentagon_zones_tile_what_a_sample_can_reach(number):
    random = np.random.default_rng(2)
    values = random.dirichlet([0.5] * 5, 20_000)
    gases = dict(zip(AXES, values.T, strict=True))
    x, y = pentagon_centroid(gases).T
    inside = {name: winding(polygon, x, y) for name, polygon in PENTAGONS[number].items()}
    assert (np.sum(list(inside.values()), axis=0) == 1).all()
    zones = duval_pentagon(gases, number)
    assert all((zones[hit] == name).all() for name, hit in inside.items())

    sparse = random.integers(0, 3, (5000, 5))
    sparse = sparse[sparse.any(axis=1)]
    assert not duval_pentagon(dict(zip(AXES, sparse.T, strict=True)), number).isna().any()
