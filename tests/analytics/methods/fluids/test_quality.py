import numpy as np
import pytest

from analytics.methods.fluids import FLUIDS, TAP_CHANGER_OIL, grade_quality, relative_saturation

GOOD, FAIR, POOR = 1, 2, 3
HAIR = 1e-6
IEC_KV, IEEE_KV = (72.5, 170, 171), (69, 229, 230)


def grades(test, limits, kv, method="", **more):
    """On each limit, and a hair beyond it."""
    beyond = np.add(limits, -HAIR if test in ("bdv", "ift") else HAIR)
    found = (grade_quality(test, values, kv, method, **more).grade for values in (limits, beyond))
    return [set(grade.tolist()) for grade in found]


@pytest.mark.parametrize(
    ("test", "good", "poor"),
    [
        ("bdv", (40, 50, 60), (30, 40, 50)),
        ("water", (30, 20, 15), (40, 30, 20)),
        ("dissipation_90", (10, 10, 10), (50, 50, 20)),
        ("acidity", (0.15, 0.1, 0.1), (0.3, 0.2, 0.15)),
        ("ift", (28, 28, 28), (20, 20, 20)),
    ],
)
def test_table_5_of_iec_60422(test, good, poor):
    assert grades(test, good, IEC_KV, "IEC 60156") == [{GOOD}, {FAIR}]
    assert grades(test, poor, IEC_KV, "IEC 60156") == [{FAIR}, {POOR}]


@pytest.mark.parametrize(
    ("fluid", "test", "method", "limits"),
    [
        ("mineral", "bdv", "D1816 1 mm", (23, 28, 30)),
        ("mineral", "bdv", "D1816 2 mm", (40, 47, 50)),
        ("mineral", "bdv", "D877", 25),
        ("mineral", "water", "", (35, 25, 20)),
        ("mineral", "acidity", "", (0.2, 0.15, 0.1)),
        ("mineral", "ift", "", (25, 30, 32)),
        ("mineral", "dissipation", "", 0.5),
        ("mineral", "dissipation_100", "", 5),
        ("natural ester", "bdv", "D1816 2 mm", (40, 47, 50)),
        ("natural ester", "bdv", "D1816 1 mm", (23, 28, 30)),
        ("natural ester", "water", "", (450, 350, 200)),
        ("sunflower ester", "water", "", (450, 350, 200)),
        ("natural ester", "acidity", "", (0.5, 0.3, 0.3)),
        ("natural ester", "dissipation", "", 3),
        ("synthetic ester", "bdv", "IEC 60156", 30),
        ("synthetic ester", "water", "", 400),
        ("synthetic ester", "acidity", "", 2),
        ("synthetic ester", "dissipation", "", 1),
        ("silicone", "bdv", "D877", 25),
        ("silicone", "water", "", 100),
        ("silicone", "acidity", "", 0.2),
        ("silicone", "dissipation", "", 0.2),
    ],
)
def test_the_limits_that_pass_or_fail(fluid, test, method, limits):
    guides = FLUIDS[fluid].quality[-1:]
    assert grades(test, limits, IEEE_KV, method, guides=guides) == [{GOOD}, {POOR}]


@pytest.mark.parametrize(
    ("test", "method", "limits"),
    [
        ("bdv", "D1816 1 mm", (20, 25, 30)),
        ("bdv", "D1816 2 mm", (30, 35, 45)),
        ("bdv", "D877", 25),
        ("water", "", (40, 30, 25)),
        ("acidity", "", 0.2),
        ("ift", "", 25),
    ],
)
def test_table_7_of_c57_106_for_tap_changers(test, method, limits):
    where = {"guides": TAP_CHANGER_OIL, "line_end": [False, True, True]}
    assert grades(test, limits, [400, 69, 70], method, **where) == [{GOOD}, {POOR}]


def test_tap_changer_oil_by_iec_60156():
    found = grade_quality("bdv", [40, 39, 30, 29], 400, "IEC 60156", TAP_CHANGER_OIL)
    assert found.grade.tolist() == [GOOD, FAIR, FAIR, POOR]
    assert found.source[0] == "IEC 60422:2024 (one source)"


def test_one_breakdown_voltage_reads_differently_by_each_method():
    assert set(grade_quality("bdv", 44, [11, 132, 765], "D877").grade) == {GOOD}
    methods = ["D1816 2 mm", "D1816 1 mm", "IEC 60156", ""]
    assert grade_quality("bdv", 44, 132, methods).grade.tolist() == [POOR, GOOD, FAIR, FAIR]


def test_an_ester_is_not_held_to_limits_that_it_lacks():
    ester = FLUIDS["natural ester"].quality
    assert grade_quality("water", 300, 66, guides=ester).grade.tolist() == [GOOD]
    assert grade_quality("ift", 15, 66, guides=ester).grade.tolist() == [0]
    found = grade_quality("bdv", [35, 15, np.nan], 400, "IEC 60156", ester)
    assert found.grade.tolist() == [GOOD, POOR, 0]


def test_relative_saturation():
    # IEEE C57.106-2015, Annex B, prints 18 and 74.
    assert relative_saturation(15, [30, 0]) == pytest.approx([18.4, 74.1], abs=0.05)
    assert relative_saturation(200, 20, "natural ester") == pytest.approx(20.1, abs=0.05)
    assert np.isnan(relative_saturation(15, np.nan))


@pytest.mark.parametrize(
    ("fluid", "ppm"),
    [("mineral", 52.9), ("natural ester", 997), ("synthetic ester", 2144), ("silicone", 174)],
)
def test_what_each_fluid_holds_at_20_degrees(fluid, ppm):
    assert relative_saturation(ppm, 20, fluid) == pytest.approx(100, abs=0.3)
