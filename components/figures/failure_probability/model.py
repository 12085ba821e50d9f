"""The parts of the model: a gas's distribution, its memberships, and the weights."""

from itertools import pairwise

import numpy as np
import pandas as pd

from analytics.fleet.core import GAS_FORMULAS, FleetView, number
from analytics.fleet.evidence.failure_probability import (
    GASES,
    MODES,
    PUBLISHED_WEIBULLS,
    fleet_model,
    gas_spreads,
)
from components.figures import style
from components.figures.chart import Chart, Trace, upright_line
from components.figures.failure_probability.history import METHOD, mode_look

_BINS_A_DECADE = 5


def distribution_chart(view: FleetView, gas: str) -> Chart | None:
    """Shares by logarithmic bin, since one faulty unit can lie decades above the rest."""
    spread = gas_spreads(view)[gas]
    total = len(spread.detected) + len(spread.below)
    if not total:
        return None
    # The first bin holds every reading that some laboratory could not have detected.
    lowest = spread.below.max() if len(spread.below) else spread.detected.min()
    highest = max(spread.detected.max(initial=0), 30 * lowest)
    steps = np.arange(int(_BINS_A_DECADE * np.log10(highest / lowest)) + 2)
    edges = np.append(0, lowest * 10 ** (steps / _BINS_A_DECADE))
    counts = np.histogram(spread.detected, edges)[0]
    counts[0] += len(spread.below)
    places = np.arange(len(counts)) - 0.5
    ranges = [f"{number(low)}–{number(high)}" for low, high in pairwise(edges)]
    hover = {"hovertext": ranges, "hovertemplate": "%{hovertext} ppm: %{y:.1f} %"}
    shares = {"Samples": 100 * counts / total}
    data: list[Trace] = [
        {"type": "bar", "name": "Samples", "x": places, "y": shares["Samples"], **hover}
        | {"marker": {"color": style.tint(style.FAINT, 0.7)}}
    ]
    fits = {"The fleet's Weibull": spread.fit, "Published Weibull": PUBLISHED_WEIBULLS[gas]}
    for i, (name, fit) in enumerate(fits.items()):
        if fit is not None:
            shares[name] = 100 * np.diff(fit.cdf(edges))
            curve = {"type": "scatter", "mode": "lines+markers", "name": name, "x": places}
            data.append({**curve, "y": shares[name], **hover, **style.series(i)})
    layout = {
        "bargap": 0.06,
        "showlegend": True,
        "xaxis": _bin_axis(gas, lowest, edges[-1]),
        "yaxis": {"title": {"text": "Share of samples, %"}, "rangemode": "tozero"},
    }
    table = pd.DataFrame({"from, ppm": edges[:-1], "to, ppm": edges[1:], **shares})
    title = f"{GAS_FORMULAS[gas]} over the fleet"
    return Chart("gas-distribution", title, data, layout, METHOD, height=320, table=table)


def membership_chart(view: FleetView, gas: str) -> Chart:
    model, index = fleet_model(view).model, GASES.index(gas)
    knots = model.limits.knots[index]
    ppm = np.append(knots, 1.1 * knots[-1])
    curves = zip(MODES, model.membership(index, ppm), strict=True)
    data = [
        {
            "type": "scatter",
            "mode": "lines+markers",
            "name": mode,
            "x": ppm,
            "y": values,
            "hovertemplate": f"{MODES[mode]}<br>%{{x:.3g}} ppm: %{{y:.2f}}<extra></extra>",
            **mode_look(i),
        }
        for i, (mode, values) in enumerate(curves)
    ]
    classes = [
        {"text": f"Class {k + 1}", "x": (knots[k] + ppm[k + 1 + (k == 3)]) / 2, "y": 1.09}
        | {"font": {"size": 11, "color": style.MUTED}}
        for k in range(4)
    ]
    layout = {
        "xaxis": {"title": {"text": f"{GAS_FORMULAS[gas]}, ppm"}, "range": [0, ppm[-1]]},
        "yaxis": {"title": {"text": "Membership"}, "range": [0, 1.15]},
        "shapes": [upright_line(bound, "", style.FAINT) for bound in knots[1:4]],
        "annotations": classes,
    }
    title = f"Membership of {GAS_FORMULAS[gas]} in each mode"
    return Chart("failure-membership", title, data, layout, METHOD, height=320)


def weights_chart(view: FleetView, _: str | None = None) -> Chart:
    weights = fleet_model(view).model.weights
    data = [
        {
            "type": "bar",
            "name": f"{mode}: {name.lower()}",
            "x": [GAS_FORMULAS[gas] for gas in GASES],
            "y": weights[i].round(3),
            "text": [mode] * len(GASES),
            "textposition": "outside",
            "cliponaxis": False,
            "marker": {"color": style.tint(mode_look(i)["line"]["color"], 0.55)},
            "hovertemplate": "%{x}: %{y:.2f}",
        }
        for i, (mode, name) in enumerate(MODES.items())
    ]
    layout = {"yaxis": {"title": {"text": "Weight"}, "range": [0, 1.15 * weights.max() or 1]}}
    return Chart(
        "failure-weights", "Weight of each gas in each mode", data, layout, METHOD, height=300
    )


def _bin_axis(gas: str, lowest: float, highest: float) -> Trace:
    """Concentrations along an axis that counts bins from `lowest`."""
    ticks = np.outer(10.0 ** np.arange(-2, 7), [1, 3]).ravel()
    ticks = ticks[(ticks > 1.5 * lowest) & (ticks <= highest)]
    return {
        "title": {"text": f"{GAS_FORMULAS[gas]}, ppm (logarithmic)"},
        "tickvals": [-0.5, *(_BINS_A_DECADE * np.log10(ticks / lowest))],
        "ticktext": [f"&lt; {number(lowest)}", *map(number, ticks)],
    }
