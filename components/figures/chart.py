"""A chart: a plain plotly figure with all that a page, an export and a report say about it."""

import html
import re
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any

import pandas as pd

from analytics.fleet.core import FleetView, day
from components.figures import style

Trace = dict[str, Any]


@dataclass(frozen=True)
class Chart:
    """`data` and `layout` are plotly's, as dicts (100 times cheaper than `go.Figure`).

    A chart that is slow to draw gives margins wide enough for its labels, or plotly draws it twice.
    Leave out the title and template. Pass users' text through `plain` wherever plotly draws it;
    `title`, `subject` and `customdata` are taken as they are.
    """

    name: str
    """For file names and ids, such as "duval-triangle"; unique on its page."""
    title: str
    data: list[Trace]
    layout: dict[str, Any]
    method: str = ""
    """Such as "Duval Triangle 1, after IEEE C57.104-2019"."""
    subject: str = ""
    """The transformer; left empty, the fleet."""
    date: pd.Timestamp | None = None
    """Of the latest data shown."""
    height: int = 380
    opens: str | None = None
    """The route that a click opens, for points whose `customdata` is (or starts with) a unit."""
    table: pd.DataFrame | None = field(default=None, compare=False)
    """The CSV export, where the traces' own values would not be the data (a triangle's x and y).
    Otherwise it holds each trace that does not have `hoverinfo: "skip"`."""
    narrow: dict[str, Any] | None = None
    """For an export one column wide: its "height", and under "axes" what changes on each axis."""
    mark: str = ""

    def of(self, view: FleetView) -> "Chart":
        """With its fleet's name where it has no subject, and marked if simulated."""
        mark = "Simulated data" if view.kind == "simulated" else ""
        return replace(self, subject=self.subject or view.name, mark=mark)

    @property
    def caption(self) -> str:
        dated = "" if pd.isna(self.date) else f"data to {day(self.date)}"
        return " · ".join(filter(None, [self.mark, self.subject, dated]))

    @property
    def file_name(self) -> str:
        dated = "" if self.date is None or pd.isna(self.date) else f"{self.date:%Y-%m-%d}"
        return file_name(self.subject, self.name, dated, "simulated" if self.mark else "")

    def figure(self, theme: str = "light") -> dict[str, Any]:
        """For the screen, where the title stands above it in the page."""
        margin = {"l": 8, "r": 16, "t": 28, "b": 8} | self.layout.get("margin", {})
        layout = {**self.layout, "margin": margin, "template": style.TEMPLATE}
        figure: dict[str, Any] = style.themed({"data": self.data, "layout": layout}, theme)
        figure["layout"]["meta"] = {
            "title": self.title,
            "caption": self.caption,
            "method": self.method,
            "file": self.file_name,
            "height": self.height,
            "narrow": self.narrow,
            "opens": self.opens,
            "dark": style.TO_DARK if theme == "dark" else None,
            "table": None if self.table is None else _columns(self.table),
        }
        return figure


@dataclass(frozen=True)
class Plot:
    """A chart that can be asked for by name. `draw` gives None where the data is lacking."""

    draw: Callable[[FleetView, str | None], Chart | None]
    needs_unit: bool = True
    of_part: Callable[[FleetView, pd.Index], Chart | None] | None = None
    """A fleet's plot with these of its units only, for the report on a site or a selection."""


def plain(text: object) -> str:
    """Users' text for a plotly label, where tags, `%{…}` and `$…$` would be interpreted."""
    escaped = html.escape(" ".join(str(text).split()), quote=False)
    return escaped.replace("%{", "&#37;{").replace("$", "&#36;")


def file_name(*parts: str) -> str:
    """A name that is safe on every system, without an ending."""
    words = (re.sub(r"[\W_]+", "-", part).strip("-")[:60] for part in parts)
    return "_".join(filter(None, words)) or "trafoscope"


def level_line(
    value: Any, label: str, colour: str = style.MUTED, *, axis: str = "y"
) -> dict[str, Any]:
    """A labelled dashed line at a value of a y axis ("y", "y2", …), for `layout.shapes`."""
    ends = {"yref": axis, "y0": value, "y1": value, "xref": f"x{axis[1:]} domain", "x0": 0, "x1": 1}
    return ends | _dashed(label, colour, textposition="start")


def upright_line(
    value: Any, label: str, colour: str = style.MUTED, *, anchor: str = "left", above: bool = False
) -> dict[str, Any]:
    """The same at a value of the x axis. The label lies level, at the foot or `above` the plot.

    `anchor` is the side of the label that touches the line: "left", "center" or "right".
    """
    ends = {"xref": "x", "x0": value, "x1": value, "yref": "y domain", "y0": 0, "y1": 1}
    place = {"textposition": "end" if above else "start", "padding": 3 if above else 8}
    return ends | _dashed(label, colour, textangle=0, xanchor=anchor, **place)


def _dashed(label: str, colour: str, **place: Any) -> dict[str, Any]:
    font = {"size": 11, "color": colour}
    return {
        "type": "line",
        "line": {"color": colour, "width": 1.2, "dash": "dash"},
        "label": {"text": label, "yanchor": "bottom", "font": font, **place},
    }


def band(x: Any, low: Any, high: Any, name: str, colour: str = style.ACCENT) -> list[Trace]:
    """A shaded range between two curves, as two traces."""
    edge = {"type": "scatter", "x": x, "mode": "lines", "line": {"width": 0}, "legendgroup": name}
    fill = {"fill": "tonexty", "fillcolor": style.tint(colour, 0.16)}
    return [
        {**edge, "y": low, "name": f"{name}, lower", "showlegend": False},
        {**edge, "y": high, "name": name, **fill},
    ]


def _columns(table: pd.DataFrame) -> list[list[Any]]:
    return [
        [str(name), values.astype(object).where(values.notna(), None).tolist()]
        for name, values in table.items()
    ]
