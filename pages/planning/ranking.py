"""Ranks by aspect, the overall ranking, and how firm each rank is."""

import pandas as pd
from dash import html

from analytics.fleet.core import count, fixed, listing
from analytics.fleet.planning import Ranking
from components import blocks
from components.context import Context
from components.figures.planning.ranks import ranking_chart
from components.graph import graph
from components.measures import verdict_col
from components.page import Node
from components.tables import Col, Row, paged_table, unit_col
from pages.planning import weights


def render(ctx: Context) -> Node:
    ranked = weights.chosen_ranking(ctx)
    if (instead := weights.lacking(ctx, ranked)) is not None:
        return instead
    buried = ranked.buried()["rank"].iloc[::-1]
    places = buried.map(lambda rank: "no rank" if pd.isna(rank) else f"rank {rank:,.0f}")
    lead = "These cannot wait. They are listed first, though the mean puts less urgent units ahead:"
    return [
        _finding(ctx, ranked),
        weights.urgent_units(ctx, lead, places),
        html.Div(
            [graph(ctx, ranking_chart(ranked)), weights.sliders(ctx, ranked)],
            className="cols beside-weights",
        ),
        _table(ctx, ranked),
        blocks.how_to_read(
            "Each aspect ranks the units from 1, the worst; equal units, such as all those with "
            "normal gases, share their mean rank. The score is the weighted mean of a unit's "
            "ranks. Ranks compare units with each other: even a sound fleet has a rank 1, and "
            "only the verdict says whether it matters.",
            "A missing aspect is left out of that unit's mean, and an aspect that few units have "
            "is spread over the whole scale, so being tested or not neither helps nor harms. The "
            "range holds nine in ten of the ranks that a unit takes when each weight is moved at "
            f"random by a factor of up to {ranked.weight_factor:g}.",
            source="KTH thesis on transformer lifetime and DGA, section 6.1. The default weights "
            "are ours, except for the thesis's own example.",
        ),
    ]


def _finding(ctx: Context, ranked: Ranking) -> Node:
    units = ranked.units.dropna(subset="rank")
    unit = ctx.unit if ctx.unit in units.index else units.index[0]
    row, (low, high) = units.loc[unit], ranked.firmness.loc[unit]
    equals = [name for name in units.index[units["rank"] == row["rank"]] if name != unit]
    shared = listing(equals) if len(equals) < 3 else count(len(equals), "other")
    place = "worst" if row["rank"] == 1 else f"number {row['rank']:,.0f} (1 is worst)"
    firm = "stays there" if low == high else f"moves between ranks {low:,.0f} and {high:,.0f}"
    weighed = sum(weight > 0 for weight in ranked.weights.values())
    detail = (
        "This asks where to invest over the years, by the weighted mean of a unit's ranks (here "
        f"in {row['known']:.0f} of {count(weighed, 'aspect')}). What needs attention today is "
        "another question, which the Fleet page answers."
    )
    if unranked := len(ranked.units) - len(units):
        detail += f" Not ranked, for lack of recent data: {count(unranked, 'unit')}."
    if len(units) == 1:
        return blocks.finding(f"{unit} has no other unit to be ranked against.", detail=detail)
    return blocks.finding(
        f"For long-term investment, {unit} ranks {place} among {count(len(units), 'unit')}"
        f"{f', level with {shared}' if equals else ''}, and {firm} when the weights move.",
        detail=detail,
    )


def _table(ctx: Context, ranked: Ranking) -> Node:
    # An imported aspect may have any name, also that of another column.
    keys = {name: f"aspect{n}" for n, name in enumerate(ranked.aspects.columns)}
    rows = pd.concat([ranked.units, ranked.firmness, ranked.aspects.rename(columns=keys)], axis=1)
    cols = [
        Col("rank", "Long-term rank", show=fixed),
        unit_col(ctx),
        verdict_col(),
        Col("rank_high", "Range", cell=_range),
        Col("score", "Score", show=lambda score: fixed(score, 2 if len(rows) < 100 else 0)),
        *(Col(key, name, show=_aspect_rank) for name, key in keys.items()),
    ]
    rows = ranked.urgent_first(rows).rename_axis("transformer")
    shown = paged_table(ctx, rows, cols, label="Ranks", key="rank", size=15)
    return blocks.card("Ranks by aspect (1 is worst), Act-now units first", shown)


def _range(row: Row) -> str:
    low, high = fixed(row["rank_low"]), fixed(row["rank_high"])
    return f"{low}–{high}" if low != high else low if pd.isna(row["rank"]) else "firm"


def _aspect_rank(rank: float) -> Node:
    return html.Span("missing", className="note") if pd.isna(rank) else fixed(rank)
