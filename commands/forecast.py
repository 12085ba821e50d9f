"""`trafoscope forecast`."""

import math
from datetime import datetime

import click

from analytics.fleet.evidence.health import CONDITIONS, FEW_PAIRS, forecast
from commands._output import format_option, print_json, print_records, printable
from commands._store import as_of_option, db_option, open_workspace

_KEYS = tuple(condition.lower().replace(" ", "_") for condition in CONDITIONS)


@click.command("forecast")
@as_of_option
@click.option(
    "--years",
    type=click.FloatRange(0, 50),
    default=2,
    show_default=True,
    metavar="N",
    help="How far ahead of the date.",
)
@click.option("--fleet", metavar="NAME", help="One fleet only. Default: every fleet.")
@format_option("table", "csv", "json")
@db_option
def command(as_of: datetime | None, years: float, fleet: str | None, form: str) -> None:
    """Give each transformer's chance of each health condition, very good to very poor.

    How units move between conditions is learnt from each fleet's own histories, up to the date.
    """
    if math.isnan(years):
        raise click.BadParameter("it must be a number.", param_hint="'--years'")
    workspace = open_workspace()
    found: dict[str, list[float]] = {}
    for name in [fleet] if fleet else [info.name for info in workspace.fleets()]:
        if (ahead := forecast(workspace.view(name, as_of))) is None:
            continue
        found |= zip(ahead.units.index, ahead.after(years).to_numpy().tolist(), strict=True)
        if ahead.pairs < FEW_PAIRS:
            thin = "has little history, so its forecast rests mostly on built-in assumptions"
            click.echo(f"The fleet “{printable(name)}” {thin}.", err=True)
    if not found:
        when = "yet" if as_of is None else "by that date"
        click.echo(f"No transformer has a health index {when}; see `trafoscope import`.", err=True)
    if form == "json":
        print_json([{"transformer": unit, "probabilities": row} for unit, row in found.items()])
        return
    digits = 2 if form == "table" else 6
    records = [
        {"transformer": unit} | {key: round(p, digits) for key, p in zip(_KEYS, row, strict=True)}
        for unit, row in found.items()
    ]
    print_records(records, ("transformer", *_KEYS), form)
