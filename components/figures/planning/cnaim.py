"""CNAIM: the fleet by health and criticality, and the steps to one unit's score."""

from typing import Any

import pandas as pd

from analytics.fleet.core import FleetView, count, number
from analytics.fleet.evidence.cnaim import (
    BAND_EDGES,
    BANDS,
    VERSION,
    YEARS_AHEAD,
    cnaim_of,
    forecast,
)
from analytics.fleet.planning import CnaimRisk
from components.figures import style
from components.figures.chart import Chart
from components.figures.lines import axis

_METHOD = f"After {VERSION}"
_TONES = (style.FAINT, style.FAINT, style.WATCH, style.INVESTIGATE, style.ACT)
_MODIFIERS = {
    "observed": "inspection",
    "measured": "surveys",
    "oil": "oil",
    "gas": "gases",
    "furan": "furan",
}


def matrix_chart(risk: CnaimRisk, *, later: bool = False) -> Chart | None:
    """A cell's hue is that of its health band, and it is deeper the higher the criticality."""
    if risk.units.empty:
        return None
    counts = risk.matrix(later=later)
    cells = [(x, y, int(n)) for y, row in enumerate(counts.to_numpy()) for x, n in enumerate(row)]
    shapes = [
        {
            "type": "rect",
            "x0": x - 0.48,
            "x1": x + 0.48,
            "y0": y - 0.46,
            "y1": y + 0.46,
            "fillcolor": style.tint(_TONES[x], round(0.2 + 0.1 * y, 1)) if n else style.WASH,
            "line": {"width": 0},
            "layer": "below",
        }
        for x, y, n in cells
    ]
    numbers = {
        "type": "scatter",
        "mode": "text",
        "x": [x for x, _, _ in cells],
        "y": [y for _, y, _ in cells],
        "text": [f"<b>{n:,}</b>" if n else "0" for _, _, n in cells],
        "textfont": {"size": 15, "color": style.INK},
        "hovertext": [f"{BANDS[x]}, C{y + 1}: {count(n, 'unit')}" for x, y, n in cells],
        "hoverinfo": "text",
        "showlegend": False,
    }

    def side(title: str, names: list[str]) -> dict[str, Any]:
        ticks = {"tickvals": list(range(len(names))), "ticktext": names, "ticks": ""}
        bare = dict.fromkeys(("showgrid", "zeroline", "showline"), False)
        return axis(title, range=[-0.5, len(names) - 0.5], fixedrange=True, **ticks, **bare)

    layout = {
        "xaxis": side("Health band (HI5 is worst)", list(counts.columns)),
        "yaxis": side("Criticality", list(counts.index)),
        "shapes": shapes,
        "margin": {"t": 8},
    }
    return Chart(
        "cnaim-matrix-later" if later else "cnaim-matrix",
        "Units in ten years, with no work" if later else "Units by health and criticality today",
        [numbers],
        layout,
        _METHOD,
        height=250,
        table=counts.rename_axis("criticality").reset_index(),
    )


def steps_chart(view: FleetView, unit: str | None) -> Chart | None:
    scored = cnaim_of(view.only([unit or ""]))
    if unit is None or scored.inputs.empty:
        return None
    parts = {"Main transformer": scored.scores.main, "Tap changer": scored.scores.tap_changer}
    rows = pd.DataFrame(
        [
            (name, *step)
            for name, part in parts.items()
            if part["current_score"].notna().all()
            for step in _steps(part)
        ],
        columns=["component", "step", "score"],
    )
    # A gap between the two components.
    places = rows.index + 0.5 * (rows.index >= 4)
    bars = [
        {
            "type": "bar",
            "orientation": "h",
            "name": name,
            "x": part["score"].tolist(),
            "y": places[part.index].tolist(),
            "text": [f"{score:.2f}" for score in part["score"]],
            "textposition": "outside",
            "cliponaxis": False,
            "hoverinfo": "x+name",
            "marker": {"color": [colour if n == 2 else style.tint(colour, 0.35) for n in range(4)]},
            "showlegend": False,
        }
        for (name, part), colour in zip(
            rows.groupby("component"), (style.ACCENT, style.MUTED), strict=False
        )
    ]
    top = max(10.0, rows["score"].max()) + 1
    edges = (0, *BAND_EDGES, top)
    line = {"type": "line", "yref": "y domain", "y0": 0, "y1": 1, "layer": "below"}
    line |= {"line": {"color": style.FAINT, "width": 1, "dash": "dot"}}
    above = {"y": 1, "yref": "y domain", "yanchor": "bottom", "font": {"size": 11}}
    labels = [
        f"<b>{name}:</b> {step}" if n % 4 == 0 else step
        for n, (name, step) in enumerate(zip(rows["component"], rows["step"], strict=True))
    ]
    layout = {
        "xaxis": axis("Health score (0.5 is new)", range=[0, top], showgrid=False),
        "yaxis": {
            "tickvals": places.tolist(),
            "ticktext": labels,
            "range": [places[-1] + 0.6, -0.6],
            "showgrid": False,
            "zeroline": False,
        },
        "shapes": [line | {"x0": edge, "x1": edge} for edge in BAND_EDGES],
        "annotations": [
            {"x": (edges[n] + edges[n + 1]) / 2, "text": band, **above}
            for n, band in enumerate(BANDS)
        ],
    }
    title, height = f"{VERSION}: steps to the score", 90 + 36 * len(rows)
    return Chart("cnaim-steps", title, bars, layout, _METHOD, unit, height=height, table=rows)


def _steps(part: pd.DataFrame) -> list[tuple[str, float]]:
    s = part.iloc[0]
    factors = {word: s.get(f"{kind}_factor", 1) for kind, word in _MODIFIERS.items()}
    merged = ", ".join(f"{word} {number(f)}" for word, f in factors.items() if f != 1)
    reliability = s["reliability_factor"]
    times = f" × reliability {number(reliability)}" if reliability != 1 else ""
    collars = {word: s.get(f"{kind}_collar") for kind, word in _MODIFIERS.items()}
    holder = next(word for word, collar in collars.items() if collar == s["collar"])
    if s["collar"] > max(s["before_limits"], 0.5):
        limit = f"raised to the collar for {holder}"
    else:
        limit = (
            "unchanged by any collar"
            if s["current_score"] == s["before_limits"]
            else "within 0.5 to 10"
        )
    life = (
        f"{s['normal_life']:.0f} ÷ location {number(s['location_factor'])} "
        f"÷ duty {number(s['duty_factor'])}"
    )
    return [
        (f"age {s['age']:.0f} of {s['expected_life']:.1f} years<br>({life})", s["initial_score"]),
        (
            f"× health factor {number(s['health_factor'])}{times}" + (merged and f"<br>({merged})"),
            s["before_limits"],
        ),
        (f"Today, {limit}", s["current_score"]),
        ("In ten years", forecast(part, YEARS_AHEAD)[0]),
    ]
