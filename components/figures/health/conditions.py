"""The five conditions as every health plot draws them."""

from typing import Any

from analytics.fleet.evidence.health import CONDITION_FLOORS, CONDITIONS
from components.figures import style

INDEX_AXIS = {
    "title": {"text": "Health index, %"},
    "range": [-3, 103],
    "tickvals": [0, *sorted(CONDITION_FLOORS), 100],
}
COLOURS = (style.FAINT, style.MUTED, style.WATCH, style.INVESTIGATE, style.ACT)
_WASHES = (0.0, 0.05, 0.08, 0.08, 0.08)
_HATCHES = ("", "", "", "/", "x")


def condition_bands() -> dict[str, Any]:
    """Layout that shades the index axis by condition, each named in the right margin."""
    bands = list(zip((100, *CONDITION_FLOORS), (*CONDITION_FLOORS, 0), strict=True))
    shapes = [
        {
            "type": "rect",
            "layer": "below",
            "xref": "paper",
            "x0": 0,
            "x1": 1,
            "y0": bottom,
            "y1": top,
            "line": {"width": 0},
            "fillcolor": style.tint(colour, wash),
        }
        for (top, bottom), colour, wash in zip(bands, COLOURS, _WASHES, strict=True)
    ]
    names = [
        margin_label(name, (top + bottom) / 2, style.MUTED)
        for name, (top, bottom) in zip(CONDITIONS, bands, strict=True)
    ]
    return {"shapes": shapes, "annotations": names, "margin": {"r": 66}}


def margin_label(text: str, y: float, colour: str) -> dict[str, Any]:
    """A name to the right of the plot, where no data can cross it."""
    place = {"xref": "paper", "x": 1, "xanchor": "left", "xshift": 4, "y": y, "align": "left"}
    return {"text": text, "font": {"size": 11, "color": colour}, **place}


def share_bars(x: Any, shares: Any, step: str) -> list[dict[str, Any]]:
    """Stacked bars, worst at the bottom, of shares with one column a condition."""
    return [
        {
            "type": "bar",
            "name": CONDITIONS[state],
            "x": x,
            "y": (100 * shares[:, state]).round(1),
            "marker": {
                "color": style.tint(COLOURS[state], 0.6 if state else 0.35),
                "line": {"width": 0},
                "pattern": {
                    "shape": _HATCHES[state],
                    "fillmode": "overlay",
                    "size": 5,
                    "fgcolor": style.PAPER,
                },
            },
            "hovertemplate": f"{step}: %{{y:.0f}} %",
        }
        for state in reversed(range(len(CONDITIONS)))
    ]
