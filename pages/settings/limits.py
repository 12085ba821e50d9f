"""A form for any section of settings, built from its declaration."""

from itertools import groupby
from typing import Any

import dash
import dash_bootstrap_components as dbc
from dash import ALL, Input, Output, State, dcc, html

from analytics.errors import ConflictError
from analytics.fleet.access import Role
from analytics.fleet.core import Setting, settings, wording
from components import blocks, controls
from components.attributes import aria
from components.callbacks import callback, go_to, notify, refresh
from components.context import Context, actor, context, workspace
from components.page import Node
from pages.settings import trying

Numbered = list[tuple[int, Setting]]

_SHORT = 24


def render(ctx: Context) -> Node:
    sections = dict(sorted(settings.sections().items(), key=lambda item: item[1].title))
    key = ctx.choice("section", sections)
    saved, revision = ctx.workspace.saved_settings(ctx.view.name, sections[key])
    values, refusal = trying.in_url(ctx, saved)
    flat = settings.flattened(values)
    locked = not ctx.actor.may(Role.ADMIN)
    numbered = list(enumerate(flat))
    single = [_field(at, setting, locked) for at, setting in numbered if not setting.row]
    cells = [(at, setting) for at, setting in numbered if setting.row]
    tables = [_table(list(group), locked) for _, group in groupby(cells, lambda c: c[1].name)]
    changed = sum(setting.changed for setting in flat)
    state = f"{wording.count(changed, 'value')} changed" if changed else "all at their defaults"
    detail: Node = f"Settings apply to the fleet “{ctx.view.name}” only."
    if values != saved:
        state = "trying values that are not saved"
        back = dcc.Link("Back to the saved values", href=ctx.href(**{trying.PARAMETER: None}))
        detail = [f"{trying.described(saved, values)}. ", back]
    form = blocks.card(
        sections[key].title,
        dcc.Store(id="limits-of", data=[ctx.view.name, key, revision]),
        html.Div(single, className="settings-fields") if single else None,
        *tables,
        blocks.note("Only an admin can change settings.") if locked else _buttons(),
    )
    return [
        blocks.finding(f"{sections[key].title}: {state}.", detail=detail),
        blocks.note(refusal, caution=True) if refusal else None,
        trying.outcome(ctx, values) if values != saved else None,
        html.Div([_section_list(ctx, sections, key), form], className="settings"),
    ]


def _section_list(ctx: Context, sections: dict[str, type[settings.Section]], chosen: str) -> Node:
    links = [
        dcc.Link(
            section.title + " (changed)" * (ctx.view.settings(section) != section()),
            href=ctx.href(section=key, **{trying.PARAMETER: None}),
            className="menu-link active" if key == chosen else "menu-link",
        )
        for key, section in sections.items()
    ]
    return html.Nav(links, className="panel", **aria(label="Sections"))


def _control(at: int, setting: Setting, locked: bool) -> Node:
    look = "changed" * setting.changed + " sentence" * (len(str(setting.default)) > _SHORT)
    common = {"id": {"setting": at}, "disabled": locked, "className": look}
    if setting.choices:
        options = [{"value": str(c), "label": _choice(str(c))} for c in setting.choices]
        return dbc.Select(options, str(setting.value), size="sm", **common)
    if isinstance(setting.default, bool):
        options = [{"value": "True", "label": "Yes"}, {"value": "False", "label": "No"}]
        return dbc.Select(options, str(setting.value), size="sm", **common)
    if isinstance(setting.default, str):
        return dbc.Input(value=setting.value, size="sm", **common)
    return dbc.Input(value=setting.value, type="number", step="any", size="sm", **common)


def _field(at: int, setting: Setting, locked: bool) -> Node:
    default = f"Default: {setting.default}. " if setting.changed else ""
    return controls.field(
        setting.title, _control(at, setting, locked), default + setting.description
    )


def _table(cells: Numbered, locked: bool) -> Node:
    first = cells[0][1]
    columns = list(dict.fromkeys(setting.column for _, setting in cells))
    places = {(setting.row, setting.column): (at, setting) for at, setting in cells}

    def cell(row: str, column: str) -> Node:
        if (row, column) not in places:
            return html.Td()
        at, setting = places[row, column]
        name = html.Span(f"{_label(row)}, {_label(column)}", className="visually-hidden")
        control = _control(at, setting, locked)
        return html.Td(html.Label([name, control], title=f"Default: {setting.default}"))

    head = html.Tr([html.Td(), *(html.Th(_label(column), scope="col") for column in columns)])
    body = [
        html.Tr([html.Th(_label(row), scope="row"), *(cell(row, column) for column in columns)])
        for row in dict.fromkeys(setting.row for _, setting in cells)
    ]
    table = html.Table([html.Thead(head), html.Tbody(body)], className="data settings-table")
    return html.Div(
        [
            html.H3(first.title),
            blocks.note(first.description),
            html.Div(table, className="table-scroll"),
        ]
    )


def _label(key: str) -> str:
    return wording.GAS_FORMULAS.get(key) or key.replace("_", " ")


def _choice(key: str) -> str:
    label = _label(key)
    return label[:1].upper() + label[1:]


def _buttons() -> Node:
    save = html.Button("Save", id="limits-save", className="btn btn-sm btn-primary")
    look = "btn btn-sm btn-outline-secondary"
    attempt = html.Button("Try on past data", id="limits-try", className=look)
    reset = html.Button("Reset to the defaults", id="limits-reset", className=look)
    return html.Div([save, attempt, reset], className="buttons")


def register(app: dash.Dash) -> None:
    @callback(
        app,
        Role.ADMIN,
        Output("limits-save", "disabled"),
        Input("limits-save", "n_clicks"),
        Input("limits-reset", "n_clicks"),
        Input("limits-try", "n_clicks"),
        State({"setting": ALL}, "id"),
        State({"setting": ALL}, "value"),
        State("limits-of", "data"),
        State("url", "search"),
    )
    def press(*inputs: Any) -> bool:
        ids, typed, (fleet, key, revision), search = inputs[3:]
        ctx = context(search, "/settings")
        section = settings.sections()[key]
        stored, latest = workspace().saved_settings(fleet, section)
        if latest != revision:
            raise ConflictError("Someone has changed these settings meanwhile. Reload the page.")
        flat = settings.flattened(stored)
        given = {name["setting"]: value for name, value in zip(ids, typed, strict=True)}
        # A select gives text, also where its choices are numbers.
        values = [
            {str(choice): choice for choice in setting.choices}.get(given[at], given[at])
            for at, setting in enumerate(flat)
        ]
        if dash.ctx.triggered_id == "limits-try":
            tried = settings.checked(section, settings.nested(flat, values))
            if changes := trying.encoded(stored, tried):
                go_to(ctx.href(**{trying.PARAMETER: changes}))
            else:
                notify("These are the saved values. Change one to try it.")
            return False
        resetting = dash.ctx.triggered_id == "limits-reset"
        body = {} if resetting else settings.nested(flat, values)
        workspace().save_settings(fleet, section, body, who=actor().name, revision=revision)
        notify(
            "The defaults are back." if resetting else "Saved. The verdicts now use these values."
        )
        if trying.PARAMETER in ctx.params:
            go_to(ctx.href(**{trying.PARAMETER: None}))
        else:
            refresh()
        return False
