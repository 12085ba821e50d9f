"""Make two spellings of one transformer one unit."""

from typing import Any

import dash
import pandas as pd
from dash import Input, Output, State, dcc, html

from analytics.fleet.access import Role
from analytics.fleet.core import MISSING, count, day, listing
from analytics.fleet.intake import TABLES, disagreements, editing, likely_pairs
from analytics.frames import row_at
from components import blocks, controls
from components.callbacks import callback, go_to, notify
from components.context import Context, context
from components.page import Node
from components.tables import Col, Row, paged_table, table
from pages.data.editing import forms

_MOST_LISTED = 300
_REGISTER = TABLES["transformers"]
_COMPARED = ("site", "manufacturer", "serial", "year", "mva", "kv")
_COUNTED = [name for name, table in TABLES.items() if table.noun or name == "events"]


def render(ctx: Context) -> Node:
    pairs = likely_pairs(ctx.view)
    if pairs.empty:
        sentence = "No two names in this fleet look like one transformer."
    else:
        verb = "looks" if len(pairs) == 1 else "look"
        sentence = f"{count(len(pairs), 'pair')} of names {verb} like one transformer."
    drop, keep = (ctx.params.get(key, "") for key in ("drop", "keep"))
    return [
        blocks.finding(sentence, detail="You can also choose any two units of the fleet."),
        controls.toolbar(
            _picker(ctx, "drop", "Merge this unit", drop),
            _picker(ctx, "keep", "Into this one", keep),
        ),
        _comparison(ctx, drop, keep) if drop and keep else None,
        None if pairs.empty else _suggestions(ctx, pairs),
    ]


def register(app: dash.Dash) -> None:
    @callback(
        app,
        Role.ENGINEER,
        Output("merge-units", "title"),
        Input("merge-units", "n_clicks"),
        State("merge-pair", "data"),
        State("url", "search"),
    )
    def merge(clicks: int | None, pair: list[str], search: str) -> Any:
        if clicks:
            ctx, (drop, keep) = context(search, "/data"), pair
            editing.merge(ctx.workspace, drop, keep, who=ctx.actor.name)
            notify(f"“{drop}” is now part of “{keep}”.")
            go_to(ctx.href(None, drop=None, keep=None, transformer=keep))
        return dash.no_update


def _picker(ctx: Context, key: str, label: str, value: str) -> Node:
    units = ctx.view.units
    if len(units) > _MOST_LISTED:
        return controls.text_box(key, label, value, "Its exact name")
    return controls.select(key, label, {"": "Choose…"} | {unit: unit for unit in units}, value)


def _comparison(ctx: Context, drop: str, keep: str) -> Node:
    register = ctx.view.register
    for unit in (drop, keep):
        if unit not in register.index:
            return blocks.note(f"This fleet has no transformer named “{unit}”.", caution=True)
    if drop == keep:
        return blocks.note("Choose two different transformers.", caution=True)
    rows = pd.DataFrame({"drop": _described(ctx, drop), "keep": _described(ctx, keep)})
    cols = [Col("what", "Compared"), Col("drop", f"{drop} (goes)"), Col("keep", f"{keep} (stays)")]
    differing = disagreements(row_at(register, drop), row_at(register, keep))
    labels = listing([_REGISTER[name].label.lower() for name in differing])
    doubt = f"The nameplates differ in {labels}. These may be two transformers."
    swap = ctx.href(None, drop=keep, keep=drop)
    return blocks.card(
        f"Merge “{drop}” into “{keep}”",
        table(rows.rename_axis("what"), cols, label="The two units"),
        blocks.note(doubt, caution=True) if differing else None,
        blocks.note(
            f"All records move to “{keep}”, and so will those of later files that say “{drop}”. "
            "A record held under both names is kept once. A merge cannot be undone."
        ),
        html.Div(
            [
                html.Button("Merge for good", id="merge-units", className="btn btn-sm btn-primary"),
                dcc.Link(
                    "Keep the other name", href=swap, className="btn btn-sm btn-outline-secondary"
                ),
                dcc.Store(id="merge-pair", data=[drop, keep]),
            ],
            className="buttons",
        ),
    )


def _described(ctx: Context, unit: str) -> dict[str, Any]:
    view = ctx.view.only([unit])
    plate = row_at(view.register, unit)
    cells = {
        forms.field_label(column): editing.as_typed(column, plate) or MISSING
        for column in (_REGISTER[name] for name in _COMPARED)
    }
    for name in _COUNTED:
        dates = view.readings(name)["date"]
        span = f" ({day(dates.min())} to {day(dates.max())})" if len(dates) else ""
        cells[TABLES[name].label] = f"{len(dates):,}{span}"
    return cells | {"Monitor readings": f"{int(view.monitors['rows'].sum()):,}"}


def _suggestions(ctx: Context, pairs: pd.DataFrame) -> Node:
    filled = ctx.view.register.notna().sum(axis=1)

    def compare(row: Row) -> Node:
        drop, keep = sorted([row["second"], row["first"]], key=lambda unit: filled[unit])
        return dcc.Link("Compare", href=ctx.href(None, drop=drop, keep=keep), className="row-link")

    cols = [
        Col("first", "One name"),
        Col("second", "The other"),
        Col("reason", "Why", wide=True),
        Col("actions", "Check", cell=compare),
    ]
    return blocks.card("Likely pairs", paged_table(ctx, pairs, cols, label="Likely pairs", size=15))
