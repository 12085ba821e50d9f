import numpy as np
import pandas as pd
import pytest

from analytics.fleet.core.workspace import Workspace
from analytics.fleet.evidence.health import accuracy, markov
from analytics.fleet.evidence.health.outlook import outlook
from tests.support import add

# Furan alone gives an index of 100, 75, 50, 25 or 0.
FURAN = {100: 50, 75: 200, 50: 400, 25: 900}


def fleet_of(workspace, units):
    """`units` holds (age, index) pairs; each unit is sampled once, today."""
    today, names = pd.Timestamp.now("UTC").tz_localize(None), [f"U{i}" for i in range(len(units))]
    ages, indices = zip(*units, strict=True)
    add(workspace, "transformers", {"transformer": names, "year": today.year - np.array(ages)})
    furan = [FURAN[hi] for hi in indices]
    add(workspace, "oil", {"transformer": names, "date": f"{today:%Y-%m-%d}", "furan": furan})
    return workspace.view()


def test_a_published_fleet_defaults_to_the_published_matrices(demo):
    view = demo.view("Yahaya et al.")
    chain = markov.fleet_chain(view)
    errors = accuracy.errors(markov.fleet_means(view).means, chain.fit.stay, chain.trained_until)
    assert chain.published
    assert errors.loc["Markov chain", ["held_out", "all"]].round(2).tolist() == [4.51, 3.59]
    assert not markov.fleet_chain(view, published=False, until=10).published


def test_a_small_fleet_gets_the_published_chain_and_is_told_why(workspace):
    view = fleet_of(workspace, [(5, 100), (10, 75), (20, 50), (30, 25)])
    chain = markov.fleet_chain(view, published=False)
    assert (chain.published, chain.trained_until) == (True, None)
    assert "this fleet has 4" in markov.fleet_means(view).obstacle


def test_a_fit_outlasts_a_restart(workspace, tmp_path):
    view = fleet_of(workspace, [(age, 100 - 25 * (age // 5)) for age in range(1, 13)])
    first = markov.fleet_chain(view)
    restarted = Workspace(tmp_path / "default.db")
    again = markov.fleet_chain(restarted.view())
    assert not first.published
    assert restarted.models.fits == 0
    assert again.curve.equals(first.curve)
    restarted.close()


def test_outlook_starts_from_the_present_states_of_the_units_in_service(workspace):
    fleet_of(workspace, [(70, 50), (20, 25), (np.nan, 100), (30, 50)])
    add(workspace, "transformers", [{"transformer": "U3", "status": "retired"}])
    view = workspace.view()
    ahead = outlook(view, markov.fleet_chain(view))
    assert ahead.expected.loc[0].tolist() == [1, 0, 1, 0, 1, 1]
    assert ahead.low.loc[0].equals(ahead.high.loc[0])
    assert ahead.units.loc["U2", ["age", "age_known"]].tolist() == [45, False]
    # In the published last zone a fair unit stays with probability 0.7315.
    assert ahead.units.at["U0", "years_to_poor"] == pytest.approx(1 / (1 - 0.7315))
    assert ahead.units.at["U0", "poor_in_5"] == pytest.approx(1 - 0.7315**5)
    assert ahead.units.at["U1", "years_to_poor"] == 0


def test_a_table_with_gaps_repeats_and_no_counts():
    table = pd.DataFrame(
        {"age": [9, 0, 4, 4, 6, 7], "hi": [60, 99, 80, 90, 70, 0], "samples": [None, 5, 1, 3, 5, 0]}
    )
    means = markov.table_means(table)
    assert means.age.tolist() == [4, 6, 9]
    assert means.hi.tolist() == [87.5, 70, 60]
    assert means.samples.tolist() == [4, 5, 3]
