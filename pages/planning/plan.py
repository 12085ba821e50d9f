"""Which units to treat first within a budget, and what that does to failures and cost."""

import io
import math

import dash
import flask
from dash import html

from analytics.errors import UserError
from analytics.fleet.access import Role
from analytics.fleet.core import count, fixed, listing, number
from analytics.fleet.planning import FleetPlan, PlanSettings, fleet_plan, plan_workbook
from components import blocks, controls, what_if
from components.callbacks import route
from components.context import Context, context, url
from components.figures.chart import file_name
from components.figures.planning.plan import cost_chart, failures_chart
from components.graph import graph
from components.measures import verdict_col
from components.page import Node
from components.tables import Col, Row, paged_table, table, unit_col
from pages.planning.weights import urgent_units

_DOWNLOAD = "/download/plan.xlsx"
_MONEY = ("budget", "failure_cost", "refurbishment_cost", "replacement_cost")
_EFFECTS = (
    "watch_percent",
    "investigate_percent",
    "act_percent",
    "years_gained",
    "cured_percent",
    "discount_percent",
    "size_exponent",
)
_NEEDS = "The plan needs the year that the units were built. Import it with the register."


def render(ctx: Context) -> Node:
    settings, problem = what_if.tried(ctx, PlanSettings)
    plan = fleet_plan(ctx.view, settings, must_pay=not ctx.flag("spend"))
    if plan is None:
        return blocks.empty(ctx, "No ages yet", _NEEDS, ["transformers"])
    return [
        _finding(plan),
        _waiting(ctx, plan),
        blocks.note(problem, caution=True) if problem else None,
        controls.toolbar(
            *what_if.boxes(ctx, settings, *_MONEY, unit=settings.currency),
            controls.switch("spend", "Include work that does not pay", ctx.flag("spend")),
            what_if.buttons(ctx, PlanSettings.key, [*_MONEY, *_EFFECTS]),
        ),
        blocks.columns(graph(ctx, failures_chart(plan)), graph(ctx, cost_chart(plan))),
        _work(ctx, plan),
        blocks.card(
            "Assumptions",
            html.Ul([html.Li(text) for text in plan.assumptions]),
            controls.toolbar(*what_if.boxes(ctx, settings, *_EFFECTS)),
        ),
        _years(plan),
        blocks.how_to_read(
            "Every figure is an expected value: the mean over all the ways that the next ten years "
            "may go. The cost holds both failures and work. A unit that fails before its turn is "
            "not treated, so less is spent than the budget sets aside.",
            "The plan goes by age, verdict, importance and cost; the weights of the ranking play "
            "no part. It is as good as its assumptions: move them, and trust the units that stay "
            "at the top. It budgets for an Act-now unit, but the action on that unit's page "
            "cannot wait for it.",
            source="After the reliability-centred asset management of the KTH thesis, section 2.2. "
            "The model and all its defaults are ours.",
        ),
    ]


def register_download(app: dash.Dash) -> None:
    @route(app, _DOWNLOAD, Role.VIEWER)
    def download() -> flask.Response:
        ctx = context(flask.request.query_string.decode(errors="replace"))
        settings, problem = what_if.tried(ctx, PlanSettings)
        if ctx.notices:
            raise UserError(" ".join(ctx.notices))
        plan = fleet_plan(ctx.view, settings, must_pay=not ctx.flag("spend"))
        if plan is None:
            raise UserError(_NEEDS)
        mark = "simulated" if ctx.view.kind == "simulated" else ""
        name = file_name(ctx.view.name, "plan", f"{ctx.view.as_of:%Y-%m-%d}", mark)
        content = io.BytesIO(plan_workbook(ctx.view, plan, problem))
        return flask.send_file(content, as_attachment=True, download_name=f"{name}.xlsx")


def _money(amount: float, currency: str = "") -> str:
    """To three figures, which is more than the assumptions deserve."""
    for size, word in ((1e9, "billion"), (1e6, "million")):
        if abs(amount) >= size:
            return f"{number(amount / size)} {word} {currency}".strip()
    return f"{number(float(f'{amount:.3g}'))} {currency}".strip()


def _finding(plan: FleetPlan) -> Node:
    total, currency = plan.years.sum(), plan.settings.currency
    decimals = 1 if total["failures_untreated"] >= 1 else 2
    before = fixed(total["failures_untreated"], decimals)
    untreated = _money(total["cost_untreated"], currency)
    if plan.work.empty:
        return blocks.finding(
            "No work both fits the budget and is worth doing under these assumptions.",
            detail=f"Expected over ten years: {before} failures, costing {untreated}.",
        )
    year = plan.work["year"].iloc[0]
    soonest = plan.work.loc[plan.work["year"] == year, "treatment"]
    first = [f"{unit} ({work.lower()})" for unit, work in soonest.head(3).items()]
    first += [f"{len(soonest) - 3:,} more"] if len(soonest) > 3 else []
    return blocks.finding(
        f"Treat {listing(first)} in year {year:.0f}.",
        detail=f"Treating {count(len(plan.work), 'unit')} over ten years takes the expected "
        f"failures from {before} to {fixed(total['failures'], decimals)}, and the expected cost "
        f"from {untreated} to {_money(total['cost'], currency)}, under the assumptions below.",
    )


def _waiting(ctx: Context, plan: FleetPlan) -> Node:
    def why(year: float, cheapest: float) -> str:
        if cheapest > plan.settings.budget:
            return f"needs {_money(cheapest, plan.settings.currency)}"
        return f"waits until year {year:.0f}" if year > 0 else "never treated"

    waiting = plan.waiting
    places = waiting["year"].combine(waiting["cheapest"], why)
    return urgent_units(
        ctx, "The plan's first year leaves these out, but they cannot wait:", places
    )


def _work(ctx: Context, plan: FleetPlan) -> Node:
    def failures(row: Row) -> str:
        return f"{fixed(row['failures_untreated'], 2)} → {fixed(row['failures'], 2)}"

    def saving(row: Row) -> str:
        """A difference of large sums is no more exact than they are."""
        return _rounded(round(row["saving"], 2 - math.floor(math.log10(row["price"]))))

    currency = f", {plan.settings.currency}" if plan.settings.currency else ""
    cols = [
        Col("year", "Year"),
        unit_col(ctx),
        Col("treatment", "Work"),
        verdict_col(),
        Col("age", "Age", show=fixed),
        Col("importance", "Importance"),
        Col("price", f"Price{currency}", show=_rounded),
        Col("failures_untreated", "Failures in ten years", cell=failures),
        Col("saving", f"Net saving{currency}", cell=saving),
    ]
    listed = paged_table(ctx, plan.work, cols, label="Work in order", key="work", size=15)
    export = blocks.download("Export the plan to Excel", url(_DOWNLOAD, **ctx.params))
    return blocks.card("Work in order", listed if len(plan.work) else html.P("None."), export)


def _years(plan: FleetPlan) -> Node:
    cols = [
        Col("year", "Year"),
        Col("treated", "Units treated"),
        Col("committed", "Budget set aside", show=_rounded),
        Col("failures_untreated", "Failures, doing nothing", show=lambda n: fixed(n, 2)),
        Col("failures", "Failures, with the plan", show=lambda n: fixed(n, 2)),
        Col("cost_untreated", "Cost, doing nothing", show=_rounded),
        Col("cost", "Cost, with the plan", show=_rounded),
    ]
    return blocks.card(
        "Year by year",
        table(plan.years, cols, label="Year by year"),
        blocks.note(
            f"Money is in {plan.settings.currency or 'your currency'}; costs are discounted."
        ),
    )


def _rounded(amount: float) -> str:
    return number(float(f"{amount:.3g}"))
