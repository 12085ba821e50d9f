"""The Failure model tab: distributions, classes, rules, memberships and weights."""

from typing import Any

import pandas as pd
from dash import html

from analytics.fleet.core import wording
from analytics.fleet.evidence import failure_probability as failure
from analytics.fleet.evidence.failure_probability import GASES, MODES
from components import blocks, controls
from components.context import Context
from components.figures.failure_probability.model import (
    distribution_chart,
    membership_chart,
    weights_chart,
)
from components.graph import graph
from components.page import Node
from components.tables import Col, table
from pages.reliability.failure.probability import LIU

_GASES = {gas: wording.GAS_FORMULAS[gas] for gas in GASES}
_HOW = (
    "A Weibull distribution is fitted to each gas over the fleet, from one sample a year of each "
    "unit's last three years. Readings below detection count as lying below it. Three of its "
    "quantiles cut the gas into four classes, and a fourth gives the warning value.",
    "The fault cases of each mode are then sorted into those classes. A rule's support is its "
    "share of all cases and its confidence the share of its mode's cases. The confidences, added "
    "up, draw the membership. A gas weighs as much as it often reaches its warning value in that "
    "mode.",
)


def render(ctx: Context) -> Node:
    gas = ctx.choice("gas", _GASES)
    return [
        blocks.finding(_sentence(ctx, gas), detail=f"In use: {_basis(ctx)}"),
        controls.toolbar(controls.segments("gas", "Gas", _GASES, gas)),
        blocks.columns(
            graph(ctx, distribution_chart(ctx.view, gas)),
            graph(ctx, membership_chart(ctx.view, gas)),
        ),
        _rules(ctx, gas),
        graph(ctx, weights_chart(ctx.view)),
        _limits(ctx),
        blocks.how_to_read(*_HOW, source=f"{LIU}."),
    ]


def _basis(ctx: Context) -> str:
    basis = failure.fleet_model(ctx.view).basis
    return basis[0].lower() + basis[1:]


def _sentence(ctx: Context, gas: str) -> str:
    spread, index = failure.gas_spreads(ctx.view)[gas], GASES.index(gas)
    published = wording.number(failure.gas_limits().warning[index])
    if spread.fit is None:
        return (
            f"The warning value for {_GASES[gas]} is the published {published} ppm, because "
            f"{spread.obstacle}."
        )
    own = wording.number(failure.own_limits(ctx.view)[0].warning[index])
    return (
        f"This fleet's own warning value for {_GASES[gas]} is {own} ppm; the published one is "
        f"{published} ppm."
    )


def _rules(ctx: Context, gas: str) -> Node:
    model, index = failure.fleet_model(ctx.view).model, GASES.index(gas)
    bounds = [wording.number(bound) for bound in model.limits.knots[index]]
    ranges = [*(f"{bounds[k]}–{bounds[k + 1]}" for k in range(3)), f"over {bounds[3]}"]

    def rule(k: int) -> Any:
        def cell(row: Any) -> Node:
            place = (row["place"], index, k)
            if not model.support[place]:
                return html.Span("No case", className="note")
            figures = f"{model.confidence[place]:.2f} ({model.support[place]:.3f})"
            return (
                figures if model.kept[place] else html.Span(f"{figures}, pruned", className="note")
            )

        return cell

    rows = pd.DataFrame(
        {
            "place": range(len(MODES)),
            "mode": [f"{mode}: {name.lower()}" for mode, name in MODES.items()],
            "cases": model.counts.by_class[:, index].sum(axis=1),
        }
    )
    cols = [Col("mode", "Mode"), Col("cases", "Cases")]
    cols += [Col(f"{k}", f"Class {k + 1}, {ranges[k]} ppm", cell=rule(k)) for k in range(4)]
    title = f"Rules from mode to {_GASES[gas]} class: confidence (support)"
    return blocks.card(title, table(rows, cols, label=title))


def _limits(ctx: Context) -> Node:
    spreads, in_use = failure.gas_spreads(ctx.view), failure.fleet_model(ctx.view).own_gases
    own, published = failure.own_limits(ctx.view)[0], failure.gas_limits()
    rows = []
    for index, gas in enumerate(GASES):
        fits = (
            ("Published", failure.PUBLISHED_WEIBULLS[gas], published, gas not in in_use),
            ("This fleet", spreads[gas].fit, own, gas in in_use),
        )
        rows += [
            [
                _GASES[gas],
                whose + ", in use" * used,
                fit.scale,
                fit.shape,
                limits.warning[index],
                *limits.knots[index, 1:],
            ]
            for whose, fit, limits, used in fits
            if fit is not None
        ]
    heads = ["Gas", "From", "Scale α", "Shape β", "Warning value"]
    heads += ["Top of class 1", "Top of class 2", "Top of class 3", "Full membership"]
    title = "Distributions and limits, ppm"
    return blocks.card(title, table(pd.DataFrame(rows, columns=heads), label=title))
