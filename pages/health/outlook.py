"""The Outlook tab: each unit's chance of each condition ahead, and the fleet's counts."""

from dataclasses import replace
from typing import Any

import pandas as pd

from analytics.fleet.core import wording
from analytics.fleet.evidence.health import (
    FEW_PAIRS,
    POOR_OR_WORSE,
    Forecast,
    checked_forecast,
    forecast_in_service,
    index_words,
    latest_index,
)
from analytics.frames import row_at
from components import blocks, controls
from components.context import Context
from components.figures.health.outlook import chances_chart, counts_chart
from components.graph import graph
from components.page import Node
from components.progress import work_progress
from components.tables import Col, choosing_col, paged_table
from pages.health import outlook_by_age, parts

_BASES = {"histories": "Units' own histories", "age": "Curve by age"}
_HOW = (
    "The forecast learns how this fleet's units have moved between conditions from one sample to "
    "a later one, up as well as down. It weighs a unit's latest index against its earlier tests "
    "and its age, because one index is a noisy reading.",
    "Recoveries come from oil work, repairs and scatter, so this is the outlook if units are "
    "looked after as they have been. A likely recovery is no reason to wait: the verdict says "
    "what to do now. The curve by age gives the outlook if no one acts.",
    "The bands hold the doubt about the transitions and the luck of single units, but not a "
    "change of laboratory or of practice. The replay's error is the ranked probability score.",
)
_YEARS = (2, 5, 10)
_FEWEST_TO_CHECK = 30


def render(ctx: Context) -> Node:
    if parts.in_service(ctx, latest_index(ctx.view)).empty:
        return parts.no_tests(ctx, "any unit in service")
    # A link that names an ageing model is a link to the curve by age.
    chosen = ctx.choice("basis", _BASES, "age" if "model" in ctx.params else "histories")
    basis = controls.toolbar(controls.segments("basis", "Forecast from", _BASES, chosen))
    if chosen == "age":
        return outlook_by_age.render(ctx, basis)
    work = checked_forecast(ctx.view)
    if not work.done:
        return [basis, work_progress(replace(work, result=None), "Learning from the histories")]
    ahead = forecast_in_service(ctx.view)
    assert ahead is not None
    units = ahead.units.assign(**{f"poor_in_{n}": ahead.poor_after(n) for n in _YEARS})
    units = units.sort_values(["poor_in_2", "hi"], ascending=[False, True])
    unit = ctx.unit or str(units.index[0])
    return [
        blocks.finding(_fleet_words(ctx, ahead), detail=_unit_words(units, unit)),
        basis,
        _evidence(ahead, work.result),
        graph(ctx, chances_chart(ctx.view, ahead, unit)),
        graph(ctx, counts_chart(ctx.view, ahead)),
        _table(ctx, units),
        blocks.how_to_read(
            *_HOW, source=f"the conditions of {parts.YAHAYA}. The forecast is ours."
        ),
    ]


def _fleet_words(ctx: Context, ahead: Forecast) -> str:
    expected, low, high = (part[POOR_OR_WORSE] for part in ahead.counts)
    return (
        f"Poor or worse: {expected[0]:,.0f} of {wording.count(len(ahead.units), 'unit')} now, and "
        f"about {expected[5]:,.0f} in {ctx.view.as_of.year + 5} if they are looked after as before "
        f"(90 % band: {low[5]:,.0f} to {high[5]:,.0f})."
    )


def _unit_words(units: pd.DataFrame, unit: str) -> str:
    if unit not in units.index:
        return f"{unit} has no outlook: it is retired or has no oil tests."
    row = row_at(units, unit)
    return (
        f"{unit} was at {index_words(row['hi'])}, on {wording.day(row['date'])}. Its chance of "
        f"being poor or worse is {wording.percent(row['poor_in_2'])} in 2 years and "
        f"{wording.percent(row['poor_in_5'])} in 5."
        + " Its index rests on few tests, so it counts for less."
        * bool(row["thin"])
    )


def _evidence(ahead: Forecast, past: dict[str, Any]) -> Node:
    pairs = f"{wording.count(ahead.pairs, 'pair')} of samples"
    if ahead.pairs < FEW_PAIRS:
        return blocks.note(
            f"Thin evidence: this fleet has {pairs} a year or more apart, so the forecast rests "
            "mostly on built-in assumptions, chosen with two other utilities' fleets in view.",
            caution=True,
        )
    learnt = (
        f"Learnt from {pairs}, up to {wording.count(round(ahead.longest), 'year')} apart; further "
        "ahead is extrapolation."
    )
    if past["units"] < _FEWEST_TO_CHECK:
        return blocks.note(learnt)
    return blocks.note(
        f"{learnt} Replayed from {wording.day(pd.Timestamp(past['cut']))} on {past['units']:,} "
        f"units, its two-year error was {past['score']:.2f}, against {past['no_change']:.2f} for "
        "assuming no change.",
        caution=past["score"] >= past["no_change"],
    )


def _table(ctx: Context, units: pd.DataFrame) -> Node:
    cols = [
        choosing_col(ctx),
        parts.index_col(ctx),
        *(Col(f"poor_in_{n}", f"Poor or worse in {n} years", show=wording.percent) for n in _YEARS),
        Col("date", "Latest sample", show=wording.day),
    ]
    title = "Units in service, likeliest to be poor first"
    return blocks.card(title, paged_table(ctx, units, cols, label=title, key="ahead_", size=15))
