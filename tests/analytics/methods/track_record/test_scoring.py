import numpy as np
import pytest
from scipy.stats import norm
from sklearn.metrics import roc_auc_score

from analytics.methods.track_record.scoring import Resampled, estimate, place_within_cut


@pytest.mark.parametrize("decimals", [0, 1, 6])
def test_auc_agrees_with_scikit_learn_also_with_ties(decimals):
    rng = np.random.default_rng(decimals)
    gassed = rng.random(400) < 0.1
    score = (rng.normal(size=400) + gassed).round(decimals)
    found = Resampled(rng.integers(90, size=400)).auc(score, gassed)
    assert found[0] == pytest.approx(roc_auc_score(gassed, score))


def test_gains_by_hand():
    score, gassed = np.array([5.0, 4, 4, 2, 1]), np.array([1, 1, 0, 0, 1], dtype=bool)
    draws = Resampled(np.arange(5))
    seen, caught = draws.gains(score, gassed, np.zeros(5, dtype=bool))
    assert seen[:, 0] == pytest.approx([0, 0.2, 0.6, 0.8, 1])
    assert caught[:, 0] == pytest.approx([0, 1 / 3, 2 / 3, 2 / 3, 1])
    _, caught = draws.gains(score, gassed, score == 1)
    assert caught[:, 0] == pytest.approx([0, 1 / 3, 2 / 3, 1, 1])


def test_a_unit_seen_at_ten_cuts_is_no_more_evidence_than_at_one():
    rng = np.random.default_rng(1)
    units, caught = np.arange(200), rng.random(200) < 0.4
    once = estimate(Resampled(units).share(caught))
    assert estimate(Resampled(units.repeat(10)).share(caught.repeat(10))) == pytest.approx(once)
    binomial = 2 * norm.ppf(0.95) * np.sqrt(caught.var() / 200)
    assert once.high - once.low == pytest.approx(binomial, rel=0.1)


def test_intervals_hold_the_truth_nine_times_in_ten():
    """Scores are normal, one deviation higher where a unit gasses, and mostly the unit's own."""
    rng = np.random.default_rng(2)
    units = np.arange(150).repeat(4)
    truths, held = (norm.cdf(1 / np.sqrt(2)), norm.sf(0.2)), []
    for _ in range(150):
        gassed = (rng.random(150) < 0.25)[units]
        score = gassed + 0.9 * rng.normal(size=150)[units] + 0.19**0.5 * rng.normal(size=600)
        draws = Resampled(units)
        found = estimate(draws.auc(score, gassed)), estimate(draws.share(score > 1.2, gassed))
        held.append([e.low <= truth <= e.high for e, truth in zip(found, truths, strict=True)])
    assert np.mean(held, axis=0) == pytest.approx([0.9, 0.9], abs=0.06)


def test_a_share_of_nothing_is_missing():
    nobody = np.zeros(4, dtype=bool)
    assert np.isnan(estimate(Resampled(np.arange(4)).share(nobody, nobody))).all()


def test_places_are_within_each_cut():
    places = place_within_cut([1, 2, 900, 700, 700, 100], list("aabbbb"))
    assert places == pytest.approx([0.25, 0.75, 0.875, 0.5, 0.5, 0.125])
