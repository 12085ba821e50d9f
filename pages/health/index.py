"""One unit's oil quality, its index, and the steps from its tests to that."""

from typing import Any

import pandas as pd
from dash import dcc, html

from analytics.fleet.core import wording
from analytics.fleet.evidence import Verdict, health, sources
from analytics.fleet.evidence.health import Breakdown, breakdown
from analytics.fleet.verdict import health_measure
from analytics.frames import named_rows
from components import blocks
from components.context import Context
from components.figures.health.unit import history_chart, losses_chart
from components.graph import graph
from components.measures import beside_verdict, verdict_col, with_verdicts
from components.page import Node
from components.tables import Col, choosing_col, paged_table, table
from pages.health import oil, parts

_HOW = (
    "Each test gets a score, 1 being best. The weighted mean of the scores gives a factor, the "
    "factor a rating from A to E, and the ratings, worth 4 down to 0, give the index. A test that "
    "is missing or too old is left out, not counted as good or bad.",
    "The index is an average, so it can hide one bad gas: the verdict judges gases, oil quality "
    "and paper each on their own. Limits, weights and how long a result counts are in Settings.",
)


def render(ctx: Context) -> Node:
    units = health.latest_index(ctx.view)[["hi", "thin", "tested", "age", "date"]].sort_values("hi")
    unit = (
        ctx.or_worst(ctx.view.oil()["transformer"])
        if units.empty
        else parts.chosen_unit(ctx, units)
    )
    if unit is None:
        return parts.no_tests(ctx)
    steps, (state, results) = breakdown(ctx.view, unit), oil.quality(ctx, unit)
    if steps is None:
        lack = parts.not_for_fluid(ctx, unit, "The health index's scores are")
        said = [state, lack, results] if state or lack else [parts.no_tests(ctx, unit)]
        return [*said, _fleet_table(ctx, units) if len(units) else None]
    # Oil that raises the verdict is what its link came for, so it leads.
    urgent = oil.level(ctx, unit) > Verdict.NORMAL
    return [
        *([state, results] if urgent else []),
        _finding(ctx, unit, steps),
        beside_verdict(ctx, unit, health_measure),
        *(blocks.note(caution, caution=True) for caution in steps.cautions),
        blocks.columns(
            graph(ctx, history_chart(ctx.view, unit)),
            graph(ctx, losses_chart(ctx.view, unit)),
            split="wide-left",
        ),
        *([] if urgent else [state, results]),
        blocks.columns(
            _factor_card(steps, "gases"),
            _factor_card(steps, "oil"),
            _factor_card(steps, "furan"),
            _sum_card(steps),
        ),
        _fleet_table(ctx, units),
        blocks.how_to_read(*_HOW, source=f"{parts.YAHAYA}; scoring after Jahromi et al. (2009)."),
    ]


def in_brief(ctx: Context) -> Node:
    """The index of the URL's unit, for under the fleet's curve."""
    if ctx.unit is None or (steps := breakdown(ctx.view, ctx.unit)) is None:
        return ctx.unit and parts.not_for_fluid(ctx, ctx.unit, "The health index's scores are")
    link = dcc.Link("From its tests to the index", href=ctx.href(None, tab="index"))
    sentence = html.P([f"{_sentence(ctx.unit, steps)} ", link])
    return blocks.card(None, sentence, beside_verdict(ctx, ctx.unit, health_measure))


def _sentence(unit: str, steps: Breakdown) -> str:
    losing = steps.factors[steps.factors["lost"] > 0].sort_values("lost", ascending=False)
    losses = [f"{row.lost:.0f} points to {row.label.lower()}" for row in named_rows(losing)]
    cause = f"it lost {wording.listing(losses)}" if losses else "all that was tested is rated A"
    value = health.index_words(steps.latest["hi"]).partition(", ")[0]
    return f"{unit} has a health index of {value}: {cause}."


def _finding(ctx: Context, unit: str, steps: Breakdown) -> Node:
    latest = steps.latest
    band = health.index_words(latest["hi"]).partition(", ")[2]
    return blocks.finding(
        _sentence(unit, steps),
        detail=f"{sources()['oil'].caveat} Yahaya et al. name this band “{band}”. "
        f"Latest sample {wording.day(latest['date'])}, "
        f"{wording.ago(latest['date'], ctx.view.as_of)}. "
        f"{wording.percent(latest['tested'])} of the index was tested.",
    )


def _factor_card(steps: Breakdown, name: str) -> Node:
    factor = steps.factors.set_index("factor").loc[name]
    if pd.isna(factor["rating"]):
        outcome = "not tested"
    elif name == "furan":
        outcome = f"rating {factor['rating']}"
    else:
        outcome = f"factor {factor['value']:.2f}, rating {factor['rating']}"
    cols = [
        Col("label", "Test"),
        Col("value", "Result", cell=_result),
        Col("best", "Best", show=lambda best: html.Span(best, className="text-nowrap")),
        Col("score", "Score", cell=_score),
        *([] if name == "furan" else [Col("weight", "Weight")]),
        Col("lost", "Points lost", show=wording.fixed),
        Col("date", "Tested", show=wording.day),
    ]
    tests = steps.tests[steps.tests["factor"] == name]
    return blocks.card(
        f"{factor['label']}: {outcome}", table(tests, cols, label=str(factor["label"]))
    )


def _result(row: Any) -> Node:
    if pd.notna(row["value"]):
        return row["value"]
    return html.Span("Not tested" if pd.isna(row["date"]) else "Too old", className="note")


def _score(row: Any) -> Node:
    if pd.isna(row["score"]):
        return wording.MISSING
    text = f"{row['score']:.0f} of {row['worst']}"
    return html.Strong(text) if row["score"] > 1 else text


def _sum_card(steps: Breakdown) -> Node:
    rated = steps.factors[steps.factors["rating"].notna()]
    terms = " + ".join(
        f"{row.weight:g} × {steps.latest[f'{row.factor}_hif']:.0f}" for row in rated.itertuples()
    )
    formula = f"100 × ({terms}) / (4 × {rated['weight'].sum():g}) = {steps.latest['hi']:.1f} %"
    return blocks.card(
        "From ratings to the index",
        html.P(formula),
        blocks.note(
            "A test's best score is 1, and the scores give the ratings. Each term is a weight K "
            "times a rating's worth: A 4, B 3, C 2, D 1, E 0."
        ),
    )


def _index(row: Any) -> str:
    return health.index_percent(row["hi"]) + " (thin)" * bool(row["thin"])


def _fleet_table(ctx: Context, units: pd.DataFrame) -> Node:
    rows = parts.in_service(ctx, units)
    if len(rows) < 2 and ctx.unit in (None, *rows.index):
        return None
    rows = with_verdicts(ctx, rows)
    cols = [
        choosing_col(ctx),
        verdict_col(),
        Col("hi", "Health index", cell=_index),
        Col("tested", "Share tested", show=wording.percent),
        Col("age", "Age when sampled"),
        Col("date", "Latest sample", show=wording.day),
    ]
    title = "Units in service, lowest index first"
    return blocks.card(title, paged_table(ctx, rows, cols, label=title, key="index_", size=10))
