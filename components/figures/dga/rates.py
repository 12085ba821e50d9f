"""A unit's gases against their limits, and its rate against the fleet's."""

import numpy as np

from analytics.fleet.core import FleetView, count, number
from analytics.fleet.evidence import gases as dga
from analytics.fleet.evidence.gases import FORMULAS, NAMES, Standing
from analytics.frames import cell_at, labelled
from components.figures import style
from components.figures.chart import Chart, upright_line

_STATUS_COLOURS = {1: style.FAINT, 2: style.WATCH, 3: style.INVESTIGATE}
_BINS = 40


def status_chart(unit: str, standing: Standing) -> Chart:
    """Each level beside its two limits, on a log scale so that all gases fit."""
    rows = standing.gases.dropna(subset=["level"])
    names = [f"{FORMULAS[gas]}: status {status:.0f}" for gas, status in labelled(rows["status"])]
    edge = min(0.1, rows["level"][rows["level"] > 0].min())
    bars = {
        "type": "bar",
        "orientation": "h",
        "x": rows["level"].to_numpy(),
        "y": names,
        "name": "Level (ppm)",
        "showlegend": False,
        "width": 0.5,
        "marker": {"color": [_STATUS_COLOURS[status] for status in rows["status"]]},
        "hovertemplate": "%{x:,.4~r} ppm<extra></extra>",
    }
    limits = [
        {
            "type": "scatter",
            "mode": "markers",
            "x": rows[column].to_numpy(),
            "y": names,
            "name": name,
            "marker": {"symbol": symbol, "size": size, "color": style.INK, "line": {"width": 1.5}},
            "hovertemplate": f"{name}: %{{x:,}} ppm<extra></extra>",
        }
        for column, name, symbol, size in (
            ("typical", "Status 2 limit", "circle-open", 8),
            ("high", "Status 3 limit", "line-ns-open", 16),
        )
    ]
    top = max(rows[["level", "high"]].to_numpy().max(), 1)
    scale = {"type": "log", "dtick": 1, "range": np.log10([edge, 2 * top]).tolist()}
    return Chart(
        name="gas-status",
        title="Levels and limits",
        data=[bars, *limits],
        layout={
            "xaxis": scale | {"title": {"text": "ppm, log scale"}},
            "yaxis": {"autorange": "reversed", "ticks": ""},
        },
        method="After IEEE C57.104-2019, Tables 1 and 2",
        subject=unit,
        date=standing.date,
        height=310,
    )


def rate_histogram(view: FleetView, unit: str | None, gas: str = "tdcg") -> Chart | None:
    """The outer 1 % on each side is counted in the end bars, so that outliers hide nothing."""
    rates = dga.gas_rates(view)
    peers = dga.of_the_same_fluid(view, unit, rates["transformer"])
    rates = rates.loc[rates[gas].notna() & peers, ["transformer", "day", gas]]
    if len(rates) < 2:
        return None
    low, high = np.percentile(rates[gas], [1, 99], method="nearest")
    counts, edges = np.histogram(rates[gas].clip(low, high), min(_BINS, 5 + len(rates) // 2))
    bars = {
        "type": "bar",
        "x": (edges[:-1] + edges[1:]) / 2,
        "y": counts,
        "name": "Intervals",
        "marker": {"color": style.FAINT},
        "hovertemplate": "Near %{x:,.2~r} ppm a year: %{y:,}<extra></extra>",
    }
    shapes = []
    if len(own := rates[rates["transformer"] == unit]):
        latest = cell_at(own, own["day"].idxmax(), gas)
        place = float(np.clip(latest, edges[0], edges[-1]))
        off = "" if place == latest else ", off the scale"
        side = "right" if place > edges.mean() else "left"
        words = f"This unit, latest: {number(latest, 2)}{off}"
        shapes.append(upright_line(place, words, style.ACCENT, anchor=side, above=True))
    return Chart(
        name="gas-rates",
        title=f"{NAMES[gas]}: {count(len(rates), 'rate')} in the fleet",
        data=[bars],
        layout={
            "xaxis": {"title": {"text": f"{FORMULAS[gas]} rate between samples, ppm a year"}},
            "yaxis": {
                "title": {"text": "Intervals"},
                "tickformat": ",d",
                "nticks": int(min(counts.max() + 1, 6)),
            },
            "bargap": 0.05,
            "shapes": shapes,
        },
        method="From one sample or monitor month to the next; none spans a degassing",
        height=280,
    )
