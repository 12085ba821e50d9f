import numpy as np
import pytest
from scipy import integrate

from analytics.errors import CannotFitError
from analytics.methods.reliability import gas_hazard
from analytics.methods.reliability.lifetimes import Lifetimes


def simulate(alpha, theta, seed=0):
    """Failure times by inverting R(t), watched for six years."""
    depth = np.random.default_rng(seed).exponential(size=len(theta)) / alpha
    life = np.where(theta > 0, np.log1p(theta * depth) / np.maximum(theta, 1e-12), depth)
    return Lifetimes.of(np.minimum(life, 6), life <= 6)


def test_the_thesis_example():
    assert gas_hazard.reliability([1, 5], 0.2, 0.33) == pytest.approx([0.7890, 0.0781], abs=5e-5)


def test_gas_below_five_ppm_a_day_leaves_the_hazard_flat():
    assert gas_hazard.acceleration([-3, 0, 5, 15]) == pytest.approx([0, 0, 0, 1 / 3])
    assert gas_hazard.reliability([0, 3], 0.2, 0) == pytest.approx([1, np.exp(-0.6)])


@pytest.mark.parametrize("theta", [0, 1e-12, 0.1, 2])
def test_reliability_integrates_the_hazard(theta):
    area, _ = integrate.quad(gas_hazard.hazard, 0, 2, args=(0.05, theta))
    assert gas_hazard.reliability(2, 0.05, theta) == pytest.approx(np.exp(-area))


@pytest.mark.filterwarnings("error")
def test_a_huge_gas_rate_does_not_overflow():
    assert gas_hazard.reliability(10, 0.2, gas_hazard.acceleration(1e6)) == 0


def test_calibration_recovers_alpha_and_theta_and_the_points_lie_on_its_line():
    lives = simulate(0.05, np.full(20_000, 0.4))
    assert gas_hazard.calibrate(lives) == pytest.approx((0.05, 0.4), rel=0.04)
    points = gas_hazard.observed_hazard(lives)
    assert points.rate == pytest.approx(0.05 * np.exp(0.4 * points.time), rel=0.12)


def test_calibration_recovers_k_from_units_with_different_gas_rates():
    excess = np.maximum(0, np.random.default_rng(1).uniform(0, 30, 20_000) - 5)
    assert gas_hazard.calibrate(simulate(0.03, 0.02 * excess), excess) == pytest.approx(
        (0.03, 0.02), rel=0.04
    )


def test_calibration_refuses_a_handful_of_failures():
    with pytest.raises(CannotFitError, match="there are 2"):
        gas_hazard.calibrate(Lifetimes.of([1, 2, 3], [1, 1, 0]))
