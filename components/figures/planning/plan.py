"""Expected failures and cost over the plan's years, against doing nothing."""

import math

from analytics.fleet.core import number
from analytics.fleet.planning import CIGRE_RATES, PLAUSIBLE_RATES, FleetPlan
from components.figures import style
from components.figures.chart import Chart, plain
from components.figures.lines import axis, line

_METHOD = "Expected values under the plan's assumptions"


def failures_chart(plan: FleetPlan) -> Chart:
    title = "Expected functional failures" if plan.rate.functional else "Expected failures"
    return _running_total(plan, "failures", 1, title, "Failures so far")


def rate_chart(plan: FleetPlan) -> Chart:
    """Major failures only: of CNAIM's, the catastrophic part."""
    own = {"This fleet, now": plan.rate.major[0], "This fleet, ten-year mean": plan.rate.major[1]}
    rates = {name: 100 * rate for name, rate in (own | CIGRE_RATES).items()}
    ours = style.INVESTIGATE if plan.rate.warning else style.ACCENT
    bars = {
        "type": "bar",
        "orientation": "h",
        "name": "% a year",
        "x": list(rates.values()),
        "y": [name.replace(", ", ",<br>", 1) for name in rates],
        "text": [f"{number(rate, 2)} %" for rate in rates.values()],
        "textposition": "outside",
        "cliponaxis": False,
        "marker": {"color": [ours if name in own else style.FAINT for name in rates]},
        "showlegend": False,
    }
    low, high = (100 * rate for rate in PLAUSIBLE_RATES)
    usual = {"type": "rect", "x0": low, "x1": high, "yref": "y domain", "y0": 0, "y1": 1}
    usual |= {"fillcolor": style.WASH, "line": {"width": 0}, "layer": "below"}
    label = {"x": low, "y": 1, "yref": "y domain", "xanchor": "left", "yanchor": "bottom"}
    label |= {"text": f"Usual: {low:g} to {high:g} %", "font": {"size": 11}}
    layout = {
        "xaxis": axis("% a year", range=[0, math.ceil(1.25 * max(high, *rates.values()))]),
        "yaxis": {"autorange": "reversed", "tickfont": {"size": 11}},
        "shapes": [] if plan.rate.functional else [usual],
        "annotations": [] if plan.rate.functional else [label],
    }
    title = "Catastrophic failures" if plan.rate.functional else "Failure rate"
    method = "Doing nothing, beside the major failures that CIGRE's surveys counted"
    return Chart("plan-rate", f"{title} beside CIGRE's", [bars], layout, method, height=270)


def cost_chart(plan: FleetPlan) -> Chart:
    millions = bool(plan.years["cost_untreated"].sum() >= 1e6)
    unit = f"{'million ' * millions}{plain(plan.settings.currency)}".strip()
    label = f"Discounted total, {unit}" if unit else "Discounted total"
    title = f"Expected cost ({plan.money.mark})" if plan.money.mark else "Expected cost"
    return _running_total(plan, "cost", 1e6 if millions else 1, title, label)


def _running_total(plan: FleetPlan, column: str, unit: float, title: str, label: str) -> Chart:
    years, totals = plan.years.index.to_numpy(), plan.years.cumsum() / unit
    data = [
        line(years, totals[f"{column}_untreated"].to_numpy(), "Doing nothing", style.MUTED, "dash"),
        line(years, totals[column].to_numpy(), "With the plan", style.ACCENT),
    ]
    layout = {
        "xaxis": axis("Plan year", tickformat="d", dtick=1),
        "yaxis": axis(label, rangemode="tozero", hoverformat=",.3r"),
        "hovermode": "x unified",
    }
    return Chart(f"plan-{column}", title, data, layout, _METHOD, height=270)
