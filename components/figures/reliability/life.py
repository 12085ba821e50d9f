"""The Weibull life over the Kaplan–Meier curve, and prior against posterior."""

from typing import Any

import numpy as np

from analytics.fleet.evidence.reliability import LifeModel, weibull
from components.figures import style
from components.figures.chart import Chart, Trace, band, plain, upright_line
from components.figures.lines import axis, line

_METHOD = "Weibull life with censoring and left truncation, after the KTH thesis, section 5.3"
_SURVIVING = axis("Units surviving, %", range=[0, 102], hoverformat=".1f")
_MOST_STEPS = 600


def life_curve(model: LifeModel, unit: tuple[str, float] | None = None) -> Chart:
    """`unit` is a name and its age, to be marked."""
    ages = _ages(model, unit[1] if unit else 0)
    mean, low, high = (100 * share for share in model.posterior.survival(ages))
    name = "Weibull life" if len(model.record.lives) else "Assumed life"
    data = [*band(ages, low, high, "90 % credible band"), line(ages, mean, name, style.ACCENT)]
    data += _observed(model, with_band=False)
    layout = _layout(ages)
    if unit:
        side = "left" if unit[1] < ages[-1] / 2 else "right"
        label = f"{plain(unit[0])}, age {unit[1]:.0f}"
        layout["shapes"] = [upright_line(unit[1], label, anchor=side)]
    return Chart("life-curve", "Survival by age", data, layout, _METHOD, height=340)


def prior_and_posterior(model: LifeModel) -> Chart:
    ages = _ages(model, model.prior.high)
    data: list[Trace] = []
    for draws, name, colour, dash in (
        (model.prior_draws, "Span alone", style.MUTED, "dash"),
        (model.posterior, "With the failures", style.ACCENT, "solid"),
    ):
        mean, low, high = (100 * share for share in draws.survival(ages))
        shading = band(ages, low, high, f"{name}, 90 % band", colour)
        data += [trace | {"showlegend": False, "legendgroup": name} for trace in shading]
        data.append(line(ages, mean, name, colour, dash, legendgroup=name))
    title = "Prior and posterior"
    return Chart("life-prior", title, data, _layout(ages), _METHOD, height=340)


def likelihood_fit(model: LifeModel) -> Chart | None:
    if model.fit is None:
        return None
    ages = _ages(model, model.prior.high)
    survival = 100 * np.exp(-weibull.cumulative_hazard(ages, model.fit.shape, model.fit.scale))
    data = [*_observed(model, with_band=True), line(ages, survival, "Weibull fit", style.ACCENT)]
    return Chart("life-fit", "The failures alone", data, _layout(ages), _METHOD, height=340)


def _observed(model: LifeModel, *, with_band: bool) -> list[Trace]:
    curve = model.observed()
    if curve.empty:
        return []
    curve = curve.iloc[np.unique(np.linspace(0, len(curve) - 1, _MOST_STEPS).round().astype(int))]
    age, mean, low, high = (curve * [1, 100, 100, 100]).to_numpy().T.copy()
    shading = band(age, low, high, "90 % band", style.MUTED) if with_band else []
    return [
        *(trace | {"line": {"width": 0, "shape": "hv"}} for trace in shading),
        line(age, mean, "Observed (Kaplan–Meier)", style.INK, line={"shape": "hv", "width": 1.4}),
    ]


def _ages(model: LifeModel, at_least: float) -> np.ndarray:
    oldest = max(model.record.lives.time.max(initial=0), at_least)
    end = max(min(model.age_when_failed(0.95)[0], 150), oldest * 1.05)
    return np.linspace(0, 10 * np.ceil(end / 10), 101)


def _layout(ages: np.ndarray) -> dict[str, Any]:
    age = axis("Age, years", range=[0, float(ages[-1])], hoverformat=".0f")
    return {"xaxis": age, "yaxis": _SURVIVING, "legend": {"traceorder": "normal"}}
