"""The register: every unit's nameplate, with a form to correct one or add one."""

import pandas as pd
from dash import dcc

from analytics.fleet import editing
from analytics.fleet.editing import TABLES
from analytics.fleet.wording import MISSING, count
from components import blocks, controls
from components.context import Context
from components.page import Node
from components.tables import Col, paged_table
from pages.data.editing import forms

_TABLE = TABLES["transformers"]
_LISTED = ("site", "manufacturer", "year", "mva", "kv", "cooling", "importance", "status")
_NEEDED = ["year", "mva", "kv"]


def render(ctx: Context) -> Node:
    register = ctx.view.register
    lacking = int(register[_NEEDED].isna().any(axis=1).sum())
    sentence = f"The register holds {count(len(register), 'transformer')}"
    if lacking:
        sentence += f"; {lacking:,} {'lacks' if lacking == 1 else 'lack'} a year, power or voltage"
    sought = ctx.params.get("find", "")
    add = dcc.Link(
        "Add a transformer",
        href=ctx.href(None, new=1, record=None),
        className="btn btn-sm btn-outline-secondary",
    )
    return [
        blocks.finding(f"{sentence}.", detail="Click a row to edit its nameplate."),
        _form(ctx),
        controls.toolbar(controls.text_box("find", "Name or site", sought), add),
        _table(ctx, register, sought) if len(register) else None,
    ]


def _form(ctx: Context) -> Node:
    if ctx.flag("new"):
        shown = {"fleet": ctx.view.name if ctx.view.kind == "user" else ""}
        return blocks.card(
            "A new transformer",
            forms.fields("nameplate", _TABLE.name, _TABLE.names, shown),
            forms.adding(ctx, "nameplate", _TABLE.name, "Add", ctx.href(None, **forms.CLOSED)),
        )
    if ctx.unit is None or ctx.params.get("record") != "nameplate":
        return None
    record = editing.opened(
        _TABLE.name, {"transformer": ctx.unit, **ctx.view.register.loc[ctx.unit]}
    )
    return blocks.card(
        f"Nameplate of {ctx.unit}",
        forms.fields("nameplate", _TABLE.name, _TABLE.names, record.shown),
        blocks.note("A new name renames the unit, and another fleet moves it, with its records."),
        forms.correcting(ctx, "nameplate", record),
    )


def _table(ctx: Context, register: pd.DataFrame, sought: str) -> Node:
    def link(unit: str) -> Node:
        href = ctx.href(None, transformer=unit, record="nameplate", new=None)
        return dcc.Link(unit, href=href, className="row-link")

    if sought:
        text = register.index.to_series() + " " + register["site"].fillna("")
        register = register[text.str.contains(sought, case=False, regex=False)]
        if register.empty:
            return blocks.note(f"No name or site holds “{sought}”.", caution=True)
    cols = [Col("transformer", "Transformer", show=link)]
    for column in (_TABLE[name] for name in _LISTED):
        title = forms.field_label(column)
        cols.append(Col(column.name, title, show=_year if column.kind == "integer" else None))
    return blocks.card(None, paged_table(ctx, register, cols, label="Register", size=15))


def _year(year: float) -> str:
    return MISSING if pd.isna(year) else f"{year:.0f}"
