"""The plan as an Excel workbook."""

import pandas as pd

from analytics.fleet.core.view import FleetView
from analytics.fleet.core.wording import day
from analytics.fleet.intake.exporting import xlsx_bytes
from analytics.fleet.planning.plan import FleetPlan

# Column: its title, with {} for the currency, and its decimals.
_WORK = {
    "year": ("Plan year", 0),
    "transformer": ("Transformer", 0),
    "site": ("Site", 0),
    "treatment": ("Work", 0),
    "price": ("Price{}", 0),
    "saving": ("Expected net saving, discounted{}", 0),
    "failures_untreated": ("Failures in ten years, doing nothing", 3),
    "failures": ("Failures in ten years, with the plan", 3),
    "age": ("Age (years)", 0),
    "importance": ("Importance", 1),
    "verdict": ("Verdict", 0),
    "reasons": ("Reasons", 0),
    "paid": ("Paid from", 0),
}
_STALE = "Act now, outside the budget; test first, as the last test is years old"
_YEARS = {
    "year": ("Plan year", 0),
    "treated": ("Units treated", 0),
    "committed": ("Budget set aside{}", 0),
    "repairs": ("Act-now work, outside the budget{}", 0),
    "failures_untreated": ("Failures, doing nothing", 3),
    "failures": ("Failures, with the plan", 3),
    "cost_untreated": ("Discounted cost, doing nothing{}", 0),
    "cost": ("Discounted cost, with the plan{}", 0),
}


def plan_workbook(view: FleetView, plan: FleetPlan, remark: str = "") -> bytes:
    """The work, the years, and the assumptions."""
    currency = f" ({plan.money.label})" if plan.money.label else ""

    def sheet(rows: pd.DataFrame, columns: dict[str, tuple[str, int]]) -> pd.DataFrame:
        rounded = rows.reset_index().round({name: look[1] for name, look in columns.items()})
        titles = {name: look[0].format(currency) for name, look in columns.items()}
        if plan.rate.functional:
            titles = {n: t.replace("Failures", "Functional failures") for n, t in titles.items()}
        return pd.DataFrame({title: rounded[name] for name, title in titles.items()})

    paid = plan.work["urgent"].map({True: "Act now, outside the budget", False: "Budget"})
    work = plan.work.assign(paid=paid.mask(plan.work["urgent"] & plan.work["silent"], _STALE))
    sheets = {"Plan": sheet(work, _WORK), "Years": sheet(plan.years, _YEARS)}
    about = [f"Ten-year plan for {view.name}, as of {day(view.as_of)}.", view.credit, remark]
    about += [f"Failures are foretold by: {plan.settings.basis}.", plan.rate.sentence]
    about += [plan.rate.warning, *plan.cautions]
    sheets["Assumptions"] = pd.DataFrame({"Assumptions": [*filter(None, about), *plan.assumptions]})
    if view.kind == "simulated":
        sheets = {name: _marked(rows) for name, rows in sheets.items()}
    return xlsx_bytes(sheets)


def _marked(rows: pd.DataFrame) -> pd.DataFrame:
    """The mark comes first, where long sentences can still run on to the right."""
    return pd.concat([pd.Series("simulated", rows.index, name="Data"), rows], axis=1)
