"""`trafoscope assess`."""

from datetime import datetime

import click

from analytics.fleet.work import UNIT_KEYS, records_with_work, units_with_work
from commands._output import format_option, print_records
from commands._part import part_options, parts
from commands._store import as_of_option, db_option, open_workspace

_TABLE_KEYS = ("rank", "transformer", "fleet", "verdict", "dga_status", "fault", "hi", "reasons")
_WHERE_USED = ("local_name", "region")
_WORK = ("accepted_until", "owner")


@click.command("assess")
@as_of_option
@click.option("--fleet", metavar="NAME", help="One fleet only. Default: every fleet.")
@part_options
@format_option("table", "csv", "json")
@db_option
def command(
    as_of: datetime | None,
    fleet: str | None,
    site: str,
    region: str,
    units: tuple[str, ...],
    form: str,
) -> None:
    """Give every transformer's verdict and reasons, worst first within each fleet."""
    found = []
    for part in parts(open_workspace(), fleet, as_of, site, region, units):
        rows = units_with_work(part.view)
        found += records_with_work(rows[rows.index.isin(part.units)])
    if not found:
        click.echo("The store holds no transformer yet; see `trafoscope import`.", err=True)
    if form == "csv":
        for row in found:
            row["own_fields"] = "; ".join(map(": ".join, row["own_fields"].items()))
    used = [key for key in _WHERE_USED if any(row[key] for row in found)]
    work = [key for key in _WORK if any(row[key] for row in found)]
    table_keys = (*_TABLE_KEYS[:2], *used, *_TABLE_KEYS[2:4], *work, *_TABLE_KEYS[4:])
    print_records(found, table_keys if form == "table" else UNIT_KEYS, form)
