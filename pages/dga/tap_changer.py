"""The tap changer's own compartment, by Duval Triangle 2."""

from dash import html

from analytics.fleet.evidence import gases as dga
from analytics.fleet.evidence.gases import GasRecord
from components import blocks
from components.context import Context
from components.figures.dga.duval import duval_chart
from components.figures.dga.frames import Frame
from components.figures.dga.trends import TrendOptions, trend_chart
from components.graph import graph
from components.page import Node
from pages.dga import notes


def render(ctx: Context, record: GasRecord) -> Node:
    case, frame = dga.tap_changer_case(record), Frame("triangle_2")
    triangle, said = None, "Triangle 2 needs CH₄, C₂H₄ and C₂H₂ in one sample, not all zero."
    if case is not None and isinstance(zone := frame.zones(case.gases)[0], str):
        triangle = graph(ctx, duval_chart(record, case, frame.key), notes.zone_key(frame.key))
        chances = dga.chance_words(dga.zone_chances(case, frame.key))
        said = f"{case.label}: {zone}, {frame.meanings[zone]}. With the lab's error: {chances}."
    trends = trend_chart(record, TrendOptions(dga.FAULT_GASES[1:]), ltc=True)
    return [
        blocks.card(
            "Tap changer",
            html.P(said),
            blocks.note(
                "Switching makes gas, so no limits apply and these samples stay out of the verdict "
                "and of the main tank's history."
            ),
        ),
        blocks.columns(triangle, graph(ctx, trends)),
        blocks.how_to_read(
            "Triangle 2 is for tap changers that switch in oil. Normal arcing lies in N. A path "
            "from N through X3 towards T2 or T3 suggests that the contacts are coking. Vacuum "
            "types and some designs have their normal zone elsewhere: ask the maker.",
            source="Duval Triangle 2, for load tap changers.",
        ),
    ]
