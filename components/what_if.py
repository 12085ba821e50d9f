"""Settings tried out in the URL, which an engineer may then save for the fleet."""

from collections.abc import Callable, Iterable
from typing import Any

import dash
from dash import Input, Output, State, dcc, html
from dash.exceptions import PreventUpdate
from pydantic import ValidationError

from analytics.fleet.access import Role
from analytics.fleet.core import S, Section
from components import controls
from components.callbacks import callback, go_to, notify
from components.context import Context, context
from components.page import Node


def tried(ctx: Context, section: type[S]) -> tuple[S, str]:
    """The fleet's settings with the URL's values in their place, and why if those are refused."""
    saved = ctx.view.settings(section)
    changes = {name: ctx.params[name] for name in section.model_fields if name in ctx.params}
    try:
        return section.model_validate(saved.model_dump() | changes), ""
    except ValidationError as error:
        problem = error.errors()[0]
        titles = [f"{section.model_fields[str(name)].title}: " for name in problem["loc"][:1]]
        cause = problem["msg"].removeprefix("Value error, ").rstrip(".")
        return saved, f"{''.join(titles)}{cause}. The fleet's saved values are used instead."


def boxes(ctx: Context, values: Section, *names: str, unit: str = "") -> list[Node]:
    """A number box for each field. A refused value stays in its box, to be corrected."""
    fields = type(values).model_fields
    shown = [ctx.number(name, getattr(values, name), -1e18, 1e18) for name in names]
    return [
        controls.number_box(
            name,
            ", ".join(filter(None, [fields[name].title or name, unit])),
            float(f"{value:.{4 if abs(value) < 1 else 12}g}"),
        )
        for name, value in zip(names, shown, strict=True)
    ]


def buttons(ctx: Context, name: str, keys: Iterable[str]) -> Node:
    """Reset and Save, once any of the parameters `keys` is in the URL."""
    changed = dict.fromkeys(key for key in keys if key in ctx.params)
    if not changed:
        return None
    look = "btn btn-sm btn-outline-secondary"
    reset = dcc.Link("Reset", href=ctx.href(None, **changed), className=look)
    save = html.Button("Save for this fleet", id=f"save-{name}", type="button", className=look)
    return html.Div([reset, save if ctx.actor.may(Role.ENGINEER) else None], className="buttons")


def register_save(
    app: dash.Dash,
    path: str,
    section: type[Section],
    read: Callable[[Context], tuple[dict[str, Any], Iterable[str]]] | None = None,
) -> None:
    """The callback of `buttons(ctx, section.key, …)`.

    `read` gives the fields to save and the parameters that held them, where they differ in name.
    """
    button = f"save-{section.key}"

    def by_name(ctx: Context) -> tuple[dict[str, Any], Iterable[str]]:
        typed = {name: ctx.params[name] for name in section.model_fields if name in ctx.params}
        return typed, typed

    @callback(
        app,
        Role.ENGINEER,
        Output(button, "disabled"),
        Input(button, "n_clicks"),
        State("url", "search"),
    )
    def save(clicks: int | None, search: str | None) -> bool:
        if not clicks:
            raise PreventUpdate
        ctx = context(search, path)
        changes, keys = (read or by_name)(ctx)
        values = ctx.view.settings(section).model_dump() | changes
        ctx.workspace.save_settings(ctx.view.name, section, values, who=ctx.actor.name)
        notify(f"Saved for {ctx.view.name}.")
        go_to(ctx.href(None, **dict.fromkeys(keys)))
        return False
