"""How well the model fits: margins, the bootstrap, and simulated surveys over the real ones."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from analytics.fleet.evidence.vibration import METRICS, FitTest, JointModel, MarginFit
from components.figures import style
from components.figures.chart import Chart, Trace, upright_line
from components.figures.lines import axis
from components.figures.vibration.look import METHOD

_SIMULATED = 1000


def margins(surveys: pd.DataFrame, metric: str, fits: Sequence[MarginFit], used: str) -> Chart:
    values = surveys[metric].to_numpy()
    bins = int(np.clip(1.5 * np.sqrt(len(values)), 6, 40))
    heights, edges = np.histogram(values, bins, (0, 1.05 * values.max()), density=True)
    x = np.linspace(0, 1.1 * edges[-1], 160)[1:]
    data = [_bars("Surveys", edges, heights)]
    for position, fit in enumerate(sorted(fits, key=lambda fit: fit.margin.family != used)):
        name = fit.margin.label + (" (used)" if position == 0 else "")
        line = style.series(position)["line"] | {"width": 1.3 if position else 2.5}
        y = fit.margin.density(x)
        data.append(
            {"type": "scatter", "x": x, "y": y, "mode": "lines", "line": line, "name": name}
        )
    layout = {
        "xaxis": axis(f"{METRICS[metric]}, mm/s"),
        "yaxis": axis("Density, per mm/s", range=[0, 1.3 * heights.max()]),
        "bargap": 0.04,
    }
    title = f"Distribution of {METRICS[metric]}"
    date = surveys["date"].max()
    return Chart(f"vibration-{metric}", title, data, layout, METHOD, date=date, height=280)


def bootstrap(test: FitTest, family: str) -> Chart:
    edges = np.array(test.edges)
    observed = upright_line(test.distance, "This fleet", style.ACCENT, anchor="center", above=True)
    layout = {
        "xaxis": axis("Distance D", range=[0, 1.12 * max(edges[-1], test.distance)]),
        "yaxis": axis("Simulated sets"),
        "shapes": [observed],
        "bargap": 0.04,
    }
    data = [_bars("Simulated sets", edges, np.array(test.counts))]
    title = f"{family} copula: {test.refits:,} refitted sets"
    return Chart("vibration-bootstrap", title, data, layout, METHOD, height=320)


def simulated(surveys: pd.DataFrame, model: JointModel, family: str) -> Chart:
    real = surveys.iloc[:: -(-len(surveys) // _SIMULATED)]
    x, y = model.sample(_SIMULATED, np.random.default_rng(0))
    data = [
        _points(f"{_SIMULATED:,} simulated", x, y, color=style.tint(style.FAINT, 0.6), size=4),
        _points(
            "Surveys" if len(real) == len(surveys) else f"{len(real):,} of the surveys",
            real["rms"].to_numpy(),
            real["rmsd"].to_numpy(),
            color=style.ACCENT,
            size=6,
            symbol="circle-open",
        ),
    ]
    layout = {
        "xaxis": axis("RMS, mm/s", rangemode="tozero"),
        "yaxis": axis("RMSD, mm/s", rangemode="tozero"),
    }
    title = f"{family} copula: simulated and real surveys"
    date = surveys["date"].max()
    return Chart("vibration-simulated", title, data, layout, METHOD, date=date, height=320)


def _bars(name: str, edges: np.ndarray, heights: np.ndarray) -> Trace:
    return {
        "type": "bar",
        "x": (edges[:-1] + edges[1:]) / 2,
        "y": heights,
        "name": name,
        "marker": {"color": style.tint(style.FAINT, 0.55)},
        "hovertemplate": "%{x:.3r}: %{y:.3~r}<extra></extra>",
    }


def _points(name: str, x: np.ndarray, y: np.ndarray, **marker: object) -> Trace:
    return {
        "type": "scatter",
        "x": x,
        "y": y,
        "mode": "markers",
        "marker": marker,
        "name": name,
        "hovertemplate": "RMS %{x:.3r}, RMSD %{y:.3r} mm/s<extra></extra>",
    }
