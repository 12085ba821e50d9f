"""One transformer: the page that an engineer sends to a manager."""

import dash
import dash_bootstrap_components as dbc
import pandas as pd
from dash import Input, Output, State, dcc, html

from analytics.errors import UserError
from analytics.fleet.access import Role
from analytics.fleet.core import now, wording
from analytics.fleet.evidence import Verdict
from analytics.fleet.intake import editing
from analytics.fleet.verdict import Dossier, Finding, verdict_history
from analytics.frames import named_rows
from components import blocks, controls
from components.callbacks import callback, notify, refresh
from components.context import Context, actor, context
from components.figures.timeline import timeline_chart
from components.graph import graph
from components.measures import measure_tiles
from components.page import Node, Page
from components.progress import pending_evidence, work_progress
from components.report import downloads
from components.work import unit_controls
from pages.transformer.evidence import drawing_and_plot, evidence_list, level_badge
from pages.transformer.results import results

_MEASURE_PAGES = {
    "oil": ("/health", None),
    "age": ("/reliability", "life"),
    "failure": ("/reliability", "failure"),
}


def render(ctx: Context) -> Node:
    unit = ctx.or_worst(ctx.view.units)
    if unit is None:
        needs = "Import test results or a register, and each unit gets its page."
        return blocks.empty(ctx, "No transformers in this fleet", needs, ["oil", "transformers"])
    dossier = Dossier(ctx.view, unit)
    pictures, shown = drawing_and_plot(ctx, dossier)
    return [
        _verdict(ctx, dossier),
        pending_evidence(ctx),
        pictures,
        *results(dossier, shown),
        _causes(dossier),
        evidence_list(ctx, dossier),
        _notes(ctx, dossier),
        _measures(ctx, dossier),
        _nameplate(ctx, dossier),
        _timeline(ctx, dossier),
    ]


def _folded(title: str, *children: Node, is_open: bool = False) -> Node:
    content = html.Div(list(children), className="stack")
    return html.Details([html.Summary(title), content], open=is_open, className="unit-fold")


def _timeline(ctx: Context, dossier: Dossier) -> Node:
    """Worked out only when opened: it assesses the unit again on each day of its past."""
    is_open = ctx.params.get("tab") == "timeline"
    href = ctx.href(None, tab="overview" if is_open else "timeline")
    link = dcc.Link(
        "Timeline and past verdicts", href=href, className="tab-link" + " active" * is_open
    )
    inside = []
    if is_open:
        history = verdict_history(ctx.view, dossier.unit)
        chart = graph(ctx, timeline_chart(dossier, history.result or []))
        inside = [
            blocks.note("Nothing is on record yet.") if chart is None else chart,
            work_progress(history, "Working out the past verdicts"),
        ]
    return html.Section([html.Div(link, className="more"), *inside], className="stack")


def _verdict(ctx: Context, dossier: Dossier) -> Node:
    row = dossier.row
    flags = ["Provisional"] * bool(row["provisional"]) + ["Retired"] * bool(row["retired"])
    flags += [f"Overdue: {row['overdue']}"] * bool(row["overdue"])
    state = blocks.badge(row["level"])
    if row["silent"]:
        state, flags = blocks.silent_badge(), [f"Then: {row['verdict']}", *flags]
    known_as = [dossier.name_on_site, row["site"]]
    for key, words in {"mva": "{:g} MVA", "kv": "{:g} kV", "year": "built {:.0f}"}.items():
        known_as.append(words.format(row[key]) if pd.notna(row[key]) else "")
    head = [
        html.H2(dossier.unit),
        state,
        html.Span(
            " · ".join(name for name in known_as if isinstance(name, str) and name),
            className="also-called",
        ),
        *(html.Span(flag, className="flag") for flag in flags),
        downloads.buttons(ctx, dossier.unit),
    ]
    findings = [] if row["silent"] else dossier.findings()
    lead = f"{findings[0].reason}." if findings else row["reasons"]
    level = Verdict.NO_DATA if row["silent"] else row["level"]
    return html.Section(
        [
            html.Div(head, className="unit-head"),
            html.P(lead, className="lead-line"),
            *(html.P([blocks.badge(other.level), f" {other.reason}."]) for other in findings[1:]),
            blocks.facts(dossier.next_steps()),
            unit_controls(ctx, dossier.unit),
        ],
        className=f"panel finding unit-verdict {blocks.tone(level)}",
    )


def _causes(dossier: Dossier) -> Node:
    findings, silent = dossier.findings(), bool(dossier.row["silent"])
    if not findings:
        return None
    return _folded(
        "What the findings point at",
        *(_finding(finding, silent) for finding in findings),
        is_open=bool(dossier.row["level"] >= Verdict.INVESTIGATE) and not silent,
    )


def _finding(finding: Finding, silent: bool) -> Node:
    lists = {
        label: html.Ul([html.Li(item) for item in items.split("; ")])
        for label, items in finding.pointers().items()
    }
    said = [level_badge(finding.level, silent), f" {finding.reason}. "]
    said += [] if silent else [html.B(f"{finding.action}.")]
    return html.Div([html.P(said), blocks.facts(lists)], className="pointer")


def _measures(ctx: Context, dossier: Dossier) -> Node:
    def href(key: str) -> str:
        path, tab = _MEASURE_PAGES[key]
        return ctx.href(path, transformer=dossier.unit, tab=tab)

    tiles = measure_tiles((measure, href(key)) for key, measure in dossier.measures().items())
    return None if tiles is None else _folded("Other measures, none of them a verdict", tiles)


def _nameplate(ctx: Context, dossier: Dossier) -> Node:
    plate = dossier.nameplate()
    edit = ctx.href("/data", tab="register", transformer=dossier.unit)
    return _folded(
        "Nameplate",
        blocks.facts(plate) if plate else None,
        blocks.note(
            [
                "" if plate else "Nothing is registered yet. ",
                dcc.Link("Edit the register", href=edit) if ctx.actor.may(Role.ENGINEER) else "",
            ]
        ),
    )


def _notes(ctx: Context, dossier: Dossier) -> Node:
    notes = [
        html.P(
            [html.Span(wording.day(note.date), className="note"), html.Br(), note.text],
            className="user-note",
        )
        for note in named_rows(dossier.notes())
    ]
    if not ctx.actor.may(Role.ENGINEER):
        return blocks.card("Notes", *notes or [blocks.note("No notes.")])
    return blocks.card(
        "Notes",
        *notes,
        dcc.Store(id="note-unit", data=dossier.unit),
        controls.field(
            "New note (it also goes into reports)",
            dbc.Textarea(
                id="note-text", rows=2, persistence=dossier.unit, persistence_type="memory"
            ),
        ),
        html.Button("Add note", id="note-add", className="btn btn-sm btn-outline-secondary"),
    )


def register(app: dash.Dash) -> None:
    @callback(
        app,
        Role.ENGINEER,
        Output("note-text", "value"),
        Input("note-add", "n_clicks"),
        State("note-text", "value"),
        State("note-unit", "data"),
    )
    def add_note(_: int, text: str | None, unit: str) -> str:
        if not (text or "").strip():
            raise UserError("Type the note first.")
        values = {
            "transformer": unit,
            "date": f"{now():%Y-%m-%d %H:%M}",
            "kind": "note",
            "text": text,
        }
        editing.add(context(None, unit=unit).view, "events", values, who=actor().name)
        notify("The note is saved.")
        refresh()
        return ""


PAGE = Page("/transformer", "Transformer", render, register)
