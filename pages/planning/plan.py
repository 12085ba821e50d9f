"""Which units to treat first within a budget, and what that does to failures and cost."""

import io
import math

import dash
import flask
import pandas as pd
from dash import html

from analytics.errors import UserError
from analytics.fleet.access import Role
from analytics.fleet.core import count, fixed, listing, number
from analytics.fleet.planning import (
    NEEDS,
    FleetPlan,
    PlanSettings,
    fleet_plan,
    plan_workbook,
    priced_by,
)
from components import blocks, controls, what_if
from components.callbacks import route
from components.context import Context, context, url
from components.figures.chart import file_name
from components.figures.planning.plan import cost_chart, failures_chart, rate_chart
from components.graph import graph
from components.measures import verdict_col
from components.page import Node
from components.tables import Col, Row, paged_table, table, unit_col
from pages.planning.weights import urgent_units

_DOWNLOAD = "/download/plan.xlsx"
_BASES = {"life model": "Life model", "CNAIM": "CNAIM"}
_MONEY = ("budget", "failure_cost", "refurbishment_cost", "replacement_cost", "per_pound")
_ADDED = ("watch_percent", "investigate_percent", "act_percent")
_EFFECTS = (*_ADDED, "years_gained", "cured_percent", "discount_percent", "size_exponent")
_UNUSED = {"life model": ("per_pound",), "CNAIM": ("failure_cost", *_ADDED)}


def render(ctx: Context) -> Node:
    settings, problem = what_if.tried(ctx, PlanSettings)
    plan = fleet_plan(ctx.view, settings, must_pay=not ctx.flag("spend"))
    basis = controls.segments("basis", "Failures foretold by", _BASES, settings.basis)
    if plan is None:
        title = "No CNAIM scores" if settings.basis == "CNAIM" else "No ages yet"
        return [blocks.empty(ctx, title, NEEDS[settings.basis], ["transformers"]), basis]
    money, effects = (
        [name for name in names if name not in _UNUSED[settings.basis]]
        for names in (_MONEY, _EFFECTS)
    )
    charts = (graph(ctx, chart(plan)) for chart in (rate_chart, failures_chart, cost_chart))
    cautions = [problem, plan.rate.warning, *plan.cautions]
    return [
        _finding(plan),
        _stale(ctx, plan),
        blocks.note(" ".join(filter(None, cautions)), caution=True) if any(cautions) else None,
        blocks.columns(*charts, split="thirds"),
        blocks.note(plan.rate.sentence),
        controls.toolbar(
            basis,
            *(box for name in money for box in _money_box(ctx, settings, name)),
            controls.switch("spend", "Include work that does not pay", ctx.flag("spend")),
            what_if.buttons(ctx, PlanSettings.key, ["basis", *_MONEY, *_EFFECTS]),
        ),
        _work(ctx, plan),
        blocks.card(
            "Assumptions",
            html.Ul([html.Li(text) for text in plan.assumptions]),
            controls.toolbar(*what_if.boxes(ctx, settings, *effects)),
        ),
        _years(plan),
        blocks.how_to_read(
            "Every figure is an expected value: the mean over all the ways that the next ten years "
            "may go. The cost holds both failures and work. A unit that fails before its turn is "
            "not treated, so less is spent than the budget sets aside.",
            "The life model goes by age, verdict and importance, and counts the loss of a unit. "
            "CNAIM goes by its health score, and counts minor failures too, at a lower cost each: "
            "the two counts cannot be compared. The weights of the ranking play no part. The plan "
            "is as good as its assumptions: move them, and trust the units that stay at the top.",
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
            raise UserError(NEEDS[settings.basis])
        mark = "simulated" if ctx.view.kind == "simulated" else ""
        name = file_name(ctx.view.name, "plan", f"{ctx.view.as_of:%Y-%m-%d}", mark)
        content = io.BytesIO(plan_workbook(ctx.view, plan, problem))
        return flask.send_file(content, as_attachment=True, download_name=f"{name}.xlsx")


def _money_box(ctx: Context, settings: PlanSettings, name: str) -> list[Node]:
    unit = settings.currency if name == "per_pound" else priced_by(settings, name).label
    return what_if.boxes(ctx, settings, name, unit=unit)


def _finding(plan: FleetPlan) -> Node:
    total, money = plan.years.sum(), plan.money
    decimals = 0 if total["failures"] >= 20 else 1 if total["failures_untreated"] >= 1 else 2
    before, untreated = fixed(total["failures_untreated"], decimals), money(total["cost_untreated"])
    failures = "functional failures" if plan.rate.functional else "failures"
    if plan.work.empty:
        return blocks.finding(
            "No work both fits the budget and is worth doing under these assumptions.",
            detail=f"Expected over ten years: {before} {failures}, costing {untreated}.",
        )
    urgent, planned = plan.work[plan.work["urgent"]], plan.work[~plan.work["urgent"]]
    parts, detail = [], ""
    if len(urgent):
        current = urgent[~urgent["silent"]]
        verb = " or ".join(sorted(set(current["treatment"].str.lower()))) or "test"
        parts.append(f"{verb} {_some((current if len(current) else urgent).index.tolist())} now")
        detail = f"The Act-now work takes {money(total['repairs'])}, outside the budget. "
    if len(planned):
        year = planned["year"].iloc[0]
        soonest = planned.loc[planned["year"] == year, "treatment"]
        names = [f"{unit} ({work.lower()})" for unit, work in soonest.items()]
        parts.append(f"treat {_some(names)} in year {year:.0f}")
    sentence = "; then ".join(parts)
    return blocks.finding(
        f"{sentence[0].upper()}{sentence[1:]}.",
        detail=f"{detail}Treating {count(len(plan.work), 'unit')} over ten years takes the "
        f"expected {failures} among {count(plan.rate.units, 'unit')} from {before} to "
        f"{fixed(total['failures'], decimals)}, and the expected cost from {untreated} to "
        f"{money(total['cost'])}.",
    )


def _some(names: list[str]) -> str:
    return listing(names if len(names) <= 3 else [*names[:2], f"{len(names) - 2:,} more"])


def _stale(ctx: Context, plan: FleetPlan) -> Node:
    dates = plan.work.loc[plan.work["urgent"] & plan.work["silent"], "evidence_date"]
    lead = "Test these before ordering their repair, as their last test is years old:"
    return urgent_units(ctx, lead, dates.map(lambda date: f"{date:%Y}"))


def _work(ctx: Context, plan: FleetPlan) -> Node:
    def failures(row: Row) -> str:
        if pd.isna(row["failures"]):
            return "not scored"
        return f"{fixed(row['failures_untreated'], 2)} → {fixed(row['failures'], 2)}"

    def saving(row: Row) -> str:
        """A difference of large sums is no more exact than they are."""
        if pd.isna(row["saving"]):
            return "not scored"
        return _rounded(round(row["saving"], 2 - math.floor(math.log10(row["price"]))))

    currency = f", {plan.money.label}" if plan.money.label else ""
    cols = [
        Col("year", "Year", cell=lambda row: "Now" if row["urgent"] else fixed(row["year"])),
        unit_col(ctx),
        Col("treatment", "Work"),
        verdict_col(),
        Col("age", "Age", show=fixed),
        Col("importance", "Importance", minor=True),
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
        Col("repairs", "Act-now work", show=_rounded),
        Col("committed", "Budget set aside", show=_rounded),
        Col("failures_untreated", "Failures, doing nothing", show=lambda n: fixed(n, 2)),
        Col("failures", "Failures, with the plan", show=lambda n: fixed(n, 2)),
        Col("cost_untreated", "Cost, doing nothing", show=_rounded),
        Col("cost", "Cost, with the plan", show=_rounded),
    ]
    return blocks.card(
        f"Year by year, in {plan.money.label}" if plan.money.label else "Year by year",
        table(plan.years, cols, label="Year by year"),
        blocks.note("The two costs are discounted."),
    )


def _rounded(amount: float) -> str:
    return number(float(f"{amount:.3g}"))
