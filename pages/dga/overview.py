"""The triangle, the conclusion and the trends on one screen."""

import pandas as pd
from dash import dcc, html

from analytics.fleet import dga
from analytics.fleet.dga import FORMULAS, Case, GasRecord
from analytics.fleet.wording import number
from components import blocks
from components.context import Context
from components.figures.dga.duval import duval_chart
from components.graph import graph
from components.page import Node
from pages.dga import notes, trends


def render(ctx: Context, record: GasRecord) -> Node:
    case = dga.gas_case(record)
    assert case is not None
    triangle = graph(ctx, duval_chart(record, case), notes.zone_key("triangle_1"))
    no_triangle = blocks.card(
        "Duval Triangle 1", html.P("It needs CH₄, C₂H₄ and C₂H₂ in one sample, not all zero.")
    )
    summary = blocks.stack(_diagnosis(ctx, case), _status(ctx, record, case))
    return [
        notes.fluid_caution(record),
        blocks.columns(triangle or no_triangle, summary),
        trends.plot(ctx, record, trends.dates_asked(ctx)),
        notes.degassing_caution(record),
        blocks.how_to_read(
            "The status says whether there is a problem; the triangle says which kind. A triangle "
            "has no healthy zone, so a fault is named, and its zone coloured, only when levels or "
            "rates call for it.",
            "The dotted outline shows where the true point may lie, given the measuring error. It "
            "is wide when there is little gas.",
            "Each trend shows the limits that were passed and the next one. Drag across a trend "
            "to zoom in; double-click to zoom out.",
            source="after IEEE C57.104-2019. The rules that turn a status into a verdict are ours.",
        ),
    ]


def _diagnosis(ctx: Context, case: Case) -> Node:
    chances = dga.zone_chances(case, "triangle_1") if case.method == "triangle_1" else {}
    error = f"With ±{number(case.settings.error_percent)} % error: {dga.chance_words(chances)}."
    return blocks.card(
        "Diagnosis",
        html.P(dga.conclusion(case, dga.opinions(case))),
        blocks.note(error) if chances else None,
        dcc.Link("What each method says", href=ctx.href(None, tab="diagnosis")),
    )


def _status(ctx: Context, record: GasRecord, case: Case) -> Node:
    standing = dga.standing(record, case.source)
    levels = {**standing.gases["level"], "tdcg": standing.tdcg}
    shown = {FORMULAS[gas]: number(level) for gas, level in levels.items() if pd.notna(level)}
    what = "the monitor's median of recent days" if case.source == "monitor" else "lab results"
    return blocks.card(
        f"DGA status {standing.status}",
        html.P(f"{standing.decided[0].upper()}{standing.decided[1:]}."),
        blocks.facts(shown),
        blocks.note(f"Latest levels in ppm, from {what}."),
        dcc.Link("Every level, change and rate", href=ctx.href(None, tab="status")),
    )
