"""One unit's oil quality: its state in a sentence, and its results beside their limits."""

import pandas as pd
from dash import dcc, html

from analytics.fleet.core import wording
from analytics.fleet.evidence import Verdict, oil_quality
from analytics.fleet.evidence.oil_quality import FLOORS, GRADES, POOR, TESTS
from analytics.fleet.verdict import assessment_of
from analytics.frames import cell_at
from components import blocks
from components.context import Context
from components.figures.health.oil_quality import oil_quality_chart
from components.graph import graph
from components.page import Node
from components.tables import Col, Row, table


def level(ctx: Context, unit: str) -> Verdict:
    return Verdict(cell_at(assessment_of(ctx.view).units, unit, "oil_quality_level"))


def quality(ctx: Context, unit: str) -> tuple[Node, Node]:
    """The sentence, and the plot with its table. Both are None where the oil was not tested."""
    latest = oil_quality.standing_results(ctx.view.only([unit]))
    if latest.empty:
        return None, None
    plot = graph(ctx, oil_quality_chart(ctx.view, unit))
    return _state(ctx, unit), blocks.columns(plot, _latest(ctx, unit, latest), split="wide-left")


def _state(ctx: Context, unit: str) -> Node:
    assessment, state = assessment_of(ctx.view), level(ctx, unit)
    found = assessment.findings_of(unit).query("kind == 'oil_quality'")
    said, date = (cell_at(assessment.units, unit, f"oil_quality_{n}") for n in ("summary", "date"))
    detail = f"Last tested {wording.day(date)}, {wording.ago(date, ctx.view.as_of)}."
    if len(found):
        said, detail = found["reason"].iloc[0], f"{found['action'].iloc[0]}. {detail}"
    badge = blocks.badge(state) if state else None
    sentence = [badge, html.Strong(unit), f": {said[0].lower()}{said[1:]}."]
    return blocks.finding(sentence, state or None, detail)


def _latest(ctx: Context, unit: str, rows: pd.DataFrame) -> Node:
    cols = [
        Col("test", "Test", cell=_test),
        Col("value", "Result"),
        Col("poor", "Limit", cell=_limit),
        Col("grade", "Grade", cell=_grade),
    ]
    if rows["date"].nunique() > 1:
        cols.append(Col("date", "Tested", show=wording.day))
    remarks = f"{oil_quality.basis(ctx.view, unit)}. "
    if (rows["good"] != rows["poor"]).where(rows["grade"] > 0, False).any():
        remarks += "Between two limits is fair. "
    if "water" in set(rows["test"]) and rows.loc[rows["test"] == "water", "celsius"].isna().all():
        remarks += "Relative saturation needs the oil's temperature at sampling. "
    settings = ctx.href("/settings", section=oil_quality.OilQualityLimits.key)
    return blocks.card(
        "Latest results",
        table(rows.astype({"test": str}), cols, label="Latest oil results"),
        blocks.note([remarks, dcc.Link("Change the limits", href=settings)]),
    )


def _test(row: Row) -> str:
    column = TESTS[row["test"]]
    method = row["method"].replace(" ", "\N{NO-BREAK SPACE}")
    return f"{column.label}, {column.unit}" + f" ({method})" * bool(method)


def _limit(row: Row) -> Node:
    if not row["grade"]:
        return wording.MISSING
    limits = " / ".join(map(wording.number, dict.fromkeys([row["good"], row["poor"]])))
    return html.Span(f"{'≥' if row['test'] in FLOORS else '≤'} {limits}", className="text-nowrap")


def _grade(row: Row) -> Node:
    word = "In doubt" if row["doubted"] else GRADES.get(row["grade"], "not judged").capitalize()
    return html.Strong(word) if row["grade"] == POOR else word
