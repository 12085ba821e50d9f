"""One transformer: the page that an engineer sends to a manager."""

from dataclasses import replace

import dash
import dash_bootstrap_components as dbc
from dash import Input, Output, State, dcc, html

from analytics.errors import UserError
from analytics.fleet.access import Role
from analytics.fleet.core import now, wording
from analytics.fleet.evidence import Verdict
from analytics.fleet.intake import editing
from analytics.fleet.verdict import Dossier, Finding, Held, verdict_history
from analytics.frames import named_rows
from components import blocks, controls
from components.callbacks import callback, notify, refresh
from components.context import Context, actor, context
from components.figures.catalogue import named_chart
from components.figures.timeline import timeline_chart
from components.graph import graph
from components.measures import SILENT, measures_card
from components.page import Node, Page
from components.progress import pending_evidence, work_progress
from components.report import downloads
from components.tables import table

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
    findings = dossier.findings()
    evidence = dossier.evidence()
    abnormal = [held for held in evidence if held.level >= Verdict.WATCH]
    abnormal.sort(key=lambda held: -held.level)
    return [
        _verdict(ctx, dossier, findings),
        pending_evidence(ctx),
        blocks.card("What the findings point at", *map(_finding, findings)) if findings else None,
        *_cards(ctx, dossier, abnormal),
        _measures(ctx, dossier),
        _nameplate(ctx, dossier),
        *_cards(ctx, dossier, [held for held in evidence if held.level < Verdict.WATCH]),
        _oil_tests(dossier),
        *_timeline(ctx, dossier),
        _notes(ctx, dossier),
    ]


def _timeline(ctx: Context, dossier: Dossier) -> list[Node]:
    """Asked for after the cards, so that its background work does not slow them."""
    history = verdict_history(ctx.view, dossier.unit)
    return [
        graph(ctx, timeline_chart(dossier, history.result or [])),
        work_progress(history, "Working out the past verdicts"),
    ]


def _verdict(ctx: Context, dossier: Dossier, findings: list[Finding]) -> Node:
    """With the deciding finding only: the card below lists them all."""
    row = dossier.row
    flags = ["Provisional"] * bool(row["provisional"]) + ["Retired"] * bool(row["retired"])
    flags += [SILENT] * bool(row["silent"])
    flags += [f"Overdue: {row['overdue']}"] * bool(row["overdue"])
    head = [
        html.H2(dossier.unit),
        html.Span(dossier.name_on_site, className="also-called") if dossier.name_on_site else None,
        blocks.badge(row["level"]),
        *(html.Span(flag, className="flag") for flag in flags),
        downloads.buttons(ctx, dossier.unit),
    ]
    lead = f"{findings[0].reason}." if findings and not row["silent"] else row["reasons"]
    level = Verdict.NO_DATA if row["silent"] else row["level"]
    return html.Section(
        [
            html.Div(head, className="unit-head"),
            html.P(lead, className="lead-line"),
            blocks.facts(
                dossier.next_steps()
                | {"The test that would tell the most": dossier.most_telling_test()}
            ),
        ],
        className=f"panel finding {blocks.tone(level)}",
    )


def _finding(finding: Finding) -> Node:
    lists = {
        label: html.Ul([html.Li(item) for item in items.split("; ")])
        for label, items in finding.pointers().items()
    }
    return html.Div(
        [
            html.P([blocks.badge(finding.level), f" {finding.reason}."]),
            blocks.facts(lists),
        ],
        className="pointer",
    )


def _measures(ctx: Context, dossier: Dossier) -> Node:
    def href(key: str) -> str:
        path, tab = _MEASURE_PAGES[key]
        return ctx.href(path, transformer=dossier.unit, tab=tab)

    return measures_card((measure, href(key)) for key, measure in dossier.measures().items())


def _oil_tests(dossier: Dossier) -> Node:
    rows, top_oil = dossier.oil_tests(), dossier.top_oil()
    if rows.empty and not top_oil:
        return None
    return blocks.card(
        "Latest oil tests" if len(rows) else "Oil temperature",
        table(rows, label="Latest oil tests") if len(rows) else None,
        html.P(top_oil) if top_oil else None,
    )


def _nameplate(ctx: Context, dossier: Dossier) -> Node:
    plate = dossier.nameplate()
    edit = ctx.href("/data", tab="register", transformer=dossier.unit)
    lacking = [source.label.lower() for source in dossier.lacking()]
    return blocks.card(
        "Nameplate",
        blocks.facts(plate) if plate else None,
        blocks.note(
            [
                "" if plate else "Nothing is registered yet. ",
                f"No evidence on {wording.listing(lacking)}. " if lacking else "",
                dcc.Link("Edit the register", href=edit) if ctx.actor.may(Role.ENGINEER) else "",
            ]
        ),
    )


def _cards(ctx: Context, dossier: Dossier, evidence: list[Held]) -> list[Node]:
    """Those that need the whole width, then the others two abreast."""
    wide: list[Node] = []
    narrow: list[Node] = []
    for held in evidence:
        cards = wide if held.source.wide or held.source.results else narrow
        cards.append(_evidence(ctx, dossier, held))
    return [*wide, blocks.columns(*narrow) if narrow else None]


def _evidence(ctx: Context, dossier: Dossier, held: Held) -> Node:
    source, unit = held.source, dossier.unit
    state = blocks.badge(held.level) if held.judged else None
    age = f"{wording.day(held.date)}, {wording.ago(held.date, ctx.view.as_of)}. "
    href = ctx.href(source.page, transformer=unit, tab=source.tab)
    link = dcc.Link(f"Open {source.label.lower()}", href=href) if source.page != PAGE.path else ""
    aside = "Not part of the verdict. " if source.caveat and not held.judged else ""
    lines = [
        html.P([state, f" {held.summary}."]),
        blocks.note([aside, "" if age.startswith(wording.MISSING) else age, link]),
    ]
    if len(results := dossier.results(source)):
        lines.append(table(results, label=f"Latest results: {source.label.lower()}"))
    chart = named_chart(source.plot, ctx.view, unit)
    if chart is None:
        return blocks.card(source.label, *lines)
    return graph(ctx, replace(chart, height=min(chart.height, 400)), *lines)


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
