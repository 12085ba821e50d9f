"""Shorthand for plain line charts."""

from typing import Any

from components.figures.chart import Trace

_DAY = 86_400_000
# Days are written as in the text, not as plotly's "Nov 1". The year goes below, to save width.
DATES: dict[str, Any] = {
    "type": "date",
    "tickformatstops": [
        {"dtickrange": [None, _DAY - 1], "value": "%H:%M\n%-d %b %Y"},
        {"dtickrange": [_DAY, 27 * _DAY], "value": "%-d %b\n%Y"},
        {"dtickrange": [27 * _DAY, "M11"], "value": "%b\n%Y"},
    ],
}


def line(x: Any, y: Any, name: str, colour: str, dash: str = "solid", **more: Any) -> Trace:
    """`more` is added to the trace, and its `line` to the line's style."""
    look = {"color": colour, "width": 2, "dash": dash} | more.pop("line", {})
    return {"type": "scatter", "mode": "lines", "x": x, "y": y, "name": name, "line": look, **more}


def axis(title: str, **more: Any) -> dict[str, Any]:
    return {"title": {"text": title}, **more}
