"""Each rule-based method on samples whose fault was found by inspection.

Data: compiled by Nanfak, Eke, Meghnefi, Fofana, Ngaleu and Kom (IEEE TDEI, hybrid DGA method).
Run: python -m benchmarks.validation.dga fault-cases.xlsm
"""

from pathlib import Path

import pandas as pd

from analytics.fleet.dga import diagnose_samples
from analytics.fleet.importing import read_table
from analytics.methods.dga.appraisal import appraise
from analytics.methods.dga.classifiers import METHODS, classify, same_family
from benchmarks.validation.arguments import data_path

# These name no single one of the six faults, or only some: they are judged by family alone.
COARSE = ("triangle_4", "triangle_5", "pentagon_2", "doernenburg", "key_gas")


def share(holds: pd.Series) -> str:
    return f"{100 * holds.mean():.1f} %"


def row(name: str, answer: pd.Series, truth: pd.Series, *, exact: bool = True) -> str:
    answer = answer.astype("str")
    answered = answer.notna() & (answer != "ND")
    family = pd.Series(same_family(answer, truth))
    right = [share(answer == truth), share((answer == truth)[answered])] if exact else ["–", "–"]
    cells = [name, share(~answered), *right, share(family), share(family[answered])]
    return f"| {' | '.join(cells)} |"


def main(path: Path) -> None:
    cases = read_table(path, "fault_cases")
    truth, answers, results = cases["fault"], classify(cases), diagnose_samples(cases)
    print(f"{len(cases)} cases.\n")
    print("| Method | No answer | Right fault | … of answers | Right family | … of answers |")
    print("|---|---|---|---|---|---|")
    for key, (name, _) in METHODS.items():
        print(row(name, answers[key], truth, exact=key not in COARSE))
    print(row("The named `fault`", results["fault"], truth))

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
