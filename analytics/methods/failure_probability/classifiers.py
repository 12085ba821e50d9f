"""A decision tree, a random forest and an SVM that name the fault (Liu et al. 2017, section 6.5).

scikit-learn trains them. What it learns is kept as plain lists, so a trained model is JSON and
answers without scikit-learn.
"""

import itertools
import warnings
from dataclasses import dataclass
from typing import Any

import numpy as np

from analytics.errors import CannotFitError
from analytics.methods.arrays import Floats, Integers, Labels, Progress
from analytics.methods.checks import possible_gases
from analytics.methods.failure_probability.limits import GASES

Learned = dict[str, Any]

CLASSIFIERS = ("Decision tree", "Random forest", "SVM")
"""The names of the three classifiers."""
FOLDS = 5
TREES = 100
MIN_CASES = 20
# Below any laboratory's detection limit; it keeps the logarithms finite.
_FLOOR_PPM = 0.1
_GAMMA = 0.05


@dataclass(frozen=True)
class Classifiers:
    """A decision tree, a random forest and an SVM, trained.

    Attributes
    ----------
    faults : list
        The faults that they can answer with.
    learned : dict
        What each of `CLASSIFIERS` has learnt, as plain data.

    References
    ----------
    Liu et al., Energies 10(5):704, 2017, section 6.5.
    """

    faults: list[str]
    learned: dict[str, Learned]

    def predict(self, name: str, ppm: Floats) -> Labels:
        """Name the fault.

        Parameters
        ----------
        name : str
            One of `CLASSIFIERS`.
        ppm : ndarray
            `GASES` in ppm, shape (samples, 5), with every gas measured.

        Returns
        -------
        ndarray of str
            One of `faults` for each sample.
        """
        model, points = self.learned[name], features(ppm)
        votes = _svm_votes(model, points) if name == "SVM" else _tree_votes(model, points)
        return np.asarray(np.array(self.faults)[votes.argmax(axis=1)])


def features(ppm: Floats) -> Floats:
    """Log concentrations, the log of each pair's ratio, and each gas's share of the five."""
    floored = np.maximum(possible_gases(GASES, ppm), _FLOOR_PPM)
    logs = np.log10(floored)
    ratios = [logs[:, a] - logs[:, b] for a, b in itertools.combinations(range(5), 2)]
    return np.column_stack([logs, *ratios, floored / floored.sum(axis=1, keepdims=True)])


def train(ppm: Floats, faults: Labels) -> Classifiers:
    """Train the three classifiers. Their settings are ours, and are not tuned on the cases.

    Parameters
    ----------
    ppm : ndarray
        `GASES` in ppm, shape (cases, 5), with every gas measured.
    faults : ndarray of str
        The fault of each case.

    Returns
    -------
    Classifiers
        The trained models.

    References
    ----------
    Liu et al., Energies 10(5):704, 2017, section 6.5.
    """
    from sklearn.ensemble import RandomForestClassifier
    from sklearn.tree import DecisionTreeClassifier

    points = features(ppm)
    names, target = np.unique(faults, return_inverse=True)
    tree = DecisionTreeClassifier(criterion="entropy", min_samples_leaf=2, random_state=0)
    forest = RandomForestClassifier(n_estimators=TREES, random_state=0)
    learned = (
        _keep_trees([tree.fit(points, target)]),
        _keep_trees(forest.fit(points, target).estimators_),
        _train_svm(points, target),
    )
    return Classifiers(names.tolist(), dict(zip(CLASSIFIERS, learned, strict=True)))


def folds(ppm: Floats, faults: Labels) -> Integers:
    """The fold of each case. Copies of a case share a fold, or the test would only be recall."""
    from sklearn.model_selection import StratifiedGroupKFold

    distinct, groups = np.unique(np.maximum(ppm, _FLOOR_PPM), axis=0, return_inverse=True)
    if len(distinct) < MIN_CASES:
        raise CannotFitError(
            f"Training needs {MIN_CASES} different fault cases with all five gases; "
            f"there are {len(distinct)}."
        )
    if len(np.unique(faults)) < 2:
        raise CannotFitError("Every fault case has the same fault: there is nothing to tell apart.")
    if np.unique(faults, return_counts=True)[1].max() < FOLDS:
        raise CannotFitError(f"Cross-validation needs {FOLDS} cases of at least one fault.")
    fold = np.zeros(len(ppm), dtype=int)
    splitter = StratifiedGroupKFold(FOLDS, shuffle=True, random_state=0)
    with warnings.catch_warnings():
        # A fault with fewer cases than folds is allowed; it shows in the confusion matrix.
        warnings.filterwarnings("ignore", "The least populated class")
        for number, (_, held_out) in enumerate(splitter.split(ppm, faults, groups)):
            fold[held_out] = number
    return fold


def cross_validate(
    ppm: Floats, faults: Labels, progress: Progress | None = None
) -> dict[str, Labels]:
    """Each classifier's answer for each case, from a model that never saw the case.

    Parameters
    ----------
    ppm : ndarray
        `GASES` in ppm, shape (cases, 5), with every gas measured.
    faults : ndarray of str
        The fault of each case.
    progress : callable, optional
        Told the share of the work that is done.

    Returns
    -------
    dict
        For each of `CLASSIFIERS`, a fault a case. Copies of a case share one of the five folds.

    Raises
    ------
    CannotFitError
        With fewer than 20 different cases, one fault only, or no fault with five cases.

    References
    ----------
    The classifiers are those of Liu et al., Energies 10(5):704, 2017, section 6.5.
    """
    ppm = possible_gases(GASES, ppm)
    fold = folds(ppm, faults)
    answers = {name: np.empty_like(faults) for name in CLASSIFIERS}
    for number in np.unique(fold):
        if progress:
            progress(number / FOLDS)
        held_out = fold == number
        trained = train(ppm[~held_out], faults[~held_out])
        for name in CLASSIFIERS:
            answers[name][held_out] = trained.predict(name, ppm[held_out])
    return answers


def _keep_trees(estimators: list[Any]) -> Learned:
    trees = [estimator.tree_ for estimator in estimators]
    return {
        "classes": int(trees[0].value.shape[2]),
        "trees": [
            {
                "feature": tree.feature.tolist(),
                "threshold": tree.threshold.tolist(),
                "left": tree.children_left.tolist(),
                "right": tree.children_right.tolist(),
                "answer": tree.value[:, 0].argmax(axis=1).tolist(),
            }
            for tree in trees
        ],
    }


def _tree_votes(model: Learned, points: Floats) -> Floats:
    votes = np.zeros((len(points), model["classes"]))
    # scikit-learn splits on single-precision values.
    rows, values = np.arange(len(points)), points.astype(np.float32)
    for tree in model["trees"]:
        feature, threshold, left, right = (
            np.array(tree[part]) for part in ("feature", "threshold", "left", "right")
        )
        node = np.zeros(len(points), dtype=int)
        while (inner := left[node] >= 0).any():
            goes_left = values[rows, feature[node]] <= threshold[node]
            node = np.where(inner, np.where(goes_left, left[node], right[node]), node)
        votes[rows, np.array(tree["answer"])[node]] += 1
    return votes


def _train_svm(points: Floats, target: Integers) -> Learned:
    """One radial-basis machine for each fault against the rest."""
    from sklearn.svm import SVC

    centre, spread = points.mean(axis=0), np.maximum(points.std(axis=0), 1e-6)
    scaled = (points - centre) / spread
    weights, offsets = np.zeros((len(points), target.max() + 1)), np.zeros(target.max() + 1)
    for fault in range(len(offsets) if len(offsets) > 1 else 0):
        machine = SVC(C=10, gamma=_GAMMA).fit(scaled, target == fault)
        weights[machine.support_, fault] = machine.dual_coef_[0]
        offsets[fault] = machine.intercept_[0]
    used = weights.any(axis=1)
    return {
        "centre": centre.tolist(),
        "spread": spread.tolist(),
        "vectors": scaled[used].tolist(),
        "weights": weights[used].tolist(),
        "offsets": offsets.tolist(),
    }


def _svm_votes(model: Learned, points: Floats) -> Floats:
    scaled = (points - model["centre"]) / model["spread"]
    vectors = np.reshape(model["vectors"], (-1, points.shape[1]))
    weights = np.reshape(model["weights"], (-1, len(model["offsets"])))
    squared = (scaled**2).sum(axis=1)[:, None] + (vectors**2).sum(axis=1) - 2 * scaled @ vectors.T
    return np.asarray(np.exp(-_GAMMA * squared) @ weights + model["offsets"])
