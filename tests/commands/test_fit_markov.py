import json

import numpy as np
import pandas as pd
import pytest


@pytest.fixture
def yahaya(cases):
    return cases / "health-by-age-yahaya.csv"


def fit(run, *words):
    result = run("fit", "markov", *words, "--format", "json")
    assert result.exit_code == 0, result.output
    return json.loads(result.stdout)


def test_errors_are_those_of_the_predictions(run, yahaya):
    result, computed = fit(run, yahaya, "--train-until", 10), pd.read_csv(yahaya)["hi"].to_numpy()
    misses = 100 * np.abs(result["predicted"] - computed) / computed
    assert result["mape_all"] == pytest.approx(misses.mean())
    assert result["mape_held_out"] == pytest.approx(misses[10:].mean())
    assert result["mape_held_out"] < min(result["rivals_held_out"].values())


def test_held_out_ages_do_not_touch_the_fit(run, yahaya, tmp_path):
    table = pd.read_csv(yahaya)
    table.loc[10:, ["hi", "samples"]] = [20, 9000]
    table.to_csv(tmp_path / "changed.csv", index=False)
    real, changed = (fit(run, f, "--train-until", 10) for f in (yahaya, tmp_path / "changed.csv"))
    assert (real["predicted"], real["low"]) == (changed["predicted"], changed["low"])


def test_published_matrices(run, yahaya):
    result = fit(run, yahaya, "--published", "--train-until", 10, "--predict-until", 35)
    assert (round(result["mape_all"], 2), round(result["mape_held_out"], 2)) == (3.59, 4.51)
    assert len(result["predicted"]) == 35


def test_predictions_start_at_age_one_and_nothing_held_out_is_null(run, tmp_path):
    (tmp_path / "few.csv").write_text("age,hi\n12,70\n4,90\n9,78\n")
    result = fit(run, tmp_path / "few.csv")
    assert (len(result["predicted"]), result["mape_held_out"]) == (12, None)
    assert "Mean error on all ages" in run("fit", "markov", tmp_path / "few.csv").stdout


def test_too_few_training_ages_give_one_message(run, yahaya):
    result = run("fit", "markov", yahaya, "--train-until", 2)
    assert (result.exit_code, result.stdout) == (1, "")
    assert "3 or more ages" in result.stderr
