"""Expected failures and cost over the plan's years, against doing nothing."""

from analytics.fleet.planning import FleetPlan
from components.figures import style
from components.figures.chart import Chart, plain
from components.figures.lines import axis, line

_METHOD = "Expected values under the plan's assumptions"


def failures_chart(plan: FleetPlan) -> Chart:
    return _running_total(plan, "failures", 1, "Expected failures", "Failures so far")


def cost_chart(plan: FleetPlan) -> Chart:
    millions = bool(plan.years["cost_untreated"].sum() >= 1e6)
    unit = f"{'million ' * millions}{plain(plan.settings.currency)}".strip()
    label = f"Cost so far, {unit}" if unit else "Cost so far"
    return _running_total(plan, "cost", 1e6 if millions else 1, "Expected cost, discounted", label)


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
