import numpy as np

from analytics.methods.health import history


def test_a_test_stays_in_force_for_its_age_and_never_passes_to_another_unit():
    dates = np.array(["2020-01-01", "2021-01-01", "2021-02-01", "2021-02-02"], "datetime64[us]")
    unit, values = np.array([0, 0, 0, 1]), np.array([5, np.nan, np.nan, np.nan])
    assert np.nan_to_num(history.in_force(unit, dates, values, 1)).tolist() == [5, 5, 0, 0]
    assert np.nan_to_num(history.in_force(unit, dates, values, 3)).tolist() == [5, 5, 5, 0]


def test_a_unit_sampled_often_counts_once_an_age():
    unit, age = np.array([0, 0, 0, 0, 1, 1]), np.array([5, 5, 5, 9, 0, 5])
    means = history.mean_by_age(unit, age, np.array([10.0, 20, 30, 40, 100, 80]))
    assert (means.age.tolist(), means.hi.tolist()) == ([5, 9], [50, 40])
    assert means.shared.tolist() == [[2, 1], [1, 1]]


def test_no_samples_give_no_means():
    none = np.array([], dtype=int)
    assert len(history.mean_by_age(none, none, np.array([])).age) == 0
