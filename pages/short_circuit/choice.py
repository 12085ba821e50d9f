"""Which transformer the page shows, and the controls that vary its inputs."""

import math

from dash import dcc

from analytics.fleet.evidence.short_circuit import (
    HIGHEST_DP,
    Study,
    element_study,
    networks,
    unit_study,
)
from analytics.fleet.verdict import assessment_of
from components import controls
from components.context import Context
from components.page import Node

_MOST_GROWTH = 100


def chosen_study(ctx: Context) -> Study | None:
    """The URL's unit, else its transformer of a network, else the unit with the highest risk."""
    view = ctx.view
    if ctx.unit is not None:
        return unit_study(view, ctx.unit)
    found = networks(view)
    for network in found:
        element = ctx.params.get("element", "")
        if network.name == ctx.params.get("network") and element in network.elements:
            return element_study(view, network, element)
    units = assessment_of(view).units
    graded = units["short_circuit_risk"].dropna().sort_values(ascending=False, kind="stable")
    linked = [unit for network in found for unit in network.units.values()]
    with_dp = units["short_circuit_high"].dropna().sort_values(ascending=False, kind="stable").index
    recorded = view.readings("fault_currents")["transformer"]
    for candidates in (graded.index, with_dp[with_dp.isin(linked)], linked, recorded):
        for unit in candidates[:1]:
            return unit_study(view, unit)
    if found:
        return element_study(view, found[0], found[0].elements[0])
    return unit_study(view, with_dp[0]) if len(with_dp) else None


def with_what_if(ctx: Context, study: Study) -> Study:
    dp = ctx.number("dp", math.nan, 50, HIGHEST_DP)
    growth = ctx.number("growth", 0, 0, _MOST_GROWTH) / 100 if study.exposure else 0
    return study.varied(None if math.isnan(dp) else dp, growth, ctx.params.get("currents", ""))


def toolbar(ctx: Context, study: Study, actual: Study) -> Node:
    own_dp = None if study.paper is None else round(study.paper.dp)
    parts = [controls.number_box("dp", "What if the DP were", own_dp, 50, HIGHEST_DP)]
    if study.exposure is not None:
        label, growth = "What if the fault level grew by", round(100 * study.growth)
        parts.append(controls.slider("growth", label, growth, 0, _MOST_GROWTH, 5, unit="%"))
        if len(study.exposures) > 1:
            options = {each.key: each.label for each in study.exposures}
            parts.append(controls.select("currents", "Fault currents", options, study.exposure.key))
    if study.what_if or study.exposure is not actual.exposure:
        href = ctx.href(None, dp=None, growth=None, currents=None)
        parts.append(dcc.Link("Reset", href=href, className="btn btn-sm btn-outline-secondary"))
    return controls.toolbar(*parts)
