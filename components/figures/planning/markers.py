"""Units as points, shaped and coloured by verdict."""

import pandas as pd

from analytics.fleet.evidence import Verdict
from components.figures import style
from components.figures.chart import Trace


def by_verdict(units: pd.DataFrame, x: str, y: str, size: int = 10) -> list[Trace]:
    """A trace a verdict, the worst on top. `units` has `level`, `hover` and the two columns."""
    levels = sorted(map(Verdict, set(units["level"])))
    groups = {level: units[units["level"] == level] for level in levels}
    return [
        {
            "type": "scatter",
            "mode": "markers",
            "name": level.label,
            "x": rows[x].to_numpy(),
            "y": rows[y].to_numpy(),
            "customdata": rows.index.tolist(),
            "hovertext": rows["hover"].tolist(),
            "hoverinfo": "text",
            "legendrank": len(Verdict) - level,
            "cliponaxis": False,
            "marker": {
                "color": style.VERDICT_COLOURS[level] if level else style.MUTED,
                "symbol": style.VERDICT_MARKERS[level],
                "size": size,
            },
        }
        for level, rows in groups.items()
    ]
