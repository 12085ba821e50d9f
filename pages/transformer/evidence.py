"""The drawing of the unit, the evidence chosen on it, and the list of all its evidence."""

from dataclasses import replace

from dash import dcc, html

from analytics.fleet.access import Role
from analytics.fleet.core import wording
from analytics.fleet.evidence import Verdict
from analytics.fleet.verdict import Dossier, Held, PartState, part_states
from components import blocks
from components.attributes import aria
from components.context import Context
from components.figures.catalogue import named_chart
from components.figures.unit import described, unit_drawing
from components.figures.unit.outlines import HEIGHT, LABEL_HEIGHT, LABEL_WIDTH, OUTLINES, WIDTH
from components.graph import graph
from components.page import Node

_PLOT_HEIGHT = 366


def drawing_and_plot(ctx: Context, dossier: Dossier) -> tuple[Node, Held | None]:
    """Also the evidence on show: that of the URL's `part` or `evidence`, or else the worst."""
    states = part_states(dossier)
    part = next((state for state in states if state.place == ctx.params.get("part")), None)
    choices = list(part.evidence) if part else _worst_first(dossier)
    asked = (held for held in choices if held.source.kind == ctx.params.get("evidence"))
    kind = next((held.source.kind for held in (*asked, *choices)), None)
    shown = next((held for held in dossier.evidence() if held.source.kind == kind), None)
    beside = _plot(ctx, dossier, shown, part) if shown else _untested(ctx, dossier, part)
    drawing = graph(ctx, unit_drawing(dossier, states), _links(ctx, states, part))
    return html.Div([drawing, beside], className="unit-top"), shown


def evidence_list(ctx: Context, dossier: Dossier) -> Node:
    rows = [
        html.Tr(
            [
                html.Th(
                    dcc.Link(held.source.label, href=_show(ctx, None, held), className="row-link"),
                    scope="row",
                ),
                html.Td(_state(dossier, held) or html.Span("No verdict", className="note")),
                html.Td(f"{held.summary}.", className="wide"),
                html.Td(wording.day(held.date), className="date"),
            ]
        )
        for held in _worst_first(dossier)
    ]
    lacking = wording.listing([source.label.lower() for source in dossier.lacking()])
    return blocks.card(
        "All evidence",
        html.Table(html.Tbody(rows), className="data unit-evidence") if rows else None,
        blocks.note(f"No evidence on {lacking}.") if lacking else None,
        blocks.facts({"The test that would tell the most": dossier.most_telling_test()}),
    )


def _worst_first(dossier: Dossier) -> list[Held]:
    deciding = dossier.row["kind"]
    return sorted(dossier.evidence(), key=lambda held: (-held.level, held.source.kind != deciding))


def _show(ctx: Context, part: PartState | None, held: Held | None = None) -> str:
    return ctx.href(None, part=part and part.place, evidence=held and held.source.kind, tab=None)


def _links(ctx: Context, states: list[PartState], chosen: PartState | None) -> Node:
    """Real links over the drawing, for the keyboard too: on each label, and on the part itself."""
    links = []
    for state in states:
        outline = OUTLINES[state.place]
        x, y = outline.label
        layer = list(OUTLINES).index(state.place)
        areas = [
            html.Span(className="area", style=_at(left - x, top - y, right - left, bottom - top))
            for left, top, right, bottom in outline.areas * state.fitted
        ]
        links.append(
            dcc.Link(
                [html.Span(described(state), className="visually-hidden"), *areas],
                href=_show(ctx, state),
                className="part-link" + " active" * (state is chosen),
                style=_at(x, y, LABEL_WIDTH, LABEL_HEIGHT) | {"zIndex": layer},
            )
        )
    over = {"width": WIDTH, "height": HEIGHT, "marginTop": -HEIGHT}
    return html.Nav(links, className="part-links", style=over, **aria(label="Parts of the unit"))


def _at(left: float, top: float, width: float, height: float) -> dict[str, float]:
    return {"left": left, "top": top, "width": width, "height": height}


def _state(dossier: Dossier, held: Held) -> Node:
    if not held.judged:
        return None if held.source.caveat else blocks.badge(Verdict.NO_DATA, "Too little data")
    return level_badge(held.level, bool(dossier.row["silent"]))


def level_badge(level: int, silent: bool) -> Node:
    """What a long-silent unit's evidence once said has no colour today."""
    if silent:
        return blocks.badge(Verdict.NO_DATA, f"Then: {Verdict(level).label}")
    return blocks.badge(level)


def _plot(ctx: Context, dossier: Dossier, held: Held, part: PartState | None) -> Node:
    source = held.source
    href = ctx.href(source.page, transformer=dossier.unit, tab=source.tab)
    remarks: list[Node] = ["Not part of the verdict. " * bool(source.caveat and not held.judged)]
    if wording.day(held.date) != wording.MISSING:
        remarks.append(f"{wording.day(held.date)}, {wording.ago(held.date, ctx.view.as_of)}. ")
    if source.page != "/transformer":
        remarks.append(dcc.Link(f"Open {_in_sentence(source.label)}", href=href))
    said = [_state(dossier, held), f" {held.summary}. ", html.Span(remarks, className="note")]
    lines = [html.P(said), *(_about_part(ctx, part, held) if part else ())]
    chart = named_chart(source.plot, ctx.view, dossier.unit)
    if chart is None:
        return blocks.card(source.label, *lines)
    layout = {"font": {"size": 11}} | chart.layout
    return graph(ctx, replace(chart, height=_PLOT_HEIGHT, layout=layout), *lines)


def _about_part(ctx: Context, part: PartState, shown: Held | None) -> list[Node]:
    lines = []
    others = [held for held in part.evidence if not shown or held.source is not shown.source]
    if others:
        links = [dcc.Link(held.source.label, href=_show(ctx, part, held)) for held in others]
        lines.append(html.P([f"Also on the {part.name.lower()}:", *links], className="note also"))
    if held := part.suspected_by:
        link = dcc.Link(_in_sentence(held.source.label), href=_show(ctx, None, held))
        lines.append(html.P(["The cause of the finding in ", link, " may lie here."]))
    return lines


def _untested(ctx: Context, dossier: Dossier, part: PartState | None) -> Node:
    if part and not part.fitted:
        edit = ctx.href("/data", tab="register", transformer=dossier.unit)
        words: list[Node] = [
            html.H2(f"{part.name}: none fitted"),
            html.P("The register says it has none."),
        ]
        action = dcc.Link("Edit the register", href=edit)
    else:
        tests = [_in_sentence(source.label) for source in part.sources()] if part else []
        words = [
            html.H2(f"{part.name}: not tested" if part else "No results to judge"),
            html.P(f"Its state would come from {wording.listing(tests)}.") if tests else None,
            *(_about_part(ctx, part, None) if part else ()),
        ]
        add = ctx.href("/data", tab="records", transformer=dossier.unit)
        action = dcc.Link("Add results", href=add, className="btn btn-sm btn-outline-secondary")
    may = ctx.actor.may(Role.ENGINEER)
    return html.Section([*words, html.Div(action) if may else None], className="panel empty")


def _in_sentence(label: str) -> str:
    """Lower case, but for an acronym."""
    return label if label[:2].isupper() else label[0].lower() + label[1:]
