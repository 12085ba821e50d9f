"""The house palette. Figures are written in these light colours; `themed` makes them dark.

Grey is the norm and colour means abnormal. The hues follow Okabe and Ito's colour-blind-safe
set, and every series also differs by dash and marker, so that it survives greyscale.
"""

from typing import Any

from analytics.fleet.evidence import Verdict

INK = "#22282f"
MUTED = "#5b6571"
FAINT = "#a4adb7"
GRID = "#e4e7eb"
WASH = "#f1f3f5"
PAPER = "#ffffff"
ACCENT = "#1f6397"
"""The chosen unit, or the fitted model."""
TEAL = "#00805f"
PURPLE = "#9c4f8b"
SKY = "#3f9fd4"
WATCH = "#b88a00"
INVESTIGATE = "#d55e00"
ACT = "#b3122f"

DARK = {
    INK: "#e6e9ed",
    MUTED: "#a9b2bd",
    FAINT: "#66707c",
    GRID: "#343b44",
    WASH: "#282e36",
    PAPER: "#1e232a",
    ACCENT: "#6db3e8",
    TEAL: "#3cc9a2",
    PURPLE: "#d995c9",
    SKY: "#a3d8f5",
    WATCH: "#ecc94b",
    INVESTIGATE: "#f5923e",
    ACT: "#ff6b7d",
}

VERDICT_COLOURS = {
    Verdict.NO_DATA: FAINT,
    Verdict.NORMAL: MUTED,
    Verdict.WATCH: WATCH,
    Verdict.INVESTIGATE: INVESTIGATE,
    Verdict.ACT_NOW: ACT,
}
VERDICT_MARKERS = {
    Verdict.NO_DATA: "circle-open",
    Verdict.NORMAL: "circle",
    Verdict.WATCH: "diamond",
    Verdict.INVESTIGATE: "triangle-up",
    Verdict.ACT_NOW: "square",
}
VERDICT_SIGNS = dict(zip(VERDICT_MARKERS, "○●◆▲■", strict=True))

FONT = '"Segoe UI", -apple-system, Roboto, "Liberation Sans", Arial, sans-serif'

_SERIES = (ACCENT, INK, TEAL, PURPLE, SKY, MUTED)
_DASHES = ("solid", "dash", "dot", "dashdot", "longdash")
_MARKERS = ("circle", "square", "diamond", "triangle-up", "x", "triangle-down", "star")
_DATA_KEYS = frozenset({"x", "y", "z", "a", "b", "c", "text", "hovertext", "customdata", "name"})


def series(index: int) -> dict[str, Any]:
    """The `line` and `marker` of the n-th trace of a plot, none of them an alarm colour."""
    colour = _SERIES[index % len(_SERIES)]
    return {
        "line": {"color": colour, "dash": _DASHES[index % len(_DASHES)], "width": 2},
        "marker": {"color": colour, "symbol": _MARKERS[index % len(_MARKERS)], "size": 6},
    }


def tint(colour: str, opacity: float) -> str:
    """A palette colour, translucent."""
    return f"{_rgba_start(colour)}{opacity})"


def _rgba_start(colour: str) -> str:
    red, green, blue = bytes.fromhex(colour[1:])
    return f"rgba({red},{green},{blue},"


TO_DARK = DARK | {_rgba_start(light): _rgba_start(dark) for light, dark in DARK.items()}


def themed(figure: Any, theme: str) -> Any:
    """A figure, or any part of one, in the theme's colours."""
    return _darkened(figure) if theme == "dark" else figure


def _darkened(part: Any) -> Any:
    if isinstance(part, dict):
        return {key: item if key in _DATA_KEYS else _darkened(item) for key, item in part.items()}
    if isinstance(part, list | tuple) or getattr(part, "dtype", "f") in ("O", "<U7", "str"):
        return [_darkened(item) for item in part]
    if isinstance(part, str):
        start = part[: part.rfind(",") + 1] if part.startswith("rgba(") else part
        return TO_DARK.get(start, start) + part[len(start) :]
    return part


_AXIS = {
    "gridcolor": GRID,
    "linecolor": FAINT,
    "zeroline": False,
    "showline": True,
    "automargin": True,
    "ticks": "outside",
    "ticklen": 4,
    "tickcolor": FAINT,
    "tickfont": {"color": MUTED},
    "title": {"standoff": 8, "font": {"size": 12}},
    "exponentformat": "none",
    "separatethousands": True,
}
_SCENE_AXIS = {"gridcolor": FAINT, "backgroundcolor": WASH, "showbackground": True}

TEMPLATE = {
    "layout": {
        "font": {"family": FONT, "size": 12, "color": INK},
        "paper_bgcolor": PAPER,
        "plot_bgcolor": PAPER,
        "colorway": list(_SERIES),
        "hovermode": "closest",
        "hoverlabel": {"bgcolor": PAPER, "bordercolor": FAINT, "font": {"color": INK}},
        "legend": {"orientation": "h", "x": 0, "y": 1.02, "yanchor": "bottom"},
        "modebar": {"bgcolor": tint(PAPER, 0.8), "color": FAINT, "activecolor": INK},
        "xaxis": _AXIS,
        "yaxis": _AXIS,
        "scene": {"xaxis": _SCENE_AXIS, "yaxis": _SCENE_AXIS, "zaxis": _SCENE_AXIS},
        "annotationdefaults": {"showarrow": False},
    }
}
