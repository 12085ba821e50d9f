"""The gases of the whole fleet."""

from analytics.fleet.core import MISSING, count, day
from analytics.fleet.evidence import Verdict
from analytics.fleet.evidence import gases as dga
from analytics.fleet.evidence.gases import FORMULAS
from analytics.fleet.verdict import assessment_of
from analytics.frames import labelled
from components import blocks
from components.context import Context
from components.figures.dga.duval import fleet_triangle
from components.graph import graph
from components.page import Node
from components.tables import Col, paged_table, unit_col
from pages.dga import notes


def render(ctx: Context) -> Node:
    units = assessment_of(ctx.view).in_service
    rows = units.loc[units["gas_date"].notna()].sort_values(
        "gas_level", ascending=False, kind="stable"
    )
    statuses = rows["dga_status"].value_counts()
    others = rows.index.isin(dga.own_limit_fluids(ctx.view).index).sum()
    faults = rows["fault"].value_counts()
    summary = blocks.card(
        "Units by DGA status",
        blocks.facts(
            {f"Status {status}": f"{statuses.get(status, 0):,}" for status in (1, 2, 3)}
            | ({"Ester or silicone, with no status": f"{others:,}"} if others else {})
            | {"No gas results": f"{len(units) - len(rows):,}"}
        ),
    )
    named = {f"{fault}, {dga.FAULTS[fault]}": f"{many:,}" for fault, many in labelled(faults)}
    by_fault = blocks.card("Faults named", blocks.facts(named) if named else blocks.note("None."))
    columns = [
        unit_col(ctx, "/dga"),
        Col("gas_level", "By its gases", show=blocks.badge),
        Col("dga_status", "Status"),
        Col("fault", "Fault", show=lambda fault: fault if isinstance(fault, str) else MISSING),
        *(Col(gas, f"{FORMULAS[gas]}, ppm") for gas in dga.FAULT_GASES),
        Col("gas_date", "Latest", show=day, minor=True),
        *([Col("gas_earlier", "From earlier samples")] if rows["gas_earlier"].ne("").any() else []),
        Col("next_sample", "Next sample", show=day),
    ]
    triangle = graph(ctx, fleet_triangle(ctx.view), notes.zone_key("triangle_1"))
    abnormal = int((rows["gas_level"] > Verdict.NORMAL).sum())
    tested = f"{count(len(rows), 'unit')} with gas results"
    sentence = f"The latest gases are abnormal in {abnormal:,} of {tested}."
    return [
        blocks.finding(sentence, rows["gas_level"].max() if len(rows) else None),
        blocks.columns(triangle, blocks.stack(summary, by_fault), split="wide-left"),
        blocks.card("Latest gases", paged_table(ctx, rows, columns, label="Latest gases", size=15)),
    ]
