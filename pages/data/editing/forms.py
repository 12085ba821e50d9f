"""Forms drawn from the column declarations, and the callback that saves them."""

from collections.abc import Iterable, Mapping
from dataclasses import asdict
from typing import Any

import dash
import dash_bootstrap_components as dbc
from dash import ALL, MATCH, Input, Output, State, dcc, html

from analytics.fleet.access import Role
from analytics.fleet.core import GAS_FORMULAS
from analytics.fleet.intake import TABLES, Column, Opened, editing
from analytics.fleet.verdict import assessment_of
from components import controls
from components.callbacks import callback, go_to, notify
from components.context import Context, context
from components.page import Node

CLOSED = {"record": None, "new": None}
"""The change to the URL that closes a form."""

_MOST_OFFERED = 300
_OWN, _NEW_HEADING, _NEW_TEXT = "own-", "new_heading", "new_text"


def fields(form: str, table: str, names: Iterable[str], shown: Mapping[str, Any]) -> Node:
    columns = [TABLES[table][name] for name in names]
    parts = [_field(form, column, shown.get(column.name, column.default)) for column in columns]
    return html.Div(parts, className="form-fields")


def own_fields(form: str, shown: Mapping[str, str]) -> Node:
    """A box for each heading, and two for a new field."""
    # Users' headings must not end up in an id as they are.
    boxes = [(Column(_OWN + h.encode().hex(), h, "text"), text) for h, text in shown.items()]
    boxes += [(Column(_NEW_HEADING, "New field: heading", "text"), "")]
    boxes += [(Column(_NEW_TEXT, "New field: text", "text"), "")]
    return html.Div([_field(form, *box) for box in boxes], className="form-fields")


def adding(ctx: Context, form: str, table: str, label: str, cancel: str | None = None) -> Node:
    """The buttons of a form for a new record."""
    return _buttons(form, {"table": table}, _button(form, "add", label), cancel, _known(ctx, form))


def correcting(ctx: Context, form: str, record: Opened) -> Node:
    """The buttons of a form for a stored record."""
    remove = html.Details(
        [html.Summary("Delete…"), _button(form, "delete", "Delete for good", "danger")],
        className="form-delete",
    )
    save, cancel = _button(form, "save", "Save"), ctx.href(None, **CLOSED)
    return _buttons(
        form, asdict(record), save, cancel, remove if isinstance(record.id, int) else None
    )


def typed(states: list[dict[str, Any]]) -> dict[str, Any]:
    """A form's fields from a callback's list of inputs or states."""
    values = {s["id"]["field"]: "" if s.get("value") is None else s["value"] for s in states}
    if _NEW_HEADING not in values:
        return values
    keys = [key for key in values if key.startswith(_OWN)]
    own = {bytes.fromhex(key.removeprefix(_OWN)).decode(): values.pop(key) for key in keys}
    heading, text = values.pop(_NEW_HEADING), values.pop(_NEW_TEXT)
    return dict(editing.with_own_fields(values, own, heading, text))


def register(app: dash.Dash) -> None:
    @callback(
        app,
        Role.ENGINEER,
        Output({"form": MATCH, "part": "record"}, "clear_data"),
        Input({"form": MATCH, "action": ALL}, "n_clicks"),
        State({"form": MATCH, "field": ALL}, "value"),
        State({"form": MATCH, "part": "record"}, "data"),
        State("url", "search"),
    )
    def submit(clicks: list[int | None], _: Any, record: dict[str, Any], search: str) -> Any:
        if any(clicks):
            action, values = dash.ctx.triggered_id["action"], typed(dash.ctx.states_list[0])
            _submit(context(search, "/data"), action, record, values)
        return dash.no_update


def _submit(ctx: Context, action: str, record: dict[str, Any], values: dict[str, Any]) -> None:
    who, unit = ctx.actor.name, ctx.unit
    if action == "add":
        named = values["transformer"].strip()
        known = ctx.workspace.fleet_of(named)
        unit = editing.add(ctx.view, record["table"], values, who=who)
        saved = "Saved" if known or unit != named else "Saved as a new transformer"
        verdict = assessment_of(ctx.workspace.view(ctx.workspace.fleet_of(unit))).units["verdict"]
        notify(f"{saved}. The verdict on {unit} is: {verdict[unit]}.")
    elif action == "delete":
        editing.delete(ctx.workspace, Opened(**record), who=who)
        notify("Deleted. The change log keeps its values.")
    else:
        changed = editing.correct(ctx.workspace, Opened(**record), values, who=who)
        notify("Saved." if changed else "Nothing was changed.")
        unit = values["transformer"].strip()
    home = unit and ctx.workspace.fleet_of(unit)
    # A saved sample is shown among the unit's others, so that it is not typed in twice.
    onward = {"tab": "records"} if action == "add" and record["table"] == "oil" else {}
    go_to(ctx.href(None, **CLOSED, **onward, transformer=unit, fleet=home or ctx.view.name))


def _field(form: str, column: Column, value: Any) -> Node:
    name = {"form": form, "field": column.name}
    label = field_label(column)
    if column.kind == "choice":
        blank = [] if column.default else [{"value": "", "label": "Not known"}]
        options = blank + [{"value": c, "label": choice_label(c)} for c in column.choices]
        return controls.field(label, dbc.Select(options, value or "", id=name, size="sm"))
    options_by_kind: dict[str, dict[str, Any]] = {
        "date": {"type": "datetime-local", "step": 1} if "T" in (value or "") else {"type": "date"},
        "text": {"list": f"{form}-units"} if column.name == "transformer" else {},
    }
    single = {"autocomplete": "off", **options_by_kind.get(column.kind, {})}
    # A one-line box would drop the line breaks of a text that was imported with them.
    box = (dbc.Textarea if "\n" in (value or "") else dbc.Input)(
        id=name,
        value=value or "",
        size="sm",
        **({} if "\n" in (value or "") else single),
    )
    field = controls.field(label, box)
    if column.name in ("text", "remarks", "sample_remarks"):
        field.className += " whole-row"
    return field


def _known(ctx: Context, form: str) -> Node:
    """The names that the transformer field offers, so that a slip creates no second unit."""
    units = ctx.view.units[:_MOST_OFFERED]
    return html.Datalist([html.Option(value=unit) for unit in units], id=f"{form}-units")


def field_label(column: Column) -> str:
    name = " ".join(filter(None, [column.label, GAS_FORMULAS.get(column.name)]))
    return f"{name}, {column.unit}" if column.unit else name


def choice_label(choice: str) -> str:
    return {"main": "Main tank", "ltc": "Tap changer"}.get(choice, choice[:1].upper() + choice[1:])


def _buttons(
    form: str, record: dict[str, Any], save: Node, cancel: str | None, *more: Node
) -> Node:
    return html.Div(
        [
            save,
            cancel
            and dcc.Link("Cancel", href=cancel, className="btn btn-sm btn-outline-secondary"),
            *(part for part in more if part is not None),
            dcc.Store(id={"form": form, "part": "record"}, data=record),
        ],
        className="buttons",
    )


def _button(form: str, action: str, label: str, look: str = "primary") -> Node:
    return html.Button(
        label, id={"form": form, "action": action}, className=f"btn btn-sm btn-{look}"
    )
