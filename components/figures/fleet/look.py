"""How a unit's state is drawn. A state is a verdict's number, or SILENT."""

from typing import Any

import numpy as np
import pandas as pd

from analytics.fleet.evidence import Verdict
from components.figures import style
from components.figures.chart import Trace, plain

SILENT = -1
LABELS = {SILENT: "Long silent"} | {int(verdict): verdict.label for verdict in Verdict}
COLOURS = {int(verdict): colour for verdict, colour in style.VERDICT_COLOURS.items()} | {
    SILENT: style.FAINT,
    int(Verdict.NO_DATA): style.MUTED,
    int(Verdict.NORMAL): style.FAINT,
}
LEGEND = {"traceorder": "reversed", "itemsizing": "constant", "font": {"size": 11}}

_SYMBOLS = {int(verdict): name for verdict, name in style.VERDICT_MARKERS.items()}
_SYMBOLS[SILENT] = "x-thin-open"
# Plotly draws its shapes of one size with unlike widths.
_SIZES = {Verdict.ACT_NOW: 1.0, Verdict.INVESTIGATE: 0.95, Verdict.WATCH: 0.8}
_QUIET = 0.7


def states(units: pd.DataFrame) -> np.ndarray:
    return np.where(units["silent"], SILENT, units["level"])


def names(units: pd.DataFrame) -> list[str]:
    """For hover labels."""
    texts = units.index.tolist()
    if plain(together := " ".join(texts)) != together:  # Seldom, so most fleets are spared it.
        texts = [plain(name) for name in texts]
    flags = zip(texts, units["provisional"].tolist(), strict=True)
    return [text + " (provisional)" * waiting for text, waiting in flags]


def marks(state: int, size: float, **points: Any) -> Trace:
    """`size` is that of the worst verdict's marks, in pixels."""
    scale = next((share for level, share in _SIZES.items() if level == state), _QUIET)
    marker = {"symbol": _SYMBOLS[state], "color": COLOURS[state], "size": round(size * scale, 1)}
    return {
        "type": "scatter",
        "mode": "markers",
        "name": LABELS[state],
        "marker": marker,
        "hovertemplate": f"%{{text}}<extra>{LABELS[state]}</extra>",
        "hoverlabel": {"namelength": -1},
        "cliponaxis": False,
        **points,
    }
