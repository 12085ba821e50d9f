import numpy as np
import pandas as pd
import pytest

from analytics.fleet.core import settings
from analytics.fleet.evidence import failure_probability as failure
from analytics.fleet.evidence.failure_probability import GASES, comparison
from analytics.fleet.evidence.failure_probability.model import default_counts, failure_evidence
from analytics.fleet.verdict.assessment import assessment_of
from tests.support import add

TYPICAL = {"PD": [900, 60, 9, 1, 0.2], "D2": [300, 80, 15, 120, 200], "T3": [90, 300, 80, 700, 9]}


@pytest.fixture(autouse=True)
def _small_forest(monkeypatch):
    monkeypatch.setattr("analytics.methods.failure_probability.classifiers.TREES", 15)


def add_units(workspace, count):
    """Weibull gases of scale 40 and shape 1.2, and no acetylene at all."""
    gases = pd.DataFrame(40 * np.random.default_rng(0).weibull(1.2, (count, 5)), columns=GASES)
    names = [f"U{i}" for i in range(count)]
    add(workspace, "oil", gases.assign(c2h2=0, transformer=names, date="2024-01-01"))


def add_cases(workspace):
    faults = list(TYPICAL) * 12
    ppm = [TYPICAL[f] for f in faults] * np.random.default_rng(1).lognormal(0, 0.15, (36, 5))
    add(workspace, "fault_cases", pd.DataFrame(ppm, columns=GASES).assign(fault=faults))


def save(workspace, **values):
    fleet = workspace.view().name
    settings.save(workspace.store, fleet, failure.FailureSettings, values, who="test")


def test_t2_through_time_with_no_pruning(workspace, cases):
    add(workspace, "oil", pd.read_csv(cases / "gases-liu-t2.csv"))
    save(workspace, min_support=0, min_confidence=0)
    overall = failure.probability_history(workspace.view(), "T2")["overall"]
    assert overall.iloc[[0, 1, 2, 8]].round(3).tolist() == [0.026, 0.408, 0.998, 0.999]
    day_31 = assessment_of(workspace.view(as_of="2015-02-01")).units
    assert day_31.at["T2", "failure_probability"] == pytest.approx(0.408, abs=0.0005)


def test_it_stays_outside_the_verdict(demo):
    view = demo.view("Liu et al.")
    assert failure_evidence(view).findings.empty
    assert assessment_of(view).units.at["T2", "failure_level"] == 0


def test_own_limits_are_shown_at_once_but_used_only_with_fault_cases(workspace):
    add_units(workspace, 400)
    view, published = workspace.view(), failure.gas_limits()
    true_warning = 40 * (-np.log(0.18)) ** (1 / 1.2)
    assert failure.own_limits(view)[0].warning[:4] == pytest.approx(true_warning, rel=0.1)
    model = failure.fleet_model(view).model
    assert (model.limits.knots == published.knots).all()
    assert model.counts is default_counts()

    add_cases(workspace)
    refit = failure.fleet_model(workspace.view())
    assert refit.own_gases == GASES[:4]
    assert refit.model.limits.warning[4] == published.warning[4]
    assert refit.model.counts.by_class[:, 0].sum(axis=1).tolist() == [0, 12, 12, 12]

    save(workspace, limits="published")
    assert failure.fleet_model(workspace.view()).own_gases == ()


def test_values_below_detection_are_censored_and_a_watched_unit_counts_once_a_year(workspace):
    gases = dict.fromkeys(GASES, 3)
    rows = [{"transformer": "A", "date": f"2024-{month:02}-01", **gases} for month in range(1, 9)]
    once = {"date": "2024-01-01", **gases, "h2": 0}
    rows += [
        {"transformer": "B", **once, "qualifiers": '{"h2": "<5"}'},
        {"transformer": "C", **once, "qualifiers": '{"h2": "ND"}'},
        {"transformer": "D", **once, "h2": None},
    ]
    add(workspace, "oil", rows)
    spread = failure.gas_spreads(workspace.view())["h2"]
    assert (spread.detected.tolist(), spread.below.tolist()) == ([3], [5, 2])


def test_classifiers_are_scored_beside_the_rules(workspace):
    add_units(workspace, 1)
    add_cases(workspace)
    result = comparison.training(workspace.view()).result
    scores = comparison.scores(result)
    assert scores.loc[["Random forest", "SVM"], "right"].tolist() == [1, 1]
    assert scores.at["Key Gas", "right"] < scores.at["Key Gas", "family"]
    assert (comparison.confusion(result, "SVM").to_numpy() == 12 * np.eye(3)).all()
    assert comparison.confusion(result, "Rogers ratios").sum(axis=1).tolist() == [12] * 3
    sample = pd.Series(TYPICAL["T3"], GASES)
    answers = comparison.answers_for(result, sample)
    assert answers[["Decision tree", "Duval Triangle 1"]].tolist() == ["T3", "T3"]
    assert comparison.answers_for(result, sample.mask(sample == 9))["SVM"] == "No answer"
