"""What the ranking and the risk diagram share: the weight sliders, and what they may hide."""

from collections.abc import Iterable
from typing import Any

import pandas as pd
from dash import dcc, html

from analytics.fleet.evidence import Verdict
from analytics.fleet.planning import HEAVIEST, Ranking, RankingSettings, ranking, saved_weights
from analytics.frames import labelled
from components import blocks, controls, what_if
from components.context import Context
from components.page import Node

_MOST_NAMED = 8
_BY = {"condition": "Condition", "importance": "Risk and importance"}


def chosen_ranking(ctx: Context) -> Ranking:
    saved = saved_weights(ctx.view).items()
    return ranking(ctx.view, {name: ctx.number(_key(name), w, 0, HEAVIEST) for name, w in saved})


def with_importance(ctx: Context) -> bool:
    return ctx.choice("by", _BY) == "importance"


def order_by(ctx: Context) -> Node:
    return controls.segments("by", "Rank by", _BY, ctx.choice("by", _BY))


def to_save(ctx: Context) -> tuple[dict[str, Any], Iterable[str]]:
    chosen = chosen_ranking(ctx).weights
    rows = {name: {"Weight": weight} for name, weight in chosen.items()}
    return {"weights": ctx.view.settings(RankingSettings).weights | rows}, map(_key, chosen)


def sliders(ctx: Context, ranked: Ranking) -> Node:
    each = [
        controls.slider(_key(name), name, weight, 0, HEAVIEST, 0.5)
        for name, weight in ranked.weights.items()
    ]
    return blocks.card(
        "Weights",
        order_by(ctx),
        html.Div(each, className="weights"),
        what_if.buttons(ctx, RankingSettings.key, map(_key, ranked.weights)),
    )


def lacking(ctx: Context, ranked: Ranking) -> Node:
    """What to show in place of a ranking, if no unit has a rank."""
    if not ranked.weights:
        needs = "Import test results, a register with the years built, or your own ranks by aspect."
        return blocks.empty(ctx, "Nothing to rank yet", needs, ["oil", "transformers", "aspects"])
    if ranked.units["rank"].isna().all():
        return [blocks.finding("Every weight is 0: raise one to rank."), sliders(ctx, ranked)]
    return None


def urgent_units(ctx: Context, lead: str, places: pd.Series) -> Node:
    """Act-now units that a list holds back, each with a few words on where it stands."""
    if places.empty:
        return None
    parts: list[Node] = [blocks.badge(Verdict.ACT_NOW), f" {lead}"]
    for n, (unit, place) in enumerate(labelled(places.head(_MOST_NAMED))):
        parts += [", " if n else " ", dcc.Link(unit, href=ctx.unit_href(unit)), f" ({place})"]
    if len(places) > _MOST_NAMED:
        rest = dcc.Link(f"{len(places) - _MOST_NAMED:,} more", href=ctx.href("/"))
        parts += [" and ", rest]
    return blocks.note([*parts, "."], caution=True)


def _key(aspect: str) -> str:
    return f"{aspect} weight"
