"""The gas-rate hazard as a what-if, and its calibration from the fleet's failures."""

import math

from dash import dcc, html

from analytics.fleet.core import count, number, percent
from analytics.fleet.evidence.reliability import (
    GasLifeSettings,
    acceleration,
    calibrate_on_age,
    calibrate_on_gassing,
    fastest_gassing,
    gas_hazard,
    latest_tdcg,
)
from analytics.fleet.verdict import assessment_of
from components import blocks, controls, what_if
from components.context import Context
from components.figures.reliability.gassing import calibration_chart, hazard_charts
from components.graph import graph
from components.page import Node
from pages.reliability.life import chosen_model, verdict_note

_CONSTANTS = ("alpha", "threshold", "k")
_EXAMPLE_RATE = 15.0


def highest_tdcg(ctx: Context) -> str | None:
    units = assessment_of(ctx.view).units
    tdcg = units.loc[~units["retired"], "tdcg"].dropna()
    return str(tdcg.idxmax()) if len(tdcg) else None


def render(ctx: Context) -> Node:
    settings, problem = what_if.tried(ctx, GasLifeSettings)
    unit = ctx.unit or fastest_gassing(ctx.view) or highest_tdcg(ctx)
    measured = latest_tdcg(ctx.view, unit)[1] if unit else math.nan
    rate = ctx.number("rate", _EXAMPLE_RATE if math.isnan(measured) else measured, -1e6, 1e6)
    subject = unit if unit and rate == measured else ""
    charts = hazard_charts(rate, settings, subject)
    example = math.isnan(measured) and "rate" not in ctx.params
    return [
        _finding(settings, rate, subject),
        verdict_note(ctx, subject),
        blocks.note(problem, caution=True) if problem else None,
        blocks.note(
            f"{unit or 'This fleet'} has no TDCG rate, which takes two gas samples since any "
            "degassing. The rate shown is an example.",
            caution=True,
        )
        if example
        else None,
        controls.toolbar(
            controls.number_box("rate", "TDCG rate G, ppm/day", float(f"{rate:.3g}"), -1e6),
            *what_if.boxes(ctx, settings, *_CONSTANTS),
            what_if.buttons(ctx, GasLifeSettings.key, ["rate", *_CONSTANTS]),
        ),
        blocks.columns(*(graph(ctx, chart) for chart in charts)),
        _on_gassing(ctx, settings),
        _on_age(ctx),
        blocks.how_to_read(
            "Gas forming faster than a threshold is taken as a fault that worsens by itself: the "
            "failure rate is λ(t) = α·exp(θt), with θ = max(0, m + kG). With the thesis's α of "
            "0.2 even a sound unit fails within a few years, so compare the curves and do not "
            "read the figures as a forecast until the constants are calibrated.",
            source="KTH thesis on transformer lifetime and DGA, equations 14 to 23. Reading its "
            "time as years is ours.",
        ),
    ]


def _finding(settings: GasLifeSettings, rate: float, subject: str) -> Node:
    theta = float(acceleration(rate, settings))
    gassing, quiet = 1 - gas_hazard.reliability(5, settings.alpha, [theta, 0])
    whose = f"{subject}'s TDCG rate" if subject else "a TDCG rate"
    effect = (
        f"would raise the chance of failing within five years from {percent(quiet)} to "
        f"{percent(min(gassing, 0.999))}"
        if theta
        else "is too low to raise the chance of failing"
    )
    return blocks.finding(
        f"In this what-if, {whose} of {number(rate)} ppm/day {effect}.",
        detail=f"θ is {number(theta, 2)} a year. The thesis calls its constants arbitrary, so none "
        "of this enters the verdict or the plan.",
    )


def _on_gassing(ctx: Context, settings: GasLifeSettings) -> Node:
    fit = calibrate_on_gassing(ctx.view, settings.threshold)
    how = html.P(
        f"Each unit is followed from its first lab TDCG rate above {number(settings.threshold)} "
        "ppm/day until it fails, is repaired, or today. Failures after gassing give k; the quiet "
        "years give α."
    )
    if fit.refusal:
        return blocks.card(
            "Calibration on gassing units", how, blocks.note(fit.refusal, caution=True)
        )
    facts = {"α, a year": number(fit.alpha, 2), "k": number(fit.slope, 2)}
    facts |= {"m": number(-fit.slope * settings.threshold, 2)}
    facts |= {"From": count(fit.lives.failures, "failure")}
    use = _use(ctx, "Use these constants", alpha=fit.alpha, k=fit.slope)
    return blocks.card("Calibration on gassing units", how, blocks.facts(facts), use)


def _on_age(ctx: Context) -> Node:
    fit = calibrate_on_age(chosen_model(ctx))
    if fit.refusal:
        needs = html.P("Import lifetimes, or failures as events, to plot log λ against age.")
        refusal = blocks.note(fit.refusal, caution=True)
        return blocks.card("Calibration on the fleet's lifetimes", needs, refusal)
    mean = fit.lives.failures / fit.lives.exposure
    said = blocks.note(
        f"Ageing alone gives α {number(fit.alpha, 2)} and θ {number(fit.slope, 2)} a year from "
        f"new. Over all ages the fleet has {number(mean, 2)} failures per unit-year."
    )
    use = _use(ctx, "Use the fleet's mean rate as α", alpha=mean)
    return graph(ctx, calibration_chart(fit), said, use)


def _use(ctx: Context, label: str, **constants: float) -> Node:
    href = ctx.href(None, **{name: f"{value:.3g}" for name, value in constants.items()})
    return dcc.Link(label, href=href, className="btn btn-sm btn-outline-secondary")
