"""The outlook by the curve of ages: how many units will be poor if nothing is done, and when."""

from typing import Any

from analytics.fleet.core import wording
from analytics.fleet.evidence.health import Outlook, outlook
from analytics.frames import cell_at
from components import blocks
from components.context import Context
from components.figures.health.outlook import chances_chart, counts_chart
from components.graph import graph
from components.page import Node
from components.tables import Col, choosing_col, paged_table
from pages.health import parts

_HOW = (
    "Each unit starts from its age and the condition of its latest tests, and moves on by the "
    "fleet's Markov chain. Nothing is replaced or reconditioned, so this is the outlook if no one "
    "acts. The bands hold both the doubt about the chain and the luck of single units.",
    "Years to poor is an average over units of the same age and condition, and a single unit can "
    "get there in a fraction of that time: read it with the chances beside it.",
)
_POOR = "Poor or worse"
_LONGEST = 50


def render(ctx: Context, basis: Node) -> Node:
    """`basis` is the control that leads back to the outlook from histories."""
    chain, tools = parts.chosen_chain(ctx, trial=False)
    ahead = outlook(ctx.view, chain)
    assert ahead is not None
    coming = ahead.units[ahead.units["years_to_poor"] > 0]
    unit = ctx.unit or str((coming if len(coming) else ahead.units).index[0])
    return [
        blocks.finding(_fleet_words(ctx, ahead), detail=_unit_words(ahead, unit)),
        basis,
        *tools,
        _reality_check(ahead),
        graph(ctx, counts_chart(ctx.view, ahead)),
        graph(ctx, chances_chart(ctx.view, ahead, unit)),
        _table(ctx, ahead),
        blocks.how_to_read(*_HOW, source=f"{parts.YAHAYA}. The outlook and its bands are ours."),
    ]


def _fleet_words(ctx: Context, ahead: Outlook) -> str:
    now, later = ahead.expected[_POOR][[0, 10]]
    low, high = cell_at(ahead.low, 10, _POOR), cell_at(ahead.high, 10, _POOR)
    return (
        f"Poor or worse: {now:,.0f} of {wording.count(len(ahead.units), 'unit')} now, and about "
        f"{later:,.0f} by {ctx.view.as_of.year + 10} if nothing is done "
        f"(90 % band: {low:,.0f} to {high:,.0f})."
    )


def _reality_check(ahead: Outlook) -> Node:
    """The chain is fitted to mean indices, so its states can be far from the fleet's."""
    found, (expected, spread) = cell_at(ahead.expected, 0, _POOR), ahead.poor_by_age_alone()
    if abs(expected - found) <= max(2 * spread, 2):
        return None
    return blocks.note(
        f"At these units' ages the model would have {expected:,.0f} poor or worse today, and the "
        f"tests find {found:,.0f}. The outlook may be too "
        f"{'gloomy' if expected > found else 'hopeful'}.",
        caution=True,
    )


def _unit_words(ahead: Outlook, unit: str) -> str:
    if unit not in ahead.units.index:
        return f"{unit} has no outlook: it is retired or has no oil tests."
    row = ahead.units.loc[unit]
    if not row["years_to_poor"]:
        return f"{unit} is poor or worse already."
    expected = round(row["years_to_poor"])
    years = f"over {_LONGEST}" if expected > _LONGEST else f"about {expected}"
    return (
        f"{unit} is expected to be poor in {years} years; the chance within 10 years is "
        f"{wording.percent(row['poor_in_10'])}."
    )


def _years(years: float) -> str:
    return "Now" if not years else f"> {_LONGEST}" if years > _LONGEST else f"{years:.0f}"


def _age(row: Any) -> str:
    return f"{row['age']}" if row["age_known"] else f"{row['age']} (assumed)"


def _table(ctx: Context, ahead: Outlook) -> Node:
    cols = [
        choosing_col(ctx),
        parts.index_col(ctx),
        Col("age", "Age", cell=_age),
        Col("years_to_poor", "Expected years to poor", show=_years),
        *(Col(f"poor_in_{n}", f"Poor in {n} years", show=wording.percent) for n in (5, 10, 20)),
        Col("date", "Latest sample", show=wording.day),
    ]
    title = "Units in service, soonest poor first"
    return blocks.card(
        title, paged_table(ctx, ahead.units, cols, label=title, key="ahead_", size=15)
    )
