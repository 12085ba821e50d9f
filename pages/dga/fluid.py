"""The overview of a unit filled with ester or silicone: Triangle 3, and the fluid's own limits."""

from dash import dcc, html

from analytics.fleet.core import number
from analytics.fleet.evidence import Verdict
from analytics.fleet.evidence import gases as dga
from analytics.fleet.evidence.gases import FORMULAS, GasRecord
from components import blocks
from components.context import Context
from components.figures.dga.duval import duval_chart
from components.graph import graph
from components.page import Node
from components.tables import Col, Row, table
from pages.dga import notes, trends


def render(ctx: Context, record: GasRecord) -> Node:
    case = dga.gas_case(record)
    assert case is not None
    triangle = graph(ctx, duval_chart(record, case), notes.zone_key("triangle_1"))
    no_triangle = blocks.card(
        "Duval Triangle 3", html.P("It needs CH₄, C₂H₄ and C₂H₂ in one sample, not all zero.")
    )
    diagnosis = blocks.card("Diagnosis", html.P(dga.conclusion(case)))
    return [
        notes.fluid_caution(record),
        blocks.columns(triangle or no_triangle, blocks.stack(diagnosis, _limits(ctx, record))),
        trends.plot(ctx, record, trends.dates_asked(ctx)),
        notes.degassing_caution(record),
        blocks.how_to_read(
            "The limits mark what is unusual for the fluid, not what is a fault. A gas over its "
            "limit is Watch, and Investigate if it has also risen by more than the amount shown. "
            "Rising acetylene is Act now, as in mineral oil.",
            "Natural esters make ethane with no fault, and all esters carbon monoxide. Over their "
            "limits these are only noted.",
            "Triangle 3 is Triangle 1 with three boundaries moved for the fluid. It has no healthy "
            "zone, so a fault is named only when hydrogen, methane, ethylene or acetylene is "
            "abnormal.",
            source="Triangle 3 after Duval; rises after IEEE C57.104-2019, Table 3. The verdict's "
            "rules are ours.",
        ),
    ]


def _state(row: Row) -> Node:
    if row["verdict"] > Verdict.NORMAL:
        return blocks.badge(row["verdict"])
    return dga.USUAL.capitalize() if row["noted"] else ""


def _limits(ctx: Context, record: GasRecord) -> Node:
    assert record.deciding is not None
    gases = dga.fluid_standing(record.deciding.appraisal)
    columns = [
        Col("gas", "Gas", show=FORMULAS.get),
        Col("level", "Level"),
        Col("limit", "Limit"),
        Col("rise", "Change", show=lambda rise: "+" * (rise > 0) + number(round(rise, 2))),
        Col("rise_limit", "Rise allowed"),
        Col("state", "Finding", cell=_state),
    ]
    words = [f"After {dga.FLUIDS[record.fluid].gas_source}.", *dga.earlier_values(gases), ""]
    change = dcc.Link("Change them", href=ctx.href("/settings", section=dga.FluidGasSettings.key))
    return blocks.card(
        f"Against the limits for {record.fluid}, ppm",
        table(gases, columns, label="Latest gases"),
        blocks.note([" ".join(words), change]),
    )
