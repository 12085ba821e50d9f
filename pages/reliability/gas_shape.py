"""The update of the Weibull shape from a TDCG reading, as a what-if."""

import math

from analytics.fleet.core import count, number, percent
from analytics.fleet.evidence.reliability import (
    HORIZONS,
    GasLifeSettings,
    ShapeUpdate,
    latest_tdcg,
    shape_update,
    weibull,
)
from components import blocks, controls, what_if
from components.context import Context
from components.figures.reliability.gassing import shape_chart
from components.graph import graph
from components.page import Node
from pages.reliability.gas_rate import highest_tdcg
from pages.reliability.life import chosen_model, verdict_note

_CONSTANTS = ("neutral_tdcg", "omega", "sigma")
_EXAMPLE_TDCG = 2000.0
_SHAPES = (0.2, 50.0)


def render(ctx: Context) -> Node:
    settings, problem = what_if.tried(ctx, GasLifeSettings)
    unit, model = ctx.unit or highest_tdcg(ctx), chosen_model(ctx)
    measured = latest_tdcg(ctx.view, unit)[0] if unit else math.nan
    tdcg = ctx.number("tdcg", _EXAMPLE_TDCG if math.isnan(measured) else measured, 0, 1e6)
    subject = unit if unit and tdcg == measured else ""
    update = shape_update(model, tdcg, settings)
    if math.isnan(measured) and "tdcg" not in ctx.params:
        problem += f" {unit or 'This fleet'} has no TDCG on record. The one shown is an example."
    drawable = _SHAPES[0] <= update.after[0] <= _SHAPES[1]
    if not drawable:
        problem += " No life curve has such a shape: raise ω or σ."
    whose = f"{subject}'s TDCG" if subject else "a TDCG"
    return [
        blocks.finding(
            f"In this what-if, {whose} of {number(tdcg)} ppm moves the Weibull shape from "
            f"{update.before[0]:.2f} ± {update.before[1]:.2f} to {update.after[0]:.2f} ± "
            f"{update.after[1]:.2f}.",
            detail=f"The shape before rests on {model.basis}. None of this enters the verdict or "
            "the plan.",
        ),
        verdict_note(ctx, subject),
        blocks.note(problem.strip(), caution=True) if problem else None,
        controls.toolbar(
            controls.number_box("tdcg", "TDCG, ppm", round(tdcg)),
            *what_if.boxes(ctx, settings, *_CONSTANTS),
            what_if.buttons(ctx, GasLifeSettings.key, ["tdcg", *_CONSTANTS]),
        ),
        graph(ctx, shape_chart(update, subject), _chances(ctx, unit, update)) if drawable else None,
        blocks.how_to_read(
            "The model takes TDCG as a noisy reading of the shape β: each ω ppm above the neutral "
            "level speaks for one more unit of shape. The firmer the fleet's own shape, the less "
            "one reading moves it. The figures after ± are standard deviations.",
            "A higher shape at the same scale raises the failure rate of old units but lowers "
            "that of young ones, so more gas can make a unit look safer. That is a flaw of the "
            "model, and the reason it is only a what-if.",
            source="KTH thesis on transformer lifetime and DGA, equations 8 and 9. It gives no "
            "constants; these are ours.",
        ),
    ]


def _chances(ctx: Context, unit: str | None, update: ShapeUpdate) -> Node:
    age = ctx.view.register["age"].get(unit, math.nan)
    if math.isnan(age):
        return None
    shapes, facts = [update.before[0], update.after[0]], {"Age": count(round(age), "year")}
    for years in HORIZONS:
        before, after = weibull.failure_chance(age, years, shapes, update.scale)
        facts[f"Fails within {count(years, 'year')}"] = (
            f"{percent(before, 1)} → {percent(after, 1)}"
        )
    warning = "At this age the model reads more gas as less risk. Do not take comfort from it."
    perverse = shapes[1] > shapes[0] and after < 0.99 * before
    return blocks.stack(
        blocks.facts({"Transformer": unit} | facts),
        blocks.note(warning, caution=True) if perverse else None,
    )
