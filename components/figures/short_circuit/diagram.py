"""The one-line diagram: the transformer, and the lines whose faults stress it most."""

import itertools
from collections import defaultdict
from collections.abc import Mapping
from typing import Any

import numpy as np

from analytics.fleet.core import wording
from analytics.fleet.evidence.short_circuit import Simulated, Study, diagram_places
from components.figures import style
from components.figures.chart import Chart, Trace, plain
from components.figures.lines import line
from components.figures.short_circuit.common import chart

WORST_LINES = 3
# The drawing's rough size in pixels, so that symbols and gaps look alike in both directions.
_SIZE = np.array([560.0, 380.0])
_GAP = 26
_UNCROWDED_BUSES = 12
_SIDES = {
    f"{row} {column}": np.array([x, y]) / np.hypot(x, y)
    for x, column in ((0, "center"), (1, "right"), (-1, "left"))
    for y, row in ((-1, "bottom"), (1, "top"), (0, "middle"))
    if x or y
}
# A side counts as clear where no branch comes within 60° of it.
_CLEAR = 0.5

_Row = Mapping[str, Any]
_Places = Mapping[str, np.ndarray]
_Sides = Mapping[str, tuple[str, str]]


def diagram_chart(study: Study) -> Chart | None:
    place = study.exposure and study.exposure.simulated
    # A run that stands in while a changed network is simulated may know other elements.
    if not place or place.element not in place.network.elements:
        return None
    body = place.network.body
    at = {bus: np.array(point) * _SIZE for bus, point in diagram_places(place).items()}
    lines, transformers = _routes(body, at)
    free = _free_sides(body, at)
    data = [
        *_lines(place, lines, 1 + study.growth),
        *_transformers(place.element, transformers, name_all=len(at) <= _UNCROWDED_BUSES),
        *_sources(body, at, free),
        _buses(body, at, free),
    ]
    hidden = {"visible": False}
    layout = {
        "xaxis": hidden | {"range": [-70, _SIZE[0] + 70]},
        "yaxis": hidden | {"range": [-45, _SIZE[1] + 45], "scaleanchor": "x"},
    }
    part = f", {len(at)} of {len(body['buses']):,} buses" if len(at) < len(body["buses"]) else ""
    title = f"One-line diagram of {place.network.name}{part}"
    return chart(study, "one-line-diagram", title, data, layout, height=500)


def _routes(body: _Row, at: _Places) -> list[list[tuple[_Row, np.ndarray]]]:
    """Five points for each line and each transformer; parallel branches run side by side."""
    bundles = defaultdict(list)
    for kind, (table, keys) in enumerate(
        (("lines", ("from", "to")), ("transformers", ("hv", "lv")))
    ):
        for row in body[table]:
            if all(row[key] in at for key in keys):
                bundles[tuple(sorted(row[key] for key in keys))].append((kind, row))
    routes: list[list[tuple[_Row, np.ndarray]]] = [[], []]
    for (first, second), bundle in bundles.items():
        along = at[second] - at[first]
        across = _direction(np.array([-along[1], along[0]]))
        for index, (kind, row) in enumerate(bundle):
            aside = _GAP * (index - (len(bundle) - 1) / 2) * across
            points = np.outer([0, 0.2, 0.5, 0.8, 1], along) + np.outer([0, 1, 1, 1, 0], aside)
            routes[kind].append((row, at[first] + points))
    return routes


def _free_sides(body: _Row, at: _Places) -> _Sides:
    """For each bus, the keys of `_SIDES` where its sources and its name are clear of branches."""
    taken: dict[str, list[np.ndarray]] = {bus: [] for bus in at}
    for row in (*body["lines"], *body["transformers"]):
        ends = [row[key] for key in ("from", "to", "hv", "lv") if row.get(key) in at]
        for here, there in itertools.permutations(ends, 2):
            taken[here].append(_direction(at[there] - at[here]))
    fed = {row["bus"] for row in (*body["generators"], *body["grids"])}

    def clearest(bus: str, sides: list[str]) -> str:
        return min(sides, key=lambda to: max([_CLEAR, *(way @ _SIDES[to] for way in taken[bus])]))

    free = {}
    for bus in at:
        source = clearest(bus, [side for side in _SIDES if "middle" not in side])
        taken[bus] += [_SIDES[source]] if bus in fed else []
        free[bus] = source, clearest(bus, list(_SIDES))
    return free


def _direction(vector: np.ndarray) -> np.ndarray:
    return np.asarray(vector / max(float(np.linalg.norm(vector)), 1e-9))


def _wires(routes: list[np.ndarray], name: str, colour: str, width: float, **more: Any) -> Trace:
    x, y = np.vstack([np.vstack([route, [np.nan] * 2]) for route in routes]).T
    return line(x, y, name, colour, line={"width": width}, hoverinfo="skip", **more)


def _marks(points: list[np.ndarray], name: str, hover: list[str], **more: Any) -> Trace:
    x, y = np.reshape(points, (-1, 2)).T
    trace = {"type": "scatter", "mode": "markers+text", "x": x, "y": y, "name": name}
    return trace | {"hovertext": hover, "hoverinfo": "text", "showlegend": False} | more


def _lines(place: Simulated, routes: list[tuple[_Row, np.ndarray]], factor: float) -> list[Trace]:
    stresses = place.result["lines"][:WORST_LINES]
    ranks = {stress["line"]: rank for rank, stress in enumerate(stresses, 1)}
    worst = [(row, route) for row, route in routes if row["name"] in ranks]
    others = [(row, route) for row, route in routes if row["name"] not in ranks]

    def hover(row: _Row) -> str:
        return f"Line {plain(row['name'])}, {wording.number(row['length_km'])} km"

    data = []
    if others:
        data.append(_wires([route for _, route in others], "Line", style.FAINT, 1.6))
        middles, unseen = [route[2] for _, route in others], {"size": 12, "opacity": 0}
        data.append(_marks(middles, "Lines", [hover(row) for row, _ in others], marker=unseen))
    if worst:
        name = "Lines that stress it most"
        means = {stress["line"]: factor * stress["mean"] for stress in stresses}
        data += [
            _wires([route for _, route in worst], name, style.INVESTIGATE, 3.5),
            _marks(
                [route[2] for _, route in worst],
                name,
                [f"{hover(row)}: {means[row['name']]:.2f} pu on average" for row, _ in worst],
                text=[str(ranks[row["name"]]) for row, _ in worst],
                textfont={"color": style.PAPER, "weight": "bold"},
                marker={"size": 19, "color": style.INVESTIGATE, "opacity": 1},
            ),
        ]
    return data


def _transformers(
    chosen: str, routes: list[tuple[_Row, np.ndarray]], *, name_all: bool
) -> list[Trace]:
    data = []
    for own, name, colour in ((False, "Transformer", style.MUTED), (True, chosen, style.ACCENT)):
        group = [(row, route) for row, route in routes if (row["name"] == chosen) == own]
        if not group:
            continue
        coils, hover, labels, sides = [], [], [], []
        for row, route in group:
            step = 5 * _direction(route[3] - route[1])
            coils += [route[2] - step, route[2] + step]
            plate = f"{wording.number(row['mva'])} MVA, {row['vector_group']}"
            hover += [f"{plain(row['name'])}: {plate}"] * 2
            labels += ["", f" {plain(row['name'])} " if own or name_all else ""]
            outwards = "left" if route[2][0] < _SIZE[0] * 0.4 else "right"
            slanted = "top" if abs(step[1]) < 4.5 else "middle"
            sides += [f"{slanted} {outwards}"] * 2
        width = 2.5 if own else 1.5
        ring = {"color": colour, "width": width}
        data += [
            _wires([route for _, route in group], plain(name), colour, width, showlegend=False),
            _marks(
                coils,
                plain(name),
                hover,
                text=labels,
                textposition=sides,
                textfont={"color": colour, "weight": "bold" if own else "normal"},
                marker={"size": 16, "color": style.tint(style.PAPER, 0.7), "line": ring},
                showlegend=True,
            ),
        ]
    return data


def _sources(body: _Row, at: _Places, free: _Sides) -> list[Trace]:
    data = []
    for table, name, symbol, power, shift in (
        ("generators", "Generators", "circle", "mva", -7),
        ("grids", "Grid infeed", "square", "sk_mva", 7),
    ):
        by_bus = defaultdict(list)
        for row in body[table]:
            if row["bus"] in at:
                by_bus[row["bus"]].append(f"{plain(row['name'])}: {wording.number(row[power])} MVA")
        if not by_bus:
            continue
        stems = [at[bus] + [shift, 0] + np.outer([0, 24], _SIDES[free[bus][0]]) for bus in by_bus]
        ring = {"color": style.MUTED, "width": 1.5}
        data += [
            _wires(stems, name, style.MUTED, 1.5, showlegend=False),
            _marks(
                [stem[1] for stem in stems],
                name,
                ["<br>".join(rows) for rows in by_bus.values()],
                text="~" if table == "generators" else "#",
                marker={"symbol": symbol, "size": 15, "color": style.PAPER, "line": ring},
                showlegend=True,
            ),
        ]
    return data


def _buses(body: _Row, at: _Places, free: _Sides) -> Trace:
    shown = [bus for bus in body["buses"] if bus["name"] in at]
    return _marks(
        [at[bus["name"]] for bus in shown],
        "Buses",
        [f"Bus {plain(bus['name'])}, {wording.number(bus['kv'])} kV" for bus in shown],
        text=[f" {plain(bus['name'])} " for bus in shown],
        textposition=[free[bus["name"]][1] for bus in shown],
        cliponaxis=False,
        textfont={"size": 11, "shadow": "auto"},
        marker={"symbol": "line-ew", "size": 20, "line": {"color": style.INK, "width": 4}},
    )
