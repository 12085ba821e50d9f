"""The Fleet curve tab: the Markov curve against the computed index by age."""

from dataclasses import replace
from typing import cast

import pandas as pd

from analytics.fleet.core import wording
from analytics.fleet.evidence import health
from analytics.fleet.evidence.health import MARKOV, FleetChain, FleetMeans, errors, fleet_means
from analytics.frames import cell_at, labelled, row_at
from components import blocks
from components.context import Context
from components.figures.health.curve import MOST_UNITS, curve_chart, dated_units, drawn_ages
from components.graph import graph
from components.page import Node
from pages.health import index, parts

_HEIGHT = 390
_HOW = (
    "The dots are the mean index of the units at each age, and the bars below say how many stand "
    "behind each. The line is a Markov chain: each year a unit stays in its condition or drops "
    "one. The band is where the fleet's true mean lies with 90 % probability; single units "
    "scatter far more widely.",
    "The chain knows no maintenance or replacement. Where the worst units have been retired or "
    "reconditioned, the oldest ages read better than the curve, usually on few samples.",
    "To test the forecast, choose the fitted model and move the slider left: the later ages "
    "are held out, and the error on them stands beside a straight line's and an exponential's.",
)


def render(ctx: Context) -> Node:
    data = fleet_means(ctx.view)
    if not data.last_age:
        return parts.no_ages(ctx)
    chain, tools = parts.chosen_chain(ctx, trial=True)
    found = errors(data.means, chain.fit.stay, chain.trained_until)
    chart = curve_chart(ctx.view, chain, ctx.unit)
    return [
        blocks.finding(
            _turning_poor(drawn_ages(ctx.view, chain), chain, data),
            detail=_accuracy(chain, data, found),
        ),
        *tools,
        graph(ctx, chart and replace(chart, height=_HEIGHT), blocks.note(_basis(ctx, data, chain))),
        index.in_brief(ctx),
        blocks.how_to_read(*_HOW, source=f"{parts.YAHAYA}. The fit and its band are ours."),
    ]


def _turning_poor(curve: pd.DataFrame, chain: FleetChain, data: FleetMeans) -> str:
    poor = curve[["hi", "low", "high"]] < health.CONDITION_FLOORS[2]
    age, earliest, latest = (int(cast("int", poor[name].idxmax())) for name in poor)
    by = f"By the {chain.label.lower()}, the mean index"
    if not age:
        then = row_at(curve, data.last_age)
        return (
            f"{by} at age {data.last_age} is {health.index_words(then['hi'])} "
            f"(90 % band: {then['low']:.0f} to {then['high']:.0f} %)."
        )
    spread = f"{earliest} to {latest}" if latest else f"{earliest} or later"
    return f"{by} turns poor at age {age} (90 % band: {spread})."


def _accuracy(chain: FleetChain, data: FleetMeans, found: pd.DataFrame) -> str:
    held_out = found["held_out"].dropna()
    if chain.trained_until is None or held_out.empty:
        overall = cell_at(found, MARKOV, "all")
        if pd.isna(overall):
            return ""
        hint = (
            "" if chain.published else " All ages were used to fit it; the slider holds some out."
        )
        return f"It misses the computed means by {overall:.1f} % on average.{hint}"
    rivals = [f"{name.lower()} {error:.1f} %" for name, error in labelled(held_out.drop(MARKOV))]
    return (
        f"Trained to age {chain.trained_until}, its mean error on the held-out ages up to "
        f"{data.last_age} is {held_out[MARKOV]:.1f} % ({', '.join(rivals)})."
    )


def _basis(ctx: Context, data: FleetMeans, chain: FleetChain) -> str:
    placed = len(dated_units(ctx.view))
    undated = len(health.latest_index(ctx.view)) - placed
    remarks = [
        f"Means of {wording.count(data.units, 'unit')}, retired ones too, each counted once an age."
        if data.units
        else "The means are the fleet's table of health index by age.",
        f"Left out for want of a usable year built: {wording.count(undated, 'unit')}."
        * bool(undated),
        "Only a sample of the single units is drawn." * (placed > MOST_UNITS),
        "The band is ours, from the paper's training ages." * chain.published,
    ]
    return " ".join(filter(None, remarks))
