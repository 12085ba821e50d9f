"""Duval Triangle 2, for a compartment that arcs in oil."""

from dataclasses import replace

from analytics.fleet.core import FleetView
from analytics.fleet.evidence import gases as dga
from analytics.fleet.evidence.tap_changer import Compartment
from components.figures.chart import Chart
from components.figures.dga.duval import duval_chart


def triangle_chart(view: FleetView, compartment: Compartment) -> Chart | None:
    """Its zone stands out only once a rule has fired: many sound designs lie outside N."""
    rows = compartment.gases.dropna(subset="zone")
    if rows.empty:
        return None
    record = dga.gas_record(view, compartment.unit)
    if (case := dga.tap_changer_case(record, rows)) is None:
        return None
    case = replace(case, fault=rows["fault"].fillna("").iloc[-1])
    chart = duval_chart(record, case, "triangle_2", rows)
    title = f"Duval Triangle 2, {compartment.part or 'tap changer'}"
    return None if chart is None else replace(chart, title=title)
