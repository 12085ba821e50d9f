"""`trafoscope plan`."""

import math
from datetime import datetime
from pathlib import Path
from typing import Any

import click

from analytics.fleet.planning import (
    CIGRE_RATES,
    NEEDS,
    FleetPlan,
    PlanSettings,
    fleet_plan,
    plan_workbook,
)
from commands._files import NEW_FILE, form_of, write
from commands._output import format_option, print_json, print_records, printable
from commands._store import as_of_option, db_option, open_view

_BASES = {"life-model": "life model", "cnaim": "CNAIM"}
_WORK = ["year", "transformer", "treatment", "urgent", "verdict", "price", "saving"]


@click.command("plan")
@click.option(
    "--basis",
    type=click.Choice(list(_BASES), case_sensitive=False),
    help="What foretells failures. Default: the fleet's setting.",
)
@click.option(
    "--budget",
    type=click.FloatRange(0, 1e15),
    metavar="SUM",
    help="For each year. Default: the fleet's setting.",
)
@click.option("--spend", is_flag=True, help="Include work that does not pay.")
@click.option("-o", "--output", type=NEW_FILE, help="Write the plan to this .xlsx file instead.")
@as_of_option
@click.option("--fleet", metavar="NAME", help="Default: the first.")
@format_option("table", "csv", "json")
@db_option
def command(
    basis: str | None,
    budget: float | None,
    spend: bool,
    output: Path | None,
    as_of: datetime | None,
    fleet: str | None,
    form: str,
) -> None:
    """Plan ten years of repairs, refurbishments and replacements.

    Act-now units come first, outside the budget. The costs are those saved for the fleet.
    """
    if budget is not None and math.isnan(budget):
        raise click.BadParameter("it must be a number.", param_hint="'--budget'")
    if output:
        form_of(output, ["xlsx"])
    view = open_view(fleet, None, as_of)
    given = {"basis": _BASES.get(basis or ""), "budget": budget}
    changes = {name: value for name, value in given.items() if value is not None}
    settings = view.settings(PlanSettings).model_copy(update=changes)
    if (plan := fleet_plan(view, settings, must_pay=not spend)) is None:
        raise click.ClickException(NEEDS[settings.basis])
    warnings = [*filter(None, [plan.rate.warning]), *plan.cautions]
    simulated = ["The data is simulated."] if view.kind == "simulated" else []
    for sentence in (*simulated, plan.rate.sentence, *warnings):
        click.echo(printable(sentence), err=True)
    if output:
        write(output, plan_workbook(view, plan))
    elif form == "json":
        about = {"fleet": view.name, "fleet_kind": view.kind, "warnings": warnings}
        print_json(about | _whole(plan))
    else:
        rows = [row | {"money": plan.money.label} for row in _work(plan, _WORK)]
        print_records(rows, [*_WORK, "money"], form)


def _work(plan: FleetPlan, keys: list[str]) -> list[dict[Any, Any]]:
    rows = plan.work.reset_index().astype({"year": int}).round({"price": 0, "saving": 0})
    return rows[keys].to_dict("records")


def _whole(plan: FleetPlan) -> dict[str, Any]:
    rate = plan.rate
    return {
        "basis": plan.settings.basis,
        "money": plan.money.label,
        "failure_rate": {
            "units": rate.units,
            "first_year": rate.first_year,
            "mean": rate.mean,
            "functional": rate.functional,
            "cigre": CIGRE_RATES,
        },
        "work": _work(plan, [*_WORK, "silent", "failures_untreated", "failures"]),
        "years": plan.years.reset_index().to_dict("records"),
        "assumptions": plan.assumptions,
    }
