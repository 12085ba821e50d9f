"""The fleet's life curve, and each unit's chance of failing by its age."""

import pandas as pd
from dash import dcc, html

from analytics.fleet.core import count, fixed, number, percent
from analytics.fleet.evidence import Verdict
from analytics.fleet.evidence.reliability import (
    HORIZONS,
    LifeModel,
    LifeSettings,
    failure_chances,
    life_model,
    life_records,
)
from analytics.fleet.verdict import assessment_of
from analytics.frames import cell_at, row_at
from components import blocks, controls, what_if
from components.context import Context
from components.figures.reliability.life import life_curve
from components.graph import graph
from components.measures import verdict_col, with_verdicts
from components.page import Node
from components.tables import Col, Row, paged_table, unit_col

_SOURCES = {"imported": "Imported lifetimes", "register": "Register and events"}
_PRIOR = ("shortest_life", "longest_life", "doubt_percent")


def chosen_model(ctx: Context) -> LifeModel:
    return life_model(ctx.view, what_if.tried(ctx, LifeSettings)[0], ctx.params.get("lives"))


def lacking(ctx: Context, model: LifeModel) -> Node:
    """The empty view, where there is neither a lifetime nor an age."""
    if len(model.record.lives) or ctx.view.register["age"].notna().any():
        return None
    return blocks.empty(
        ctx,
        "No ages or lifetimes yet",
        "Import a register with each unit's year built, and its failures as events; or a table of "
        "lifetimes: age at failure or last seen, whether it failed, and age when first seen.",
        ["transformers", "events", "lifetimes"],
    )


def prior_controls(ctx: Context, model: LifeModel) -> list[Node]:
    settings, problem = what_if.tried(ctx, LifeSettings)
    sources = {name: _SOURCES[name] for name in life_records(ctx.view, settings.records_since)}
    choice = controls.segments("lives", "Failures from", sources, model.record.source)
    toolbar = controls.toolbar(
        choice if len(sources) > 1 else None,
        *what_if.boxes(ctx, settings, *_PRIOR),
        what_if.buttons(ctx, LifeSettings.key, _PRIOR),
    )
    return [toolbar, blocks.note(problem, caution=True) if problem else None]


def verdict_note(ctx: Context, unit: str | None) -> Node:
    """A calm figure from these models must not pass for the last word on a unit in trouble."""
    level = assessment_of(ctx.view).units["level"].get(unit, Verdict.NO_DATA)
    if not unit or level < Verdict.INVESTIGATE:
        return None
    link = dcc.Link(f"{unit}'s verdict", href=ctx.unit_href(unit))
    words = " (provisional)" * bool(cell_at(assessment_of(ctx.view).units, unit, "provisional"))
    words += " rests on evidence that this model does not weigh, and comes first."
    return blocks.note([blocks.badge(level), " ", link, words], caution=True)


def render(ctx: Context) -> Node:
    model = chosen_model(ctx)
    if empty := lacking(ctx, model):
        return empty
    chances = failure_chances(ctx.view, model)
    unit = ctx.unit or ""
    marked = (unit, cell_at(chances, unit, "age")) if unit in chances.index else None
    return [
        _finding(ctx, model, chances),
        verdict_note(ctx, ctx.unit),
        _thin(model),
        *prior_controls(ctx, model),
        graph(ctx, life_curve(model, marked), *map(blocks.note, model.record.remarks)),
        _table(ctx, chances),
        blocks.how_to_read(
            "The curve is the share of units that reach each age. It starts from an expert's span "
            "of life, which you can change above, and the fleet's failures and failure-free years "
            "update it. The steps are the lifetimes themselves, with no model.",
            "The chances go by age alone and stay outside the verdict: a young unit that is "
            "gassing is in far more danger than its row says. Their bands show doubt about the "
            "curve, not the differences between units.",
            source="KTH thesis on transformer lifetime and DGA, sections 5.2 and 5.3. The default "
            "span and doubt are ours.",
        ),
    ]


def _finding(ctx: Context, model: LifeModel, chances: pd.DataFrame) -> Node:
    middle, low, high = model.age_when_failed(0.5)
    half = f"Half of the units reach {middle:.0f} years ({low:.0f} to {high:.0f})"
    basis = f"This rests on {model.basis}."
    if ctx.unit in chances.index:
        row = row_at(chances, ctx.unit)
        one, five, ten = (_chance(row[f"within_{years}"]) for years in HORIZONS)
        return blocks.finding(
            f"By its age of {row['age']:.0f} alone, the chance that {ctx.unit} fails is {one} "
            f"within a year, {five} within five and {ten} within ten.",
            detail=f"{half}. {basis}",
        )
    if ctx.unit is not None:
        basis += f" {ctx.unit} is retired or has no year built, so it has no chance of its own."
    if chances.empty:
        return blocks.finding(f"{half}.", detail=basis)
    return blocks.finding(
        f"{half}; by age alone, expect {number(chances['within_10'].sum(), 2)} of "
        f"{count(len(chances), 'unit')} in service to fail within ten years.",
        detail=basis,
    )


def _thin(model: LifeModel) -> Node:
    if not model.thin:
        return None
    if len(lives := model.record.lives):
        text = f"with {count(lives.failures, 'failure')}, the assumed span weighs much."
    else:
        text = (
            "this is an assumption, not a measurement. Import failures as events or lifetimes. If "
            "there truly were none, say since which year under Settings, Expected life."
        )
    return blocks.note(f"Thin evidence: {text}", caution=True)


def _table(ctx: Context, chances: pd.DataFrame) -> Node:
    ageless = int(ctx.view.register["status"].ne("retired").sum()) - len(chances)
    missing = blocks.note(f"Not listed: {count(ageless, 'unit')} with no year built.")
    if chances.empty:
        return missing if ageless else None
    rows = with_verdicts(ctx, chances)
    cols = [
        unit_col(ctx),
        verdict_col(),
        Col("age", "Age, years", show=fixed),
        *(_chance_col(years) for years in HORIZONS),
    ]
    rows = rows.sort_values("within_10", ascending=False, kind="stable")
    return blocks.card(
        "Chance of failing, by age alone (90 % credible band)",
        paged_table(ctx, rows, cols, label="Chance of failing", key="life", size=15),
        missing if ageless else None,
    )


def _decimals(chance: float) -> int:
    return int(chance < 0.0995)


def _chance(chance: float) -> str:
    return percent(chance, _decimals(chance))


def _chance_col(years: int) -> Col:
    key = f"within_{years}"

    def cell(row: Row) -> Node:
        decimals = _decimals(row[key])
        low, high = (fixed(100 * row[f"{key}_{end}"], decimals) for end in ("low", "high"))
        spread = html.Span(f" ({low}–{high})", className="note")
        return [_chance(row[key]), None if high == "0.0" else spread]

    return Col(key, f"Within {count(years, 'year')}", cell=cell)
