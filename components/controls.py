"""Controls whose value lives in the URL. Changing one draws the page again; no callback is needed.

Each takes the parameter's key, a label and the value now in force, as `Context` read it.
"""

from collections.abc import Mapping
from typing import Any

import dash_bootstrap_components as dbc
import pandas as pd
from dash import dcc, html

from analytics.fleet.core import number
from components.attributes import aria
from components.page import Node

# Stands for "", which dbc.Select takes for its hidden placeholder. navigation.js knows it too.
_UNSET = "∅"

SCALES = {"linear": "Linear", "log": "Log"}


def toolbar(*controls: Node) -> Node:
    return html.Div(list(controls), className="toolbar")


def field(label: str, control: Node, hint: str = "") -> Node:
    """Any control under its label; also for forms that have their own callbacks."""
    below = html.Span(hint, className="hint") if hint else None
    return html.Label(
        [html.Span(label, className="field-label"), control, below], className="field"
    )


def select(key: str, label: str, options: Mapping[str, str], value: str) -> Node:
    """`options` maps values to labels. The value "" takes the parameter out of the URL."""
    return field(label, dbc.Select(_options(options), value or _UNSET, id=_id(key), size="sm"))


def segments(key: str, label: str, options: Mapping[str, str], value: str) -> Node:
    """Two to five short choices side by side."""
    buttons = dbc.RadioItems(
        _options(options),
        value or _UNSET,
        id=_id(key),
        className="segments",
        inputClassName="btn-check",
        labelClassName="segment",
        labelCheckedClassName="active",
    )
    return _group(label, buttons)


def scale(value: str) -> Node:
    """Read it with `ctx.choice("scale", SCALES)`."""
    return segments("scale", "Scale", SCALES, value)


def switch(key: str, label: str, value: bool) -> Node:
    """Off by default; read it with `ctx.flag`."""
    return dbc.Switch(id=_id(key), label=label, value=value, className="field switch")


def slider(
    key: str, label: str, value: float, low: float, high: float, step: float = 1, *, unit: str = ""
) -> Node:
    """assets/slider.js gives the handle its label."""
    control = dcc.Slider(
        low, high, step, value=value, id=_id(key), marks=None, allow_direct_input=False
    )
    return _group(f"{label}: {number(value)} {unit}".strip(), control, "slider")


def number_box(key: str, label: str, value: float | None, low: float = 0, high: Any = None) -> Node:
    return _box(key, label, value, type="number", min=low, max=high, step="any")


def text_box(key: str, label: str, value: str, placeholder: str = "") -> Node:
    return _box(key, label, value, type="search", placeholder=placeholder)


def date_box(key: str, label: str, value: pd.Timestamp | None) -> Node:
    return _box(key, label, "" if value is None else f"{value:%Y-%m-%d}", type="date")


def _box(key: str, label: str, value: Any, **options: Any) -> Node:
    return field(label, dbc.Input(id=_id(key), value=value, debounce=True, size="sm", **options))


def _group(label: str, control: Node, look: str = "") -> Node:
    return html.Div(
        [html.Span(label, className="field-label"), control],
        className=f"field {look}",
        role="group",
        **aria(label=label),
    )


def _id(key: str) -> dict[str, str]:
    return {"url": key}


def _options(options: Mapping[str, str]) -> list[dict[str, str]]:
    return [{"value": value or _UNSET, "label": label} for value, label in options.items()]
