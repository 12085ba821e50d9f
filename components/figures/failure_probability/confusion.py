"""A method's answers against the faults that were found."""

import pandas as pd

from components.figures import style
from components.figures.chart import Chart


def confusion_chart(table: pd.DataFrame, method: str, basis: str) -> Chart:
    """Shaded by the share of each row, so that a rare fault reads as clearly as a common one."""
    cells = {
        "type": "heatmap",
        "x": table.columns.tolist(),
        "y": table.index.tolist(),
        "z": (100 * table.div(table.sum(axis=1), axis=0)).round(1).to_numpy().tolist(),
        "text": table.to_numpy().tolist(),
        "texttemplate": "%{text}",
        "textfont": {"color": style.INK, "size": 13},
        "colorscale": [[0, style.tint(style.ACCENT, 0.03)], [1, style.tint(style.ACCENT, 0.5)]],
        "zmin": 0,
        "zmax": 100,
        "showscale": False,
        "xgap": 2,
        "ygap": 2,
        "hovertemplate": "Found %{y}, answer %{x}: %{text} cases, %{z:.0f} %<extra></extra>",
    }
    axis = {"type": "category", "showgrid": False, "showline": False, "ticks": ""}
    layout = {
        "xaxis": axis | {"title": {"text": "The method's answer"}},
        "yaxis": axis | {"title": {"text": "Fault found"}, "autorange": "reversed"},
        "margin": {"t": 8},
    }
    export = table.rename_axis(index="fault found", columns=None).reset_index()
    title = f"Confusion matrix: {method}"
    return Chart("confusion-matrix", title, [cells], layout, basis, height=340, table=export)
