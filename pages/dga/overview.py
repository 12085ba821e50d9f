"""The triangle beside the trends, then the conclusion and the status."""

from dataclasses import replace

from dash import dcc, html

from analytics.fleet.core import day
from analytics.fleet.evidence import gases as dga
from analytics.fleet.evidence.gases import Case, GasRecord
from components import blocks
from components.context import Context
from components.figures.dga.duval import duval_chart
from components.graph import graph
from components.page import Node
from pages.dga import notes, status, trends

_TRIANGLE_HEIGHT = 380


def render(ctx: Context, record: GasRecord) -> Node:
    case = dga.gas_case(record)
    assert case is not None
    chart = duval_chart(record, case)
    triangle = graph(
        ctx, chart and replace(chart, height=_TRIANGLE_HEIGHT), notes.zone_key("triangle_1")
    )
    no_triangle = blocks.card(
        "Duval Triangle 1", html.P("It needs CH₄, C₂H₄ and C₂H₂ in one sample, not all zero.")
    )
    beside = trends.plot(ctx, record, replace(trends.dates_asked(ctx), most_across=3))
    return [
        notes.fluid_caution(record),
        blocks.columns(triangle or no_triangle, beside, split="wide-right"),
        notes.degassing_caution(record),
        blocks.columns(
            _diagnosis(ctx, record, case), _status(ctx, record, case), split="wide-right"
        ),
        blocks.how_to_read(
            "The verdict says how much the gas matters, the status how unusual it is, and the "
            "triangle which kind of fault makes it. A triangle has no healthy zone, so a fault is "
            "named, and its zone coloured, only when there is gas enough to call for it.",
            "The percentages are each fault type's probability: the triangle and the pentagon "
            "joined with a model learnt from known faults.",
            "Later samples have larger dots. The dotted outline shows where the true point may "
            "lie, given the measuring error. It is wide when there is little gas.",
            "Each trend shows the limits that were passed and the next one. Drag across a trend "
            "to zoom in; double-click to zoom out.",
            source="after IEEE C57.104-2019. The verdict's rules are ours.",
        ),
    ]


def _diagnosis(ctx: Context, record: GasRecord, case: Case) -> Node:
    zone = case.answers["triangle_1"]
    differs = (
        f"Triangle 1 alone says {zone}." if case.fault and zone not in ("", case.fault) else ""
    )
    more = dcc.Link("What each method says", href=ctx.href(None, tab="diagnosis"))
    return blocks.card(
        "Diagnosis",
        html.P(" ".join([dga.conclusion(case), differs])),
        _new_gas(ctx, record, case) if case.abnormal else None,
        blocks.note(more),
    )


def _new_gas(ctx: Context, record: GasRecord, case: Case) -> Node:
    """Old gas blurs a young fault, so what the new gas says stands beside the total's."""
    key = dga.usual_baseline(record, case)
    formed = dga.gas_case(record, baseline=key) if key else None
    if formed is None or formed.baseline is None or not formed.fault:
        return None
    href = ctx.href(None, tab="diagnosis", sample=None, baseline=key)
    link = dcc.Link(f"Gas formed since {day(formed.baseline.date)}", href=href)
    return html.P([link, f". {dga.conclusion(formed)}"])


def _status(ctx: Context, record: GasRecord, case: Case) -> Node:
    standing = dga.standing(record, case.source)
    what = "the monitor's median of recent days" if case.source == "monitor" else "the lab"
    more = dcc.Link("All limits", href=ctx.href(None, tab="status"))
    return blocks.card(
        f"Status {standing.status}: {standing.decided}",
        status.short_table(standing),
        notes.beside_status(record, case.source),
        blocks.note(
            [" ".join([f"Levels from {what}.", *dga.earlier_values(standing.gases), ""]), more]
        ),
    )
