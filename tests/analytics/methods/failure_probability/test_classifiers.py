import json
from dataclasses import asdict

import numpy as np
import pytest
from sklearn.ensemble import RandomForestClassifier
from sklearn.multiclass import OneVsRestClassifier
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler
from sklearn.svm import SVC
from sklearn.tree import DecisionTreeClassifier

from analytics.errors import CannotFitError
from analytics.methods.failure_probability import classifiers

TYPICAL = {"PD": [900, 60, 9, 1, 0.2], "D2": [300, 80, 15, 120, 200], "T3": [90, 300, 80, 700, 9]}


@pytest.fixture(autouse=True)
def _small_forest(monkeypatch):
    monkeypatch.setattr("analytics.methods.failure_probability.classifiers.TREES", 15)


def cases(count, seed, scatter=2.0):
    rng = np.random.default_rng(seed)
    faults = rng.choice(list(TYPICAL), count)
    return np.array([TYPICAL[f] for f in faults]) * rng.lognormal(0, scatter, (count, 5)), faults


def test_stored_models_answer_as_scikit_learn_does():
    (ppm, faults), (unseen, _) = cases(150, 0), cases(300, 1)
    stored = json.loads(json.dumps(asdict(classifiers.train(ppm, faults))))
    peers = {
        "Decision tree": DecisionTreeClassifier(
            criterion="entropy", min_samples_leaf=2, random_state=0
        ),
        "Random forest": RandomForestClassifier(classifiers.TREES, random_state=0),
        "SVM": make_pipeline(StandardScaler(), OneVsRestClassifier(SVC(C=10, gamma=0.05))),
    }
    for name, peer in peers.items():
        expected = peer.fit(classifiers.features(ppm), faults).predict(classifiers.features(unseen))
        assert (classifiers.Classifiers(**stored).predict(name, unseen) == expected).all()


def test_copies_of_a_case_cannot_inflate_the_accuracy():
    ppm, faults = cases(60, 2)
    meaningless = np.random.default_rng(3).permutation(faults)
    ppm, meaningless = np.tile(ppm, (4, 1)), np.tile(meaningless, 4)
    for answers in classifiers.cross_validate(ppm, meaningless).values():
        assert np.mean(answers == meaningless) < 0.55


def test_a_fault_with_one_case_is_allowed():
    ppm, _ = cases(25, 4)
    faults = np.array(["T3"] * 24 + ["PD"])
    for answers in classifiers.cross_validate(ppm, faults).values():
        assert answers[-1] == "T3"


def test_cases_that_cannot_train_are_explained():
    ppm, faults = cases(30, 5)
    with pytest.raises(CannotFitError, match="there are 10"):
        classifiers.folds(np.tile(ppm[:10], (3, 1)), faults)
    with pytest.raises(CannotFitError, match="same fault"):
        classifiers.folds(ppm, np.full(30, "D2"))
