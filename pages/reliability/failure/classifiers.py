"""The Classifiers tab: trained models beside the rule-based methods."""

from typing import Any

import pandas as pd

from analytics.fleet.core import wording
from analytics.fleet.evidence.failure_probability import FOLDS, MIN_CASES, comparison
from analytics.fleet.verdict import assessment_of
from analytics.frames import row_at
from components import blocks, controls
from components.context import Context
from components.figures.failure_probability.confusion import confusion_chart
from components.graph import graph
from components.page import Node
from components.progress import work_progress
from components.tables import Col, table
from pages.reliability.failure.probability import LIU, ranked_units

_HOW = (
    f"The classifiers are tested by {FOLDS}-fold cross-validation: each case is answered by a "
    "model that never saw it or a copy of it. The rule-based methods need no training and answer "
    "the same cases. No answer counts as wrong; Doernenburg and Key Gas name only a family.",
    "The comparison favours the classifiers, which learn the habits of whoever labelled these "
    "cases; expect less on cases from elsewhere. They have seen only faulty units and name a "
    "fault for any sample, so they answer only where the gas analysis finds one justified.",
)


def render(ctx: Context) -> Node:
    cases = len(comparison.complete_cases(ctx.view))
    if cases < MIN_CASES:
        return blocks.empty(
            ctx,
            "Too few fault cases" if cases else "No fault cases yet",
            f"The decision tree, random forest and SVM learn from {MIN_CASES} or more cases, each "
            f"with five gases and the fault that was found. This fleet has {cases or 'none'}.",
            ["fault_cases"],
        )
    work = comparison.training(ctx.view)
    progress = work_progress(work, "Training the classifiers")
    if work.result is None:
        return progress
    scores = ctx.view.memo((work.key, work.done), lambda: comparison.scores(work.result))
    methods = {name: name for name in scores.index}
    method = ctx.choice("method", methods)
    basis = f"{FOLDS}-fold cross-validation" if scores.at[method, "trained"] else "All fault cases"
    chart = confusion_chart(comparison.confusion(work.result, method), method, basis)
    return [
        blocks.finding(_sentence(scores, len(work.result["faults"]))),
        progress,
        controls.toolbar(controls.select("method", "Confusion matrix of", methods, method)),
        blocks.columns(_scores(scores), graph(ctx, chart)),
        _unit_answers(ctx, work.result),
        blocks.how_to_read(*_HOW, source=f"{LIU}, section 6.5. The models' settings are ours."),
    ]


def _sentence(scores: pd.DataFrame, cases: int) -> str:
    learned, rule = (scores["right"][scores["trained"] == kind].idxmax() for kind in (True, False))
    return (
        f"On {wording.count(cases, 'fault case')}, the best classifier ({learned}) is right in "
        f"{wording.percent(scores.at[learned, 'right'])} and the best rule ({rule}) in "
        f"{wording.percent(scores.at[rule, 'right'])}."
    )


def _scores(scores: pd.DataFrame) -> Node:
    cols = [
        Col("method", "Method", cell=lambda row: row["method"] + " (trained)" * row["trained"]),
        Col("right", "Right fault", show=wording.percent),
        Col("family", "Right family", show=wording.percent),
        Col("silent", "No answer", show=wording.percent),
    ]
    return blocks.card("Accuracy", table(scores, cols, label="Accuracy"))


def _unit_answers(ctx: Context, result: dict[str, Any]) -> Node:
    units = ranked_units(ctx)
    if units.empty or (unit := ctx.unit or units.index[0]) not in units.index:
        return None
    title = f"{unit}, sample of {wording.day(units.at[unit, 'date'])}"
    fault = assessment_of(ctx.view).units.at[unit, "fault"]
    if pd.isna(fault) or not fault:
        return blocks.card(title, blocks.note("Its gas levels do not justify naming a fault."))
    answers = comparison.answers_for(result, row_at(units, unit)).map(comparison.answer_words)
    rows = answers.rename_axis("Method").to_frame("Answer")
    return blocks.card(title, table(rows, label="Each method's answer"))
