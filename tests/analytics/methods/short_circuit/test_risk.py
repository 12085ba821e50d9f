import itertools

import numpy as np
import pyit2fls
import pytest
from scipy.stats import binomtest
from sklearn.cluster import KMeans

from analytics.errors import CannotFitError
from analytics.methods.short_circuit.fuzzy import FuzzySystem, membership, type_reduce
from analytics.methods.short_circuit.outlook import fit_ageing, turning_dp
from analytics.methods.short_circuit.regions import (
    LEVELS,
    fit_regions,
    k_means,
    reaching_curve,
    scaled_pairs,
)
from analytics.methods.short_circuit.survival import (
    Distribution,
    bin_of,
    confidence_band,
    withstand_current,
)

SYSTEM = FuzzySystem()
LOW, MEDIUM, HIGH = np.eye(3)


@pytest.fixture(scope="module")
def curves():
    """Smooth, skewed, two-humped, mostly zero and single-valued samples of current."""
    rng = np.random.default_rng(1)
    samples = [rng.lognormal(1, spread, 500) for spread in np.linspace(0.1, 1.2, 12)]
    samples += [rng.uniform(2, 9, size) for size in (1, 2, 3, 10, 400)]
    samples += [rng.normal(8, 0.5, 300) * (rng.random(300) < share) for share in (0.02, 0.2, 0.6)]
    return np.array([Distribution.of_records(sample).current_at(LEVELS) for sample in samples])


def test_centroids_of_the_sets():
    expected = [[1.082, 1.472], [4.060, 4.729], [8.057, 8.446]]
    assert SYSTEM.centroids == pytest.approx(np.array(expected), abs=1e-3)


def test_the_papers_result():
    risk = SYSTEM.risk(500, LOW)
    assert (risk.low, risk.middle, risk.high) == pytest.approx((4.0600, 4.3944, 4.7289), abs=5e-4)
    assert SYSTEM.type_1_risk(500, LOW) == pytest.approx(4.3944, abs=1e-4)


def test_each_rule_alone_gives_its_grade():
    grades = [SYSTEM.grade(SYSTEM.risk([300, 525, 900], s).middle) for s in (LOW, MEDIUM, HIGH)]
    assert np.array(grades).tolist() == [[1, 1, 0], [2, 1, 0], [2, 1, 0]]


def test_type_reduction_agrees_with_exhaustive_search_and_pyit2fls():
    rng = np.random.default_rng(0)
    corners = np.array(list(itertools.product([0, 1], repeat=9)))
    for _ in range(100):
        left, right = np.sort(rng.uniform(0, 10, (2, 9)), axis=0)
        lower, upper = np.sort(rng.random((2, 9)), axis=0)
        lower[rng.integers(9, size=4)] = 0
        weights = np.where(corners, upper, lower)
        means = [weights @ ends / weights.sum(axis=1) for ends in (left, right)]
        ours = type_reduce(left, right, lower, upper)
        assert ours == pytest.approx((means[0].min(), means[1].max()))
        peer = pyit2fls.EIASC_algorithm(np.column_stack([left, right, lower, upper]))
        assert ours == pytest.approx(peer)
        crisp = pyit2fls.EIASC_algorithm(np.column_stack([left, right, upper, upper]))
        assert type_reduce(left, right, upper, upper) == pytest.approx(crisp)


def test_trapezoids():
    assert membership([399, 450, 500, 600, 700], (400, 500, 550, 650)) == pytest.approx(
        [0, 0.5, 1, 0.5, 0]
    )
    assert membership([0, 1e6], (0, 0, np.inf, np.inf)).tolist() == [1, 1]


def test_risk_never_falls_as_dp_falls_or_s_rises(curves):
    regions = fit_regions(curves)
    dp, s = np.arange(1100, 100, -20.0)[:, None], np.append([0, 1e-6], np.linspace(0.01, 1, 67))
    for index in range(len(curves)):
        risk = SYSTEM.risk_over(dp, 0.8 * dp, 1.3 * dp, regions.at(s, index))
        for surface in (risk.low, risk.middle, risk.high):
            assert np.diff(surface, axis=0).min() > -1e-9
            assert np.diff(surface, axis=1).min() > -1e-9


def test_an_uncertain_dp_widens_the_interval():
    sure, unsure = SYSTEM.risk(431, MEDIUM), SYSTEM.risk_over(431, 431, 719, MEDIUM)
    assert (unsure.middle, unsure.high) == pytest.approx((sure.middle, sure.high))
    assert unsure.low == pytest.approx(1.082, abs=1e-3)


def test_k_means_is_at_least_as_tight_as_scikit_learn(curves):
    pairs = scaled_pairs(curves)
    for points, clusters in zip(pairs, k_means(pairs, low_up_to=1), strict=True):
        ours = sum(
            np.var(points[clusters == k], axis=0).sum() * (clusters == k).sum() for k in range(3)
        )
        assert ours <= KMeans(3, n_init=5, random_state=0).fit(points).inertia_ + 1e-8


def test_the_network_learns_the_clusters(curves):
    regions = fit_regions(curves)
    assert (regions.grades.argmax(axis=-1) == regions.clusters).mean(axis=1).min() > 0.95
    assert regions.grades.sum(axis=-1) == pytest.approx(1)
    assert regions.at(1e-6, np.arange(12))[:, 0].min() > 0.85
    assert regions.at(1e-6)[0] == pytest.approx(0.99, abs=0.01)
    assert regions.at(1.0, np.arange(len(curves)))[:, 2].min() > 0.95
    assert regions.at(0.0).tolist() == [1, 0, 0]


def test_a_curve_gets_the_same_regions_alone_and_in_a_fleet(curves):
    assert fit_regions(curves[3:4]).grades[0] == pytest.approx(fit_regions(curves).grades[3])


def test_half_of_all_faults_above_the_withstand_current_is_not_low():
    two_humps = np.interp(LEVELS, [0, 0.55, 0.56, 0.8, 0.81, 1], [8.2, 8, 4, 4, 0, 0])[None]
    assert fit_regions(two_humps, low_up_to=1).at(0.5)[0] > 0.5
    assert fit_regions(two_humps).at(0.5)[0] < 0.1


def test_faults_that_pass_a_unit_by_do_not_change_its_curve():
    own = np.linspace(3, 9, 50)
    reach, diluted = reaching_curve(Distribution.of_records(np.r_[own, np.zeros(450)]))
    assert reach == 0.1
    assert diluted == pytest.approx(reaching_curve(Distribution.of_records(own))[1])


def test_survival_counts_only_larger_currents():
    currents = np.array([0, 2.0, 6.5, 6.5001, 9.0])
    binned = Distribution.of_bins([np.bincount(bin_of(currents))], 5, 0)
    for curve in (Distribution.of_records(currents), binned):
        assert curve.survival([0, 6.5, 8.99, 9]).tolist() == [0.8, 0.4, 0.2, 0]
        edges, heights = curve.density(30)
        assert np.diff(edges) @ heights == pytest.approx(1)


@pytest.mark.parametrize(("above", "faults"), [(0, 5), (3, 40), (40, 40)])
def test_the_band_is_wilsons(above, faults):
    peer = binomtest(above, faults).proportion_ci(method="wilson")
    assert confidence_band(above / faults, faults) == pytest.approx(tuple(peer), abs=1e-6)


def test_withstand_current():
    # 40 MVA, 110 kV, 12 %: 36.3 Ω behind a system of 1.588 Ω, against 302.5 Ω for rated current.
    assert withstand_current(12, 40, 110, 40) == pytest.approx(302.5 / 37.888, rel=1e-4)
    assert withstand_current(12.5, np.nan, np.nan, 40) == 8


def test_the_outlook_recovers_a_known_ageing_despite_one_odd_sample():
    years = np.arange(8.0)
    dp = 1 / (1 / 1000 + 5e-5 * years)
    dp[3] = 300
    ageing = fit_ageing(years, dp)
    assert 7 + ageing.years_to(500) == pytest.approx(20)
    assert ageing.years_to(900) == 0


@pytest.mark.parametrize(
    ("years", "dp"), [([0], [500]), ([0, 0.2], [600, 500]), ([0, 3], [500, 520])]
)
def test_no_outlook_without_ageing_over_a_year(years, dp):
    with pytest.raises(CannotFitError):
        fit_ageing(np.array(years, float), np.array(dp, float))


def test_an_oil_treatment_does_not_pass_for_recovery():
    years, dp = np.array([0.0, 2, 3, 4]), 1 / np.array([0.002, 0.0022, 0.001, 0.0011])
    assert fit_ageing(years, dp, [0, 0, 1, 1]).rate == pytest.approx(1e-4)


def test_turning_points_lie_where_the_dp_sets_cross():
    assert [turning_dp(SYSTEM, HIGH, grade) for grade in (1, 2)] == [600, 450]
    assert turning_dp(SYSTEM, LOW, 2) is None
