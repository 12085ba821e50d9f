"""The Sampling list tab, its printed sheet and its files for the laboratory."""

import dash
import flask
import pandas as pd
from dash import html

from analytics.errors import UserError
from analytics.fleet import work
from analytics.fleet.access import Role
from analytics.fleet.core import name_on_site, wording
from analytics.fleet.evidence import Verdict
from analytics.frames import row_dicts
from components import blocks, controls
from components.callbacks import route
from components.context import Context, context, url
from components.figures.sampling import sampling_chart
from components.graph import graph
from components.page import Node
from components.tables import Col, Row, paged_table, unit_col
from components.work import fields, flag
from pages.data.exports import attachment
from pages.work.columns import site_col

_FILE = "/download/sampling-list"
_SHEET = "/print/sampling-list"
_NO_SITE = "No site given"
_PLACES = ("region", "site", "test")
_KEYS = ("within", "verdict", *_PLACES)
_LOWEST = {
    "watch": (Verdict.WATCH, "Watch or worse"),
    "investigate": (Verdict.INVESTIGATE, "Investigate or worse"),
}
_MARKS = {"simulated": " (simulated data)", "published": " (published case)"}

# A page of its own, since the dashboard holds only one page of a long list at a time.
_SHEET_PAGE = """<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8"><title>Sampling list · {{ fleet }}</title>
<link rel="icon" href="data:,"><link rel="stylesheet" href="{{ assets }}/work.css">
<script defer src="{{ assets }}/work.js"></script>
</head><body class="sampling-sheet"><main>
<h1>Sampling list: {{ fleet }}</h1><p>{{ sentence }} As of {{ today }}.</p>
<table><thead><tr>
{% for head in ("Transformer", "Test", "Due", "Reason", "Taken on, by") %}
<th scope="col">{{ head }}</th>{% endfor %}</tr></thead>
{% for site, rows in sites %}<tbody>
{% if has_sites %}<tr class="site"><th colspan="5" scope="rowgroup">{{ site }}</th></tr>{% endif %}
{% for row in rows %}<tr>{% for cell in row %}<td>{{ cell }}</td>{% endfor %}<td></td></tr>
{% endfor %}</tbody>{% endfor %}</table></main></body></html>"""


def render(ctx: Context) -> Node:
    if ctx.view.units.empty:
        return blocks.empty(ctx, "No transformers yet", "Import a laboratory file.", ["oil"])
    rows, sentence, filters = _chosen(ctx)
    kept = {key: ctx.params.get(key) for key in _KEYS} | {"transformer": None}
    buttons = [
        html.A("Print", href=ctx.href(_SHEET, **kept), target="_blank", className=fields.MAIN),
        blocks.download("Excel", ctx.href(f"{_FILE}.xlsx", **kept)),
        blocks.download("CSV", ctx.href(f"{_FILE}.csv", **kept)),
    ]
    cols = [
        *site_col(rows, minor=False),
        unit_col(ctx),
        Col("level", "Verdict", cell=_verdict),
        Col("test", "Test", show=lambda test: html.Span(test, className="text-nowrap")),
        Col("due", "Due", cell=_due),
        Col("reason", "Reason", wide=True),
    ]
    listed = len(rows) > 0
    return [
        blocks.finding(sentence),
        controls.toolbar(*filters, html.Div(buttons, className="buttons") if listed else None),
        graph(ctx, sampling_chart(rows, ctx.view.as_of, _days(ctx))) if listed else None,
        blocks.card(None, paged_table(ctx, rows, cols, label="Sampling list")) if listed else None,
    ]


def register(app: dash.Dash) -> None:
    @route(app, f"{_FILE}.<form>", Role.VIEWER)
    def sampling_file(form: str) -> flask.Response:
        if form not in ("csv", "xlsx"):
            raise UserError("The sampling list comes as .csv or .xlsx.")
        ctx = _asked()
        name = f"sampling-list-{ctx.view.name}-{ctx.view.as_of:%Y-%m-%d}.{form}"
        return attachment(work.laboratory_file(_chosen(ctx)[0], form), name)

    @route(app, _SHEET, Role.VIEWER)
    def sampling_sheet() -> str:
        ctx = _asked()
        rows, sentence, _ = _chosen(ctx)
        by_site = rows.groupby(rows["site"].fillna(_NO_SITE), sort=False)
        return flask.render_template_string(
            _SHEET_PAGE,
            fleet=ctx.view.name + _MARKS.get(ctx.view.kind, ""),
            sentence=sentence,
            today=wording.day(ctx.view.as_of),
            assets=url("/assets"),
            sites=[(site, map(_printed, row_dicts(part))) for site, part in by_site],
            has_sites=rows["site"].notna().any(),
        )


def _asked() -> Context:
    ctx = context(flask.request.query_string.decode(errors="replace"))
    if ctx.notices:
        raise UserError(ctx.notices[0])
    return ctx


def _days(ctx: Context) -> int:
    return int(ctx.number("within", work.USUAL_DAYS, 0, work.MOST_DAYS))


def _chosen(ctx: Context) -> tuple[pd.DataFrame, str, list[Node]]:
    """The rows that the address asks for, a sentence that says what they are, and the filters."""
    days = _days(ctx)
    rows = work.sampling_list(ctx.view, days)
    filters = [controls.number_box("within", "Due within, days", days, 0, work.MOST_DAYS)]
    only = []
    for key in _PLACES:
        asked = ctx.params.get(key, "")
        names = sorted({*rows[key].dropna(), asked} - {""}, key=str.casefold)
        if len(names) > 1 or asked:
            options = {"": f"Every {key}"} | {name: name for name in names}
            filters.append(controls.select(key, key.capitalize(), options, asked))
        if asked:
            rows = rows[rows[key] == asked]
            only.append(asked)
    lowest = ctx.choice("verdict", _LOWEST, "")
    verdicts = {"": "Every verdict"} | {key: label for key, (_, label) in _LOWEST.items()}
    filters.append(controls.select("verdict", "Verdict", verdicts, lowest))
    if lowest:
        rows = rows[rows["level"] >= _LOWEST[lowest][0]]
        only.append(verdicts[lowest])
    until = wording.day(ctx.view.as_of + pd.Timedelta(days=days))
    scope = f" ({', '.join(only)})" * bool(only)
    if rows.empty:
        return rows, f"Nothing is due by {until}{scope}.", filters
    sites, late = rows["site"].nunique(), int(rows["overdue"].sum())
    sentence = (
        f"{wording.count(len(rows), 'test')} due by {until}{scope}, on "
        + wording.count(rows["transformer"].nunique(), "unit")
        + f" at {sites:,} sites" * (sites > 1)
        + f"; {late:,} overdue" * bool(late)
    )
    return rows, f"{sentence}.", filters


def _verdict(row: Row) -> Node:
    return blocks.silent_badge() if row["silent"] else blocks.badge(row["level"])


def _due(row: Row) -> Node:
    return [wording.day(row["due"]), " ", flag("Overdue") if row["overdue"] else None]


def _printed(row: Row) -> tuple[str, ...]:
    names = [row["transformer"], name_on_site(row["transformer"], row["local_name"])]
    due = wording.day(row["due"]) + ", overdue" * row["overdue"]
    return " · ".join(filter(None, names)), row["test"], due, row["reason"]
