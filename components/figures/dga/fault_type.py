"""The probability of each fault type."""

import pandas as pd

from analytics.fleet.core import percent
from analytics.fleet.evidence.gases import FAULTS, Case
from components.figures import style
from components.figures.chart import Chart


def fault_type_chart(case: Case) -> Chart | None:
    """A bar for each type, the named one in colour. None unless the case names one of them."""
    if case.chances is None or case.fault not in case.chances:
        return None
    types, chances = list(case.chances), list(case.chances.values())
    bars = {
        "type": "bar",
        "orientation": "h",
        "x": [round(100 * chance, 1) for chance in chances],
        "y": [f"{name}, {FAULTS[name]}" for name in types],
        "text": [percent(chance) for chance in chances],
        "textposition": "outside",
        "cliponaxis": False,
        "marker": {"color": [style.ACCENT if t == case.fault else style.FAINT for t in types]},
        "hovertemplate": "%{y}: %{text}<extra></extra>",
    }
    layout = {
        "xaxis": {"title": {"text": "Probability, if there is a fault, %"}, "range": [0, 110]},
        "yaxis": {"autorange": "reversed", "ticks": "", "automargin": True},
        "margin": {"t": 4},
        "showlegend": False,
    }
    return Chart(
        name="fault-type",
        title="Fault type",
        data=[bars],
        layout=layout,
        method="Duval's figures joined with a model fitted to the cases of Nanfak et al.",
        subject=case.unit,
        date=case.date,
        height=190,
        table=pd.DataFrame({"fault": types, "probability": chances}),
    )
