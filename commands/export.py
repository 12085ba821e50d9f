"""`trafoscope export`."""

import sys
from codecs import BOM_UTF8
from itertools import chain
from pathlib import Path

import click

from analytics.files import write_file
from analytics.fleet.intake import TABLE_LABELS, csv_chunks, export_frames, xlsx_bytes
from commands._files import NEW_FILE
from commands._part import part_options, parts
from commands._store import db_option, open_workspace


@click.command("export", epilog=f"TABLE is one of {', '.join(TABLE_LABELS)}.")
@click.argument("table", type=click.Choice(list(TABLE_LABELS)), metavar="TABLE")
@click.option("--all", "everything", is_flag=True, help="Oil: also other tanks and excluded rows.")
@click.option("--fleet", metavar="NAME", help="One fleet only. Default: every fleet.")
@part_options
@click.option(
    "-o",
    "--output",
    type=NEW_FILE,
    help="A .csv or .xlsx file. Default: CSV on standard output.",
)
@db_option
def command(
    table: str,
    everything: bool,
    fleet: str | None,
    site: str,
    region: str,
    units: tuple[str, ...],
    output: Path | None,
) -> None:
    """Write a table with ISO dates; importing the result restores it.

    For oil, only main-tank rows that are not excluded, unless --all.
    """
    workspace, only = open_workspace(), None
    if site or region or len(units) > 1:
        found = parts(workspace, fleet, None, site, region, units)
        only = {part.view.name: set(part.units) for part in found}
    one = units[0] if len(units) == 1 else None
    frames = export_frames(
        workspace, table, fleet=fleet, transformer=one, everything=everything, only=only
    )
    if output is None:
        sys.stdout.writelines(csv_chunks(frames))
    elif output.suffix.lower() == ".xlsx":
        write_file(output, xlsx_bytes({table: frames}))
    else:
        write_file(output, chain([BOM_UTF8], map(str.encode, csv_chunks(frames))))
