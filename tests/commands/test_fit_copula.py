import json

import pytest


def test_published_pairs(run, cases):
    result = run("fit", "copula", cases / "vibration-hu.csv", "--format", "json", "--refits", 400)
    fit = json.loads(result.stdout)
    assert (fit["n"], fit["chosen"], fit["all_rejected"]) == (107, "clayton", True)
    assert list(fit["families"]) == ["gaussian", "clayton", "frank", "gumbel"]
    assert fit["families"]["gaussian"]["parameter"] == pytest.approx(0.9194, abs=1e-4)
    assert fit["families"]["frank"]["distance"] == pytest.approx(0.0391, abs=1e-4)
    assert "Every family is rejected" in result.stderr


def test_two_bare_columns_are_enough(run, cases, tmp_path):
    lines = (cases / "vibration-hu.csv").read_text().splitlines()
    (tmp_path / "a.csv").write_text("\n".join(line.split(",", 3)[3] for line in lines))
    result = run("fit", "copula", tmp_path / "a.csv", "--refits", 20)
    assert "107 complete surveys" in result.stderr and "gumbel" in result.stdout


def test_identical_points_get_an_explanation_and_the_published_model(run, tmp_path):
    (tmp_path / "same.csv").write_text("rms,rmsd\n" + "5,6\n" * 40)
    result = run("fit", "copula", tmp_path / "same.csv")
    assert result.exit_code == 1
    assert "all the same" in result.stderr and "published model" in result.stderr
