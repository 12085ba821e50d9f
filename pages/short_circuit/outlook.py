"""When the risk will turn Medium and High."""

from analytics.errors import CannotFitError
from analytics.fleet.core import wording
from analytics.fleet.evidence.short_circuit import Study, outlook
from components import blocks
from components.context import Context
from components.figures.short_circuit.forecast import dp_outlook_chart, risk_outlook_chart
from components.graph import graph
from components.page import Node


def render(ctx: Context, study: Study) -> Node:
    try:
        ahead = outlook(ctx.view, study)
    except CannotFitError as error:
        return blocks.empty(ctx, "No forecast", str(error), ["oil"])
    dates = ahead.history["date"]
    basis = (
        f"From {wording.count(len(dates), 'result')} over "
        f"{wording.span((dates.max() - dates.min()).days)}, if 1/DP keeps rising at the same rate "
        "and the fault currents stay as they are."
    )
    if len(dates) < 4:
        basis += " So few results give only a rough date."
    return [
        blocks.finding(ahead.sentence, detail=basis),
        blocks.columns(
            graph(ctx, risk_outlook_chart(study, ahead)), graph(ctx, dp_outlook_chart(study, ahead))
        ),
    ]
