"""`trafoscope due`."""

from datetime import datetime

import click

from analytics.fleet import work
from commands._output import format_option, print_records
from commands._part import part_options, parts
from commands._store import as_of_option, db_option, open_workspace


@click.command("due")
@click.option(
    "--within",
    type=click.IntRange(0, work.MOST_DAYS),
    default=work.USUAL_DAYS,
    show_default=True,
    metavar="DAYS",
    help="How far to look ahead. What is overdue is always listed.",
)
@as_of_option
@click.option("--fleet", metavar="NAME", help="One fleet only. Default: all but published cases.")
@part_options
@format_option("table", "csv", "json")
@db_option
def command(
    within: int,
    as_of: datetime | None,
    fleet: str | None,
    site: str,
    region: str,
    units: tuple[str, ...],
    form: str,
) -> None:
    """List the samples and tests that fall due, by site."""
    found = []
    for part in parts(open_workspace(), fleet, as_of, site, region, units):
        if fleet or units or part.view.kind != "published":
            rows = work.sampling_list(part.view, within)
            found += work.plain_records(rows[rows["transformer"].isin(part.units)], work.DUE_KEYS)
    if not found:
        click.echo(f"Nothing is due within {within} days.", err=True)
    print_records(found, work.DUE_KEYS, form)
