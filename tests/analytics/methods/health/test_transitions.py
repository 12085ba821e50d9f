import numpy as np
import pytest
from scipy.linalg import expm

from analytics.methods.health import transitions
from analytics.methods.health.transitions import fit_transitions, moves_of, traits_of, usual

INDEX = np.array([100.0, 75, 50, 40, 10])
RECOVERING = np.diag([0.3, 0.15, 0.2, 0.1], 1) + np.diag([0.1, 0.25, 0.05, 0.3], -1)
AGEING = np.diag([0.1, 0.2, 0.2, 0.1], 1)


def over(rates, years):
    return expm((rates - np.diag(rates.sum(axis=1))) * years)


def simulate(rates, units, misread=0.0, samples=8):
    """Jump by jump, seen at irregular times; a misread sample shows a neighbouring state."""
    random = np.random.default_rng(3)
    year = random.uniform(0.3, 2.5, (units, samples)).cumsum(axis=1)
    state = np.zeros((units, samples), int)
    for unit in range(units):
        now, clock = random.integers(5), 0.0
        while clock < year[unit, -1]:
            state[unit, year[unit] >= clock] = now
            if not (leaving := rates[now].sum()):
                break
            clock += random.exponential(1 / leaving)
            now = random.choice(5, p=rates[now] / leaving)
    off = random.choice([-1, 0, 1], state.shape, p=[misread / 2, 1 - misread, misread / 2])
    seen = (state + off).clip(0, 4)
    unit, year, seen = np.repeat(np.arange(units), samples), year.ravel(), seen.ravel()
    mean = usual(unit, year, INDEX[seen][:, None])[:, 0]
    unknown = np.full(len(unit), np.nan)
    return (
        unit,
        year,
        seen,
        traits_of(INDEX[seen], mean, mean[None], np.full(len(unit), 0.5), unknown),
    )


def by_state(fit, state, traits, years):
    chances = fit.chances(state, traits, np.full(len(state), years))
    return np.array([chances[state == start].mean(axis=0) for start in range(5)])


@pytest.mark.parametrize("rates", [RECOVERING, AGEING])
def test_it_recovers_a_known_chain_from_irregular_samples(rates):
    unit, year, state, traits = simulate(rates, 1000)
    fit = fit_transitions(moves_of(unit, year, state, traits))
    for years in (1, 2, 5):
        np.testing.assert_allclose(
            by_state(fit, state, traits, years), over(rates, years), atol=0.05
        )


def test_less_history_stays_nearer_the_prior_and_admits_more_doubt():
    unit, year, state, traits = simulate(RECOVERING, 300)
    prior, thin, full = (
        fit_transitions(moves_of(*(part[unit < units] for part in (unit, year, state, traits))))
        for units in (0, 5, 300)
    )
    tables = [by_state(fit, state, traits, 2) for fit in (prior, thin, full)]
    assert abs(tables[1] - tables[0]).mean() < abs(tables[2] - tables[0]).mean()
    assert np.trace(prior.covariance) > np.trace(thin.covariance) > np.trace(full.covariance)
    assert all((table > 0).all() for table in tables)


def test_on_noisy_indices_it_beats_the_best_table_of_transitions():
    unit, year, state, traits = simulate(AGEING / 10, 600, misread=0.3)
    taught = unit < 300
    fit = fit_transitions(moves_of(*(part[taught] for part in (unit, year, state, traits))))
    tried = moves_of(*(part[~taught] for part in (unit, year, state, traits)))
    counts = np.bincount(5 * tried.state + tried.later).reshape(5, 5)
    table = (counts / counts.sum(axis=1, keepdims=True))[tried.state]
    ours, best_table = (
        transitions.ranked_probability_score(chances, tried.later).mean()
        for chances in (fit.chances(tried.state, tried.traits, tried.years), table)
    )
    assert ours < 0.97 * best_table


def test_pairs_stay_within_a_unit_and_close_watching_adds_none():
    unit, year = np.array([0, 0, 0, 0, 0, 1]), np.array([0.1, 0.2, 0.3, 2.3, 9.0, 10.5])
    moves = moves_of(unit, year, np.array([0, 1, 2, 3, 4, 0]), np.zeros((6, 6)))
    assert (moves.state.tolist(), moves.later.tolist()) == ([2], [3])
    assert moves.years == pytest.approx([2])


def test_the_usual_value_halves_old_weights_and_skips_gaps():
    values = np.array([[30.0], [np.nan], [90], [7]])
    found = usual(np.array([0, 0, 0, 1]), np.array([0, 1, 1.5, 0]), values)
    assert found[:, 0] == pytest.approx([30, 30, 70, 7])


def test_the_ranked_probability_score_by_hand():
    chances = np.array([[1, 0, 0, 0, 0], [0.5, 0.3, 0.2, 0, 0]])
    scores = transitions.ranked_probability_score(chances, np.array([3, 1]))
    assert scores == pytest.approx([3, 0.5**2 + 0.2**2])
