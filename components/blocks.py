"""The parts of a page: its finding, cards, figures in numbers, notes and empty views."""

from collections.abc import Mapping, Sequence

from dash import dcc, html

from analytics.fleet.evidence import Verdict
from components.attributes import aria
from components.context import Context, url
from components.figures.style import VERDICT_SIGNS
from components.page import Node

NETWORK_TEMPLATE = "/download/network-template.xlsx"


def tone(level: int | None) -> str:
    """The CSS class that colours something by verdict."""
    return "" if level is None else "is-" + Verdict(level).name.lower().replace("_", "-")


def badge(level: int, text: str | None = None) -> Node:
    """A state as shape, word and colour. The word is the verdict's unless one is given."""
    verdict = Verdict(level)
    sign = html.Span(VERDICT_SIGNS[verdict], className="sign", **aria(hidden="true"))
    return html.Span([sign, text or verdict.label], className=f"state {tone(level)}")


def silent_badge() -> Node:
    """With the cross that the Fleet page's picture gives such a unit."""
    sign = html.Span("×", className="sign", **aria(hidden="true"))
    return html.Span([sign, "Long silent"], className=f"state {tone(Verdict.NO_DATA)}")


def finding(sentence: Node, level: int | None = None, detail: Node = None) -> Node:
    """The one sentence that a page opens with, and at most a line under it."""
    lines = [html.P(sentence, className="lead-line")]
    if detail:
        lines.append(html.P(detail, className="detail-line"))
    return html.Div(lines, className=f"finding {tone(level)}")


def card(title: str | None, *children: Node) -> Node:
    heading = html.H2(title) if title else None
    return html.Section([heading, *children], className="panel")


def columns(*children: Node, split: str = "even") -> Node:
    """Side by side where there is room. `split`: "even", "wide-left", "wide-right" or "thirds"."""
    return html.Div([child for child in children if child is not None], className=f"cols {split}")


def stack(*children: Node) -> Node:
    return html.Div(list(children), className="stack")


def facts(values: Mapping[str, Node]) -> Node:
    """Labelled values in a row."""
    items = [html.Div([html.Dt(label), html.Dd(value)]) for label, value in values.items()]
    return html.Dl(items, className="facts")


def note(text: Node, *, caution: bool = False) -> Node:
    """A remark in small print, or a caution: thin evidence, an assumption, a fallback."""
    return html.P(text, className="caution" if caution else "note")


def how_to_read(*paragraphs: str, source: str) -> Node:
    return html.Details(
        [
            html.Summary("How to read this"),
            *(html.P(text) for text in paragraphs),
            html.P(f"Source: {source}", className="note"),
        ],
        className="how",
    )


def download(label: str, href: str) -> Node:
    """A button for a route that answers with a file."""
    return html.A(label, href=href, download="", className="btn btn-sm btn-outline-secondary")


def template(name: str) -> Node:
    """A button for the empty workbook of a table, or of a "network"."""
    path = NETWORK_TEMPLATE if name == "network" else f"/download/template/{name}.xlsx"
    return download(f"Template: {name.replace('_', ' ')}", url(path))


def empty(ctx: Context, headline: str, needs: str, templates: Sequence[str] = ()) -> Node:
    """In place of a view that lacks its data. `templates` are names for `template`."""
    buttons = [
        dcc.Link("Import data", href=ctx.href("/data"), className="btn btn-sm btn-primary"),
        *map(template, templates),
    ]
    return html.Section(
        [html.H2(headline), html.P(needs), html.Div(buttons, className="buttons")],
        className="panel empty",
    )
