"""The trained classifiers beside the rule-based methods, on a fleet's imported fault cases."""

from dataclasses import asdict
from typing import Any

import pandas as pd

from analytics.fleet.core.jobs import Progress, Work
from analytics.fleet.core.view import FleetView
from analytics.methods import dga
from analytics.methods.dga.classifiers import same_family
from analytics.methods.failure_probability import GASES, classifiers
from analytics.methods.failure_probability.classifiers import CLASSIFIERS
from analytics.records.tables import FAULT_CASES

FAULT_CODES = FAULT_CASES["fault"].choices
NO_ANSWER = "No answer"
# Triangles 4 and 5 and Pentagon 2 refine a diagnosis in terms that fault cases do not use.
_RULES = ("triangle_1", "pentagon_1", "iec_60599", "rogers", "doernenburg", "dlt_722", "key_gas")


def complete_cases(view: FleetView) -> pd.DataFrame:
    return view.readings("fault_cases").dropna(subset=list(GASES))[[*GASES, "fault"]]


def training(view: FleetView) -> Work:
    """Its result has `models`, the `faults` of the cases, and every method's `answers` to them.

    A classifier's answers are from cross-validation.
    """
    cases = complete_cases(view)
    return view.background("fault classifiers", 1, cases, lambda report: train(cases, report))


def train(cases: pd.DataFrame, progress: Progress) -> dict[str, Any]:
    ppm, faults = cases[list(GASES)].to_numpy(float), cases["fault"].to_numpy(str)
    answers = classifiers.cross_validate(ppm, faults, progress)
    models = asdict(classifiers.train(ppm, faults))
    return {"models": models, "faults": faults, "answers": answers | _rule_answers(cases)}


def scores(result: dict[str, Any]) -> pd.DataFrame:
    """By method: `trained`, and the shares `right`, `family` (its kind right) and `silent`."""
    faults, answers = pd.Series(result["faults"]), pd.DataFrame(result["answers"])
    rows = pd.DataFrame(
        {
            "trained": answers.columns.isin(CLASSIFIERS),
            "right": answers.eq(faults, axis=0).mean(),
            "family": [same_family(answers[name], faults).mean() for name in answers],
            "silent": answers.eq(NO_ANSWER).mean(),
        }
    )
    return rows.rename_axis("method").sort_values("right", ascending=False, kind="stable")


def confusion(result: dict[str, Any], method: str) -> pd.DataFrame:
    """Cases by the fault found (rows) and the method's answer (columns)."""
    table = pd.crosstab(pd.Series(result["faults"]), pd.Series(result["answers"][method]))
    found = [code for code in FAULT_CODES if code in table.index]
    others = sorted(set(table.columns) - set(found), key=lambda code: (code == NO_ANSWER, code))
    return table.reindex(index=found, columns=[*found, *others], fill_value=0)


def answers_for(result: dict[str, Any], sample: pd.Series) -> pd.Series:
    """What each method makes of one sample. The classifiers need all five gases."""
    gases = sample[list(GASES)].astype(float).to_frame().T
    models = classifiers.Classifiers(**result["models"])
    complete = gases.notna().all(axis=None)
    learned = {
        name: models.predict(name, gases.to_numpy())[0] if complete else NO_ANSWER
        for name in CLASSIFIERS
    }
    return pd.Series(learned | {name: said[0] for name, said in _rule_answers(gases).items()})


def answer_words(code: str) -> str:
    return f"{code}, {dga.FAULTS[code]}" if code in dga.FAULTS else code


def _rule_answers(gases: pd.DataFrame) -> dict[str, Any]:
    said = dga.classify(gases)[list(_RULES)].astype(object)
    said = said.where(said.notna() & (said != "ND"), NO_ANSWER)
    return {dga.METHODS[key][0]: said[key].tolist() for key in _RULES}
