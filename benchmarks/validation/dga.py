"""Each rule-based method, and the fault-type probabilities, on samples with a known fault.

Data: compiled by Nanfak, Eke, Meghnefi, Fofana, Ngaleu and Kom (IEEE TDEI, hybrid DGA method).
Run: python -m benchmarks.validation.dga fault-cases.xlsm
"""

from pathlib import Path

import numpy as np
import pandas as pd
from sklearn.model_selection import GroupKFold

from analytics.fleet.evidence.gases import diagnose_samples
from analytics.fleet.intake.importing import read_table
from analytics.methods.dga.appraisal import appraise
from analytics.methods.dga.classifiers import METHODS, classify, same_family
from analytics.methods.dga.fault_type import FAULT_TYPES, fault_probabilities, likely_set
from benchmarks.train_fault_type import levels_and_types, near_duplicates, train
from benchmarks.validation.arguments import data_path

# These name no single one of the six faults, or only some: they are judged by family alone.
COARSE = ("triangle_4", "triangle_5", "pentagon_2", "doernenburg", "key_gas")


def share(holds: pd.Series | np.ndarray) -> str:
    return f"{100 * holds.mean():.1f} %"


def row(name: str, answer: pd.Series, truth: pd.Series, *, exact: bool = True) -> str:
    answer = answer.astype("str")
    answered = answer.notna() & (answer != "ND")
    family = pd.Series(same_family(answer, truth))
    right = [share(answer == truth), share((answer == truth)[answered])] if exact else ["–", "–"]
    cells = [name, share(~answered), *right, share(family), share(family[answered])]
    return f"| {' | '.join(cells)} |"


def cross_validate(cases: pd.DataFrame, triangle: pd.Series) -> None:
    """Five folds, with near-duplicates kept in one fold."""
    levels, truth = levels_and_types(cases)
    groups = near_duplicates(levels)
    alone, joined, no_acetylene = np.zeros((3, len(cases), len(FAULT_TYPES)))
    settled = np.zeros(len(cases), dtype=bool)
    for fitted, held in GroupKFold(5, shuffle=True, random_state=0).split(levels, truth, groups):
        model = train(levels[fitted], truth[fitted])
        alone[held] = model.predict(levels[held])
        joined[held] = fault_probabilities(levels[held], model)[list(FAULT_TYPES)]
        blanked = fault_probabilities(levels[held] * [1, 1, 1, 1, np.nan], model)
        no_acetylene[held], settled[held] = blanked[list(FAULT_TYPES)], blanked["settled"]
    by_triangle = (triangle.astype("str") == cases["fault"]).to_numpy()
    print(f"\nCross-validated, {groups.max() + 1} groups of near-duplicates.\n")
    print("| Model | Right fault | Triangle 1's hits lost | 90 % set holds | Its mean size |")
    print("|---|---|---|---|---|")
    for name, chances in {
        "The network alone": alone,
        "Joined with the figures": joined,
        "The same, acetylene blanked": no_acetylene,
    }.items():
        right, sets = chances.argmax(axis=1) == truth, likely_set(chances)
        lost = f"{(by_triangle & ~right).sum()} of {by_triangle.sum()}"
        holds = share(sets[np.arange(len(truth)), truth])
        print(f"| {name} | {share(right)} | {lost} | {holds} | {sets.sum(axis=1).mean():.2f} |")
    right = no_acetylene.argmax(axis=1) == truth
    print(f"\nAcetylene blanked: {share(settled)} settled, {share(right[settled])} of them right.")

    print("\n| Probability of the likeliest type | Cases | Mean | Right |\n|---|---|---|---|")
    top = pd.DataFrame({"said": joined.max(axis=1), "right": joined.argmax(axis=1) == truth})
    for band, rows in top.groupby(pd.cut(top["said"], [0, 0.5, 0.7, 1])):
        print(f"| {band} | {len(rows)} | {share(rows['said'])} | {share(rows['right'])} |")


def main(path: Path) -> None:
    cases = read_table(path, "fault_cases")
    truth, answers, results = cases["fault"], classify(cases), diagnose_samples(cases)
    print(f"{len(cases)} cases.\n")
    print("| Method | No answer | Right fault | … of answers | Right family | … of answers |")
    print("|---|---|---|---|---|---|")
    for key, (name, _) in METHODS.items():
        print(row(name, answers[key], truth, exact=key not in COARSE))
    print(row("The named `fault` (fitted to these cases)", results["fault"], truth))
    cross_validate(cases, answers["triangle_1"])

    named = results[results["fault"].notna()]
    backing = named["methods_agreeing"] / named["methods_answering"]
    right = pd.Series(same_family(named["fault"], named["known_fault"]), named.index)
    print("\n| Methods that back the named fault | Cases | Right family |\n|---|---|---|")
    for words, chosen in {
        "All": backing == 1,
        "Two thirds or more": (backing >= 2 / 3) & (backing < 1),
        "Fewer": backing < 2 / 3,
    }.items():
        print(f"| {words} | {chosen.sum()} | {share(right[chosen.to_numpy(bool)])} |")
    print(f"\nNamed stray gassing: {(results['fault'] == 'S').sum()}.")

    alone = cases.assign(transformer=range(len(cases)), date=pd.Timestamp("2000-01-01"))
    level = pd.Series(appraise(alone).urgency.level)
    print("\n| Verdict on the sample alone | Share |\n|---|---|")
    for number, word in enumerate(("Normal", "Watch", "Investigate", "Act now"), start=1):
        print(f"| {word} | {share(level == number)} |")


if __name__ == "__main__":
    main(data_path("the fault cases compiled by Nanfak et al."))
