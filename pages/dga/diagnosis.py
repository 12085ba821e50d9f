"""Every diagnostic method on one sample, or on the gas formed since a baseline."""

import pandas as pd
from dash import html

from analytics.fleet.core import MISSING, moment, number
from analytics.fleet.evidence import gases as dga
from analytics.fleet.evidence.gases import FORMULAS, Case, GasRecord
from components import blocks, controls
from components.context import Context
from components.figures.dga.classic import doernenburg_chart, key_gas_chart
from components.figures.dga.duval import duval_chart
from components.figures.dga.fault_type import fault_type_chart
from components.graph import graph
from components.page import Node
from components.tables import Col, table
from pages.dga import notes

_MOST_CHOICES = 150
_METHOD_COLUMNS = (
    Col("method", "Method"),
    Col("says", "Says", show=lambda says: says or MISSING),
    Col("remark", "Detail"),
    Col("agrees", "Agrees"),
)


def render(ctx: Context, record: GasRecord) -> Node:
    case = dga.gas_case(record, ctx.params.get("sample"), ctx.params.get("baseline"))
    assert case is not None
    figures = {
        key: dga.METHODS[key][0].removeprefix("Duval ")
        for key in dga.FIGURES
        if case.answers[key] or key == "triangle_1"
    }
    figure = ctx.choice("figure", figures)
    opinions = dga.opinions(case, regardless=ctx.flag("anyway"))
    columns = _METHOD_COLUMNS if case.fault else _METHOD_COLUMNS[:-1]
    gases = ", ".join(f"{FORMULAS[gas]} {number(case.gases[gas])}" for gas in dga.FAULT_GASES)
    return [
        _toolbar(ctx, record, case, figures),
        notes.fluid_caution(record),
        graph(ctx, fault_type_chart(case)),
        blocks.columns(
            graph(ctx, duval_chart(record, case, figure), notes.zone_key(figure)),
            blocks.card(
                None,
                html.P(html.Strong(dga.conclusion(case))),
                blocks.note(f"{case.label}, ppm: {gases}."),
                table(opinions, columns, label="What each method says"),
            ),
            split="wide-right",
        ),
        blocks.columns(graph(ctx, doernenburg_chart(case)), graph(ctx, key_gas_chart(case))),
        _hints(case),
        blocks.how_to_read(
            "A fault type's probability joins Triangle 1 and Pentagon 1 with a model learnt from "
            "595 published faults. It says which fault, if there is one, and not how serious. "
            "Published cases part D1 from D2 in different ways, so read those two together.",
            "Methods agree when they name the same family: thermal, discharge or partial "
            "discharge. They read the same five gases, so agreement is support, not proof.",
            "The percentages in the table say only how firmly the point lies in its zone, if "
            "every gas is off by up to the lab error, and by at least its detection limit. Both "
            "are settings, and the model is ours.",
            "Triangles 4 and 5 are offered only after a low- or high-temperature result in "
            "Triangle 1. They tell harmless stray gassing (S) from a fault, and show whether "
            "paper may be involved (C).",
            "Old gas can hide a new fault: choose a baseline to diagnose only the gas formed "
            "since. Doernenburg's chart shows two of its four ratios; the table uses all four.",
            source="after IEEE C57.104-2019 and -2008, IEC 60599, IEC 599 and DL/T 722. The known "
            "faults were compiled by Nanfak et al.",
        ),
    ]


def _toolbar(ctx: Context, record: GasRecord, case: Case, figures: dict[str, str]) -> Node:
    samples = {"": "Latest"} | _options(record.samples, ctx.params.get("sample"))
    earlier = _options(dga.baseline_choices(record, case), ctx.params.get("baseline"))
    baselines = {"": "Total gas"} | {key: f"Formed since {when}" for key, when in earlier.items()}
    return controls.toolbar(
        controls.segments("figure", "Figure", figures, ctx.choice("figure", figures)),
        controls.select("sample", "Sample", samples, ctx.choice("sample", samples)),
        controls.select("baseline", "Diagnose", baselines, ctx.choice("baseline", baselines)),
        None if case.abnormal else controls.switch("anyway", "Apply anyway", ctx.flag("anyway")),
    )


def _options(rows: pd.DataFrame, chosen: str | None) -> dict[str, str]:
    """The newest, with any that the user marked as a baseline or has chosen."""
    shown = rows.index.isin([*rows.index[:_MOST_CHOICES], chosen]) | rows["baseline"]
    return {
        key: (f"{date:%b %Y}, monitor" if source == "monitor" else moment(date))
        + (" (baseline)" if baseline else "")
        for key, date, source, baseline in rows.loc[
            shown, ["date", "source", "baseline"]
        ].itertuples()
    }


def _hints(case: Case) -> Node:
    columns = [Col("ratio", "Ratio"), Col("value", "Value"), Col("suggests", "Suggests", wide=True)]
    return blocks.card("Other ratios", table(dga.hints(case), columns, label="Other ratios"))
