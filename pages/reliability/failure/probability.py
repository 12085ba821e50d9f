"""The tab of Liu's likeness: one unit through time, and the fleet in order."""

import pandas as pd

from analytics.fleet.core import wording
from analytics.fleet.evidence.failure_probability import (
    GASES,
    MODES,
    fleet_model,
    latest_probabilities,
    probability_history,
)
from analytics.fleet.evidence.gases import own_limit_fluids
from analytics.fleet.verdict import likeness
from analytics.frames import cell_at, row_at
from components import blocks
from components.context import Context
from components.figures.failure_probability.history import probability_chart
from components.graph import graph
from components.measures import beside_verdict, verdict_col, with_verdicts
from components.page import Node
from components.tables import Col, choosing_col, paged_table

LIU = "Liu et al., Energies 10(5):704, 2017"
_MEANING = (
    "Liu et al. call it failure probability, but it is not a yearly failure rate. It "
    "does not name the fault, and it stays outside the verdict."
)
_HOW = (
    "For each gas and failure mode, a membership says what share of that mode's fault cases had "
    "no more of the gas than this unit. A weighted mean over the five gases gives the mode's "
    "figure, and the four modes combine as parts in series.",
    "Ordinary gas levels already give a sizeable figure, and much gas lifts all four modes at "
    "once. Use it to follow a unit through time and to order a fleet; use the gas analysis to "
    "name the fault.",
)


def render(ctx: Context) -> Node:
    units = ranked_units(ctx)
    if (fluid := own_limit_fluids(ctx.view).get(ctx.unit)) is not None:
        words = f"The model is for mineral oil, so it is not applied to {ctx.unit}, with {fluid}."
        return [blocks.finding(words), _table(ctx, units)]
    if units.empty:
        return _no_gases(ctx, "No gas results yet")
    unit = ctx.unit or str(units.index[0])
    if unit not in units.index:
        return [_no_gases(ctx, f"No gas results for {unit}"), _table(ctx, units)]
    latest = row_at(units, unit)
    return [
        blocks.finding(_sentence(unit, probability_history(ctx.view, unit)), detail=_MEANING),
        beside_verdict(ctx, unit, likeness),
        *(blocks.note(caution, caution=True) for caution in _cautions(ctx, unit, latest)),
        graph(ctx, probability_chart(ctx.view, unit), blocks.note(fleet_model(ctx.view).basis)),
        _table(ctx, units),
        blocks.how_to_read(*_HOW, source=f"{LIU}."),
    ]


def ranked_units(ctx: Context) -> pd.DataFrame:
    """The units with a probability: those in service first, and the highest first."""
    units = latest_probabilities(ctx.view)
    retired = ctx.view.register["status"].eq("retired")
    return units.assign(retired=retired.reindex(units.index)).sort_values(
        ["retired", "overall"], ascending=[True, False]
    )


def _no_gases(ctx: Context, headline: str) -> Node:
    needs = "It needs a sample with at least three of H₂, CH₄, C₂H₆, C₂H₄ and C₂H₂."
    return blocks.empty(ctx, headline, needs, ["oil"])


def _sentence(unit: str, history: pd.DataFrame) -> str:
    """It names no mode: the highest one is too often not the fault's."""
    latest = history.iloc[-1]
    now = f"{wording.percent(latest['overall'])} on {wording.day(latest['date'])}"
    if len(history) == 1:
        return f"{unit}'s likeness to known fault samples is {now}."
    older = history[history["date"] <= latest["date"] - pd.Timedelta(days=365)]
    then = older.iloc[-1] if len(older) else history.iloc[0]
    return (
        f"{unit}'s likeness to known fault samples is {now}; it was "
        f"{wording.percent(then['overall'])} on {wording.day(then['date'])}."
    )


def _cautions(ctx: Context, unit: str, latest: pd.Series) -> list[str]:
    cautions = []
    if missing := [wording.GAS_FORMULAS[gas] for gas in GASES if pd.isna(latest[gas])]:
        cautions.append(f"Thin evidence: the latest sample lacks {wording.listing(missing)}.")
    if unknown := [name.lower() for mode, name in MODES.items() if pd.isna(latest[mode])]:
        cautions.append(f"Left out for want of fault cases: {wording.listing(unknown)}.")
    fluid = cell_at(ctx.view.register, unit, "fluid")
    if pd.notna(fluid) and fluid != "mineral":
        cautions.append(f"The fluid is {fluid}, and the model is for mineral oil.")
    return cautions


def _table(ctx: Context, units: pd.DataFrame) -> Node:
    rows = units[~units["retired"]]
    if rows.empty:
        return None
    rows = with_verdicts(ctx, rows)
    cols = [
        choosing_col(ctx),
        verdict_col(),
        Col("overall", "Any mode", show=wording.percent),
        *(Col(mode, name, show=wording.percent) for mode, name in MODES.items()),
        Col("date", "Latest sample", show=wording.day),
    ]
    title = "Units in service, highest first"
    return blocks.card(title, paged_table(ctx, rows, cols, label=title, key="failure_", size=10))
