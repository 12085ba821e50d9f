"""The RMS–RMSD map: grade regions, the model's density, every unit and its path."""

import functools
from typing import Any

import numpy as np
import pandas as pd

from analytics.fleet.core import day, number
from analytics.fleet.evidence.vibration import Grades, JointModel, h_text
from analytics.frames import cell_at, row_at
from components.figures import style
from components.figures.chart import Chart, Trace, plain
from components.figures.lines import axis
from components.figures.vibration.look import COLOURS, MARKERS, METHOD, NAMES

_MOST_PATHS = 100
_MANY = 1500
_MOST_WITHOUT_WEBGL = 4000  # With no graphics card, starting WebGL takes about as long.
_HELD_PERCENT = (50, 70, 90)
_BINS = 28
_MAIN = [0, 0.88]
_SIDE = [0.89, 1]


def grade_map(graded: Grades, unit: str | None = None, *, paths: bool = True) -> Chart | None:
    """None where the fleet, or the unit that is asked for, has no survey."""
    surveys, latest, model = graded.surveys, graded.latest, graded.reference.model
    if surveys.empty or (unit is not None and unit not in latest.index):
        return None
    b, c = (_contour(model, h) for h in (graded.settings.limit_b, graded.settings.limit_c))
    right = float(np.fmax(1.18 * c[0][-1], 1.1 * surveys["rms"].max()))
    top = float(np.fmax(1.18 * c[1][0], 1.1 * surveys["rmsd"].max()))
    data = [
        _region("B", np.r_[b[0], c[0][::-1]], np.r_[b[1], c[1][::-1]]),
        _region("C", np.r_[c[0], right, right, 0], np.r_[c[1], 0, top, top]),
        _density(model),
        *_histograms(surveys, right, top),
        *([_paths(surveys, latest)] if paths else []),
        *_latest(latest),
        *([] if unit is None else _chosen(graded.of(unit), unit)),
    ]
    limits = {"B": graded.settings.limit_b, "C": graded.settings.limit_c}
    bare = {"showticklabels": False, "ticks": "", "showgrid": False, "showline": False}
    layout = {
        "xaxis": axis("RMS, mm/s", range=[0, right], domain=_MAIN, showgrid=False),
        "yaxis": axis("RMSD, mm/s", range=[0, top], domain=_MAIN, showgrid=False),
        "xaxis2": {"domain": _SIDE, "anchor": "y", "fixedrange": True, **bare},
        "yaxis2": {"domain": _SIDE, "anchor": "x", "fixedrange": True, **bare},
        "bargap": 0.08,
        "margin": {"l": 56, "t": 50, "b": 52},
        "legend": {"tracegroupgap": 0},
        "annotations": [
            _label("A", f"h > {number(limits['B'])}", b[1][0], right),
            _label("B", f"h ≤ {number(limits['B'])}", c[1][0], right),
            _label("C", f"h ≤ {number(limits['C'])}", top, right),
            *([] if unit is None else [_name_tag(row_at(latest, unit), unit, right)]),
        ],
    }
    return Chart(
        "vibration-map",
        "Vibration grade map",
        data,
        layout,
        method=f"{METHOD}; graded with {graded.reference.description}",
        subject=unit or "",
        date=surveys["date"].max() if unit is None else cell_at(latest, unit, "date"),
        height=490,
        opens="/vibration",
        table=_exported(graded),
    )


@functools.lru_cache(32)
def _contour(model: JointModel, h: float) -> tuple[np.ndarray, np.ndarray]:
    return model.contour(h)


def _region(letter: str, x: np.ndarray, y: np.ndarray) -> Trace:
    return {
        "type": "scatter",
        "x": x.round(4),
        "y": y.round(4),
        "mode": "lines",
        "fill": "toself",
        "fillcolor": style.tint(COLOURS[letter], 0.11),
        "line": {"color": style.tint(COLOURS[letter], 0.7), "width": 1},
        "hoverinfo": "skip",
        "showlegend": False,
    }


def _label(letter: str, rule: str, below: float, right: float) -> dict[str, Any]:
    return {
        "text": f"<b>{NAMES[letter]}</b><br>{plain(rule)}",
        "align": "left",
        "x": 0.02 * right,
        "y": below,
        "xanchor": "left",
        "yanchor": "top",
        "yshift": -2,
    }


@functools.lru_cache(16)
def _density(model: JointModel) -> Trace:
    """Lines of equal density, each labelled with the share of the model that lies inside it."""
    drawn = model.sample(4000, np.random.default_rng(0))
    levels = np.quantile(np.log(model.density(*drawn)), 1 - np.array(_HELD_PERCENT) / 100)
    x, y = (m.quantile(0.999) * np.linspace(0.02, 1, 80) ** 2 for m in (model.rms, model.rmsd))
    logs = np.log(np.maximum(model.density(x, y[:, None]), 1e-300))
    # Plotly spaces its contours evenly, so the density is warped to put the levels on even steps.
    knots = np.r_[levels[-1] - 8, levels[::-1], levels[0] + 8]
    held = np.interp(logs, knots, [250, *_HELD_PERCENT[::-1], -250])
    first, last = _HELD_PERCENT[0], _HELD_PERCENT[-1]
    return {
        "type": "contour",
        "x": x.round(4),
        "y": y.round(4),
        "z": held.round().astype(np.int16),
        "contours": {
            "coloring": "none",
            "start": first,
            "end": last,
            "size": _HELD_PERCENT[1] - first,
        },
        "line": {"color": style.tint(style.TEAL, 0.6), "width": 1, "dash": "dot"},
        "name": "Density",
        "showlegend": True,
        "showscale": False,
        "hoverinfo": "skip",
        "legendrank": 2000,
    }


def _histograms(surveys: pd.DataFrame, right: float, top: float) -> list[Trace]:
    bars = []
    for metric, end, along, across in (("rms", right, "x", "y"), ("rmsd", top, "y", "x")):
        counts, edges = np.histogram(surveys[metric].dropna(), _BINS, (0, end))
        bars.append(
            {
                "type": "bar",
                along: (edges[:-1] + edges[1:]) / 2,
                across: counts,
                f"{across}axis": f"{across}2",
                "orientation": "v" if along == "x" else "h",
                "marker": {"color": style.tint(style.FAINT, 0.6)},
                "hovertemplate": f"%{{{across}}} surveys near {metric.upper()} "
                f"%{{{along}:.3r}} mm/s<extra></extra>",
                "showlegend": False,
            }
        )
    return bars


def _paths(surveys: pd.DataFrame, latest: pd.DataFrame) -> Trace:
    shown = surveys[surveys["transformer"].isin(latest.index[:_MOST_PATHS]) & ~surveys["lone"]]
    names = shown["transformer"].to_numpy()
    breaks = np.flatnonzero(names[1:] != names[:-1]) + 1
    x, y = (np.insert(shown[metric].to_numpy(), breaks, np.nan) for metric in ("rms", "rmsd"))
    return {
        "type": "scatter",
        "x": x,
        "y": y,
        "mode": "lines+markers",
        "line": {"color": style.tint(style.FAINT, 0.55), "width": 1},
        "marker": {"color": style.FAINT, "size": 3},
        "name": "Paths" if len(latest) <= _MOST_PATHS else f"Paths of the worst {_MOST_PATHS}",
        "hoverinfo": "skip",
        "legendrank": 1900,
    }


def _latest(latest: pd.DataFrame) -> list[Trace]:
    """A survey with one metric sits on that axis, where the regions give its best grade."""
    many = len(latest) > _MANY
    traces: list[Trace] = []
    for (lone, letter), rows in latest.groupby(["lone", "grade"]):
        names = rows.index.tolist()
        # In a large fleet the names are most of the page, so they are sent once if they can be.
        as_they_are = plain(together := "|".join(names)) == together
        shown = "customdata" if as_they_are else "text"
        values = "One metric only" if lone else "RMS %{x:.3r}, RMSD %{y:.3r} mm/s"
        trace = {
            "type": "scattergl" if len(latest) > _MOST_WITHOUT_WEBGL and not lone else "scatter",
            "x": _short(rows["rms"]),
            "y": _short(rows["rmsd"]),
            "mode": "markers",
            "marker": {
                "color": COLOURS[str(letter)],
                "symbol": MARKERS[str(letter)] + ("-open" if lone else ""),
                "size": 4 if many else 7 if letter == "A" else 9,
            },
            "name": "One metric" if lone else letter,
            "legendgroup": "lone" if lone else letter,
            "showlegend": not any(other["name"] == "One metric" for other in traces),
            "customdata": names,
            "text": None if as_they_are else [plain(name) for name in names],
            "hovertemplate": f"<b>%{{{shown}}}</b><br>{values}<br>Grade {rows['label'].iloc[0]}"
            "<extra></extra>",
        }
        traces.append(trace | ({"cliponaxis": False} if lone else {}))
    return traces


def _short(metric: pd.Series) -> np.ndarray:
    return np.asarray(metric.fillna(0), dtype=np.float32)


def _chosen(surveys: pd.DataFrame, unit: str) -> list[Trace]:
    complete, last = surveys[~surveys["lone"]], surveys.iloc[-1:].fillna({"rms": 0, "rmsd": 0})
    path = {
        "type": "scatter",
        "x": complete["rms"].to_numpy(),
        "y": complete["rmsd"].to_numpy(),
        "mode": "lines+markers",
        "line": {"color": style.ACCENT, "width": 2},
        "marker": {"color": style.ACCENT, "size": 5},
        "name": plain(unit),
        "text": [
            f"{day(date)}: h {plain(h_text(h))}"
            for date, h in zip(complete["date"], complete["h"], strict=True)
        ],
        "hovertemplate": "%{text}<br>RMS %{x:.3r}, RMSD %{y:.3r} mm/s<extra></extra>",
    }
    ring = {
        "type": "scatter",
        "x": last["rms"].to_numpy(),
        "y": last["rmsd"].to_numpy(),
        "mode": "markers",
        "marker": {
            "color": style.ACCENT,
            "symbol": "circle-open",
            "size": 17,
            "line": {"width": 2},
        },
        "cliponaxis": False,
        "hoverinfo": "skip",
        "showlegend": False,
    }
    return [path, ring]


def _name_tag(last: pd.Series, unit: str, right: float) -> dict[str, Any]:
    """Below the point, off the diagonal along which the fleet lies."""
    x, y = np.nan_to_num([last["rms"], last["rmsd"]]).tolist()
    return {
        "text": plain(unit),
        "x": x,
        "y": y,
        "ax": 14 if x > 0.8 * right else 30,
        "ay": 30 if y > 0 else -30,
        "xanchor": "right" if x > 0.8 * right else "left",
        "showarrow": True,
        "arrowhead": 0,
        "arrowwidth": 1,
        "arrowcolor": style.ACCENT,
        "standoff": 8,
        "font": {"color": style.ACCENT},
        "bgcolor": style.tint(style.PAPER, 0.85),
    }


def _exported(graded: Grades) -> pd.DataFrame | None:
    """A very large fleet's export is left to the plotted points, to keep the page light."""
    if len(graded.surveys) > _MANY:
        return None
    rows = graded.surveys[["transformer", "date", "rms", "rmsd", "h", "label"]]
    return rows.set_axis(["Transformer", "Date", "RMS (mm/s)", "RMSD (mm/s)", "h", "Grade"], axis=1)
