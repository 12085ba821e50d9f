"""The empty Duval figures: labelled zones and axes, on a plain x–y plane."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from analytics.fleet.evidence import gases as dga
from analytics.fleet.evidence.gases import FORMULAS, Floats, Gases
from components.figures import style
from components.figures.chart import Trace

_RISE = np.sqrt(3) / 2
_TICKS = np.arange(20, 100, 20)
_Labels = Sequence[tuple[str, float, float]]
_Leaders = Sequence[Sequence[tuple[float, float]]]

# Where each zone's name stands: (top %, right %) in a triangle, (x, y) in a pentagon. A zone too
# thin to hold its name has it just outside.
# fmt: off
_LABELS: dict[str, _Labels] = {
    "triangle_1": (("PD", 104, -2), ("T1", 92, 15), ("T2", 72, 35), ("T3", 20, 73),
                   ("DT", 22, 56), ("D1", 32, 11), ("D2", 20, 37)),
    "triangle_2": (("N", 14, 17), ("X1", 48, 11), ("D1", 10, -7), ("X3", 20, 42), ("T2", 55, 37),
                   ("T3", 20, 73)),
    "triangle_4": (("PD", 94, 13), ("S", 52, 22), ("O", 4.5, 35), ("C", 20, 68), ("ND", 24, 15)),
    "triangle_5": (("PD", 92, -7), ("O", 87, 6), ("O", 20, 5), ("S", 60, 5), ("T2", 71, 23),
                   ("T3", 22, 71), ("T3", 11, 46), ("C", 39, 39), ("ND", 25, 22)),
    "pentagon_1": (("PD", -4, 28.5), ("S", -15, 15), ("D1", 16, 17), ("D2", 16, -6),
                   ("T3", 7, -22), ("T2", -9, -24), ("T1", -20, -9)),
    "pentagon_2": (("PD", -4, 28.5), ("S", -15, 15), ("D1", 16, 17), ("D2", 16, -6),
                   ("T3-H", 9, -24), ("C", -8, -22), ("O", -22, -9)),
}
# fmt: on
# Lines from the names that stand outside to their zones.
_LEADERS: dict[str, _Leaders] = {
    "triangle_1": (((91, 12), (89, 9)), ((71, 32), (69, 29))),
    "triangle_2": (((10, -3), (10, 3)),),
    "triangle_4": (((93, 10), (91, 8.5)),),
    "triangle_5": (((92, -3.5), (92, 0.5)),),
}


@dataclass(frozen=True)
class Frame:
    """One Duval figure, by its key, such as "triangle_1"."""

    key: str
    fluid: str = ""
    """For Triangle 3, whose boundaries differ by fluid."""

    @property
    def number(self) -> int:
        return int(self.key[-1])

    @property
    def is_triangle(self) -> bool:
        return self.key.startswith("triangle")

    @property
    def title(self) -> str:
        whose = f", {self.fluid}" if self.key == "triangle_3" else ""
        return f"Duval {self.key.replace('_', ' ').title()}{whose}"

    @property
    def method(self) -> str:
        if self.key != "triangle_3":
            return f"{self.title}, after IEEE C57.104-2019"
        standing = dga.FLUIDS[self.fluid].zones_standing
        return f"{self.title}, after Duval (2016)" + f"; {standing}" * bool(standing)

    @property
    def _triangle(self) -> dga.Triangle:
        return dga.triangle_of(self.number, self.fluid)

    @property
    def gases(self) -> tuple[str, ...]:
        return self._triangle.gases if self.is_triangle else dga.AXES

    @property
    def meanings(self) -> dict[str, str]:
        """What each of its zones means."""
        words = self._triangle.meanings if self.is_triangle else dga.FAULTS
        return {zone: words[zone] for zone, _ in self._polygons()}

    def place(self, gases: Gases) -> Floats:
        """Samples × (x, y); NaN where a sample has no place."""
        if self.is_triangle:
            return _on_plane(dga.triangle_coordinates(gases, self.number))
        return dga.pentagon_centroid(gases)

    def zones(self, gases: Gases) -> Any:
        if self.is_triangle:
            return dga.duval_triangle(gases, self.number, self.fluid)
        return dga.duval_pentagon(gases, self.number)

    def zone_traces(self, marked: str = "") -> list[Trace]:
        """Grey zones, with colour only for the one that is `marked`."""
        return [
            {
                **scenery(np.vstack([corners, corners[:1]]), "lines"),
                "fill": "toself",
                "fillcolor": style.tint(style.INVESTIGATE, 0.16) if zone == marked else style.WASH,
                "line": {"color": style.FAINT, "width": 1},
            }
            for zone, corners in self._polygons()
        ]

    def label_traces(self) -> list[Trace]:
        labels, lines = _LABELS.get(self.key, ()), _LEADERS.get(self.key, ())
        if self.key == "triangle_3":
            labels, lines = _triangle_3_labels(*dga.FLUIDS[self.fluid].zones)
        zones, *places = zip(*labels, strict=True)
        names = _text(self._plane(np.column_stack(places)), zones, 13, style.INK)
        leaders = [
            {**scenery(self._plane(ends), "lines"), "line": {"color": style.MUTED, "width": 1}}
            for ends in lines
        ]
        return [names, *leaders, *(_triangle_ticks() if self.is_triangle else [_summits()])]

    def layout(self) -> dict[str, Any]:
        x, y = ([-7, 107], [-13, 93]) if self.is_triangle else ([-47, 47], [-39, 46])
        hidden = {"visible": False, "constrain": "domain"}
        return {
            "xaxis": {**hidden, "range": x},
            "yaxis": {**hidden, "range": y, "scaleanchor": "x"},
            "annotations": self._axis_titles() if self.is_triangle else [],
            "legend": {"orientation": "h", "x": 0, "y": 0, "yanchor": "top"},
            "margin": {"l": 4, "r": 4, "t": 4, "b": 4},
        }

    def _plane(self, points: Any) -> Floats:
        points = np.asarray(points, dtype=float)
        return _on_plane(points) if self.is_triangle else points

    def _polygons(self) -> list[tuple[str, Floats]]:
        if self.is_triangle:
            return [(zone, self._plane(p)) for zone, p in self._triangle.polygons]
        return [(zone, self._plane(p)) for zone, p in dga.PENTAGONS[self.number].items()]

    def _axis_titles(self) -> list[dict[str, Any]]:
        top, right, left = (FORMULAS[gas] for gas in self.gases)
        return [
            {"text": f"% {top} →", "x": 14, "y": 49, "textangle": -60},
            {"text": f"% {right} →", "x": 86, "y": 49, "textangle": 60},
            {"text": f"← % {left}", "x": 50, "y": -10},
        ]


def _triangle_3_labels(d: int, p: int, q: int) -> tuple[_Labels, _Leaders]:
    """From the % C₂H₄ of the boundaries D1/D2, T1/T2 and T2/T3."""
    thin, hot = {"T1": p / 2, "T2": (p + q) / 2}, (q + 96) / 2
    labels = [("PD", 104, -2), ("T3", 93 - hot, hot), ("DT", 22, 56), ("D1", 32, d / 2)]
    labels += [("D2", 20, (d + 51) / 2), *((zone, 101 - e, e + 6) for zone, e in thin.items())]
    return labels, [((100 - e, e + 3), (98 - e, e)) for e in thin.values()]


def scenery(points: Floats, mode: str) -> Trace:
    """A trace that is part of the drawing, not of the data."""
    x, y = np.round(points, 2).T.tolist()
    quiet = {"hoverinfo": "skip", "showlegend": False}
    return {"type": "scatter", "x": x, "y": y, "mode": mode, **quiet}


def _on_plane(shares: Floats) -> Floats:
    top, right = shares[:, 0], shares[:, 1]
    return np.column_stack([right + top / 2, top * _RISE])


def _text(points: Floats, words: Sequence[Any], size: int, colour: str) -> Trace:
    font = {"size": size, "color": colour}
    return {**scenery(points, "text"), "text": [str(word) for word in words], "textfont": font}


def _triangle_ticks() -> list[Trace]:
    """Each tick points along the lines on which its gas is constant."""
    none = np.zeros(len(_TICKS))
    edges = [(_TICKS, none), (100 - _TICKS, _TICKS), (none, 100 - _TICKS)]
    feet = np.vstack([_on_plane(np.column_stack(edge)) for edge in edges])
    outward = np.repeat([(-1, 0), (0.5, _RISE), (0.5, -_RISE)], len(_TICKS), axis=0)
    strokes = np.stack([feet, feet + 1.5 * outward, feet * np.nan], axis=1).reshape(-1, 2)
    return [
        {**scenery(strokes, "lines"), "line": {"color": style.FAINT, "width": 1}},
        _text(feet + 4.6 * outward, np.tile(_TICKS, 3).tolist(), 10, style.MUTED),
    ]


def _summits() -> Trace:
    return _text(44 * dga.DIRECTIONS, [FORMULAS[gas] for gas in dga.AXES], 12, style.MUTED)
