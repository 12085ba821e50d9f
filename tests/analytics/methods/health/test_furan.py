import numpy as np
import pytest

from analytics.methods.health import DP_FORMULAS, dp_from_furan


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("Chendong", [717, 431, 232]),
        ("De Pablo", [791, 719, 512]),
        ("Pahlavanpour", [785, 675, 415]),
        ("Stebbins", [733, 447, 248]),
    ],
)
def test_formulas(name, expected):
    assert DP_FORMULAS[name]([100, 1000, 5000]) == pytest.approx(expected, abs=0.5)


def test_spread_at_one_ppm():
    assert dp_from_furan(1000) == pytest.approx((431, 431, 719), abs=0.5)


def test_extremes_stay_physical_and_missing_stays_missing():
    dp, low, high = dp_from_furan([0, 200_000, np.nan])
    assert dp[:2].tolist() == [1100, 100]
    assert np.isnan([dp[2], low[2], high[2]]).all()
