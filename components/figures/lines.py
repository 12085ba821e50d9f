"""Shorthand for plain line charts."""

from typing import Any

from components.figures.chart import Trace


def line(x: Any, y: Any, name: str, colour: str, dash: str = "solid", **more: Any) -> Trace:
    """`more` is added to the trace, and its `line` to the line's style."""
    look = {"color": colour, "width": 2, "dash": dash} | more.pop("line", {})
    return {"type": "scatter", "mode": "lines", "x": x, "y": y, "name": name, "line": look, **more}


def axis(title: str, **more: Any) -> dict[str, Any]:
    return {"title": {"text": title}, **more}
