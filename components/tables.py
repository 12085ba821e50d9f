"""Tables: a short one shown whole, and a long one sorted and paged on the server."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import pandas as pd
from dash import dcc, html

from analytics import frames
from analytics.fleet.core import wording
from components.attributes import aria
from components.blocks import badge
from components.context import Context
from components.page import Node

Row = frames.Row


@dataclass(frozen=True)
class Col:
    """`show` turns the value into a cell, `cell` the whole row; else its type decides."""

    key: str
    title: str
    show: Callable[[Any], Node] | None = None
    cell: Callable[[Row], Node] | None = None
    sort_by: str | None = None
    wide: bool = False
    """Running text: it wraps, and takes the room that is left."""
    minor: bool = False
    """Left out on a narrow screen, so that the other columns fit."""
    look: str = ""
    """A CSS class for its cells."""


def unit_col(ctx: Context, path: str | None = None) -> Col:
    """The name as a link to the unit's page, or to a route. A click on the row follows it."""

    def link(unit: str) -> Node:
        href = ctx.unit_href(unit) if path is None else ctx.href(path, transformer=unit)
        return dcc.Link(unit, href=href, className="row-link")

    return Col("transformer", "Transformer", show=link)


def choosing_col(ctx: Context) -> Col:
    """The name as a link that shows the unit on this tab."""

    def link(unit: str) -> Node:
        return dcc.Link(unit, href=ctx.href(None, transformer=unit), className="row-link")

    return Col("transformer", "Transformer", show=link)


def table(rows: pd.DataFrame, cols: Sequence[Col] | None = None, *, label: str = "Table") -> Node:
    """All rows. An index with a name counts as a column; with no `cols`, every column is shown."""
    rows = _flat(rows)
    cols = cols or [Col(name, str(name)) for name in rows.columns]
    heads = [html.Th(col.title, className=_look(rows, col), scope="col") for col in cols]
    return _table(rows, cols, heads, label)


def paged_table(
    ctx: Context,
    rows: pd.DataFrame,
    cols: Sequence[Col],
    *,
    label: str = "Table",
    key: str = "",
    size: int = 25,
    below: Callable[[Row], Node] | None = None,
) -> Node:
    """One page of rows. Order and page are the URL's `<key>sort` and `<key>page`.

    What `below` gives for a row stands under it, across the table.
    """
    rows = _flat(rows)
    sort_key, page_key = f"{key}sort", f"{key}page"
    order = ctx.params.get(sort_key, "")
    pages = max(1, math.ceil(len(rows) / size))
    page = int(ctx.number(page_key, 1, 1, pages))
    shown = slice((page - 1) * size, page * size)
    if by := next((c.sort_by or c.key for c in cols if c.key == order.removeprefix("-")), None):
        ordered = rows[by].sort_values(ascending=order[0] != "-", kind="stable", key=_caseless)
        visible = rows.loc[ordered.index[shown]]
    else:
        visible = rows.iloc[shown]

    def head(col: Col) -> Node:
        if (col.sort_by or col.key) not in rows:
            return html.Th(col.title, className=_look(rows, col), scope="col")
        state = {col.key: "ascending", f"-{col.key}": "descending"}.get(order, "none")
        then = f"-{col.key}" if state == "ascending" else col.key
        link = dcc.Link(col.title, href=ctx.href(None, **{sort_key: then, page_key: None}))
        return html.Th(link, className=_look(rows, col), scope="col", **aria(sort=state))

    def step(text: str, target: int) -> Node:
        if not 1 <= target <= pages:
            return None
        href = ctx.href(None, **{page_key: target})
        return dcc.Link(text, href=href, className="btn btn-sm btn-outline-secondary")

    where = f"{shown.start + 1:,}–{shown.start + len(visible):,} of {len(rows):,}"
    pager = html.Div(
        [html.Span(where, className="note"), step("Previous", page - 1), step("Next", page + 1)],
        className="pager",
    )
    body = _table(visible, cols, [head(col) for col in cols], label, below)
    return html.Div([body, pager if pages > 1 else None])


def plain_cell(value: Any) -> Any:
    if isinstance(value, bool):
        return "Yes" if value else "No"
    if isinstance(value, int | float):
        return wording.number(value)
    if isinstance(value, pd.Timestamp):
        return wording.moment(value)
    return wording.MISSING if value is None or value is pd.NaT or value is pd.NA else value


def _table(
    rows: pd.DataFrame,
    cols: Sequence[Col],
    heads: list[Node],
    label: str,
    below: Callable[[Row], Node] | None = None,
) -> Node:
    looks = [_look(rows, col) for col in cols]
    names = list(rows.columns)
    body = []
    for values in rows.to_numpy(dtype=object).tolist():
        row = dict(zip(names, values, strict=True))
        cells = (
            col.cell(row) if col.cell else (col.show or plain_cell)(row[col.key]) for col in cols
        )
        body.append(
            html.Tr([html.Td(c, className=look) for c, look in zip(cells, looks, strict=True)])
        )
        if below and (more := below(row)) is not None:
            body.append(html.Tr(html.Td(more, colSpan=len(cols)), className="below"))
    return html.Div(
        html.Table([html.Thead(html.Tr(heads)), html.Tbody(body)], className="data"),
        className="table-scroll",
        tabIndex="0",
        role="group",
        **aria(label=label),
    )


def _flat(rows: pd.DataFrame) -> pd.DataFrame:
    return rows.reset_index(drop=rows.index.name is None or rows.index.name in rows)


def _look(rows: pd.DataFrame, col: Col) -> str:
    return (_alignment(rows, col) + " minor" * col.minor + f" {col.look}").strip()


def _alignment(rows: pd.DataFrame, col: Col) -> str:
    if col.wide:
        return "wide"
    if col.show is badge:
        return ""
    kind = rows[col.key].dtype.kind if col.key in rows else "O"
    return {"f": "num", "i": "num", "M": "date"}.get(kind, "")


def _caseless(values: pd.Series) -> pd.Series:
    return values.str.casefold() if values.dtype == "str" else values
