"""The controls of the filter: a row of counts by verdict, and the toolbar."""

from dataclasses import replace

import pandas as pd
from dash import dcc, html

from analytics.fleet.evidence import WORST_FIRST, Verdict
from analytics.fleet.work import FILTER_KEYS, VERDICT_CHOICES, WORK_CHOICES, Filter
from components import blocks, controls
from components.context import Context
from components.page import Node
from components.report import downloads
from components.summary import tally

_MOST_OPTIONS = 500


def chosen(ctx: Context) -> Filter:
    return Filter.of(ctx.params, ctx.actor.name)


def counts(ctx: Context, units: pd.DataFrame) -> Node:
    """They follow all of the filter but its verdict, which a click on one of them sets."""
    asked = chosen(ctx)
    others = replace(asked, verdict="").passes(ctx.view, units)
    rows = units.loc[others, ["level", "retired", "silent"]]
    amounts = [*map(tally(rows).get, WORST_FIRST), int(rows["silent"].sum())]
    tiles = [
        dcc.Link(
            [
                html.Strong(f"{amount:,}"),
                blocks.silent_badge() if key == "silent" else blocks.badge(verdict),
            ],
            href=ctx.href(verdict=None if key == asked.verdict else key, page=None),
            title="Show all verdicts" if key == asked.verdict else f"Show only: {label}",
            className=f"tile in-place {blocks.tone(verdict)}"
            + " zero" * (not amount)
            + " active" * (key == asked.verdict),
        )
        for (key, label), verdict, amount in zip(
            VERDICT_CHOICES.items(), (*WORST_FIRST, Verdict.NO_DATA), amounts, strict=True
        )
        if amount or key != "silent"
    ]
    return html.Div([*tiles, downloads.buttons(ctx, None)], className="fleet-counts")


def toolbar(ctx: Context, *more: Node) -> Node:
    asked, register = chosen(ctx), ctx.view.register
    in_region = register["site"][register["region"].eq(asked.region) | (not asked.region)]
    kv = "" if asked.kv is None else f"{asked.kv:g}"
    voltages = {f"{kv:g}": f"{kv:g} kV" for kv in sorted(register["kv"].dropna().unique())[::-1]}
    has_retired = register["status"].eq("retired").any()
    return controls.toolbar(
        controls.text_box("q", "Find", asked.text, "Name, site, reason…"),
        controls.select("work", "Show", {"": "All"} | WORK_CHOICES, asked.work),
        _select("region", "Region", _names(register["region"]), asked.region),
        _select("site", "Site", _names(in_region), asked.site),
        _select("kv", "Voltage", voltages, kv),
        *more,
        controls.switch("retired", "Include retired", asked.retired) if has_retired else None,
    )


def in_words(ctx: Context) -> list[Node]:
    """What the filter keeps, and the way back to the whole fleet; nothing where none is set."""
    if not (words := chosen(ctx).words):
        return []
    whole = ctx.href(None, **dict.fromkeys((*FILTER_KEYS, "page")))
    return [f"Filter: {words}. ", dcc.Link("Show the whole fleet", href=whole)]


def _names(values: pd.Series) -> dict[str, str]:
    """Of very many, the first: any other is found by typing its name."""
    return {name: name for name in sorted(values.dropna().unique())[:_MOST_OPTIONS]}


def _select(key: str, label: str, options: dict[str, str], value: str) -> Node:
    if not options and not value:
        return None
    return controls.select(key, label, {"": "All", value: value or "All"} | options, value)
