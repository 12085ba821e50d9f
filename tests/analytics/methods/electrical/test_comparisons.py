import numpy as np
import pytest

from analytics.methods.electrical import bushing_fault, percent_change, phase_spread, resistance_at


def test_the_worked_values():
    assert resistance_at(1, 30, 75) == pytest.approx(1.1701, abs=5e-5)
    assert resistance_at(1, 25, 75, "aluminium") == pytest.approx(300 / 250)
    assert phase_spread(1.00, 1.03, 3.04 / 3) == pytest.approx(2.96, abs=5e-3)
    assert percent_change(5.4, 5.0) == 8
    assert np.isnan(percent_change(1, 0))


def test_a_correction_can_go_by_way_of_any_temperature():
    first, second, third = np.random.default_rng(1).uniform(-30, 120, (3, 50))
    by_way = resistance_at(resistance_at(2, first, second), second, third)
    assert by_way == pytest.approx(resistance_at(2, first, third))


@pytest.mark.parametrize(
    ("gases", "over", "faults"),
    [
        ({"h2": 1000, "ch4": 69}, ["h2"], ["partial discharge"]),
        ({"h2": 1000, "ch4": 70}, ["h2"], []),
        ({"c2h2": 5, "c2h4": 0}, ["c2h2"], ["discharge"]),
        ({"c2h4": 40, "c2h6": 39}, ["c2h4"], ["hot oil"]),
        ({"co": 1100, "co2": 1000}, ["co"], ["hot paper"]),
        ({"co": 200, "co2": 4100}, ["co2"], ["hot paper"]),
        ({"h2": 150, "c2h4": 2, "c2h6": 1}, ["h2"], []),
    ],
)
def test_a_bushing_s_ratios_count_only_beside_a_high_gas(gases, over, faults):
    assert bushing_fault(gases, over) == faults
