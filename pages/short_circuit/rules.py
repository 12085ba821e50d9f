"""How the risk comes about: the regions of S, the fuzzy sets and the rules that fire."""

import numpy as np
import pandas as pd
from dash import dcc, html

from analytics.fleet.evidence.short_circuit import GRADES, PAPER_STATES, Study
from components import blocks
from components.context import Context
from components.figures.short_circuit.currents import memberships_chart, regions_chart
from components.figures.short_circuit.sets import dp_sets_chart, risk_sets_chart
from components.graph import graph
from components.page import Node
from components.tables import Col, table
from pages.short_circuit.fleet import grade_badge

_FIRES = 0.005


def render(ctx: Context, study: Study) -> Node:
    charts = dp_sets_chart(study), memberships_chart(study), risk_sets_chart(study)
    return [
        blocks.columns(_rules(ctx, study), graph(ctx, regions_chart(study))),
        blocks.columns(*(graph(ctx, chart) for chart in charts), split="thirds"),
    ]


def _rules(ctx: Context, study: Study) -> Node:
    rows = pd.DataFrame(
        {
            "rule": np.arange(1, 10),
            "dp": np.tile(PAPER_STATES, 3),
            "s": np.repeat(GRADES, 3),
            "risk": [GRADES[grade] for grade in study.system.rules],
        }
    )
    cols = [
        Col("rule", "Rule"),
        Col("dp", "If DP is"),
        Col("s", "and S is"),
        Col("risk", "the risk is", grade_badge),
    ]
    if study.paper is not None and study.s_grades is not None:
        rows["strength"] = study.system.firing(study.paper.dp, study.s_grades)
        cols.append(Col("strength", "Fires with", _strength))
        about = "A rule fires with the product of its two memberships. "
    else:
        about = "Rules fire once both DP and S are known. "
    edit = dcc.Link("Edit the sets and rules in Settings.", href=ctx.href("/settings"))
    return blocks.card(
        "Which rules fire", table(rows, cols, label="Rules"), blocks.note([about, edit])
    )


def _strength(value: float) -> Node:
    return html.Strong(f"{value:.2f}") if value >= _FIRES else "–"
