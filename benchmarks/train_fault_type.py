"""Fit the fault-type model and write its parameters to analytics/methods/dga/fault_type.json.

Extra trees learn the cases. A forest is large and all but holds its samples, so a small network
is fitted to the forest's answers at made-up points, and only the network is shipped.

Run: python -m benchmarks.train_fault_type fault-cases.xlsm
"""

import json
import warnings
from dataclasses import asdict
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.sparse.csgraph import connected_components
from scipy.spatial.distance import cdist
from sklearn.ensemble import ExtraTreesClassifier
from sklearn.exceptions import ConvergenceWarning
from sklearn.neural_network import MLPRegressor

from analytics.fleet.intake.importing import read_table
from analytics.methods.arrays import Floats, Integers
from analytics.methods.dga import fault_type
from analytics.methods.dga.fault_type import FAULT_TYPES, FaultModel, features
from analytics.methods.dga.gases import FAULT_GASES, matrix
from benchmarks.validation.arguments import data_path

CREDIT = (
    "Fitted to the fault cases compiled by Nanfak, Eke, Meghnefi, Fofana, Ngaleu and Kom "
    "(IEEE Transactions on Dielectrics and Electrical Insulation, hybrid DGA method). "
    "It holds fitted parameters and no samples."
)
# Samples whose gases, or whose gases' proportions, all agree within about 10 % are one case.
NEAR = 0.1
POINTS = 30_000
HIDDEN = 40
# Added to the forest's probabilities: no type is ever ruled out.
LEAST_CHANCE = 0.01


def levels_and_types(cases: pd.DataFrame) -> tuple[Floats, Integers]:
    return matrix(cases, FAULT_GASES), cases["fault"].map(FAULT_TYPES.index).to_numpy(int)


def near_duplicates(levels: Floats) -> Integers:
    """A group for each sample. The literature repeats cases: rounded, scaled, or gases swapped."""
    logs = np.log1p(levels)
    views = (np.sort(logs, axis=1), logs - logs.mean(axis=1, keepdims=True))
    near = np.any([cdist(view, view, "chebyshev") < NEAR for view in views], axis=0)
    return connected_components(near)[1]


def train(levels: Floats, types: Integers) -> FaultModel:
    groups = near_duplicates(levels)
    weight = 1 / np.bincount(groups)[groups]
    forest = ExtraTreesClassifier(300, min_samples_leaf=2, random_state=0)
    forest.fit(features(levels), types, sample_weight=weight)

    # Points close to the cases and far from them, so that the network is tame everywhere.
    random = np.random.default_rng(0)
    points = levels[random.choice(len(levels), POINTS, p=weight / weight.sum())]
    scatter = random.choice([0.1, 0.3, 0.8, 2.0], (POINTS, 1))
    points = features(points * np.exp(scatter * random.standard_normal(points.shape)))
    answers = np.log(forest.predict_proba(points) + LEAST_CHANCE)
    network = MLPRegressor(
        hidden_layer_sizes=(HIDDEN,),
        activation="tanh",
        learning_rate_init=0.005,
        max_iter=80,
        random_state=0,
    )
    with warnings.catch_warnings(category=ConvergenceWarning, action="ignore"):
        network.fit(points, answers - answers.mean(axis=1, keepdims=True))

    logs = np.log1p(levels)
    by_type = [weight * (types == number) for number in range(len(FAULT_TYPES))]
    return FaultModel(
        network.coefs_[0],
        network.intercepts_[0],
        network.coefs_[1],
        network.intercepts_[1],
        np.array([np.average(logs, axis=0, weights=own) for own in by_type]),
        np.array([np.cov(logs.T, aweights=own) for own in by_type]),
    )


def main(path: Path) -> None:
    model = train(*levels_and_types(read_table(path, "fault_cases")))
    lines = ",\n".join(
        f'    "{name}": {json.dumps(values.round(3).tolist(), separators=(",", ":"))}'
        for name, values in asdict(model).items()
    )
    target = Path(fault_type.__file__).with_suffix(".json")
    text = f'{{\n  "credit": {json.dumps(CREDIT)},\n  "parameters": {{\n{lines}\n  }}\n}}\n'
    target.write_text(text, encoding="utf-8")
    print(f"Wrote {target.name}, {len(text):,} bytes.")


if __name__ == "__main__":
    main(data_path("the fault cases compiled by Nanfak et al."))
