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
}
_YEARS = {
    "year": ("Plan year", 0),
    "treated": ("Units treated", 0),
    "committed": ("Budget set aside{}", 0),
    "failures_untreated": ("Failures, doing nothing", 3),
    "failures": ("Failures, with the plan", 3),
    "cost_untreated": ("Discounted cost, doing nothing{}", 0),
    "cost": ("Discounted cost, with the plan{}", 0),
}
_WAITING = {
    "transformer": _WORK["transformer"],
    "year": ("Treated in plan year", 0),
    "cheapest": ("Cheapest work{}", 0),
    "reasons": _WORK["reasons"],
}


def plan_workbook(view: FleetView, plan: FleetPlan, remark: str = "") -> bytes:
    """The work, any Act-now units that wait, the years, and the assumptions."""
    currency = f" ({plan.settings.currency})" if plan.settings.currency else ""

    def sheet(rows: pd.DataFrame, columns: dict[str, tuple[str, int]]) -> pd.DataFrame:
        rounded = rows.reset_index().round({name: look[1] for name, look in columns.items()})
        return pd.DataFrame({look[0].format(currency): rounded[n] for n, look in columns.items()})

    sheets = {"Plan": sheet(plan.work, _WORK)}
    if len(plan.waiting):
        sheets["Act now, not in year one"] = sheet(plan.waiting, _WAITING)
    sheets["Years"] = sheet(plan.years, _YEARS)
    about = [f"Ten-year plan for {view.name}, as of {day(view.as_of)}.", view.credit, remark]
    sheets["Assumptions"] = pd.DataFrame({"Assumptions": [*filter(None, about), *plan.assumptions]})
    if view.kind == "simulated":
        sheets = {name: _marked(rows) for name, rows in sheets.items()}
    return xlsx_bytes(sheets)


def _marked(rows: pd.DataFrame) -> pd.DataFrame:
    """The mark comes first, where long sentences can still run on to the right."""
    return pd.concat([pd.Series("simulated", rows.index, name="Data"), rows], axis=1)
