"""Every unit a mark, in a band for each site or region, with the worst on the left."""

import math
from typing import Any

import numpy as np
import pandas as pd

from analytics.fleet.core import wording
from analytics.fleet.evidence import Verdict
from components.figures import style
from components.figures.chart import Chart, Trace, plain
from components.figures.fleet import look

GROUPINGS = {"site": "Site", "region": "Region", "kv": "Voltage", "year": "Decade built"}
MOST_MARKS = 12_000

# A browser takes too long over more shapes than this, so beyond it the quiet units are cells.
_MOST_SHAPES = 2_000
_MOST_BANDS, _MOST_BANDS_OF_MANY, _FEW = 20, 10, 300
_LABELS_PX, _LINE_PX, _GAP_PX, _WIDEST_PITCH, _LONGEST_LABEL = 100, 13, 5, 30, 15
_PLURALS = {"site": "sites", "region": "regions", "kv": "voltages", "year": "decades"}


def groupings(units: pd.DataFrame) -> dict[str, str]:
    """Sites, and the others that part these units. The first is the default."""
    counts = units.loc[~units["silent"], list(GROUPINGS)].nunique()
    keys = [key for key in GROUPINGS if counts[key] > (key != "site")]
    if counts["site"] > _most_bands(units) and "region" in keys:
        keys.insert(0, keys.pop(keys.index("region")))
    return {key: GROUPINGS[key] for key in keys}


def fleet_map(
    units: pd.DataFrame, by: str | None = None, *, width: int = 740, height: int = 360
) -> Chart | None:
    """`units` are rows of an assessment, worst first; `width` is the room expected, in pixels."""
    if units.empty:
        return None
    by = by or next(iter(groupings(units)), None)
    band, labels = _bands(units, by)
    state = look.states(units)
    each = math.ceil(len(units) / MOST_MARKS)
    table = {"transformer": units.index, "group": np.take(labels, band)}
    table["verdict"] = pd.Series(state).map(look.LABELS).to_numpy()
    # Thinned within each band and verdict, so that no verdict vanishes from a band.
    kept = pd.Series(band).groupby([band, state]).cumcount().to_numpy() % each == 0
    shown, sizes = units[["provisional"]][kept], np.bincount(band)
    band, state = band[kept], state[kept]

    room = width - _LABELS_PX, height - 16
    pitch, rows, spans = _fit(np.bincount(band), *room, whole_rows=len(shown) > _MOST_SHAPES)
    tops = np.cumsum(spans) - spans
    place = pd.Series(band).groupby(band).cumcount().to_numpy()
    above = (spans - rows) // 2 if len(shown) > _MOST_SHAPES else (spans - rows) / 2
    x, y = place // rows[band], (tops + above)[band] + place % rows[band]

    hover = np.array(look.names(shown), dtype=object)
    ids = shown.index.to_numpy(dtype=object)
    shaped = _shaped(state)
    data = [] if shaped.all() else [_cells(*(a[~shaped] for a in (x, y, state, ids, hover)))]
    for one in np.unique(state).tolist():
        at = (state == one) & shaped
        points = {"x": x[at].tolist(), "y": y[at].round(2).tolist()}
        points |= {"customdata": ids[at].tolist(), "text": hover[at].tolist()}
        if not at.any():
            points = {"x": [None], "y": [None], "hoverinfo": "skip"}
        data.append(look.marks(one, max(0.8 * pitch, 4), **points))

    parting = {"type": "line", "xref": "paper", "x0": 0, "x1": 1, "layer": "below"}
    parting["line"] = {"color": style.GRID, "width": 1}
    layout = {
        "xaxis": {"visible": False, "range": [-0.6, room[0] / pitch - 0.4]},
        "yaxis": {
            "range": [max(spans.sum(), room[1] / pitch) - 0.5, -0.5],
            "tickvals": (tops + spans / 2 - 0.5).tolist(),
            "ticktext": [
                _label(label, size, two_lines=span * pitch > 30)
                for label, size, span in zip(labels, sizes, spans, strict=True)
            ],
            "tickfont": {"size": 11, "color": style.INK},
            "ticks": "",
            "showgrid": False,
            "showline": False,
        },
        "shapes": [parting | {"y0": top - 0.5, "y1": top - 0.5} for top in tops[1:].tolist()],
        "legend": look.LEGEND,
        "margin": {"l": _LABELS_PX - 4, "r": 4, "t": 8, "b": 4},
    }
    title = "Every unit" if each == 1 else f"A mark for up to {each} units"
    return Chart(
        "fleet-map",
        title + (f" by {GROUPINGS[by].lower()}" if by else ""),
        data,
        layout,
        date=units["evidence_date"].max(),
        height=height,
        opens="/transformer",
        table=pd.DataFrame(table),
    )


def _most_bands(units: pd.DataFrame) -> int:
    return _MOST_BANDS if len(units) <= _FEW else _MOST_BANDS_OF_MANY


def _bands(units: pd.DataFrame, by: str | None) -> tuple[np.ndarray, list[str]]:
    """Each unit's band, and their names. Places come by their worst unit, numbers from the top."""
    silent = units["silent"].to_numpy()
    band, labels = np.zeros(len(units), dtype=int), ["All units"]
    if by is not None:
        values = (units[by] // 10 * 10 if by == "year" else units[by]).mask(silent)
        codes, found = pd.factorize(values)
        most = len(found) if len(found) <= _most_bands(units) else _most_bands(units) - 1
        named = found[:most].tolist()
        order = sorted(named, reverse=by == "kv") if by in ("kv", "year") else named
        labels = [{"kv": "{:g} kV", "year": "{:.0f}s"}.get(by, "{}").format(v) for v in order]
        labels += [f"{len(found) - most:,} more {_PLURALS[by]}", "Not recorded"]
        places = [*map(order.index, named), *[most] * (len(found) - most), most + 1]
        band = np.take(places, codes)
    used, band = np.unique(np.where(silent, len(labels), band), return_inverse=True)
    return band, [[*labels, look.LABELS[look.SILENT]][place] for place in used]


def _fit(
    sizes: np.ndarray, width: int, height: int, *, whole_rows: bool
) -> tuple[float, np.ndarray, np.ndarray]:
    """The widest pitch that fits, in pixels; and each band's rows of marks and height in rows."""
    across = math.ceil(width / _WIDEST_PITCH)
    while True:
        pitch, rows = width / across, -(-sizes // across)
        spans = np.maximum(rows + _GAP_PX / pitch, (_LINE_PX + 2) / pitch)
        spans = np.ceil(spans) if whole_rows else spans
        if spans.sum() * pitch <= height or pitch < 1:
            break
        across += 1
    spare = max(height / pitch - spans.sum(), 0) / len(sizes)
    return pitch, rows, spans + (0 if whole_rows else min(spare, 1))


def _shaped(state: np.ndarray) -> np.ndarray:
    """Which marks are shapes: all, or those of as many of the worst verdicts as can be."""
    for lowest in (look.SILENT, Verdict.WATCH, Verdict.INVESTIGATE, Verdict.ACT_NOW):
        if (state >= lowest).sum() <= _MOST_SHAPES:
            return np.asarray(state >= lowest)
    return np.zeros(len(state), dtype=bool)


def _cells(x: Any, y: Any, state: Any, ids: Any, hover: Any) -> Trace:
    def grid(values: Any) -> list[Any]:
        cells = np.full((int(y.max()) + 1, x.max() + 1), None, dtype=object)
        cells[y.astype(int), x] = values
        return list(cells.tolist())

    colours = look.COLOURS | {look.SILENT: style.GRID}
    low, high = min(colours), max(colours)
    words = [f"{name}: {look.LABELS[one]}" for name, one in zip(hover, state.tolist(), strict=True)]
    return {
        "type": "heatmap",
        "z": grid(state),
        "customdata": grid(ids),
        "text": grid(words),
        "zmin": low,
        "zmax": high,
        "xgap": 0.6,
        "ygap": 0.6,
        "colorscale": [[(one - low) / (high - low), colours[one]] for one in sorted(colours)],
        "showscale": False,
        "hoverongaps": False,
        "hovertemplate": "%{text}<extra></extra>",
    }


def _label(name: str, size: int, *, two_lines: bool) -> str:
    short = name if len(name) <= _LONGEST_LABEL else f"{name[:8]}…{name[-6:]}"
    return plain(short) + (f"<br>{wording.count(size, 'unit')}" if two_lines else "")
