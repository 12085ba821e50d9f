"""A drawing of one transformer, with the state of each part."""

from typing import Any

import pandas as pd

from analytics.fleet.core import FleetView
from analytics.fleet.evidence import Verdict
from analytics.fleet.verdict import Dossier, PartState, part_states
from components.figures import style
from components.figures.chart import Chart, Plot, plain
from components.figures.unit import outlines
from components.figures.unit.outlines import HEIGHT, LABEL_WIDTH, OUTLINES, WIDTH

SUSPECTED = "May be involved"

_LINE_HEIGHT = 15.5
_CLEAR = "rgba(0,0,0,0)"
_Shape = dict[str, Any]


def unit_drawing(dossier: Dossier, states: list[PartState]) -> Chart:
    """Hollow is untested, grey is tested, and colour is abnormal."""
    by_place: dict[str, PartState] = {state.place: state for state in states}
    drawn = [by_place[place] for place in OUTLINES]
    shapes = [_path(path, style.FAINT, style.PAPER) for path in (outlines.COOLERS, outlines.FINS)]
    shapes += [shape for state in drawn if state.fitted for shape in _part(state)]
    shapes.append(_path(outlines.FITTINGS, style.MUTED, style.GRID))
    shapes += map(_leader, drawn)
    fitted = [state for state in drawn if state.fitted]
    ends = [OUTLINES[state.place].leader[-1] for state in fitted]
    marks = {
        "type": "scatter",
        "mode": "markers",
        "x": [x for x, _ in ends],
        "y": [y for _, y in ends],
        "text": [plain(described(state)) for state in fitted],
        "hovertemplate": "%{text}<extra></extra>",
        "marker": {
            "symbol": [style.VERDICT_MARKERS[state.level] for state in fitted],
            "color": [_colour(state) for state in fitted],
            "size": [11 if state.level >= Verdict.WATCH else 6 for state in fitted],
            "line": {"width": 1, "color": style.PAPER},
            "opacity": 1,
        },
    }
    hidden = {"visible": False, "fixedrange": True, "constrain": "domain"}
    layout = {
        "shapes": shapes,
        "annotations": [line for state in drawn for line in _label(state)],
        "xaxis": hidden | {"range": [0, WIDTH]},
        "yaxis": hidden | {"range": [HEIGHT, 0], "scaleanchor": "x"},
        "margin": dict.fromkeys("lrtb", 0),
        "showlegend": False,
    }
    table = pd.DataFrame(
        [(state.name, state.word, state.basis, bool(state.suspected_by)) for state in states],
        columns=["Part", "State", "Evidence", SUSPECTED],
    )
    date = dossier.row["evidence_date"]
    method = "Each part has the state of the worst evidence on it; the drawing is schematic"
    title = "State of each part"
    return Chart(
        "unit-drawing", title, [marks], layout, method, dossier.unit, date, HEIGHT, table=table
    )


def described(state: PartState) -> str:
    """All that a part's label says, in one line."""
    said = [f"{state.name}: {state.word}", state.basis, SUSPECTED * bool(state.suspected_by)]
    return ". ".join(filter(None, said))


def _colour(state: PartState) -> str:
    return style.VERDICT_COLOURS[max(state.level, Verdict.NORMAL)]


def _path(path: str, colour: str, fill: str | None = None, width: float = 1) -> _Shape:
    shape = {"type": "path", "path": path, "layer": "below"}
    return shape | {"line": {"color": colour, "width": width}} | {"fillcolor": fill or _CLEAR}


def _part(state: PartState) -> list[_Shape]:
    outline, colour = OUTLINES[state.place], style.VERDICT_COLOURS[state.level]
    liquid = state.place == "oil"
    if state.level >= Verdict.WATCH:
        fill = style.tint(colour, 0.14 if liquid else 0.3)
    else:
        fill = (style.WASH if liquid else style.GRID) if state.level else style.PAPER
    return [
        # Opaque, so that the oil's colour does not shine through a sound part.
        _path(outline.body, colour, style.PAPER, 0),
        _path(outline.body, colour, fill, 1.4 if state.level else 1),
        _path(outline.detail, style.tint(colour, 0.75)),
    ]


def _leader(state: PartState) -> _Shape:
    outline = OUTLINES[state.place]
    left, y = outline.label[0], outline.leader[0][1]
    rule = outlines.line((left, y), (left + LABEL_WIDTH, y))
    colour = _colour(state) if state.level >= Verdict.WATCH else style.FAINT
    return _path(rule + outlines.line(*outline.leader) * state.fitted, colour)


def _label(state: PartState) -> list[dict[str, Any]]:
    word = f"{style.VERDICT_SIGNS[state.level]} {state.word}" if state.fitted else state.word
    lines = [
        (f"<b>{state.name}</b>", 12.5, style.INK),
        (f"<b>{word}</b>" if state.level >= Verdict.WATCH else word, 12.5, _ink(state.level)),
        (plain(state.basis), 11, style.MUTED),
    ]
    if state.suspected_by:
        lines.append((f"<i>{SUSPECTED}</i>", 11, _ink(state.suspected_by.level)))
    lines = [line for line in lines if line[0]]
    outline = OUTLINES[state.place]
    (left, top), rule = outline.label, outline.leader[0][1]
    # Counted from the rule, so that the lines keep together at any size of export.
    first = 3 if rule <= top else -4 - _LINE_HEIGHT * len(lines)
    place = {"x": left, "y": rule, "xanchor": "left", "yanchor": "top", "borderpad": 0}
    return [
        {"text": text, "font": {"size": size, "color": colour}, **place}
        | {"yshift": -first - _LINE_HEIGHT * row}
        for row, (text, size, colour) in enumerate(lines)
    ]


def _ink(level: int) -> str:
    """Watch's yellow is too pale for lettering; its rule and its part carry the colour."""
    if level == Verdict.WATCH:
        return style.INK
    return style.VERDICT_COLOURS[max(Verdict(level), Verdict.NORMAL)]


def _plot(view: FleetView, unit: str | None) -> Chart | None:
    if unit is None:
        return None
    dossier = Dossier(view, unit)
    return unit_drawing(dossier, part_states(dossier))


PLOTS = {"unit-drawing": Plot(_plot)}
