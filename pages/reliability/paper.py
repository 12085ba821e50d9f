"""Paper ageing from one unit's load record."""

import pandas as pd
from dash import dcc, html

from analytics.fleet.core import count, moment, number, percent, span
from analytics.fleet.evidence.reliability import (
    PAPERS,
    Paper,
    PaperAgeing,
    ThermalSettings,
    paper_ageing,
)
from analytics.fleet.verdict import assessment_of
from components import blocks, controls
from components.context import Context
from components.figures.reliability.paper import ageing_chart, load_chart, load_effect_chart
from components.graph import graph
from components.page import Node
from components.tables import Col, paged_table, table

_SPANS = {"7": "Week", "30": "Month", "365": "Year", "all": "All"}
_BUBBLES = 140  # °C; above it gas bubbles may form in the winding
_NEEDS = "Import load (pu) and ambient temperature, or the measured hot spot, at least hourly."
_MOST_LINKS = 8


def render(ctx: Context) -> Node:
    having = ctx.view.series_index("loading").index
    unit, days = ctx.or_worst(having), ctx.choice("span", _SPANS, "365")
    ageing = paper_ageing(ctx.view, unit, None if days == "all" else int(days)) if unit else None
    spans = controls.segments("span", "Latest", _SPANS, days)
    if ageing is None or not ageing.days_covered:
        whose = f" for {unit}" if unit else " yet"
        headline = f"No load record{whose}" if ageing is None else f"Too few load readings{whose}"
        toolbar = controls.toolbar(spans) if unit in having else None
        return [
            toolbar,
            blocks.empty(ctx, headline, _NEEDS, ["loading"]),
            _others(ctx, having, unit),
        ]
    paper = next(kind for kind in PAPERS if kind == ctx.choice("paper", PAPERS, ageing.paper))
    more = ctx.number("more_load", 0, -20, 50) if ageing.has_load else 0
    return [
        _finding(ageing, paper, more),
        _worn_paper(ctx, ageing.unit),
        *(blocks.note(text, caution=True) for text in ageing.assumptions),
        controls.toolbar(
            spans,
            controls.segments(
                "paper", "Paper", {kind: kind.capitalize() for kind in PAPERS}, paper
            ),
            controls.slider("more_load", "More load", more, -20, 50, unit="%")
            if ageing.has_load
            else None,
            _others(ctx, having, unit),
        ),
        graph(
            ctx,
            ageing_chart(ageing, paper, more),
            blocks.note("A long record is drawn by its peaks; every reading counts in the sums."),
        ),
        blocks.columns(graph(ctx, load_effect_chart(ageing)), graph(ctx, load_chart(ageing)))
        if ageing.has_load
        else None,
        blocks.columns(_totals(ctx, ageing, more), _gaps(ctx, ageing)),
        blocks.how_to_read(
            "At an ageing rate of 1, a day in service uses a day of the paper's normal life. Plain "
            "paper does so at a hot spot of 98 °C and upgraded paper at 110 °C; every 6 to 7 K "
            "more doubles the rate, so a few hot days outweigh many cool ones.",
            "Only heat is counted. Water, oxygen and acids age paper several times faster, and "
            "the years before the record are unknown: furans or DP tell its real state.",
            source="Thermal model and ageing after IEC 60076-7; KTH thesis, equations 10 to 12.",
        ),
    ]


def _finding(ageing: PaperAgeing, paper: Paper, more: float) -> Node:
    peak, rate = ageing.hot_spot().max(), ageing.mean_rate(paper)
    whose = "its" if paper == ageing.paper else "what would be"
    sentence = (
        f"{ageing.unit} used {number(ageing.days_used(paper).sum(), 2)} days of {whose} {paper} "
        f"paper's life in {number(ageing.days_covered)} days on record, {number(rate, 2)} times "
        "the normal rate."
    )
    measured = ageing.is_measured.mean()
    how = {0: "modelled", 1: "measured"}.get(measured, f"{percent(measured)} measured")
    detail = [f"The hot spot ({how}) peaked at {peak:.0f} °C."]
    if more:
        peak = max(peak, more_peak := ageing.hot_spot(more).max())
        detail.append(
            f"With {abs(more):g} % {'more' if more > 0 else 'less'} load it would reach "
            f"{more_peak:.0f} °C and age {number(ageing.mean_rate(paper, more) / rate, 2)} times "
            "as fast."
        )
    if peak > _BUBBLES:
        detail.append(f"Above {_BUBBLES} °C gas bubbles may form and cause a flashover.")
    if len(gaps := ageing.gaps):
        detail.append(f"Not counted: {count(len(gaps), 'gap')} of {_length(gaps['days'].sum())}.")
    return blocks.finding(sentence, detail=" ".join(detail))


def _worn_paper(ctx: Context, unit: str) -> Node:
    """Slow ageing of late says nothing of the years before."""
    findings = assessment_of(ctx.view).findings_of(unit)
    worn = findings[findings["kind"] == "paper"]
    if worn.empty:
        return None
    said = f" Whatever this record shows, tests find the paper worn. {worn['reason'].iloc[0]}."
    return blocks.note([blocks.badge(worn["level"].iloc[0]), said], caution=True)


def _totals(ctx: Context, ageing: PaperAgeing, more: float) -> Node:
    settings = ctx.view.settings(ThermalSettings)
    rows = []
    for change in dict.fromkeys([0, more]):
        for paper in PAPERS:
            rate = ageing.mean_rate(paper, change)
            lasts = settings.normal_life_years / rate
            name = f"{paper.capitalize()}, load {change:+g} %" if change else paper.capitalize()
            shown = (number(rate, 2), number(rate * ageing.days_covered, 2))
            rows.append([name, *shown, "over 100" if lasts > 100 else number(lasts, 2)])
    titles = ["Paper", "Mean rate, × normal", "Life used, days", "New paper lasts, years"]
    rating = ageing.rating
    model = (
        f" Model: {ageing.cooling} cooling, top-oil rise {rating.top_oil_rise:g} K, hot-spot rise "
        f"{rating.hot_spot_rise:g} K, loss ratio {rating.loss_ratio:g}."
    )
    return blocks.card(
        "Loss of life by heat alone",
        table(pd.DataFrame(rows, columns=titles), label="Loss of life"),
        blocks.note(f"Normal life is {settings.normal_life}.{model if ageing.has_load else ''}"),
    )


def _gaps(ctx: Context, ageing: PaperAgeing) -> Node:
    gaps = ageing.gaps
    cols = [Col("start", "From", moment), Col("end", "To", moment), Col("days", "Length", _length)]
    return blocks.card(
        "Gaps in the record",
        paged_table(ctx, gaps, cols, label="Gaps", key="gap", size=5)
        if len(gaps)
        else html.P("None."),
        blocks.note(
            f"A silence of over {_length(ageing.longest_step / 1440)} is a gap: it uses no life "
            "here, and the model starts afresh after it. Shorter ones are bridged."
        ),
    )


def _length(days: float) -> str:
    return span(days) if days >= 2 else f"{number(24 * days, 2)} h"


def _others(ctx: Context, having: pd.Index, unit: str | None) -> Node:
    others = having[having != unit]
    if others.empty:
        return None
    links: list[Node] = []
    for name in others[:_MOST_LINKS]:
        links += [", " if links else " ", dcc.Link(name, href=ctx.href(None, transformer=name))]
    rest = f" and {len(others) - _MOST_LINKS:,} more" if len(others) > _MOST_LINKS else ""
    return blocks.note(["Other load records:", *links, rest])
