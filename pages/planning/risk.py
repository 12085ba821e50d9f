"""Technical risk against importance, and the risk index."""

import pandas as pd
from dash import html

from analytics.fleet.core import count, fixed, listing
from analytics.fleet.planning import Ranking
from components import blocks
from components.context import Context
from components.figures.planning.risk import MOST_POINTS, risk_chart
from components.graph import graph
from components.measures import verdict_col
from components.page import Node
from components.tables import Col, paged_table, unit_col
from pages.planning import weights


def render(ctx: Context) -> Node:
    ranked = weights.chosen_ranking(ctx)
    if (instead := weights.lacking(ctx, ranked)) is not None:
        return instead
    placed = ranked.by_risk
    if placed.empty:
        needs = (
            "Give each unit an importance from 1 to 10 in the register: what its loss would cost."
        )
        lacking = blocks.empty(ctx, "No importance yet", needs, ["transformers"])
        return [lacking, weights.order_by(ctx)]
    buried = ranked.buried("risk_index")["risk_index"].sort_values(na_position="first")
    places = buried.map(lambda index: "not placed" if pd.isna(index) else f"index {index:.0f}")
    lead = "These cannot wait for any plan, and head the list below whatever their index:"
    cut = blocks.note(f"Shown: the {MOST_POINTS:,} highest indices and every Act-now unit.")
    diagram = graph(ctx, risk_chart(ranked, ctx.unit), cut if len(placed) > MOST_POINTS else None)
    listed = ranked.urgent_first(placed)
    cols = [
        unit_col(ctx),
        verdict_col(),
        Col("risk_index", "Risk index", show=fixed),
        Col("technical_risk", "Technical risk (1–8)", show=lambda risk: fixed(risk, 1)),
        Col("importance", "Importance (1–10)"),
        Col("rank", "Long-term rank", show=fixed),
    ]
    return [
        _finding(ranked, placed),
        weights.urgent_units(ctx, lead, places),
        html.Div([diagram, weights.sliders(ctx, ranked)], className="cols beside-weights"),
        blocks.card(
            "Risk index, Act-now units first",
            paged_table(ctx, listed, cols, label="Risk index", key="risk", size=15),
        ),
        blocks.how_to_read(
            "Technical risk is the ranking's score, rounded and turned round so that 8 is worst. "
            "The nearer a unit lies to the top right corner, the higher its risk index, from 0 to "
            "100; units on one dotted curve have the same index. A unit in poor condition can "
            "thus wait behind a sounder one whose loss would cost more.",
            source="KTH thesis on transformer lifetime and DGA, section 6.2. The formula of the "
            "index is ours.",
        ),
    ]


def _finding(ranked: Ranking, placed: pd.DataFrame) -> Node:
    first = placed.index[:3].tolist()
    left_out = len(ranked.units) - len(placed)
    return blocks.finding(
        f"{listing(first)} {'has' if len(first) == 1 else 'have'} the highest long-term risk when "
        "condition and importance count together.",
        detail=f"Not placed, having no importance or no rank: {count(left_out, 'unit')}."
        if left_out
        else None,
    )
