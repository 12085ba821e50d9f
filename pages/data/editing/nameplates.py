"""The register: every unit's nameplate, with a form to correct one or add one."""

from collections.abc import Mapping
from typing import Any

import pandas as pd
from dash import dcc, html

from analytics.fleet.core import MISSING, count
from analytics.fleet.evidence.cnaim import CONDITION_COLUMNS
from analytics.fleet.intake import TABLES, editing
from components import blocks, controls
from components.context import Context
from components.page import Node
from components.tables import Col, paged_table
from pages.data.editing import forms

_TABLE = TABLES["transformers"]
_FIRST = ("transformer", "local_name", "serial", "fleet", "region", "site")
_FOR_CNAIM = [column.name for column in CONDITION_COLUMNS]
_APART = (*_FIRST, *_FOR_CNAIM, "own_fields")
_FIELDS = [*_FIRST, *(name for name in _TABLE.names if name not in _APART)]
_SOUGHT = ["site", "local_name", "serial", "region", "remarks"]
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
        controls.toolbar(controls.text_box("find", "Find", sought), add),
        _table(ctx, register, sought) if len(register) else None,
    ]


def _form(ctx: Context) -> Node:
    if ctx.flag("new"):
        shown = {"fleet": ctx.view.name if ctx.view.kind == "user" else ""}
        return blocks.card(
            "A new transformer",
            *_fields(ctx, shown),
            forms.adding(ctx, "nameplate", _TABLE.name, "Add", ctx.href(None, **forms.CLOSED)),
        )
    if ctx.unit is None or ctx.params.get("record") != "nameplate":
        return None
    record = editing.opened(
        _TABLE.name, {"transformer": ctx.unit, **ctx.view.register.loc[ctx.unit]}
    )
    return blocks.card(
        f"Nameplate of {ctx.unit}",
        *_fields(ctx, record.shown),
        blocks.note("A new name renames the unit, and another fleet moves it, with its records."),
        forms.correcting(ctx, "nameplate", record),
    )


def _fields(ctx: Context, shown: Mapping[str, Any]) -> list[Node]:
    """With a box for each own field that any unit of the fleet has."""
    own = editing.own_fields.unpack(shown.get("own_fields"))
    others = editing.own_fields.spread(ctx.view.register["own_fields"].dropna())
    return [
        forms.fields("nameplate", _TABLE.name, _FIELDS, shown),
        html.H3("Place, duty and inspections, for CNAIM"),
        forms.fields("nameplate", _TABLE.name, _FOR_CNAIM, shown),
        html.H3("Your own fields"),
        forms.own_fields(
            "nameplate", own | {name: "" for name in others.columns if name not in own}
        ),
    ]


def _table(ctx: Context, register: pd.DataFrame, sought: str) -> Node:
    def link(unit: str) -> Node:
        href = ctx.href(None, transformer=unit, record="nameplate", new=None)
        return dcc.Link(unit, href=href, className="row-link")

    if sought:
        own = register["own_fields"].map(lambda c: " ".join(editing.own_fields.unpack(c).values()))
        columns = [*(register[name] for name in _SOUGHT), own.astype("str")]
        text = register.index.to_series().str.cat(pd.concat(columns, axis=1), sep=" ", na_rep="")
        register = register[text.str.contains(sought, case=False, regex=False)]
        if register.empty:
            return blocks.note(f"No nameplate holds “{sought}”.", caution=True)
    cols = [Col("transformer", "Transformer", show=link)]
    held = [name for name in ("local_name", "region") if register[name].notna().any()]
    for column in (_TABLE[name] for name in (*held, *_LISTED)):
        title = forms.field_label(column)
        cols.append(Col(column.name, title, show=_year if column.kind == "integer" else None))
    return blocks.card(None, paged_table(ctx, register, cols, label="Register", size=15))


def _year(year: float) -> str:
    return MISSING if pd.isna(year) else f"{year:.0f}"
