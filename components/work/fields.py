"""The fields and buttons of a form. A button sends the fields that share its `form`."""

import json
from collections.abc import Iterable, Mapping
from typing import Any

import dash_bootstrap_components as dbc
import pandas as pd
from dash import html

from analytics.fleet import work
from components import controls
from components.attributes import aria, data_attributes
from components.context import Context
from components.page import Node

PLAIN = "btn btn-sm btn-outline-secondary"
MAIN = "btn btn-sm btn-primary"


def token(text: str) -> str:
    """A name as part of an id, which cannot hold every character."""
    return text.encode().hex()


def from_token(text: str) -> str:
    return bytes.fromhex(text).decode()


def button(
    label: str, do: str, form: str, look: str = PLAIN, revision: int = 0, about: str = ""
) -> Node:
    more = aria(label=f"{label}: {about}") if about else {}
    identity = {"work": do, "form": form, "revision": int(revision)}
    return html.Button(label, id=identity, className=look, **more)


def text(form: str, name: str, label: str, value: Any = "", **options: Any) -> Node:
    value = "" if pd.isna(value) else value
    box = _input(form, name, value, maxLength=work.LONGEST_TEXT, **options)
    return html.Div(controls.field(label, box), className="grows")


def day(form: str, name: str, label: str, value: pd.Timestamp | None) -> Node:
    shown = "" if value is None else f"{value:%Y-%m-%d}"
    return controls.field(label, _input(form, name, shown, type="date"))


def name(form: str, key: str, label: str, value: str, known: Iterable[str]) -> Node:
    """Any name, with the known ones on offer. assets/work.js lists them when they are needed."""
    offers = f"offers-{form}-{key}"
    box = _input(form, key, value, list=offers, maxLength=work.LONGEST_NAME, autoComplete="off")
    options = html.Datalist(id=offers, **data_attributes(offers=json.dumps(list(known))))
    return html.Div([controls.field(label, box), options])


def owner(ctx: Context, form: str, value: str | None = None) -> Node:
    return name(form, "owner", "Owner", value or ctx.actor.name, work.known_owners(ctx.view))


def choice(form: str, name: str, label: str, options: Mapping[str, str]) -> Node:
    listed = [{"value": value, "label": words} for value, words in options.items()]
    box = dbc.Select(listed, next(iter(options)), id=_id(form, name), size="sm")
    return controls.field(label, box)


def row(*parts: Node) -> Node:
    """Enter in one of its fields presses its first button (assets/work.js)."""
    return html.Div(list(parts), className="work-form")


def folded(label: str, *content: Node) -> Node:
    return html.Details([html.Summary(label, className=PLAIN), *content], className="work-fold")


def _input(form: str, name: str, value: str, **options: Any) -> Node:
    return dbc.Input(id=_id(form, name), value=value, size="sm", **options)


def _id(form: str, name: str) -> dict[str, str]:
    return {"work-field": name, "form": form}
