"""`trafoscope backup`."""

from pathlib import Path

import click

from analytics.fleet.core import back_up
from commands._files import NEW_FILE
from commands._store import db_option, location


@click.command("backup")
@click.argument("file", type=NEW_FILE)
@click.option("--overwrite", is_flag=True, help="Replace FILE if it exists.")
@db_option
def command(file: Path, overwrite: bool) -> None:
    """Copy the whole store into FILE, also while the server runs.

    FILE is a SQLite store, whether the original is SQLite or PostgreSQL. It holds the readings,
    settings, alarms, history, users and tokens.
    """
    back_up(location(), file, overwrite=overwrite)
    click.echo(f"Backed up to {file} ({file.stat().st_size / 1e6:,.1f} MB).", err=True)
