"""The gas-rate hazard, its calibration, and the Weibull hazard after a TDCG reading."""

import numpy as np

from analytics.fleet.core import number
from analytics.fleet.evidence.reliability import (
    Calibration,
    GasLifeSettings,
    ShapeUpdate,
    acceleration,
    gas_hazard,
    weibull,
)
from components.figures import style
from components.figures.chart import Chart, Trace
from components.figures.lines import axis, line

_METHOD = "What-if after the KTH thesis, chapter 8"
# The rates at which IEEE C57.104-2008 shortens the sampling interval.
_FOR_SCALE = {10: "dot", 30: "dashdot"}
_YEARS = np.linspace(0, 10, 201)


def hazard_charts(rate: float, settings: GasLifeSettings, subject: str = "") -> tuple[Chart, Chart]:
    """Survival and failure rate for a gas rate in ppm/day, beside other rates for scale."""
    cases = [
        (0.0, "No gassing", style.MUTED, "dash"),
        *(
            (float(acceleration(other, settings)), f"{other} ppm/day", style.FAINT, dash)
            for other, dash in _FOR_SCALE.items()
            if other != rate
        ),
        (float(acceleration(rate, settings)), f"{number(rate)} ppm/day", style.ACCENT, "solid"),
    ]
    survival, hazard = [], []
    for theta, name, colour, dash in cases:
        # Fast gassing ends within weeks, which even steps over ten years would miss.
        years = np.union1d(_YEARS, _YEARS / max(theta, 1))
        alive = gas_hazard.reliability(years, settings.alpha, theta)
        rates = gas_hazard.hazard(years, settings.alpha, theta)
        survival.append(line(years, 100 * alive, name, colour, dash))
        shown = (alive > 1e-3) | (theta == 0)
        hazard.append(line(years[shown], rates[shown], name, colour, dash))
    time = axis("Years from now, if nothing is done", range=[0, 10], hoverformat=".1f")
    surviving = {
        "xaxis": time,
        "yaxis": axis("Surviving R(t), %", range=[0, 102], hoverformat=".0f"),
    }
    failing = {
        "xaxis": time,
        "yaxis": axis("Failure rate λ(t), per year", rangemode="tozero", hoverformat=".2r"),
    }
    return (
        Chart(
            "gas-survival", "What-if: survival", survival, surviving, _METHOD, subject, height=280
        ),
        Chart("gas-hazard", "What-if: failure rate", hazard, failing, _METHOD, subject, height=280),
    )


def calibration_chart(fit: Calibration) -> Chart:
    """Equation 23 for plain ageing: on a log scale the points should follow the line."""
    points = gas_hazard.observed_hazard(fit.lives)
    ages = np.array([fit.lives.entry.min(), fit.lives.time.max()])
    observed: Trace = {
        "type": "scatter",
        "mode": "markers",
        "name": "Observed",
        "x": points.time,
        "y": points.rate,
        "text": [f"failures: {n:.0f}" for n in points.failures],
        "marker": {"color": style.INK, "size": 8},
    }
    fitted = line(ages, gas_hazard.hazard(ages, fit.alpha, fit.slope), "log α + θt", style.ACCENT)
    layout = {
        "xaxis": axis("Age, years", hoverformat=".0f"),
        "yaxis": axis(
            "Failures per unit-year", type="log", dtick=1, tickformat="~r", hoverformat=".2r"
        ),
    }
    title = "Calibration on the fleet's lifetimes"
    return Chart("gas-calibration", title, [fitted, observed], layout, _METHOD, height=260)


def shape_chart(update: ShapeUpdate, subject: str = "") -> Chart:
    ages = np.linspace(1, 1.2 * min(update.scale, 150), 100)
    data = [
        line(ages, 100 * weibull.hazard(ages, shape, update.scale), f"{name}, β {shape:.2f}", *look)
        for shape, name, look in (
            (update.before[0], "Fleet", (style.MUTED, "dash")),
            (update.after[0], "With this TDCG", (style.ACCENT, "solid")),
        )
    ]
    layout = {
        "xaxis": axis("Age, years", hoverformat=".0f", rangemode="tozero"),
        "yaxis": axis("Failure rate, % a year", rangemode="tozero", hoverformat=".2r"),
    }
    method = "What-if after the KTH thesis, equations 7 to 9"
    return Chart("gas-shape", "What-if: failure rate by age", data, layout, method, subject)
