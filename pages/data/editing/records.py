"""Browse one unit's samples and surveys, and correct, exclude or mark one."""

from typing import Any

import dash
import pandas as pd
from dash import MATCH, Input, Output, State, dcc, html

from analytics.fleet.access import Role
from analytics.fleet.core import GAS_FORMULAS, MISSING, count, listing, moment, now, number
from analytics.fleet.intake import GASES, MONITOR_DAYS, OIL_TESTS, TABLES, Column, editing
from components import blocks, controls
from components.callbacks import callback, notify, refresh
from components.context import Context, actor, workspace
from components.page import Node
from components.tables import Col, Row, paged_table
from pages.data.editing import forms
from pages.data.editing.sample import OIL_COLUMNS, oil_fields

_TABLES = {name: table for name, table in TABLES.items() if table.noun and name != "oil"}
_KINDS = {"gases": "Lab gases", "oil": "Oil tests", "monitor": "Monitor"}
_KINDS |= {name: table.title for name, table in _TABLES.items()}
_NOUNS = {"gases": "gas sample", "oil": "oil test", "monitor": "monitor reading"}
_NOUNS |= {name: table.noun for name, table in _TABLES.items()}
_OIL_COLUMNS = {"gases": GASES, "oil": OIL_TESTS, "monitor": (*GASES, "water")}
_DONE = {
    ("excluded", True): "Excluded: no result uses this sample now.",
    ("excluded", False): "The sample counts again.",
    ("baseline", True): "Marked as the baseline.",
    ("baseline", False): "No longer the baseline.",
}


def render(ctx: Context) -> Node:
    unit = ctx.or_worst(ctx.view.units)
    if unit is None:
        return blocks.empty(ctx, "No records yet", "Import a file, or type in a sample.", ["oil"])
    kind = ctx.choice("kind", _KINDS, _first_kind(ctx, unit))
    table = "oil" if kind in _OIL_COLUMNS else kind
    until = None
    if kind == "monitor":
        until = ctx.date("until") or ctx.view.monitors["last"].get(unit, ctx.view.as_of)
    rows = editing.records(ctx.view, table, unit, until)
    names = _OIL_COLUMNS.get(kind) or TABLES[table].names[2:]
    form = correction(ctx, table, rows) or _entry(ctx, table, unit)
    if kind in ("gases", "oil"):
        rows = rows[rows[list(names)].notna().any(axis=1)]
    names = OIL_COLUMNS if kind == "oil" else names
    wordy = table == "oil" and bool(rows["sample_remarks"].notna().any())
    cols = [
        Col("date", "Date"),
        *(value_col(TABLES[table][name]) for name in names if rows[name].notna().any()),
        *([Col("state", "Remarks", cell=_remarks, wide=wordy)] if table == "oil" else []),
        Col("actions", "Change", cell=lambda row: _actions(ctx, table, row)),
    ]
    return [
        _finding(unit, kind, rows),
        form,
        controls.toolbar(
            controls.segments("kind", "Records", _KINDS, kind),
            None
            if until is None
            else controls.date_box("until", f"{MONITOR_DAYS} days up to", until),
            dcc.Link(
                f"Add {_NOUNS[kind]}",
                href=ctx.href(None, new=kind, kind=kind, record=None),
                className="btn btn-sm btn-outline-secondary",
            )
            if kind in _TABLES
            else None,
        ),
        None
        if rows.empty
        else blocks.card(
            None,
            paged_table(ctx, rows, cols, label=f"Records of {unit}", size=15),
            blocks.note("Gases are in ppm.") if kind in ("gases", "monitor") else None,
        ),
    ]


def correction(ctx: Context, table: str, rows: pd.DataFrame) -> Node:
    """The form for the record in the URL, if it is among the rows."""
    chosen = rows[table + "-" + rows["id"].astype("str") == ctx.params.get("record", "")]
    if chosen.empty:
        return None
    row = chosen.iloc[0]
    record = editing.opened(table, row)
    if table == "oil":
        fields = oil_fields("record", record.shown)
    else:
        fields = [forms.fields("record", table, TABLES[table].names, record.shown)]
    title = f"Correct the record of {moment(row['date'])}"
    return blocks.card(title, *fields, forms.correcting(ctx, "record", record))


def _entry(ctx: Context, table: str, unit: str) -> Node:
    if table not in _TABLES or ctx.params.get("new") != table:
        return None
    shown = {"transformer": unit, "date": f"{now():%Y-%m-%d}"}
    return blocks.card(
        f"New {_NOUNS[table]}",
        forms.fields("result", table, TABLES[table].names, shown),
        forms.adding(ctx, "result", table, "Save", ctx.href(None, **forms.CLOSED)),
    )


def correct_link(ctx: Context, table: str, row: Row) -> Node:
    href = ctx.href(None, record=f"{table}-{row['id']}", transformer=row["transformer"])
    return dcc.Link("Correct", href=href)


def value_col(column: Column) -> Col:
    def cell(row: Row) -> str:
        text = str(editing.as_typed(column, row))
        if column.kind == "number" and text[:1].isdigit():
            return number(row[column.name], 4)
        return text or MISSING

    title = GAS_FORMULAS.get(column.name) or forms.field_label(column)
    return Col(column.name, title, cell=cell)


def register(app: dash.Dash) -> None:
    button = dict.fromkeys(("mark", "on", "sample", "revision"), MATCH)

    @callback(
        app,
        Role.ENGINEER,
        Output(button, "title"),
        Input(button, "n_clicks"),
        State(button, "value"),
    )
    def mark(clicks: int | None, unit: str) -> Any:
        if clicks:
            name = dash.ctx.triggered_id
            change = (unit, name["sample"], name["mark"], name["on"])
            editing.mark(workspace(), *change, revision=name["revision"], who=actor().name)
            notify(_DONE[name["mark"], name["on"]])
            refresh()
        return dash.no_update


def _first_kind(ctx: Context, unit: str) -> str:
    view = ctx.view.only([unit])
    lab = view.readings("oil")
    held = {
        "gases": lab[list(GASES)].notna().any(axis=None),
        "oil": len(lab),
        "monitor": len(view.monitors),
        **{name: len(view.readings(name)) for name in _TABLES},
    }
    return next((kind for kind, present in held.items() if present), "gases")


def _finding(unit: str, kind: str, rows: pd.DataFrame) -> Node:
    noun = _NOUNS[kind]
    sentence = f"{unit} has {count(len(rows), noun) if len(rows) else 'no ' + noun}"
    sentence += " in these days" if kind == "monitor" else ""
    if kind in _OIL_COLUMNS:
        excluded, dropped = rows["excluded"].sum(), (rows["drop_out"] & ~rows["excluded"]).sum()
        odd = [f"{excluded:,} excluded"] if excluded else []
        odd += [count(dropped, "likely drop-out")] if dropped else []
        sentence += f", with {listing(odd)}" if odd else ""
    return blocks.finding(f"{sentence}.", detail="Pick another transformer in the top bar.")


def _remarks(row: Row) -> Node:
    position: str
    said: str
    position, said = (
        row[name] if pd.notna(row[name]) else "" for name in ("compartment_label", "sample_remarks")
    )
    tank = f"{forms.choice_label(row['compartment'])} {position}".strip()
    remarks = {
        "Excluded": row["excluded"],
        "Baseline": row["baseline"],
        "Drop-out": row["drop_out"],
        tank: row["compartment"] != "main",
    }
    look = "record-excluded" if row["excluded"] else ""
    marks = html.Strong(", ".join(text for text, holds in remarks.items() if holds), className=look)
    return html.Span([marks, f" {said}"]) if said else marks


def _actions(ctx: Context, table: str, row: Row) -> Node:
    def button(flag: str, label: str, undo: str) -> Node:
        name = {"mark": flag, "on": not row[flag], "sample": row["id"], "revision": row["revision"]}
        return html.Button(undo if row[flag] else label, id=name, value=row["transformer"])

    if table != "oil":
        return correct_link(ctx, table, row)
    actions = [correct_link(ctx, "oil", row), button("excluded", "Exclude", "Include")]
    usable = row["source"] == "lab" and not (row["excluded"] or row["drop_out"])
    if row["baseline"] or (usable and any(pd.notna(row[gas]) for gas in GASES)):
        actions.append(button("baseline", "Set baseline", "Clear baseline"))
    return html.Span(actions, className="record-actions")
