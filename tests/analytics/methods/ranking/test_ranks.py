import numpy as np
import pandas as pd
import pytest

from analytics.methods.ranking import ranks, risk

NAN = np.nan
WEIGHTS = np.array([1.0, 1, 10, 10, 10, 1])


@pytest.fixture
def thesis(cases):
    table = pd.read_csv(cases / "ranking-kth.csv", index_col="transformer").astype(float)
    return table.drop(columns="importance").to_numpy(), table.importance.to_numpy()


def test_the_thesis_ranking(thesis):
    scores = ranks.overall_score(thesis[0], WEIGHTS)
    assert scores.round(2).tolist() == [1.36, 3.24, 3.24, 4.21, 6.00, 2.33, 4.64, 5.06]
    assert ranks.overall_rank(scores).tolist() == [1, 3, 3, 4, 7, 2, 5, 6]


def test_the_thesis_risk_diagram(thesis):
    technical = risk.technical_risk(ranks.overall_score(thesis[0], WEIGHTS), 8)
    assert technical.tolist() == [8, 6, 6, 5, 3, 7, 4, 4]
    order = np.argsort(-risk.risk_index(technical, thesis[1]), kind="stable") + 1
    assert order[:3].tolist() == [6, 7, 8]


@pytest.mark.parametrize("index", [10, 29, 30, 50, 90])
def test_a_curve_of_equal_risk_has_one_index_and_stays_in_the_diagram(index):
    importance, technical = risk.equal_risk_curve(index)
    assert risk.risk_index(technical, importance) == pytest.approx(index)
    assert min(importance.min(), technical.min()) >= 1 - 1e-9


def test_ties_share_their_mean_rank_and_later_keys_break_them():
    status, chance = np.array([1, 3, 1, NAN, 1, 3]), np.array([0.1, 0.2, 0.1, NAN, 0.1, 0.9])
    np.testing.assert_array_equal(ranks.rank_worst_first(status, chance), [4, 2, 4, NAN, 4, 1])
    assert np.isnan(ranks.rank_worst_first(np.full(3, NAN))).all()


def test_a_missing_aspect_leaves_the_mean_of_the_others():
    scores = ranks.overall_score(np.array([[2, 4, NAN], [NAN] * 3]), np.array([1.0, 3, 10]))
    np.testing.assert_array_equal(scores, [3.5, NAN])
    np.testing.assert_array_equal(ranks.overall_rank(scores), [1, NAN])


def test_being_tested_at_all_neither_helps_nor_harms():
    few = np.concatenate([np.arange(1.0, 6), np.full(995, NAN)])
    assert np.nanmean(ranks.spread_over_fleet(few)) == pytest.approx(500.5)


def test_complete_ranks_are_kept_and_foreign_scales_are_brought_in(thesis):
    for aspect in thesis[0].T:
        assert ranks.spread_over_fleet(aspect) == pytest.approx(aspect)
    assert ranks.spread_over_fleet(np.array([0.0, 1, 2])).tolist() == [1, 2, 3]
    assert ranks.spread_over_fleet(np.array([10.0, 500, 900])).max() == 3


@pytest.mark.parametrize("seed", range(20))
def test_a_worse_reading_never_improves_a_score(seed):
    rng = np.random.default_rng(seed)
    badness = np.where(rng.random((4, 12)) < 0.3, NAN, rng.integers(0, 5, (4, 12)))
    badness[0, 0], weights = 1, rng.uniform(0.1, 10, 4)

    def score():
        columns = [ranks.spread_over_fleet(ranks.rank_worst_first(row)) for row in badness]
        return ranks.overall_score(np.column_stack(columns), weights)[0]

    before = score()
    badness[0, 0] += rng.integers(1, 5)
    assert score() <= before


def test_a_unit_worst_in_everything_is_firm_and_close_rivals_are_not():
    table = np.array([[1.0, 1], [2, 3], [3, 2], [4, 4], [NAN, NAN]])
    low, high = ranks.rank_range(table, np.array([1.0, 1.1]))
    np.testing.assert_array_equal(low, [1, 2, 2, 4, NAN])
    np.testing.assert_array_equal(high, [1, 3, 3, 4, NAN])
