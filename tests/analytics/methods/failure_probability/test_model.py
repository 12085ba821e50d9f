from importlib.resources import files

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from analytics.errors import CannotFitError
from analytics.methods.failure_probability import (
    GASES,
    CaseCounts,
    GasLimits,
    build_model,
    count_cases,
    equipment_probability,
    fit_weibull,
    gas_limits,
)

CASES = files("analytics.records") / "demo/cases"
TABLE = pd.read_csv(CASES / "failure-mode-counts.csv").iloc[:, 2:].to_numpy(float).reshape(4, 5, 5)
COUNTS = CaseCounts(TABLE[..., :4], TABLE[..., 4])
T2 = pd.read_csv(CASES / "gases-liu-t2.csv")[list(GASES)].to_numpy(float)
LIMITS = gas_limits()
PRINTED = np.array(
    [
        [0, 82.44, 139.89, 257.84, 291.2],
        [0, 29.75, 43.22, 66.57, 72.6],
        [0, 12.21, 20.12, 35.84, 40.2],
        [0, 6.79, 11.08, 19.54, 21.8],
        [0, 5.19, 8.10, 13.55, 15.0],
    ]
)


def test_published_limits():
    # α and β have three decimals, which is worth up to 0.2 % in a quantile.
    assert LIMITS.knots[:, :4] == pytest.approx(PRINTED[:, :4], rel=0.002)
    assert LIMITS.knots[:, 4] == pytest.approx(PRINTED[:, 4], abs=0.05)
    assert LIMITS.warning == pytest.approx([37.52, 17.06, 5.80, 3.27, 2.67], abs=0.005)


@pytest.mark.parametrize(
    ("limits", "tolerance"), [(GasLimits(PRINTED, LIMITS.warning), 0.0005), (LIMITS, 0.001)]
)
def test_transformer_t2_on_days_1_31_96_and_196(limits, tolerance):
    """Every digit holds at the printed limits; rounding α and β may move the last one."""
    modes = build_model(limits, COUNTS, 0, 0).mode_probabilities(T2[[0, 1, 2, 8]])
    expected = [
        [0.007, 0.003, 0.011, 0.005, 0.026],
        [0.110, 0.095, 0.155, 0.130, 0.408],
        [0.891, 0.837, 0.621, 0.648, 0.998],
        [0.956, 0.885, 0.678, 0.672, 0.999],
    ]
    result = np.column_stack([modes, equipment_probability(modes)])
    assert result == pytest.approx(np.array(expected), abs=tolerance)


def test_the_real_fault_cases_give_the_default_counts(shared_data):
    cases = pd.read_excel(shared_data("fault-cases.xlsm"), engine="calamine")
    faults = np.array(["PD", "D1", "D2", "T1", "T2", "T3"])[cases["Actual"] - 1]
    counts = count_cases(cases.iloc[:, :5].to_numpy(float), faults, LIMITS)
    assert (counts.by_class == COUNTS.by_class).all()
    assert (counts.warned == COUNTS.warned).all()


def test_weak_rules_are_pruned_and_the_rest_rescaled():
    model = build_model(LIMITS, COUNTS)
    # G1 → acetylene has 185, 6, 3 and 7 of 595 cases.
    assert model.support[0, 4] == pytest.approx(np.array([185, 6, 3, 7]) / 595)
    assert model.confidence[0, 4] == pytest.approx(np.array([185, 6, 3, 7]) / 201)
    assert model.kept[0, 4].tolist() == [1, 0, 0, 0]
    assert model.kept.sum(axis=2) == pytest.approx(1)
    assert model.weights.sum(axis=1) == pytest.approx(1)


def test_probability_rises_with_gas_from_0_to_1():
    model = build_model(LIMITS, COUNTS)
    ppm = np.random.default_rng(0).lognormal(2, 2, (500, 5))
    assert (model.mode_probabilities(1.3 * ppm) >= model.mode_probabilities(ppm)).all()
    ends = model.mode_probabilities(np.array([[0.0] * 5, [1e6] * 5]))
    assert equipment_probability(ends) == pytest.approx([0, 1])


def test_a_missing_gas_is_not_zero():
    nan = np.nan
    ppm = np.array([[500, 500, 500, nan, nan], [500, 500, nan, nan, nan], [nan] * 5])
    overall = equipment_probability(build_model(LIMITS, COUNTS).mode_probabilities(ppm))
    assert overall[0] == pytest.approx(1)
    assert np.isnan(overall[1:]).all()


def test_a_mode_without_cases_has_no_probability():
    counts = count_cases(T2[2:], ["T3"] * 7, LIMITS)
    modes = build_model(LIMITS, counts).mode_probabilities(T2[[1]])
    assert np.isnan(modes[0]).tolist() == [True, False, True, True]
    assert equipment_probability(modes) == pytest.approx(modes[0, 1])


def test_censored_fit_agrees_with_scipy_and_the_truth():
    ppm = 1.5 * np.random.default_rng(1).weibull(0.9, 3000)
    detected, below = ppm[ppm >= 1], np.ones((ppm < 1).sum())
    fit = fit_weibull(detected, below)
    shape, _, scale = stats.weibull_min.fit(stats.CensoredData(detected, left=below), floc=0)
    assert (fit.scale, fit.shape) == pytest.approx((scale, shape), rel=1e-3)
    assert (fit.scale, fit.shape) == pytest.approx((1.5, 0.9), rel=0.05)
    assert fit.cdf(fit.quantile(0.82)) == pytest.approx(0.82)


@pytest.mark.parametrize("detected", [[], [1, 2, 3], [5] * 40])
def test_readings_that_cannot_be_fitted(detected):
    with pytest.raises(CannotFitError):
        fit_weibull(np.array(detected, float), np.ones(50))
