"""The fault currents in detail: density, convergence, and each side, kind and phase."""

import pandas as pd

from analytics.fleet.core import wording
from analytics.fleet.evidence.short_circuit import KIND_NAMES, SIDE_NAMES, Simulated, Study
from components import blocks
from components.context import Context
from components.figures.short_circuit.currents import convergence_chart, density_chart
from components.graph import graph
from components.page import Node
from components.tables import Col, paged_table, table
from pages.short_circuit.heading import no_currents


def per_unit(value: float) -> str:
    return wording.fixed(value, 2)


def render(ctx: Context, study: Study) -> Node:
    if study.exposure is None:
        return no_currents(ctx, study)
    density = graph(ctx, density_chart(study))
    if (place := study.exposure.simulated) is None:
        return blocks.columns(density, _records(ctx, study))
    return [
        blocks.columns(density, graph(ctx, convergence_chart(study))),
        blocks.card("Currents by side, kind and phase, pu", _by_phase(study, place), _about(place)),
    ]


def _records(ctx: Context, study: Study) -> Node:
    rows = ctx.view.only([study.name]).readings("fault_currents")
    cols = [Col("date", "Date"), Col("current_pu", "Current, pu", per_unit), Col("kind", "Kind")]
    rows = rows.sort_values("current_pu", ascending=False).fillna({"kind": wording.MISSING})
    listing = paged_table(ctx, rows, cols, label="Recorded faults", key="fault", size=8)
    return blocks.card("Recorded faults, largest first", listing)


def _by_phase(study: Study, place: Simulated) -> Node:
    parts = []
    for side, name in SIDE_NAMES.items():
        rows = Simulated(place.network, place.element, side, place.run).by_kind()
        currents = rows.drop(columns="faults") * (1 + study.growth)
        label = name.removesuffix(" side").capitalize()
        kinds = rows.index.map(KIND_NAMES)
        parts.append(currents.assign(side=label, kind=kinds, faults=rows["faults"]))
    cols = [
        Col("side", "Side"),
        Col("kind", "Fault"),
        Col("faults", "Simulated"),
        Col("mean", "Mean, largest phase", per_unit),
        *(
            Col(f"{what}_{phase}", f"{title}, {phase.upper()}", per_unit)
            for what, title in (("mean", "Mean"), ("peak", "Largest"))
            for phase in "abc"
        ),
    ]
    return table(pd.concat(parts), cols, label="Currents by side, kind and phase")


def _about(place: Simulated) -> Node:
    run = place.run
    states = wording.count(run["states"], "distinct state")
    if run["draws"] == run["faults"]:
        outages = f"Each fault had its own draw of outages, which gave {states}."
    else:
        outages = f"The faults shared {run['draws']:,} draws of outages; the band allows for that."
    return blocks.note(
        f"{run['faults']:,} bolted faults on lines, as symmetrical rms currents. {outages} A fault "
        "that passes the transformer by, or meets it out of service, counts as zero."
    )
